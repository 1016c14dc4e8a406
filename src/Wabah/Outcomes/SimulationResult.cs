using Wabah.Outcomes;

namespace Wabah;

/// <summary>The simulation of a study.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(
        Study study,
        IReadOnlyList<ScenarioResult> scenarios,
        IReadOnlyList<Diagnostic> diagnostics
    )
    {
        Study = study;
        Scenarios = scenarios;
        Diagnostics = diagnostics;
    }

    /// <summary>The baseline, and then each scenario in the order written.</summary>
    public IReadOnlyList<ScenarioResult> Scenarios { get; }

    /// <summary>The study's own warnings and those of its runs.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; private set; }

    internal Study Study { get; }

    /// <summary>One for each scenario.</summary>
    internal IReadOnlyList<ScenarioSummary> Summaries =>
        field ??= [.. Scenarios.Select(run => ScenarioSummary.Create(Study, run))];

    internal IReadOnlyList<ClaimCheck> ClaimChecks =>
        field ??= [
            .. Scenarios.SelectMany(run =>
                Study.Claims.Where(claim => claim.Scenario == run.Name).Select(claim => ClaimCheck.Create(claim, run))
            ),
        ];

    /// <summary>Adds the warnings of further work on the same study.</summary>
    internal void AddWarnings(IEnumerable<Diagnostic> more) =>
        Diagnostics = [
            .. Diagnostics.Concat(more).DistinctBy(warning => (warning.Code, warning.Place, warning.Message)),
        ];
}
