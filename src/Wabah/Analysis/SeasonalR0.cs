using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>The least and the most that a compartment holds in the disease-free cycle.</summary>
internal sealed record CycleRange(int Compartment, double Lowest, double Highest);

/// <summary>
/// The basic reproduction number of a model whose rates repeat in time, as finished numbers and formulas.
/// </summary>
/// <param name="Value">The periodic R0.</param>
/// <param name="Averaged">R0 of the model whose rates are their means over a cycle; null if that has none.</param>
/// <param name="Period">The length of the cycle.</param>
/// <param name="GrowthRate">The mean exponential rate at which a few cases grow over a cycle.</param>
internal sealed record SeasonalR0(double Value, double? Averaged, double Period, double GrowthRate)
{
    /// <summary>Two numbers that differ by less than this share are the same, as far as the method can tell.</summary>
    private const double Accuracy = 1e-6;

    /// <summary>The matrix of new infections, in parameters that change with time.</summary>
    public required Expr[,] F { get; init; }

    public required Expr[,] V { get; init; }

    /// <summary>The compartments that hold anyone without the infection.</summary>
    public required IReadOnlyList<CycleRange> DiseaseFree { get; init; }

    /// <summary>
    /// Whether the study also changes its rates or compartments at some times, which this leaves out.
    /// </summary>
    public required bool LeavesOutChanges { get; init; }

    /// <summary>Whether it is the largest of several, as of strains, or of groups that do not meet.</summary>
    public required bool HasSeparateInfections { get; init; }

    /// <summary>The largest Floquet multiplier: the factor by which a few cases grow in one cycle.</summary>
    public double Multiplier => Math.Exp(GrowthRate * Period);

    public bool IsAtThreshold => Math.Abs(Value - 1) < Accuracy;

    public bool EqualsAveraged => Math.Abs(Value - (Averaged ?? double.NaN)) <= Accuracy * Value;

    public bool IsAveragedOnOtherSide =>
        Averaged is { } averaged && !EqualsAveraged && !IsAtThreshold && (averaged > 1) != (Value > 1);

    public bool IsDiseaseFreePeriodic =>
        DiseaseFree.Any(range => range.Highest - range.Lowest > Accuracy * range.Highest);
}
