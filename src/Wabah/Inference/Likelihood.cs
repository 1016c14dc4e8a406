using System.Runtime.CompilerServices;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>The likelihood at one point, with the run of the model that gave it.</summary>
/// <param name="Point">The parameters' coordinates.</param>
/// <param name="Means">The model's value for each row.</param>
/// <param name="Jacobian">For each row in turn, the derivative of its mean in each coordinate.</param>
/// <param name="Dispersions">Each series' likeliest σ or k, given those means.</param>
/// <param name="LogLikelihood">Minus infinity if the run failed.</param>
internal sealed record LikelihoodEvaluation(
    double[] Point,
    double[] Means,
    double[] Jacobian,
    double[] Dispersions,
    double LogLikelihood
);

/// <summary>The shape of a log-likelihood near a point, as a quadratic function of the coordinates.</summary>
/// <param name="Gradient">Its first derivatives.</param>
/// <param name="Curvature">
/// An approximation to minus its second derivatives, as a square matrix in row-major order.
/// </param>
internal sealed record QuadraticModel(double[] Gradient, double[] Curvature);

/// <summary>
/// The log-likelihood of some series as a function of the parameters' coordinates. The series are the study's own, or
/// copies that are simulated or cut short. Each series' dispersion is set to its likeliest value at every point, so a
/// search need not look for it.
/// </summary>
internal sealed class Likelihood(FitProblem problem, Predictor predictor, IReadOnlyList<ObservedSeries> allSeries)
{
    /// <summary>The likelihood of the study's own data.</summary>
    public Likelihood(FitProblem problem, Predictor predictor)
        : this(problem, predictor, problem.Series) { }

    public FitProblem Problem => problem;

    public IReadOnlyList<ObservedSeries> Series => allSeries;

    /// <summary>The same likelihood for another thread, which needs a predictor of its own.</summary>
    public Likelihood WithPredictor(Predictor other) => new(problem, other, allSeries);

    /// <summary>Runs the model at a point, and compares it with the series.</summary>
    public LikelihoodEvaluation Evaluate(double[] point)
    {
        var values = problem.ToValues(point);
        var (means, jacobian) = predictor.PredictWithJacobian(values);

        // The chain rule turns derivatives in the values into derivatives in the coordinates.
        for (var j = 0; j < point.Length; j++)
        {
            var valuePerCoordinate = problem.Parameters[j].ValuePerCoordinate(values[j]);
            for (var cell = j; cell < jacobian.Length; cell += point.Length)
            {
                jacobian[cell] *= valuePerCoordinate;
            }
        }

        return Score(point, means, jacobian);
    }

    /// <summary>Compares a run that was made for other series with these ones, without solving it again.</summary>
    public LikelihoodEvaluation Rescore(LikelihoodEvaluation other) => Score(other.Point, other.Means, other.Jacobian);

    /// <summary>
    /// The gradient, and a curvature that guides a search well even where the model is far from the data.
    /// </summary>
    public QuadraticModel QuadraticModelAt(LikelihoodEvaluation evaluation) =>
        SumOverRows(evaluation, useFisherWeights: false);

    /// <summary>Fisher's information about the coordinates, as a square matrix in row-major order.</summary>
    public double[] FisherInformation(LikelihoodEvaluation evaluation) =>
        SumOverRows(evaluation, useFisherWeights: true).Curvature;

    /// <summary>The part of that information which comes from one series.</summary>
    public double[] FisherInformationOf(int seriesIndex, LikelihoodEvaluation evaluation)
    {
        var alone = new Likelihood(problem, predictor, [allSeries[seriesIndex]]);
        return alone.FisherInformation(evaluation with { Dispersions = [evaluation.Dispersions[seriesIndex]] });
    }

    private LikelihoodEvaluation Score(double[] point, double[] means, double[] jacobian)
    {
        var dispersions = new double[allSeries.Count];
        var hasRunFailed = !Vectors.AreFinite(means) || !Vectors.AreFinite(jacobian);
        var sum = hasRunFailed ? double.NaN : 0;
        for (var s = 0; s < allSeries.Count && !double.IsNaN(sum); s++)
        {
            dispersions[s] = allSeries[s].EstimateDispersion(means);
            sum += allSeries[s].LogLikelihood(means, dispersions[s]);
        }

        var logLikelihood = double.IsNaN(sum) ? double.NegativeInfinity : sum;
        return new LikelihoodEvaluation(point, means, jacobian, dispersions, logLikelihood);
    }

    /// <summary>
    /// As in the Gauss–Newton method, a row whose mean has the derivatives d adds slope × d to the gradient, and
    /// weight × d dᵀ to the curvature.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private QuadraticModel SumOverRows(LikelihoodEvaluation evaluation, bool useFisherWeights)
    {
        var size = evaluation.Point.Length;
        var gradient = new double[size];
        var curvature = new double[size * size];
        for (var s = 0; s < allSeries.Count; s++)
        {
            var series = allSeries[s];
            var dispersion = evaluation.Dispersions[s];
            for (var i = 0; i < series.Rows.Length; i++)
            {
                var row = series.FirstRowIndex + i;
                var mean = evaluation.Means[row];
                var (slope, weight) = series.RowDerivatives(i, mean, dispersion);
                if (useFisherWeights && weight > 0)
                {
                    weight = 1 / series.Variance(mean, dispersion);
                }

                var derivatives = evaluation.Jacobian.AsSpan(row * size, size);
                Vectors.AddScaled(gradient, slope, derivatives);
                for (var j = 0; j < size && weight > 0; j++)
                {
                    // A rate's later periods have no effect on earlier rows, so many derivatives are 0.
                    if (derivatives[j] != 0)
                    {
                        Vectors.AddScaled(curvature.AsSpan(j * size, size), weight * derivatives[j], derivatives);
                    }
                }
            }
        }

        return new QuadraticModel(gradient, curvature);
    }
}
