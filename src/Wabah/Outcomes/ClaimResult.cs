using Wabah.Outcomes;

namespace Wabah;

/// <summary>A figure from a <c>claim</c> line, beside what the simulation gives.</summary>
public sealed record ClaimResult
{
    internal ClaimResult(ClaimCheck check)
    {
        Scenario = check.Claim.Scenario;
        Outcome = check.Claim.Outcome.Text;
        Claimed = check.Claim.Figure;
        Value = check.Simulated.Value;
        Reproduced = check.IsReproduced;
    }

    /// <summary>The scenario that the claim is about.</summary>
    public string Scenario { get; }

    /// <summary>What is claimed, such as <c>peak(I)</c>.</summary>
    public string Outcome { get; }

    /// <summary>The claimed figure.</summary>
    public double Claimed { get; }

    /// <summary>The simulated figure, in the same unit; null if the run cannot tell.</summary>
    public double? Value { get; }

    /// <summary>Whether the two agree to the claim's digits; null if the run cannot tell.</summary>
    public bool? Reproduced { get; }
}
