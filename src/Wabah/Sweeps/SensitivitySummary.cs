using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Sweeps;

/// <summary>What a global sensitivity index measures.</summary>
internal enum SensitivityIndexKind
{
    /// <summary>The partial rank correlation of the outcome with a factor, from −1 to 1.</summary>
    Prcc,

    /// <summary>Sobol's first-order index: the share of the variance that a factor explains alone.</summary>
    FirstOrder,

    /// <summary>Sobol's total index, which includes what the factor does together with others.</summary>
    Total,
}

/// <summary>One kind of index, with an estimate for each factor in order.</summary>
internal sealed record SensitivityIndices(SensitivityIndexKind Kind, IReadOnlyList<Estimate> Estimates);

/// <summary>What a global sensitivity analysis found: how much one outcome depends on each factor.</summary>
/// <param name="Factors">What was varied, and over which ranges.</param>
/// <param name="Outcome">What was read off each run.</param>
/// <param name="IsSobol">Whether the indices are Sobol's, and not partial rank correlations.</param>
/// <param name="SampleCount">The number of samples.</param>
/// <param name="RunCount">The number of runs. Sobol's indices take several for each sample.</param>
/// <param name="Indices">The PRCC alone, or else the first-order and then the total indices.</param>
/// <param name="Warnings">What failed, and why the indices may mislead.</param>
internal sealed record SensitivitySummary(
    IReadOnlyList<SweepFactor> Factors,
    Outcome Outcome,
    bool IsSobol,
    int SampleCount,
    long RunCount,
    IReadOnlyList<SensitivityIndices> Indices,
    IReadOnlyList<Diagnostic> Warnings
);
