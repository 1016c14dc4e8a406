using Wabah.Algebra;

namespace Wabah.Proofs;

/// <summary>What a global theorem concludes.</summary>
internal enum GlobalConclusion
{
    /// <summary>Every solution in the region tends to the disease-free state.</summary>
    Stable,

    /// <summary>So does every one in which the populations that grow logistically are not empty.</summary>
    StableUnlessEmpty,

    /// <summary>The infected tend to 0. Where the others end is left open, as it must be in a closed SIR.</summary>
    InfectionDiesOut,
}

/// <summary>An uninfected compartment that ends no higher than its disease-free value.</summary>
/// <param name="Compartment">The compartment.</param>
/// <param name="Estimate">What its rate does not exceed.</param>
/// <param name="Limit">That value.</param>
internal sealed record Ceiling(int Compartment, Expr Estimate, Expr Limit);

/// <summary>The Lyapunov function Q = ωV⁻¹x, whose derivative is (R0 − 1)·ωx − ωV⁻¹f.</summary>
/// <param name="Weights">The entries of ωV⁻¹, one for each infected compartment.</param>
/// <param name="Perron">The entries of ω, the left eigenvector of V⁻¹F for R0.</param>
internal sealed record LyapunovFunction(IReadOnlyList<Expr> Weights, IReadOnlyList<Expr> Perron);

/// <summary>The method of Shuai and van den Driessche, applied to one model.</summary>
internal sealed record GlobalStability
{
    /// <summary>The entries of f = (F − V)x − x′, one for each infected compartment.</summary>
    public required IReadOnlyList<Expr> Shortfalls { get; init; }

    /// <summary>The position of an entry that is not shown to be non-negative; null if the theorem is proved.</summary>
    public int? Doubtful { get; init; }

    /// <summary>A state in the region at which that entry is negative; null if none was found.</summary>
    public double[]? Witness { get; init; }

    /// <summary>The totals that are taken at their limits, since every solution tends there.</summary>
    public IReadOnlyList<Bound> SettledTotals { get; init; } = [];

    /// <summary>The ceilings that the proof needs besides the region's bounds.</summary>
    public IReadOnlyList<Ceiling> Ceilings { get; init; } = [];

    /// <summary>Whether f ≥ 0 wherever no compartment is negative, as βI(1 − S/N) is, with no upper bound.</summary>
    public bool NeedsOnlyNonNegativity { get; init; }

    /// <summary>Null if none was found in closed form. The proof is then by comparison with x′ = (F − V)x.</summary>
    public LyapunovFunction? Function { get; init; }

    /// <summary>Whether the theorem also holds if R0 is exactly 1.</summary>
    public bool IncludesThreshold { get; init; }

    public GlobalConclusion Conclusion { get; init; }

    /// <summary>The compartments that grow logistically, and so stay empty if they start so.</summary>
    public IReadOnlyList<int> Logistic { get; init; } = [];

    public IReadOnlyList<Condition> Conditions { get; init; } = [];

    public bool IsProved => Doubtful is null;
}
