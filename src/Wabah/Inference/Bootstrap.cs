using Wabah.Ensembles;

namespace Wabah.Inference;

/// <summary>One plausible set of the unknowns' values, with the series' scales.</summary>
internal sealed record Draw(double[] Theta, double[] Scales);

internal static class Bootstrap
{
    /// <summary>
    /// Refits data simulated from the fitted model. Where the likelihood has a ridge, each refit sets out from another
    /// place along it, or all would agree on what the data cannot tell.
    /// </summary>
    public static List<Draw> Draws(Problem problem, Evaluation summit, Cholesky? ridge, EnsembleOptions options) =>
        [
            .. problem.InParallel(
                problem.Unknowns.Count > Estimator.MostProfiled || !problem.Values.IsBatched ? 200 : 600,
                options,
                (predictor, k) =>
                {
                    var random = new RandomStream(options.Seed + 1, (ulong)k);
                    var simulated = problem.Series.Select(
                        (series, s) =>
                            new ObservedSeries(
                                series.Observation,
                                [
                                    .. series.Rows.Select(
                                        (row, i) =>
                                            row with
                                            {
                                                Value = series.Draw(
                                                    summit.Means[series.First + i],
                                                    summit.Scales[s],
                                                    ref random
                                                ),
                                            }
                                    ),
                                ],
                                series.First
                            )
                    );
                    var likelihood = new Likelihood(problem, predictor, [.. simulated]);
                    var start = ridge is null ? summit : likelihood.At(Along(problem, summit.U, ridge, ref random));
                    var ascent = new Ascent(likelihood);
                    var near = ascent.From(likelihood.Score(summit), 0.01, 20);
                    var far = ridge is null ? null : ascent.From(start, 0.01, 40);
                    var best = far?.LogLikelihood > near.LogLikelihood - 1 ? far : near;
                    return new Draw(problem.ToValues(best.U), summit.Scales);
                }
            ),
        ];

    /// <summary>A normal draw about a point, within the ranges.</summary>
    public static double[] Along(
        Problem problem,
        double[] u,
        Cholesky information,
        ref RandomStream random,
        double spread = 1
    )
    {
        var shift = information.Backward(random.Normals(u.Length));
        var share = 1.0;
        for (var j = 0; j < u.Length; j++)
        {
            var room = shift[j] > 0 ? problem.Unknowns[j].Most - u[j] : u[j] - problem.Unknowns[j].Least;
            share = room > 1e-6 ? Math.Min(share, room / Math.Abs(spread * shift[j])) : share;
        }

        share = share < 1 ? share * random.Uniform() : 1;
        return
        [
            .. u.Select(
                (x, j) =>
                    Math.Clamp(x + (share * spread * shift[j]), problem.Unknowns[j].Least, problem.Unknowns[j].Most)
            ),
        ];
    }
}
