using Wabah.Outcomes;

namespace Wabah;

/// <summary>The simulation of a study: a run of each scenario, and the warnings about them.</summary>
public sealed class SimulationResult
{
    // These are worked out when first asked for, since a caller who wants only the curves should not pay for them.
    private readonly Lazy<List<ScenarioSummary>> summaries;
    private readonly Lazy<List<ClaimCheck>> claimChecks;

    internal SimulationResult(
        Study study,
        IReadOnlyList<ScenarioResult> scenarios,
        IReadOnlyList<Diagnostic> diagnostics
    )
    {
        Study = study;
        Scenarios = scenarios;
        Diagnostics = diagnostics;
        summaries = new(Summarise);
        claimChecks = new(CheckClaims);
    }

    private SimulationResult(SimulationResult original, IReadOnlyList<Diagnostic> diagnostics)
    {
        Study = original.Study;
        Scenarios = original.Scenarios;
        Diagnostics = diagnostics;
        summaries = original.summaries;
        claimChecks = original.claimChecks;
    }

    /// <summary>The baseline, and then each scenario in the order written.</summary>
    public IReadOnlyList<ScenarioResult> Scenarios { get; }

    /// <summary>The study's own warnings and those of its runs.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; private set; }

    internal Study Study { get; }

    /// <summary>The peak, the end and the size of the outbreak in each scenario.</summary>
    internal IReadOnlyList<ScenarioSummary> Summaries => summaries.Value;

    /// <summary>Each of the study's claims beside the simulated value, scenario by scenario.</summary>
    internal IReadOnlyList<ClaimCheck> ClaimChecks => claimChecks.Value;

    /// <summary>A copy that also has the warnings of further work on the same study. Repeats are left out.</summary>
    internal SimulationResult WithWarnings(IEnumerable<Diagnostic> warnings)
    {
        var all = Diagnostics.Concat(warnings).DistinctBy(warning => (warning.Code, warning.Place, warning.Message));
        return new SimulationResult(this, [.. all]);
    }

    /// <summary>Adds the warnings of further work on the same study.</summary>
    internal void AddWarnings(IEnumerable<Diagnostic> more) =>
        Diagnostics = [
            .. Diagnostics.Concat(more).DistinctBy(warning => (warning.Code, warning.Place, warning.Message)),
        ];

    private List<ScenarioSummary> Summarise() => [.. Scenarios.Select(run => ScenarioSummary.Create(Study, run))];

    private List<ClaimCheck> CheckClaims()
    {
        var checks = new List<ClaimCheck>();
        foreach (var run in Scenarios)
        {
            var claims = Study.Claims.Where(claim => claim.Scenario == run.Name);
            checks.AddRange(claims.Select(claim => ClaimCheck.Create(claim, run)));
        }

        return checks;
    }
}
