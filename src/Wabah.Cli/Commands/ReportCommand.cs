using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Ensembles;
using Wabah.Language;
using Wabah.Reports;
using Wabah.Reports.Chapters;

namespace Wabah.Cli.Commands;

internal sealed class ReportCommand : StudyCommand
{
    private readonly Option<string> output = OutputOption(
        "The HTML file to write [default: beside the study, with its name]"
    );
    private readonly Option<string> language = new("--lang")
    {
        Description = "English or Indonesian",
        DefaultValueFactory = _ => "en",
    };
    private readonly Option<string> figures = new("--figures")
    {
        Description = "Also save each figure here, as SVG and PNG",
        HelpName = "DIR",
    };

    public ReportCommand(Terminal terminal)
        : base("report", "Write a report of everything that the study allows, as one HTML file", terminal)
    {
        Add(output);
        Add(language.AcceptOnlyFromAmong("en", "id"));
        Add(figures);
        Flags.AddTo(this);
    }

    protected override void Run(ParseResult call)
    {
        var study = Load(call);
        var path = call.GetValue(output) ?? Path.ChangeExtension(study.Source.Name, ".html");
        var locale = call.GetValue(language) == "id" ? Locale.Indonesian : Locale.English;
        OutputFile.Protect(path, study);
        var result = study.Simulate(Scenarios(call, study));
        var manuscript = new RunManuscript(result, locale)
        {
            Chance = ByChance(call, result, smooth =>
                StochasticSummary.Course(smooth.Quantity, ChanceChapter.Times(study.Timeline))
            ),
        };
        var document = Report.Compose(manuscript);
        Terminal.Deliver(path, stream => stream.Write(Terminal.Utf8.GetBytes(Report.ToHtml(document))));
        var saved = call.GetValue(figures) is { } folder ? Save(document, folder) : [];
        Terminal.Show(result.Diagnostics, locale);
        if (path == "-")
        {
            return;
        }

        var findings = Report.Summary(manuscript).ToList();
        if (call.GetValue(Json))
        {
            Output.Json.Write(Terminal.Stream, result.Diagnostics, json =>
            {
                json.WriteString("report", path);
                json.WriteArray("figures", saved, json.WriteStringValue);
                json.WriteArray("findings", findings, json.WriteStringValue);
            });
            return;
        }

        Terminal.Out.WriteLine(Diagnostic.Printable(study.Title));
        Terminal.List(findings);
        Terminal.Out.WriteLine(Phrase.Of($"Report: {path}", $"Laporan: {path}").In(locale));
        if (saved.Count > 0)
        {
            Terminal.Out.WriteLine(
                Phrase
                    .Of(
                        $"Figures: {saved.Count} files in {call.GetValue(figures)}",
                        $"Gambar: {saved.Count} berkas di {call.GetValue(figures)}"
                    )
                    .In(locale)
            );
        }
    }

    private List<string> Save(Document document, string folder)
    {
        var saved = new List<string>();
        foreach (var figure in document.Figures)
        {
            var stem = Path.Combine(folder, figure.Name);
            Picture.Save(stem + ".svg", figure.Scene, figure.Caption.ToString());
            Picture.Save(stem + ".png", figure.Scene, "");
            saved.AddRange([stem + ".svg", stem + ".png"]);
        }

        Terminal.Show(saved.TakeLast(1).SelectMany(Picture.Warnings));
        return saved;
    }
}
