using Wabah.Checks;

namespace Wabah.Analysis;

/// <summary>What one parameter does to R0, while the others stay as they are.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Value">Its value at the start.</param>
/// <param name="SensitivityIndex">The normalised sensitivity index, (p/R0) ∂R0/∂p; NaN where R0 is 0.</param>
/// <param name="Checked">Its thresholds; null if they were not searched for.</param>
internal sealed record ParameterEffect(string Name, double Value, double SensitivityIndex, CheckedThresholds? Checked)
{
    /// <summary>A value that gives R0 = 1, but is no threshold since it makes no sense in the model.</summary>
    public double? SenselessValue { get; init; }

    /// <summary>
    /// Whether the model has an R0 only at its present value, as with a death rate that must equal the birth rate.
    /// </summary>
    public bool IsHeldByBalance { get; init; }

    /// <summary>The values at which R0 = 1 and no rate is negative; null if they were not searched for.</summary>
    public IReadOnlyList<double>? Thresholds => Checked?.Values;

    /// <summary>The threshold that is closest to the parameter's value; null if there is none.</summary>
    public double? NearestThreshold =>
        Thresholds is { Count: > 0 } ? Thresholds.MinBy(threshold => Math.Abs(threshold - Value)) : null;
}
