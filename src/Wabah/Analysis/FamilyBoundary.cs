using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>The value of one compartment at which a family of disease-free equilibria becomes unstable.</summary>
/// <param name="Compartment">That compartment: the susceptible, or the immune where those have no equation.</param>
/// <param name="Value">The value.</param>
/// <param name="IsUnstableAbove">Whether the unstable states lie above it, as they do for the susceptible.</param>
/// <param name="AtValue">The stability of the state on the boundary.</param>
/// <param name="AtZero">The stability of the state in which the compartment is empty.</param>
internal sealed record FamilyBoundary(
    int Compartment,
    double Value,
    bool IsUnstableAbove,
    Stability AtValue,
    Stability AtZero
)
{
    /// <summary>The value as a formula, if one was found.</summary>
    public Expr? Formula { get; init; }

    /// <summary>The compartment that must hold the rest of the population; null if the boundary holds anyway.</summary>
    public int? RestIn { get; init; }
}
