using System.Runtime.CompilerServices;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>The likelihood at one point, with each series' scale at its best there.</summary>
/// <param name="Point">The point, on the unknowns' scales.</param>
/// <param name="Means">The model's value for each row.</param>
/// <param name="Jacobian">For each row, the slope of its mean on each unknown's scale.</param>
/// <param name="Dispersions">Each series' scale.</param>
/// <param name="LogLikelihood">Minus infinity if the run fails.</param>
internal sealed record LikelihoodEvaluation(
    double[] Point,
    double[] Means,
    double[] Jacobian,
    double[] Dispersions,
    double LogLikelihood
);

/// <summary>The likelihood of some series: the study's own, or ones that are simulated or cut short.</summary>
internal sealed class Likelihood(FitProblem fitProblem, Predictor predictor, IReadOnlyList<ObservedSeries> all)
{
    public Likelihood(FitProblem fitProblem, Predictor predictor)
        : this(fitProblem, predictor, fitProblem.Series) { }

    public FitProblem Problem => fitProblem;

    public LikelihoodEvaluation Evaluate(double[] u)
    {
        var theta = fitProblem.ToValues(u);
        var (means, slopes) = predictor.PredictWithJacobian(theta);
        for (var j = 0; j < u.Length; j++)
        {
            var stretch = fitProblem.Parameters[j].ValuePerCoordinate(theta[j]);
            for (var cell = j; cell < slopes.Length; cell += u.Length)
            {
                slopes[cell] *= stretch;
            }
        }

        return Rescore(new(u, means, slopes, [], 0));
    }

    /// <summary>The same run against these series.</summary>
    public LikelihoodEvaluation Rescore(LikelihoodEvaluation run)
    {
        var scales = new double[all.Count];
        var sum = Vectors.AreFinite(run.Means) && Vectors.AreFinite(run.Jacobian) ? 0 : double.NaN;
        for (var s = 0; s < all.Count && !double.IsNaN(sum); s++)
        {
            scales[s] = all[s].EstimateDispersion(run.Means);
            sum += all[s].LogLikelihood(run.Means, scales[s]);
        }

        return run with
        {
            Dispersions = scales,
            LogLikelihood = double.IsNaN(sum) ? double.NegativeInfinity : sum,
        };
    }

    /// <summary>The gradient, and a curvature: Fisher's information, or else one that suits a search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Gradient, double[] Curvature) Derivatives(LikelihoodEvaluation at, bool isFisher = false)
    {
        var n = at.Point.Length;
        var gradient = new double[n];
        var curvature = new double[n * n];
        for (var s = 0; s < all.Count; s++)
        {
            for (var i = 0; i < all[s].Rows.Length; i++)
            {
                var row = all[s].FirstRowIndex + i;
                var mean = at.Means[all[s].FirstRowIndex + i];
                var (slope, weight) = all[s].RowDerivatives(i, mean, at.Dispersions[s]);
                var slopes = at.Jacobian.AsSpan(row * n, n);
                weight = isFisher && weight > 0 ? 1 / all[s].Variance(mean, at.Dispersions[s]) : weight;
                Vectors.SubtractScaled(gradient, -slope, slopes);
                for (var j = 0; j < n && weight > 0; j++)
                {
                    Vectors.SubtractScaled(
                        curvature.AsSpan(j * n, slopes[j] == 0 ? 0 : n),
                        -weight * slopes[j],
                        slopes
                    );
                }
            }
        }

        return (gradient, curvature);
    }
}
