using Wabah.Diagnostics;

namespace Wabah;

/// <summary>A measure of how much an outcome depends on a parameter over its whole range.</summary>
public enum SensitivityMethod
{
    /// <summary>Partial rank correlation coefficients. They suit an outcome that only rises or only falls.</summary>
    Prcc,

    /// <summary>Sobol's shares of the variance. They suit any outcome, and take many more runs.</summary>
    Sobol,
}

/// <summary>What to explain in a global sensitivity analysis, and by what.</summary>
public sealed record SensitivityOptions : ExecutionOptions
{
    /// <summary>What to vary. Each is uniform on its range, which has two different ends and no count.</summary>
    public required IReadOnlyList<ParameterRange> Vary { get; init; }

    /// <summary>The outcome to explain, such as <c>peak(I)</c>.</summary>
    public required string Outcome { get; init; }

    /// <summary>The scenario to vary; by default, the baseline.</summary>
    public string? Scenario { get; init; }

    /// <summary>The kind of index; by default, PRCC.</summary>
    public SensitivityMethod Method { get; init; }

    /// <summary>
    /// The points to sample; by default, 4,000 for PRCC and 32,768 for Sobol. More give narrower intervals.
    /// </summary>
    public int? Samples
    {
        get;
        init => field = OptionCheck.Positive(value);
    }
}
