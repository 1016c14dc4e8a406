using Wabah.Diagnostics;

namespace Wabah;

/// <summary>What to vary in a sweep, and what to read off each run.</summary>
public sealed record SweepOptions : ExecutionOptions
{
    /// <summary>
    /// What to vary. If each range has a count, every combination is run, with the last range changing fastest. If none
    /// has, the points are a Latin hypercube.
    /// </summary>
    public IReadOnlyList<ParameterRange> Vary { get; init; } = [];

    /// <summary>What to read off each run, such as <c>peak(I)</c>.</summary>
    public required IReadOnlyList<string> Outcomes { get; init; }

    /// <summary>The scenario to sweep; by default, the baseline.</summary>
    public string? Scenario { get; init; }

    /// <summary>The points of a Latin hypercube; by default, 1,000.</summary>
    public int? Samples
    {
        get;
        init => field = OptionCheck.Positive(value);
    }

    /// <summary>Runs each point many times by chance, and gives a row for each of those runs.</summary>
    public StochasticRuns? Stochastic { get; init; }

    /// <summary>
    /// Makes only one part of the runs: <c>(2, 8)</c> is the second of eight. The parts together are exactly the whole
    /// sweep, so a large one can be shared among machines, or held in memory a part at a time.
    /// </summary>
    public (int Part, int Parts)? Shard
    {
        get;
        init
        {
            if (value is var (part, parts))
            {
                OptionCheck.Between(part, 1, parts);
            }

            field = value;
        }
    }

    /// <summary>
    /// Whether to prepare the sweep for a figure, which includes tracing where R0 is 1. It takes a whole sweep over one
    /// or two ranges.
    /// </summary>
    public bool ForPlot { get; init; }
}
