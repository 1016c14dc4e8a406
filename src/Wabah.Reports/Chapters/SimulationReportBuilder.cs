using Wabah.Forecasting;
using Wabah.Localization;
using Wabah.Sweeps;

namespace Wabah.Reports.Chapters;

/// <summary>The earlier way to ask for a report. It goes once its callers use StudyResults.</summary>
internal sealed class SimulationReportBuilder(SimulationResult result, Locale locale)
    : ReportBuilder(result.Study, locale)
{
    public SimulationResult Simulation { get; } = result;

    public RtAnalysis? RtAnalysis { get; init; }

    public IReadOnlyList<StochasticSummary> StochasticRuns { get; set; } = [];

    private StudyResults? Given { get; init; }

    public static SimulationReportBuilder FromResults(StudyResults results, Locale locale) =>
        new(results.Simulation, locale) { Given = results, RtAnalysis = results.Rt };

    public StudyResults ToResults(ResultRequest request) =>
        StudyResults.FromSimulation(Simulation, request, CancellationToken.None) with
        {
            Fit = Given?.Fit,
            Forecast = Given?.Forecast,
            Rt = RtAnalysis,
            ReffBesideRt = RtAnalysis is null
                ? null
                : Simulation.Scenarios[0].Analysis.OverTime.Value?.SampleEffective(360),
            StochasticRuns = StochasticRuns,
        };
}
