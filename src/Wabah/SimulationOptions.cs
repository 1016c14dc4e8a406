namespace Wabah;

/// <summary>What to simulate.</summary>
public sealed record SimulationOptions
{
    /// <summary>The scenario to run alone; by default, the baseline and every scenario are run.</summary>
    public string? Scenario { get; init; }
}
