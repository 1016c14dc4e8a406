using Wabah.Diagnostics;
using Wabah.Forecasting;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Text;

namespace Wabah.Workbench;

/// <summary>The results of one text. Only the tab that is open is worked out, so that a slider stays quick.</summary>
internal sealed record StudyPreview(
    Study Study,
    SimulationResult Result,
    ResultTab Tab,
    IReadOnlyList<(RichText Name, string Value)> Headlines,
    IReadOnlyList<Chapter> Chapters
)
{
    /// <param name="study">The study as it is written.</param>
    /// <param name="tab">The tab that is open.</param>
    /// <param name="locale">The language.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="StudyException">A run fails.</exception>
    public static StudyPreview Create(Study study, ResultTab tab, Locale locale, CancellationToken cancellation)
    {
        var result = study.FitIfNeeded(cancellation).Simulate(cancellation);
        var report = new SimulationReportBuilder(result, locale)
        {
            RtAnalysis = tab.Id == "data" ? RtAnalysis.FromStudy(study, new DiagnosticBag()) : null,
        };
        var reportText = report.Text;
        var main = result.Summaries[0];
        var findings = new FindingsChapter(report);
        List<(RichText, string)> headlines =
        [
            (reportText.Formula(ReportSymbols.R0), reportText.Number(main.Scenario.Analysis.R0.Value?.Value)),
            (
                reportText.Say($"Peak of {main.Quantity}"),
                (main.PeaksAtEnd && main.IsRising ? "≥ " : "") + reportText.Number(main.Peak.Value)
            ),
            (
                reportText.Word("Time of the peak"),
                main.PeaksAtEnd ? ReportText.NoValue : reportText.TimeCell(main.Peak.Time)
            ),
            (reportText.Word("Total infected"), reportText.Number(main.TotalInfected)),
            .. main
                .Scenario.Comparisons.Take(1)
                .Select(fit =>
                    ((RichText)"MAPE", fit.MapeRating is null ? ReportText.NoValue : locale.FormatPercent(fit.Mape, 1))
                ),
        ];
        Chapter[] opening =
            tab == ResultTab.All[0]
                ?
                [
                    new(
                        "overview",
                        null,
                        study.Title,
                        [findings.DrawOverview(), new FindingList([.. findings.ComposeSentences(withAnalysis: false)])]
                    ),
                ]
                : [];
        return new(
            study,
            result,
            tab,
            headlines,
            [.. opening, .. ReportComposer.Compose(report, tab.ChapterIds).Chapters]
        );
    }

    /// <summary>Whether it shows written values in place of those that the fit lines ask for.</summary>
    public bool IsUnfitted => Result.Study.FitLines.Count > 0;
}
