using Wabah.Algebra;
using Wabah.Ensembles;
using Wabah.Forecasts;
using Wabah.Inference;
using Wabah.Language;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Results;
using Wabah.Simulation;

namespace Wabah.Reports.Chapters;

/// <summary>A manuscript about a simulation.</summary>
internal sealed class RunManuscript(SimulationResult result, Locale locale)
    : Manuscript(result.Study, new Voice(locale, result.Study.Timeline))
{
    /// <summary>A figure is about this many pixels wide, so finer detail would not show.</summary>
    private const int Slices = 360;

    public SimulationResult Result { get; } = result;

    /// <summary>The fit that gave the study its values, if any did.</summary>
    public Fit? Fit { get; init; }

    public Rt? Rt { get; init; }

    public Prospect? Prospect { get; init; }

    /// <summary>The stochastic runs of each scenario, if any were made.</summary>
    public IReadOnlyList<StochasticSummary> Chance { get; set; } = [];

    /// <summary>The scenario that the report is about: the baseline, unless another was asked for alone.</summary>
    public ScenarioResult Main => Result.Scenarios[0];

    /// <summary>Words that say which scenario a figure shows, where there is more than one.</summary>
    public string InMain => Result.Scenarios.Count > 1 ? Voice.Word(" in the baseline") : "";

    public static RunManuscript Of(Inquiry inquiry, Locale locale) =>
        new(inquiry.Result, locale)
        {
            Fit = inquiry.Fit,
            Rt = inquiry.Rt,
            Prospect = inquiry.Prospect,
        };

    public static Series Line(ScenarioResult run, Expr quantity, RichText name, int index) =>
        new(name, run.CurveOf(quantity).Outline(Slices), Palette.Line(index));

    /// <summary>One quantity in every scenario.</summary>
    public List<Series> Overlay(Expr quantity) =>
        [
            .. Result.Scenarios.Select(
                (run, i) => Line(run, quantity, Result.Scenarios.Count > 1 ? Voice.Scenario(run.Model) : "Model", i)
            ),
        ];

    public static Series Observed(DataComparison comparison, RichText name) =>
        new(
            name,
            [
                .. comparison
                    .Rows.Where(row => !double.IsNaN(row.Observed))
                    .Select(row => new Point(row.Time, row.Observed)),
            ],
            null
        );

    /// <summary>The name of what the report follows, for an axis.</summary>
    public RichText HeadlineTitle() =>
        Study.Roles.Infected.Count > 0
            ? Voice.Say($"Infectious, {Result.Overviews[0].Quantity}")
            : Voice.Math(Result.Overviews[0].Quantity);
}
