using Wabah.Numerics;
using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>One plausible set of the unknowns' values, with the series' scales.</summary>
internal sealed record Draw(double[] Values, double[] Dispersions);

internal static class ParametricBootstrap
{
    /// <summary>
    /// Refits data simulated from the fitted model. Where the likelihood has a ridge, each refit sets out from another
    /// place along it, or all would agree on what the data cannot tell.
    /// </summary>
    public static List<Draw> Run(
        FitProblem fitProblem,
        LikelihoodEvaluation summit,
        Cholesky? ridge,
        EnsembleSettings options
    ) =>
        [
            .. fitProblem.InParallel(
                fitProblem.Parameters.Count > Estimator.MaxProfiledParameters || !fitProblem.MeanSampler.IsBatched
                    ? 200
                    : 600,
                options,
                (predictor, k) =>
                {
                    var random = new RandomStream(options.Seed + 1, (ulong)k);
                    var simulated = fitProblem.Series.Select(
                        (series, s) =>
                            new ObservedSeries(
                                series.Observation,
                                [
                                    .. series.Rows.Select(
                                        (row, i) =>
                                            row with
                                            {
                                                Value = series.SimulateValue(
                                                    summit.Means[series.FirstRowIndex + i],
                                                    summit.Dispersions[s],
                                                    ref random
                                                ),
                                            }
                                    ),
                                ],
                                series.FirstRowIndex
                            )
                    );
                    var likelihood = new Likelihood(fitProblem, predictor, [.. simulated]);
                    var start = ridge is null
                        ? summit
                        : likelihood.Evaluate(DrawNear(fitProblem, summit.Point, ridge, ref random));
                    var levenbergMarquardt = new LevenbergMarquardt(likelihood);
                    var near = levenbergMarquardt.Maximize(likelihood.Rescore(summit), 0.01, 20);
                    var far = ridge is null ? null : levenbergMarquardt.Maximize(start, 0.01, 40);
                    var best = far?.LogLikelihood > near.LogLikelihood - 1 ? far : near;
                    return new Draw(fitProblem.ToValues(best.Point), summit.Dispersions);
                }
            ),
        ];

    /// <summary>A normal draw about a point, within the ranges.</summary>
    public static double[] DrawNear(
        FitProblem fitProblem,
        double[] u,
        Cholesky information,
        ref RandomStream random,
        double spread = 1
    )
    {
        var shift = information.SolveUpper(random.Normals(u.Length));
        var share = 1.0;
        for (var j = 0; j < u.Length; j++)
        {
            var room =
                shift[j] > 0
                    ? fitProblem.Parameters[j].MaxCoordinate - u[j]
                    : u[j] - fitProblem.Parameters[j].MinCoordinate;
            share = room > 1e-6 ? Math.Min(share, room / Math.Abs(spread * shift[j])) : share;
        }

        share = share < 1 ? share * random.Uniform() : 1;
        return
        [
            .. u.Select(
                (x, j) =>
                    Math.Clamp(
                        x + (share * spread * shift[j]),
                        fitProblem.Parameters[j].MinCoordinate,
                        fitProblem.Parameters[j].MaxCoordinate
                    )
            ),
        ];
    }
}
