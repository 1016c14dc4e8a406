using System.Runtime.CompilerServices;
using Wabah.Simulation;

namespace Wabah.Inference;

/// <summary>The likelihood at one point, with each series' scale at its best there.</summary>
/// <param name="U">The point, on the unknowns' scales.</param>
/// <param name="Means">The model's value for each row.</param>
/// <param name="Slopes">For each row, the slope of its mean on each unknown's scale.</param>
/// <param name="Scales">Each series' scale.</param>
/// <param name="LogLikelihood">Minus infinity if the run fails.</param>
internal sealed record Evaluation(double[] U, double[] Means, double[] Slopes, double[] Scales, double LogLikelihood);

/// <summary>The likelihood of some series: the study's own, or ones that are simulated or cut short.</summary>
internal sealed class Likelihood(Problem problem, Predictor predictor, IReadOnlyList<ObservedSeries> all)
{
    public Likelihood(Problem problem, Predictor predictor)
        : this(problem, predictor, problem.Series) { }

    public Problem Problem => problem;

    public Evaluation At(double[] u)
    {
        var theta = problem.ToValues(u);
        var (means, slopes) = predictor.Slopes(theta);
        for (var j = 0; j < u.Length; j++)
        {
            var stretch = problem.Unknowns[j].Stretch(theta[j]);
            for (var cell = j; cell < slopes.Length; cell += u.Length)
            {
                slopes[cell] *= stretch;
            }
        }

        return Score(new(u, means, slopes, [], 0));
    }

    /// <summary>The same run against these series.</summary>
    public Evaluation Score(Evaluation run)
    {
        var scales = new double[all.Count];
        var sum = Vectors.AreFinite(run.Means) && Vectors.AreFinite(run.Slopes) ? 0 : double.NaN;
        for (var s = 0; s < all.Count && !double.IsNaN(sum); s++)
        {
            scales[s] = all[s].BestScale(run.Means);
            sum += all[s].LogLikelihood(run.Means, scales[s]);
        }

        return run with
        {
            Scales = scales,
            LogLikelihood = double.IsNaN(sum) ? double.NegativeInfinity : sum,
        };
    }

    /// <summary>The gradient, and a curvature: Fisher's information, or else one that suits a search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Gradient, double[] Curvature) Shape(Evaluation at, bool isFisher = false)
    {
        var n = at.U.Length;
        var gradient = new double[n];
        var curvature = new double[n * n];
        for (var s = 0; s < all.Count; s++)
        {
            for (var i = 0; i < all[s].Rows.Length; i++)
            {
                var row = all[s].First + i;
                var mean = at.Means[all[s].First + i];
                var (slope, weight) = all[s].Pull(i, mean, at.Scales[s]);
                var slopes = at.Slopes.AsSpan(row * n, n);
                weight = isFisher && weight > 0 ? 1 / all[s].Variance(mean, at.Scales[s]) : weight;
                Vectors.Subtract(gradient, -slope, slopes);
                for (var j = 0; j < n && weight > 0; j++)
                {
                    Vectors.Subtract(curvature.AsSpan(j * n, slopes[j] == 0 ? 0 : n), -weight * slopes[j], slopes);
                }
            }
        }

        return (gradient, curvature);
    }
}
