using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>The likelihood near its summit as a normal distribution, by Fisher's information.</summary>
internal sealed class NormalApproximation
{
    private readonly FitProblem fitProblem;
    private readonly double[] summit;
    private readonly Cholesky factor;

    public NormalApproximation(Likelihood likelihood, LikelihoodEvaluation at)
    {
        fitProblem = likelihood.Problem;
        summit = at.Point;
        FisherInformation = likelihood.Derivatives(at, isFisher: true).Curvature;

        // A direction in which the likelihood is flat gets a deviation far wider than its range.
        factor = Factor(
            (fittedParameter, value) =>
                1e-4
                * Math.Pow(
                    fittedParameter.ValuePerCoordinate(value) / (fittedParameter.Line.High - fittedParameter.Line.Low),
                    2
                )
        );
    }

    /// <summary>On the unknowns' scales.</summary>
    public double[] FisherInformation { get; }

    /// <summary>The standard error of a function of the unknowns' scales, by the delta method.</summary>
    public double StandardError(Func<double[], double> function) =>
        Math.Sqrt(
            factor.SolveLower(QuadraticPenalty.Gradient(function, summit, fitProblem.Parameters)).Sum(x => x * x)
        );

    public Estimate Interval(Func<double[], double> function) =>
        Estimate.FromStandardError(function(summit), StandardError(function));

    /// <summary>The information, with as much again as the ranges themselves hold.</summary>
    public Cholesky FactorWithRangePrior() =>
        Factor((fittedParameter, _) => 12 / Math.Pow(fittedParameter.MaxCoordinate - fittedParameter.MinCoordinate, 2));

    private Cholesky Factor(Func<FittedParameter, double, double> more)
    {
        var n = summit.Length;
        var theta = fitProblem.ToValues(summit);
        return Enumerable
            .Range(0, 14)
            .Select(k =>
                Cholesky.TryFactor(FisherInformation, n, j =>
                    more(fitProblem.Parameters[j], theta[j]) + (Math.Pow(10, k - 13) * FisherInformation[(j * n) + j])
                )
            )
            .FirstOrDefault(found => found is not null)
            ?? Cholesky.TryFactor(new double[n * n], n, _ => 1e-6)!;
    }
}
