using Wabah.Algebra;
using Wabah.Data;
using Wabah.Diagnostics;
using Wabah.Forecasting;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Text;
using Wabah.Syntax;

namespace Wabah.Workbench;

/// <summary>A page of results, and the report's chapters that it shows.</summary>
internal sealed record ResultTab(string Id, LocalizedText Title, params string[] Chapters)
{
    public static readonly ResultTab[] All =
    [
        new("curves", LocalizedText.Of("Curves"), "curves"),
        new("model", "Model", "model", "parameters"),
        new("r0", LocalizedText.Of("R₀ and stability"), "r0", "equilibria", "levers"),
        new("data", LocalizedText.Of("Data and fit"), "data", "rt", "claims"),
        new("scenarios", LocalizedText.Of("Scenarios"), "scenarios"),
        new("forecast", LocalizedText.Of("Forecast")),
        new("sweep", LocalizedText.Of("Sweep")),
    ];
}

/// <summary>The results of one text. Only the tab that is open is worked out, so that a slider stays quick.</summary>
internal sealed record StudyPreview(
    Study Study,
    SimulationResult Result,
    ResultTab ResultTab,
    IReadOnlyList<(RichText Name, string Value)> Headlines,
    IReadOnlyList<Chapter> Chapters
)
{
    /// <param name="study">The study as it is written.</param>
    /// <param name="resultTab">The tab that is open.</param>
    /// <param name="locale">The language.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="StudyException">A run fails.</exception>
    public static StudyPreview Create(Study study, ResultTab resultTab, Locale locale, CancellationToken cancellation)
    {
        var result = study.FitIfNeeded(cancellation).Simulate(cancellation);
        var report = new SimulationReportBuilder(result, locale)
        {
            RtAnalysis = resultTab.Id == "data" ? RtAnalysis.FromStudy(study, new DiagnosticBag()) : null,
        };
        var reportText = report.Text;
        var main = result.Summaries[0];
        var findings = new FindingsChapter(report);
        List<(RichText, string)> headlines =
        [
            (reportText.Formula(EquationBuilder.R0), reportText.Number(main.Scenario.Analysis.R0.Value?.Value)),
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
            resultTab == ResultTab.All[0]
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
            resultTab,
            headlines,
            [.. opening, .. ReportComposer.Compose(report, resultTab.Chapters).Chapters]
        );
    }

    /// <summary>Whether it shows written values in place of those that the fit lines ask for.</summary>
    public bool IsUnfitted => Result.Study.FitLines.Count > 0;

    /// <summary>What completion offers: each word, its meaning, and the letters that call it up.</summary>
    public IEnumerable<string[]> Completions() =>
        Study
            .Baseline.Scope.Declarations.Select(name =>
                new[]
                {
                    name.Name,
                    Study.Baseline.Assumptions.Definitions.FirstOrDefault(line => line.Name == name.Name)?.Description
                        ?? "",
                    $"{Greek.SpellOut(name.Name)} {name.Name}",
                }
            )
            .Concat(
                Study.DataColumns.Take(200).Select(column => new[] { UserText.Quote(column), Study.DataPath ?? "" })
            );

    public static object Language =>
        new
        {
            keywords = StatementParser.Keywords.Concat([
                "from",
                "until",
                "to",
                "every",
                "in",
                "changing",
                "step",
                "where",
                "sheet",
                "and",
                "or",
                "not",
                "interval",
                "normal",
                "poisson",
                "negbin",
                "euler",
                "rk4",
            ]),
            functions = Function
                .ByName.Keys.Where(name => char.IsLetter(name[0]))
                .Concat(Wabah.Model.Measure.Functions.Keys)
                .Concat(["total", "new", "diff"]),
        };
}
