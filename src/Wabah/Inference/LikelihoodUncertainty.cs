using Wabah.Diagnostics;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// The uncertainty of a maximum-likelihood fit. Intervals come from the profile likelihood, or from the curvature if
/// there are many parameters. Draws come from a parametric bootstrap. This serves quantities that follow from the
/// parameters, such as R0; <see cref="MaximumLikelihood"/> finds the intervals of the parameters themselves.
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
        // Too few rows earn this warning too, but then it has no place. With one, it points at the fit line of a
        // parameter that the data cannot tell apart from others.
        var hasRidge = fit.Study.Diagnostics.Any(warning =>
            warning is { Code: DiagnosticCode.NotIdentifiable, Place: not null }
        );
        var ridgeShape = hasRidge ? approximation.FactorWithRangePrior() : null;
        return new ParametricBootstrap(problem, maximum, ridgeShape).Run(fit.Settings);
    }
}
