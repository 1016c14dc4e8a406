using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Outcomes;

/// <summary>A claim beside what the run gives, in the claim's own unit.</summary>
internal sealed record ClaimCheck(Claim Claim, OutcomeValue Simulated)
{
    /// <summary>Whether the value, rounded to the claim's digits, is the claim. Null if there is no value.</summary>
    public bool? IsReproduced =>
        Simulated.Value is not { } value ? null
        : (Claim.IsDate || IsDay) && Math.Floor(value + 1e-9) == Claim.Figure ? true
        : Claim.IsDate ? false
        : Math.Abs(value - Claim.Figure)
            <= (0.5 * Math.Pow(10, -Claim.Decimals) * (1 + 1e-9)) + (Slack * Math.Abs(value));

    /// <summary>The relative error of the value, within which a claim's last digits cannot be contradicted.</summary>
    private double Slack { get; init; }

    /// <summary>Whether the claim is the number of a day, in a study with dates.</summary>
    private bool IsDay { get; init; }

    public static ClaimCheck Create(Claim claim, ScenarioResult run)
    {
        var outcomeValue = OutcomeReader.Read(run, claim.Outcome.Formula);
        return new ClaimCheck(claim, outcomeValue with { Value = outcomeValue.Value * claim.Scale })
        {
            IsDay = claim is { Outcome.IsTime: true, Decimals: 0 } && run.Solution.Timeline.ZeroDate is not null,
            Slack = run.Solution.Settings.IsFixedStep
                ? 1e-13
                : (claim.Outcome.IsTime ? 1000 : 10)
                    * ErrorTolerance.RelativeFor(SolverSettings.Default, run.Model.Structure.CompartmentCount),
        };
    }
}
