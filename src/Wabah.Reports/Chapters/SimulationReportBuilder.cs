using Wabah.Algebra;
using Wabah.Forecasting;
using Wabah.Inference;
using Wabah.Localization;
using Wabah.Outcomes;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;
using Wabah.Sweeps;

namespace Wabah.Reports.Chapters;

/// <summary>A manuscript about a simulation.</summary>
internal sealed class SimulationReportBuilder(SimulationResult result, Locale locale)
    : ReportBuilder(result.Study, new ReportText(locale, result.Study.Timeline))
{
    /// <summary>A figure is about this many pixels wide, so finer detail would not show.</summary>
    private const int Slices = 360;

    public SimulationResult Simulation { get; } = result;

    /// <summary>The fit that gave the study its values, if any did.</summary>
    public Fit? Fit { get; init; }

    public RtAnalysis? RtAnalysis { get; init; }

    public ForecastAnalysis? Forecast { get; init; }

    /// <summary>The stochastic runs of each scenario, if any were made.</summary>
    public IReadOnlyList<StochasticSummary> StochasticRuns { get; set; } = [];

    /// <summary>The scenario that the report is about: the baseline, unless another was asked for alone.</summary>
    public ScenarioResult MainScenario => Simulation.Scenarios[0];

    /// <summary>Words that say which scenario a figure shows, where there is more than one.</summary>
    public string InBaseline => Simulation.Scenarios.Count > 1 ? Text.Word(" in the baseline") : "";

    public static SimulationReportBuilder FromResults(StudyResults studyResults, Locale locale) =>
        new(studyResults.Simulation, locale)
        {
            Fit = studyResults.Fit,
            RtAnalysis = studyResults.Rt,
            Forecast = studyResults.Forecast,
        };

    public static ChartSeries CurveSeries(ScenarioResult run, Expr quantity, RichText name, int index) =>
        new(name, run.CurveOf(quantity).Outline(Slices), Palette.SeriesPen(index));

    /// <summary>One quantity in every scenario.</summary>
    public List<ChartSeries> ScenarioSeries(Expr quantity) =>
        [
            .. Simulation.Scenarios.Select(
                (run, i) =>
                    CurveSeries(
                        run,
                        quantity,
                        Simulation.Scenarios.Count > 1 ? Text.ScenarioName(run.Model) : "Model",
                        i
                    )
            ),
        ];

    public static ChartSeries DataSeries(DataComparison comparison, RichText name) =>
        new(
            name,
            [
                .. comparison
                    .Rows.Where(row => !double.IsNaN(row.Observed))
                    .Select(row => new CurvePoint(row.Time, row.Observed)),
            ],
            null
        );

    /// <summary>The name of what the report follows, for an axis.</summary>
    public RichText HeadlineAxisTitle() =>
        Study.Roles.Infected.Count > 0
            ? Text.Say($"Infectious, {Simulation.Summaries[0].Quantity}")
            : Text.Formula(Simulation.Summaries[0].Quantity);
}
