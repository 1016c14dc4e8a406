using Wabah.Analysis;
using Wabah.Localization;
using Wabah.Reports.Chapters;
using Wabah.Reports.Output;
using Wabah.Reports.Text;

namespace Wabah.Reports;

/// <summary>Results to a document, and a document to one HTML file that needs nothing else.</summary>
internal static class ReportComposer
{
    public static string Version => typeof(Study).Assembly.GetName().Version!.ToString(3);

    public static Document Compose(SimulationResult result, Locale locale) =>
        Compose(new SimulationReportBuilder(result, locale));

    /// <summary>The whole report, or only the chapters with some ids.</summary>
    public static Document Compose(SimulationReportBuilder report, IReadOnlyCollection<string>? chapterIds = null)
    {
        var result = report.Simulation;
        var reportText = report.Text;
        var chapters = new List<Chapter>();
        void Add(string id, LocalizedText heading, Func<IEnumerable<Block>> blocks, bool numbered = true)
        {
            if (chapterIds?.Contains(id) != false && blocks().ToList() is { Count: > 0 } written)
            {
                chapters.Add(
                    new Chapter(
                        id,
                        numbered && chapterIds is null ? $"{chapters.Count}" : null,
                        heading.In(reportText.Locale),
                        written
                    )
                );
            }
        }

        Add("findings", LocalizedText.Of("Findings"), () => new FindingsChapter(report).Compose(), numbered: false);
        Add("model", LocalizedText.Of("Model"), () => new ModelChapter(report, report.MainScenario.Model).Compose());
        Add("parameters", LocalizedText.Of("Parameters"), () => new ParametersChapter(report).Compose());
        Add("fit", LocalizedText.Of("Fit to the data"), () =>
            report.Fit is { } fit ? new FitChapter(report, fit).Compose(withFigures: true) : []
        );
        Add("curves", LocalizedText.Of("Simulation"), () => new SimulationChapter(report).Compose());
        foreach (
            var (id, heading, blocks) in ComposeAnalysis(
                report,
                report.MainScenario.Analysis,
                [.. result.Scenarios.Select(run => run.Analysis)]
            )
        )
        {
            Add(id, heading, () => blocks);
        }

        Add("data", LocalizedText.Of("Model against data"), () => new DataComparisonChapter(report).Compose());
        Add("rt", LocalizedText.Of("Is it growing?"), () => new RtChapter(report).Compose());
        Add("forecast", LocalizedText.Of("Forecast"), () =>
            report.Forecast is { } forecastAnalysis
                ? new ForecastChapter(report, forecastAnalysis).Compose(withFigures: true)
                : []
        );
        Add("scenarios", LocalizedText.Of("Scenarios"), () => new ScenariosChapter(report).Compose());
        Add("chance", LocalizedText.Of("Stochastic runs"), () => new StochasticChapter(report).Compose());
        Add("claims", LocalizedText.Of("Published claims"), () => new ClaimsChapter(report).Compose());
        Add("warnings", LocalizedText.Of("Warnings"), () =>
            result.Diagnostics.Select(warning => Notice(warning, reportText))
        );
        Add("method", LocalizedText.Of("Method"), () => new MethodChapter(report).Compose());
        Add(
            "appendix",
            LocalizedText.Of("Appendix"),
            () => new DataComparisonChapter(report).ComposeAppendix(),
            numbered: false
        );
        return new Document(reportText.Locale, result.Study.Title, Subtitle(report), chapters);
    }

    /// <summary>The findings and then each claim, as plain sentences for a terminal.</summary>
    public static IEnumerable<string> Summarize(SimulationReportBuilder report, bool withAnalysis = true)
    {
        var result = report.Simulation;
        var reportText = report.Text;
        var locale = report.Text.Locale;
        var claims = new ClaimsChapter(report);
        var doubted = result
            .ClaimChecks.Where(claimCheck => claimCheck.IsReproduced == false)
            .Select(claimCheck =>
            {
                var subject =
                    claimCheck.Claim.Outcome.Text
                    + result
                        .Scenarios.First(run => run.Name == claimCheck.Claim.Scenario)
                        .Model.MessageSuffix.In(locale);
                var published = claims.FormatPublished(claimCheck);
                var simulated = claims.FormatSimulated(claimCheck);
                return reportText.Say($"Not reproduced: {subject} is {simulated}; published {published}.");
            });
        return new FindingsChapter(report)
            .ComposeSentences(withAnalysis)
            .Concat(doubted)
            .Select(sentence => sentence.ToString());
    }

    /// <summary>The chapters of the analysis, whose blocks are written as they are read.</summary>
    public static IEnumerable<(string Id, LocalizedText Heading, IEnumerable<Block> Blocks)> ComposeAnalysis(
        ReportBuilder report,
        ModelAnalysis analysis,
        IReadOnlyList<ModelAnalysis> scenarios
    ) =>
        [
            (
                "r0",
                LocalizedText.Of("The reproduction number"),
                new ReproductionNumberChapter(report, analysis).Compose(scenarios)
            ),
            (
                "equilibria",
                LocalizedText.Of("Equilibria and stability"),
                new EquilibriaChapter(report, analysis).Compose()
            ),
            ("levers", LocalizedText.Of("What to change"), new SensitivityChapter(report, analysis).Compose()),
            ("exact", LocalizedText.Of("The exact solution"), new ExactSolutionChapter(report, analysis).Compose()),
        ];

    public static string ToHtml(Document document) => HtmlWriter.Write(document);

    private static RichText Subtitle(SimulationReportBuilder report)
    {
        var reportText = report.Text;
        var from = reportText.Time(reportText.Timeline.Start);
        var until = reportText.Time(reportText.Timeline.End);
        return reportText.Say($"A compartment model, simulated from {from} to {until}")
            + report.MainScenario.Model.MessageSuffix.In(reportText.Locale);
    }

    /// <summary>
    /// In a remedy, what follows two spaces is study text, up to the next two spaces or the clause's end.
    /// </summary>
    private static WarningNotice Notice(Diagnostic warning, ReportText reportText)
    {
        var place = warning.Place is null
            ? null
            : $"{Path.GetFileName(warning.File)}, {reportText.Word("line")} {warning.Line}";
        var help = warning
            .LocalizedHelp.In(reportText.Locale)
            .Split("  ")
            .Select(
                (piece, i) =>
                    i % 2 == 0 ? piece
                    : piece.Split('?', 2) is [var code, var rest] ? ReportText.Code(code) + "?" + rest
                    : ReportText.Code(piece)
            );
        return new WarningNotice(
            warning.Code,
            warning.LocalizedMessage.In(reportText.Locale) + ".",
            place,
            warning.Place?.Source.GetLine(warning.Line).Excerpt,
            reportText.Word("Remedy: ") + RichText.Join(" ", help) + "."
        );
    }
}
