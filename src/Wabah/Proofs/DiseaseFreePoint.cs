using Wabah.Algebra;

namespace Wabah.Proofs;

/// <summary>The disease-free state, with each compartment's value in three forms.</summary>
/// <param name="Values">As a number.</param>
/// <param name="Exact">As an exact fraction. A value with no closed form is a symbol here too.</param>
/// <param name="Symbols">As a symbol such as S⁰, or 0.</param>
/// <param name="IsClosedForm">Whether every value has a formula.</param>
internal sealed record DiseaseFreePoint(
    double[] Values,
    IReadOnlyList<Fraction> Exact,
    IReadOnlyList<Expr> Symbols,
    bool IsClosedForm
)
{
    /// <summary>A value such as Λ/μ is written out. One with more variables than this keeps its symbol.</summary>
    private const int MaxShortVariableCount = 2;

    public bool AreValuesShort =>
        Exact.All(value => value.Factors.IsEmpty && value.Variables().Count() <= MaxShortVariableCount);

    /// <summary>
    /// The premises with any condition under which the state exists, as r &gt; μ; null if none is found.
    /// </summary>
    public Premises? RequireExistence(Premises premises) =>
        premises.RequireAllPositive(Exact.Where(value => !premises.Signs.IsNonNegative(value)));
}
