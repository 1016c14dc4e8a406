namespace Wabah;

/// <summary>What to read off stochastic runs of a study.</summary>
public sealed record StochasticOptions : ExecutionOptions
{
    /// <summary>How many runs to make, and how.</summary>
    public StochasticRuns Runs { get; init; } = new();

    /// <summary>The scenario to run alone; by default, all are run.</summary>
    public string? Scenario { get; init; }

    /// <summary>
    /// What to follow through time, such as <c>I</c> or <c>new(I)</c>; by default, every compartment.
    /// </summary>
    public IReadOnlyList<string> Quantities { get; init; } = [];

    /// <summary>Outcomes to give besides the standard ones, such as <c>peak(I)/N</c>.</summary>
    public IReadOnlyList<string> Outcomes { get; init; } = [];

    /// <summary>
    /// Whether to give each compartment's final value, peak, time of the peak, end and total. Runs are faster without.
    /// </summary>
    public bool StandardOutcomes { get; init; } = true;
}
