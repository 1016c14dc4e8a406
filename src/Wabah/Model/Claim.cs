using Wabah.Syntax;

namespace Wabah.Model;

/// <summary>
/// A <c>claim</c> line: a published figure for an outcome of one scenario, to be checked against a run.
/// </summary>
/// <param name="Scenario">The scenario's name.</param>
/// <param name="Outcome">What the figure is of.</param>
/// <param name="Figure">The figure as printed; for a date, its time.</param>
/// <param name="Decimals">The place of its last digit: 2 for hundredths, -3 for thousands.</param>
/// <param name="Statement">The line as it was written.</param>
internal sealed record Claim(string Scenario, Outcome Outcome, double Figure, int Decimals, ClaimStatement Statement)
{
    public bool IsDate => Statement.ClaimedValue.Kind == TokenKind.Date;

    /// <summary>
    /// What the outcome is multiplied by to be in the figure's unit: 100 if a share is claimed in per cent.
    /// </summary>
    public double Scale => Statement.IsPercent && !Outcome.IsPercentage ? 100 : 1;
}
