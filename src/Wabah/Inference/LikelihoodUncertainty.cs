using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// The uncertainty of a maximum-likelihood fit. Intervals come from the profile likelihood, or from the curvature if
/// there are many parameters. Draws come from a parametric bootstrap. This serves quantities that follow from the
/// parameters, such as R0; <see cref="MaximumLikelihood"/> finds the intervals of the parameters themselves.
/// </summary>
internal sealed class LikelihoodUncertainty : IUncertainty
{
    private readonly FitProblem problem;
    private readonly Likelihood likelihood;
    private readonly LocalMaxima maxima;

    /// <param name="likelihood">What was maximized.</param>
    /// <param name="maxima">The likelihood at the estimates, and where the other searches ended.</param>
    public LikelihoodUncertainty(Likelihood likelihood, LocalMaxima maxima)
    {
        problem = likelihood.Problem;
        this.likelihood = likelihood;
        this.maxima = maxima;
        Approximation = new NormalApproximation(likelihood, maxima.Best);
        Correction = new SmallSampleCorrection(likelihood, maxima.Best, Approximation);
    }

    /// <summary>The shape of the likelihood at the estimates.</summary>
    public NormalApproximation Approximation { get; }

    public SmallSampleCorrection Correction { get; }

    public IntervalKind Kind => problem.HasManyParameters ? IntervalKind.Curvature : IntervalKind.Profile;

    public ProfileLikelihood CreateProfile(Predictor predictor) =>
        new(likelihood.WithPredictor(predictor), maxima, Approximation, Correction);

    public Estimate IntervalOf(Func<double[], double> quantity)
    {
        double QuantityAt(double[] point) => quantity(problem.ToValues(point));

        if (Kind == IntervalKind.Curvature)
        {
            return WaldInterval(QuantityAt);
        }

        // Each call has its own predictor, since calls may come from several threads.
        return CreateProfile(new Predictor(problem)).Interval(QuantityAt);
    }

    public PlausibleValues MakeDraws(Fit fit)
    {
        var alternatives = AlternativeFits.Find(fit, this, maxima);
        var starts = fit.UnidentifiedParameters.Count > 0 ? alternatives : [maxima.Best];
        var draws = new ParametricBootstrap(problem, maxima.Best, Correction, starts).Run(fit.Settings);
        return new PlausibleValues(draws, alternatives.ConvertAll(point => problem.ToValues(point.Point)));
    }

    private Estimate WaldInterval(Func<double[], double> function)
    {
        var value = function(maxima.Best.Point);
        var halfWidth = Correction.CriticalValuesFor(function).StandardErrors * Approximation.StandardError(function);
        return new Estimate(value, value - halfWidth, value + halfWidth);
    }
}
