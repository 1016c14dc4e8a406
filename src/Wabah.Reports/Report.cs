using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Wabah.Analysis;
using Wabah.Language;
using Wabah.Reports.Chapters;
using Wabah.Reports.Components;
using Wabah.Reports.Text;

namespace Wabah.Reports;

/// <summary>Results to a document, and a document to one HTML file that needs nothing else.</summary>
internal static class Report
{
    public static string Version => typeof(Study).Assembly.GetName().Version!.ToString(3);

    public static Document Compose(SimulationResult result, Locale locale) =>
        Compose(new RunManuscript(result, locale));

    /// <summary>The whole report, or only the chapters with some ids.</summary>
    public static Document Compose(RunManuscript report, IReadOnlyCollection<string>? only = null)
    {
        var result = report.Result;
        var voice = report.Voice;
        var chapters = new List<Chapter>();
        void Add(string id, LocalizedText heading, Func<IEnumerable<Block>> blocks, bool numbered = true)
        {
            if (only?.Contains(id) != false && blocks().ToList() is { Count: > 0 } written)
            {
                chapters.Add(
                    new Chapter(
                        id,
                        numbered && only is null ? $"{chapters.Count}" : null,
                        heading.In(voice.Locale),
                        written
                    )
                );
            }
        }

        Add("findings", LocalizedText.Of("Findings"), () => new FindingsChapter(report).Blocks(), numbered: false);
        Add("model", LocalizedText.Of("Model"), () => new ModelChapter(report).Blocks());
        Add("parameters", LocalizedText.Of("Parameters"), () => new ParametersChapter(report).Blocks());
        Add("fit", LocalizedText.Of("Fit to the data"), () =>
            report.Fit is { } fit ? new FitChapter(report, fit).Blocks(withFigures: true) : []
        );
        Add("curves", LocalizedText.Of("Simulation"), () => new CurvesChapter(report).Blocks());
        foreach (
            var (id, heading, blocks) in Mathematics(
                report,
                report.Main.Analysis,
                [.. result.Scenarios.Select(run => run.Analysis)]
            )
        )
        {
            Add(id, heading, () => blocks);
        }

        Add("data", LocalizedText.Of("Model against data"), () => new DataChapter(report).Blocks());
        Add("rt", LocalizedText.Of("Is it growing?"), () => new RtChapter(report).Blocks());
        Add("forecast", LocalizedText.Of("Forecast"), () =>
            report.Prospect is { } prospect ? new ForecastChapter(report, prospect).Blocks(withFigures: true) : []
        );
        Add("scenarios", LocalizedText.Of("Scenarios"), () => new ScenariosChapter(report).Blocks());
        Add("chance", LocalizedText.Of("Stochastic runs"), () => new ChanceChapter(report).Blocks());
        Add("claims", LocalizedText.Of("Published claims"), () => new ClaimsChapter(report).Blocks());
        Add("warnings", LocalizedText.Of("Warnings"), () =>
            result.Diagnostics.Select(warning => Notice(warning, voice))
        );
        Add("method", LocalizedText.Of("Method"), () => new MethodChapter(report).Blocks());
        Add("appendix", LocalizedText.Of("Appendix"), () => new DataChapter(report).Appendix(), numbered: false);
        return new Document(voice.Locale.Tag, result.Study.Title, Subtitle(report), chapters);
    }

    /// <summary>The findings and then each claim, as plain sentences for a terminal.</summary>
    public static IEnumerable<string> Summary(RunManuscript report, bool withAnalysis = true)
    {
        var result = report.Result;
        var voice = report.Voice;
        var locale = report.Voice.Locale;
        var claims = new ClaimsChapter(report);
        var doubted = result
            .Verdicts.Where(verdict => verdict.IsReproduced == false)
            .Select(verdict =>
            {
                var subject =
                    verdict.Claim.Outcome.Text
                    + result.Scenarios.First(run => run.Name == verdict.Claim.Scenario).Model.Context.In(locale);
                var published = claims.Published(verdict);
                var simulated = claims.Simulated(verdict);
                return voice.Say($"Not reproduced: {subject} is {simulated}; published {published}.");
            });
        return new FindingsChapter(report)
            .Sentences(withAnalysis)
            .Concat(doubted)
            .Select(sentence => sentence.ToString());
    }

    /// <summary>The chapters of the analysis, whose blocks are written as they are read.</summary>
    public static IEnumerable<(string Id, LocalizedText Heading, IEnumerable<Block> Blocks)> Mathematics(
        Manuscript report,
        ModelAnalysis analysis,
        IReadOnlyList<ModelAnalysis> scenarios
    ) =>
        [
            (
                "r0",
                LocalizedText.Of("The reproduction number"),
                new ReproductionChapter(report, analysis).Blocks(scenarios)
            ),
            (
                "equilibria",
                LocalizedText.Of("Equilibria and stability"),
                new EquilibriaChapter(report, analysis).Blocks()
            ),
            ("levers", LocalizedText.Of("What to change"), new LeversChapter(report, analysis).Blocks()),
            ("exact", LocalizedText.Of("The exact solution"), new ExactChapter(report, analysis).Blocks()),
        ];

    public static string ToHtml(Document document)
    {
        // Without this encoder, every letter beyond ASCII would be written as a numeric reference.
        using var services = new ServiceCollection()
            .AddSingleton(System.Text.Encodings.Web.HtmlEncoder.Create(System.Text.Unicode.UnicodeRanges.All))
            .BuildServiceProvider();
        using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?> { [nameof(ReportPage.Document)] = document }
        );
        return renderer
            .Dispatcher.InvokeAsync(async () =>
                (await renderer.RenderComponentAsync<ReportPage>(parameters)).ToHtmlString()
            )
            .GetAwaiter()
            .GetResult();
    }

    private static RichText Subtitle(RunManuscript report)
    {
        var voice = report.Voice;
        var from = voice.Moment(voice.Timeline.Start);
        var until = voice.Moment(voice.Timeline.End);
        return voice.Say($"A compartment model, simulated from {from} to {until}")
            + report.Main.Model.Context.In(voice.Locale);
    }

    /// <summary>
    /// In a remedy, what follows two spaces is study text, up to the next two spaces or the clause's end.
    /// </summary>
    private static Notice Notice(Diagnostic warning, Voice voice)
    {
        var place = warning.Place is null
            ? null
            : $"{Path.GetFileName(warning.File)}, {voice.Word("line")} {warning.Line}";
        var help = warning
            .HelpPhrase.In(voice.Locale)
            .Split("  ")
            .Select(
                (piece, i) =>
                    i % 2 == 0 ? piece
                    : piece.Split('?', 2) is [var code, var rest] ? Voice.Code(code) + "?" + rest
                    : Voice.Code(piece)
            );
        return new Notice(
            warning.Code,
            warning.MessagePhrase.In(voice.Locale) + ".",
            place,
            warning.Place?.Source.Line(warning.Line).Excerpt,
            voice.Word("Remedy: ") + RichText.Join(" ", help) + "."
        );
    }
}
