using Wabah.Algebra;
using Wabah.Language;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Text;

namespace Wabah.Workbench;

/// <summary>A page of results, and the report's chapters that it shows.</summary>
internal sealed record Tab(string Id, LocalizedText Title, params string[] Chapters)
{
    public static readonly Tab[] All =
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
internal sealed record Snapshot(
    Study Study,
    SimulationResult Result,
    Tab Tab,
    IReadOnlyList<(RichText Name, string Value)> Headlines,
    IReadOnlyList<Chapter> Chapters
)
{
    /// <param name="study">The study as it is written.</param>
    /// <param name="tab">The tab that is open.</param>
    /// <param name="locale">The language.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="StudyException">A run fails.</exception>
    public static Snapshot Of(Study study, Tab tab, Locale locale, CancellationToken cancellation)
    {
        var result = study.Valued(cancellation).Simulate(cancellation);
        var report = new RunManuscript(result, locale)
        {
            Rt = tab.Id == "data" ? Forecasts.Rt.Of(study, new DiagnosticBag()) : null,
        };
        var voice = report.Voice;
        var main = result.Overviews[0];
        var findings = new FindingsChapter(report);
        List<(RichText, string)> headlines =
        [
            (voice.Math(Display.R0), voice.Number(main.Run.Analysis.Reproduction.Value?.Value)),
            (
                voice.Say($"Peak of {main.Quantity}"),
                (main.PeaksAtEnd && main.IsRising ? "≥ " : "") + voice.Number(main.Peak.Value)
            ),
            (voice.Word("Time of the peak"), main.PeaksAtEnd ? Voice.None : voice.Cell(main.Peak.Time)),
            (voice.Word("Total infected"), voice.Number(main.TotalInfected)),
            .. main
                .Run.Comparisons.Take(1)
                .Select(fit => ((RichText)"MAPE", fit.Band is null ? Voice.None : locale.Percent(fit.Mape, 1))),
        ];
        Chapter[] opening =
            tab == Tab.All[0]
                ?
                [
                    new(
                        "overview",
                        null,
                        study.Title,
                        [findings.MainFigure(), new Findings([.. findings.Sentences(withAnalysis: false)])]
                    ),
                ]
                : [];
        return new(study, result, tab, headlines, [.. opening, .. Report.Compose(report, tab.Chapters).Chapters]);
    }

    /// <summary>Whether it shows written values in place of those that the fit lines ask for.</summary>
    public bool IsUnfitted => Result.Study.Fits.Count > 0;

    /// <summary>What completion offers: each word, its meaning, and the letters that call it up.</summary>
    public IEnumerable<string[]> Words() =>
        Study
            .Baseline.Scope.All.Select(name =>
                new[]
                {
                    name.Name,
                    Study.Baseline.Assumptions.Definitions.FirstOrDefault(line => line.Name == name.Name)?.Description
                        ?? "",
                    $"{Greek.SpellOut(name.Name)} {name.Name}",
                }
            )
            .Concat(
                Study.DataColumns.Take(200).Select(column => new[] { Data.Wanted.Quote(column), Study.DataPath ?? "" })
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
                .Concat(Models.Measure.Functions.Keys)
                .Concat(["total", "new", "diff"]),
        };
}
