using Wabah.Algebra;
using Wabah.Diagnostics;

namespace Wabah.Model;

/// <summary>
/// A line such as <c>at 30: I = I + 5</c> or <c>when I > 100: beta = 0.1</c>, which changes some values in an instant.
/// </summary>
/// <param name="IsTimed">True for <c>at</c>, and false for <c>when</c>.</param>
/// <param name="Trigger">
/// The time of a timed jump. Otherwise a condition: the jump is made each time it turns true.
/// </param>
/// <param name="Changes">The compartments and parameters that it sets, with their new values.</param>
/// <param name="Place">Where the line stands.</param>
/// <param name="Description">The comment behind the line.</param>
/// <param name="InScenario">Whether the line is in a scenario, and not in the baseline.</param>
internal sealed record Jump(
    bool IsTimed,
    Expr Trigger,
    IReadOnlyList<(string Name, Expr Value)> Changes,
    Place Place,
    string? Description,
    bool InScenario
)
{
    /// <summary>Every formula in the line: the new values, and then the trigger.</summary>
    public IEnumerable<Expr> Formulas => Changes.Select(change => change.Value).Append(Trigger);
}
