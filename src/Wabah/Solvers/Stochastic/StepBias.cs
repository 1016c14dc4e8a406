using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Solvers.Stochastic;

/// <summary>The largest error that a binomial step makes in the mean of any compartment.</summary>
/// <param name="Share">The error, as a share of the right value. It is negative if the mean is too low.</param>
/// <param name="Compartment">Where it is made.</param>
/// <param name="Time">When it is made.</param>
/// <param name="Scenario">The scenario in which it is made.</param>
internal sealed record StepBias(double Share, string Compartment, double Time, ScenarioModel Scenario)
{
    /// <summary>A larger bias than this is reported.</summary>
    private const double LargestUnreported = 0.01;

    public double Size => Math.Abs(Share);

    public bool IsTooLarge => Size > LargestUnreported;

    public Diagnostic ToWarning(double step, Timeline timeline) =>
        new(
            DiagnosticCode.CoarseStep,
            null,
            LocalizedText.Of(
                $"""
                binomial steps of {step} bias the runs: {Compartment} is off by about {100 * Size:%1} at
                {timeline.Describe(Time)}{Scenario.MessageSuffix}
                """
            ),
            LocalizedText.Of("take a shorter step, or make exact runs")
        );
}
