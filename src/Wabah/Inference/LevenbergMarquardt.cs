namespace Wabah.Inference;

/// <summary>When a local search stops.</summary>
/// <param name="Tolerance">It stops when a step would raise the log-likelihood by less than this.</param>
/// <param name="MaxSteps">It gives up after this many steps.</param>
internal readonly record struct StoppingRule(double Tolerance, int MaxSteps)
{
    /// <summary>For a maximum that will be reported.</summary>
    public static readonly StoppingRule Precise = new(Tolerance: 1e-11, MaxSteps: 300);
}

/// <summary>
/// Climbs to the nearest maximum of a likelihood within the parameters' ranges, by the Levenberg–Marquardt method with
/// a trust region. Each step goes to the top of a quadratic model of the log-likelihood, and is damped if that lies
/// outside the region. The region grows while the model predicts the gain well, and shrinks when it does not.
/// </summary>
/// <param name="likelihood">What to maximize.</param>
/// <param name="penalty">What to take from the log-likelihood, if anything.</param>
internal sealed class LevenbergMarquardt(Likelihood likelihood, QuadraticPenalty? penalty = null)
{
    // The trust region: no coordinate moves by more than its radius.
    private const double InitialRadius = 1;
    private const double MaxRadius = 3;

    /// <summary>The region shrinks if a step gains less than this share of what was predicted.</summary>
    private const double PoorGainShare = 0.25;

    /// <summary>The region grows if a step gains more than this share of what was predicted.</summary>
    private const double GoodGainShare = 0.6;

    /// <summary>
    /// A gain this small is lost in the solver's error, so the model's prediction is trusted instead.
    /// </summary>
    private const double SolverNoise = 1e-5;

    /// <summary>
    /// Within that noise, the search goes on only while each predicted gain is below this share of the last.
    /// </summary>
    private const double StallShare = 0.9;

    private const double MinStepLength = 1e-10;

    /// <summary>
    /// A damped step counts as small if it is predicted to gain less than this, whatever the tolerance.
    /// </summary>
    private const double MinDampedGain = 1e-8;

    private readonly TrustRegionStepper stepper = new(likelihood.Problem.Parameters);

    /// <summary>Whether the last search stopped only because it had made all the steps that it was allowed.</summary>
    public bool RanOutOfSteps { get; private set; }

    public LikelihoodEvaluation Maximize(LikelihoodEvaluation start) => Maximize(start, StoppingRule.Precise);

    public LikelihoodEvaluation Maximize(LikelihoodEvaluation start, StoppingRule rule)
    {
        var current = start;
        var objective = ObjectiveAt(current);
        var radius = InitialRadius;
        var lastPredictedGain = double.PositiveInfinity;
        QuadraticModel? model = null;

        var stepCount = 0;
        for (; stepCount < rule.MaxSteps && double.IsFinite(objective); stepCount++)
        {
            model ??= ModelAt(current);
            var step = stepper.FindStep(current.Point, model, radius);
            if (HasConverged(step, lastPredictedGain, rule))
            {
                break;
            }

            var trial = step.PredictedGain > 0 ? likelihood.Evaluate(step.From(current.Point)) : current;
            var gain = ObjectiveAt(trial) - objective;
            var isWithinNoise = step.PredictedGain is > 0 and < SolverNoise && !step.IsDamped && gain > -SolverNoise;
            if (!isWithinNoise)
            {
                radius = NextRadius(radius, step, gain);
            }

            if (gain > 0 || isWithinNoise)
            {
                current = trial;
                objective += gain;
                lastPredictedGain = step.PredictedGain;
                model = null;
            }

            if (HasStalled(step, gain, rule))
            {
                break;
            }
        }

        RanOutOfSteps = stepCount == rule.MaxSteps;
        return current;
    }

    /// <summary>
    /// Whether the next step is not worth trying: it is tiny, or it reaches the model's top and gains nothing.
    /// </summary>
    private static bool HasConverged(TrustRegionStep step, double lastPredictedGain, StoppingRule rule)
    {
        if (step.Length < MinStepLength)
        {
            return true;
        }

        var predicted = step.PredictedGain;
        var isLostInNoise = predicted < SolverNoise && predicted > StallShare * lastPredictedGain;
        return !step.IsDamped && predicted >= 0 && (predicted < rule.Tolerance || isLostInNoise);
    }

    /// <summary>
    /// Whether a damped step has gained next to nothing, with no hope that a larger region will help.
    /// </summary>
    private static bool HasStalled(TrustRegionStep step, double gain, StoppingRule rule)
    {
        var isSmall = step.PredictedGain >= 0 && step.PredictedGain < Math.Max(rule.Tolerance, MinDampedGain);
        var regionMayGrow = gain > GoodGainShare * step.PredictedGain && step.Length < InitialRadius;
        return step.IsDamped && isSmall && !regionMayGrow;
    }

    private static double NextRadius(double radius, TrustRegionStep step, double gain)
    {
        if (gain <= 0 || double.IsNaN(gain))
        {
            return step.Length / 4;
        }

        if (gain < PoorGainShare * step.PredictedGain)
        {
            return step.Length / 2;
        }

        if (gain > GoodGainShare * step.PredictedGain)
        {
            return Math.Min(MaxRadius, Math.Max(radius, 2 * step.Length));
        }

        return radius;
    }

    private double ObjectiveAt(LikelihoodEvaluation evaluation) =>
        evaluation.LogLikelihood - (penalty?.ValueAt(evaluation.Point) ?? 0);

    private QuadraticModel ModelAt(LikelihoodEvaluation evaluation)
    {
        var model = likelihood.QuadraticModelAt(evaluation);
        penalty?.ApplyTo(model, evaluation.Point, likelihood.Problem);
        return model;
    }
}
