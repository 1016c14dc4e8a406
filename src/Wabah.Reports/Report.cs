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
        var (result, voice) = (report.Result, report.Voice);
        var chapters = new List<Chapter>();
        void Add(string id, string english, string indonesian, Func<IEnumerable<Block>> blocks, bool numbered = true)
        {
            if (only?.Contains(id) != false && blocks().ToList() is { Count: > 0 } written)
            {
                chapters.Add(
                    new Chapter(
                        id,
                        numbered && only is null ? $"{chapters.Count}" : null,
                        voice.Word(english, indonesian),
                        written
                    )
                );
            }
        }

        Add("findings", "Findings", "Temuan", () => new FindingsChapter(report).Blocks(), numbered: false);
        Add("model", "Model", "Model", () => new ModelChapter(report).Blocks());
        Add("parameters", "Parameters", "Parameter", () => new ParametersChapter(report).Blocks());
        Add("fit", "Fit to the data", "Pendugaan parameter", () =>
            report.Fit is { } fit ? new FitChapter(report, fit).Blocks(withFigures: true) : []
        );
        Add("curves", "Simulation", "Simulasi", () => new CurvesChapter(report).Blocks());
        foreach (
            var (id, heading, blocks) in Mathematics(
                report,
                report.Main.Analysis,
                [.. result.Scenarios.Select(run => run.Analysis)]
            )
        )
        {
            Add(id, heading.English, heading.Indonesian, () => blocks);
        }

        Add("data", "Model against data", "Perbandingan model dengan data", () => new DataChapter(report).Blocks());
        Add("rt", "Is it growing?", "Apakah wabah membesar?", () => new RtChapter(report).Blocks());
        Add("forecast", "Forecast", "Ramalan", () =>
            report.Prospect is { } prospect ? new ForecastChapter(report, prospect).Blocks(withFigures: true) : []
        );
        Add("scenarios", "Scenarios", "Skenario", () => new ScenariosChapter(report).Blocks());
        Add("chance", "Stochastic runs", "Simulasi stokastik", () => new ChanceChapter(report).Blocks());
        Add("claims", "Published claims", "Klaim yang dipublikasikan", () => new ClaimsChapter(report).Blocks());
        Add("warnings", "Warnings", "Peringatan", () => result.Diagnostics.Select(warning => Notice(warning, voice)));
        Add("method", "Method", "Metode", () => new MethodChapter(report).Blocks());
        Add("appendix", "Appendix", "Lampiran", () => new DataChapter(report).Appendix(), numbered: false);
        return new Document(voice.Locale.Tag, result.Study.Title, Subtitle(report), chapters);
    }

    /// <summary>The findings and then each claim, as plain sentences for a terminal.</summary>
    public static IEnumerable<string> Summary(RunManuscript report, bool withAnalysis = true)
    {
        var (result, voice, locale) = (report.Result, report.Voice, report.Voice.Locale);
        var claims = new ClaimsChapter(report);
        var doubted = result
            .Verdicts.Where(verdict => verdict.IsReproduced == false)
            .Select(verdict =>
            {
                var subject =
                    verdict.Claim.Outcome.Text
                    + result.Scenarios.First(run => run.Name == verdict.Claim.Scenario).Model.Context.In(locale);
                var (published, simulated) = (claims.Published(verdict), claims.Simulated(verdict));
                return voice.Say(
                    $"Not reproduced: {subject} is {simulated}; published {published}.",
                    $"Tidak tereproduksi: {subject} bernilai {simulated}, sedangkan yang dipublikasikan {published}."
                );
            });
        return new FindingsChapter(report)
            .Sentences(withAnalysis)
            .Concat(doubted)
            .Select(sentence => sentence.ToString());
    }

    /// <summary>The chapters of the analysis, whose blocks are written as they are read.</summary>
    public static IEnumerable<(string Id, Phrase Heading, IEnumerable<Block> Blocks)> Mathematics(
        Manuscript report,
        ModelAnalysis analysis,
        IReadOnlyList<ModelAnalysis> scenarios
    ) =>
        [
            (
                "r0",
                new("The reproduction number", "Bilangan reproduksi"),
                new ReproductionChapter(report, analysis).Blocks(scenarios)
            ),
            (
                "equilibria",
                new("Equilibria and stability", "Titik kesetimbangan dan kestabilan"),
                new EquilibriaChapter(report, analysis).Blocks()
            ),
            (
                "levers",
                new("What to change", "Sensitivitas dan nilai ambang"),
                new LeversChapter(report, analysis).Blocks()
            ),
            ("exact", new("The exact solution", "Solusi eksak"), new ExactChapter(report, analysis).Blocks()),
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
        var (from, until) = (voice.Moment(voice.Timeline.Start), voice.Moment(voice.Timeline.End));
        return voice.Say(
                $"A compartment model, simulated from {from} to {until}",
                $"Model kompartemen, disimulasikan dari {from} sampai {until}"
            ) + report.Main.Model.Context.In(voice.Locale);
    }

    /// <summary>
    /// In a remedy, what follows two spaces is study text, up to the next two spaces or the clause's end.
    /// </summary>
    private static Notice Notice(Diagnostic warning, Voice voice)
    {
        var place = warning.Place is null
            ? null
            : $"{Path.GetFileName(warning.File)}, {voice.Word("line", "baris")} {warning.Line}";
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
            voice.Word("Remedy: ", "Saran: ") + RichText.Join(" ", help) + "."
        );
    }
}
