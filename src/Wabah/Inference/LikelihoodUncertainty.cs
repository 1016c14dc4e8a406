using Wabah.Diagnostics;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// The uncertainty of a maximum-likelihood fit. Intervals come from the profile likelihood, or from the curvature if
/// there are many parameters. Draws come from a parametric bootstrap.
/// </summary>
/// <param name="problem">What was fitted.</param>
/// <param name="maximum">The likelihood at the estimates.</param>
/// <param name="approximation">The shape of the likelihood there.</param>
internal sealed class LikelihoodUncertainty(
    FitProblem problem,
    LikelihoodEvaluation maximum,
    NormalApproximation approximation
) : IUncertainty
{
    public IntervalKind Kind => problem.HasManyParameters ? IntervalKind.Curvature : IntervalKind.Profile;

    public Estimate IntervalOf(Func<double[], double> quantity)
    {
        double QuantityAt(double[] point) => quantity(problem.ToValues(point));

        if (Kind == IntervalKind.Curvature)
        {
            return approximation.Interval(QuantityAt);
        }

        // Each call has its own predictor, since calls may come from several threads.
        var likelihood = new Likelihood(problem, new Predictor(problem));
        return new ProfileLikelihood(likelihood, maximum, approximation).Interval(QuantityAt);
    }

    public IReadOnlyList<Draw> MakeDraws(Fit fit)
    {
        // A warning of this kind that points at a fit line says that the data cannot tell some parameters apart.
        var hasRidge = fit.Study.Diagnostics.Any(warning =>
            warning is { Code: DiagnosticCode.NotIdentifiable, Place: not null }
        );
        var ridgeShape = hasRidge ? approximation.FactorWithRangePrior() : null;
        return new ParametricBootstrap(problem, maximum, ridgeShape).Run(fit.Settings);
    }
}
