using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Ensembles;
using Wabah.Forecasts;
using Wabah.Language;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Output;

namespace Wabah.Cli.Commands;

internal sealed class ReportCommand : StudyCommand
{
    private readonly Option<string> output = OutputOption(
        "The HTML file to write [default: beside the study, with its name]"
    );
    private readonly Option<string> language = LanguageOption();
    private readonly Option<string> figures = Picture.FolderOption();
    private readonly Option<bool?> forecast = new("--forecast")
    {
        Description = "Add a forecast [default: if a fitted rate changes every so many days]",
    };
    private readonly FitFlags fitting = new();

    public ReportCommand(Terminal terminal)
        : base("report", "Write a report of everything that the study allows, as one HTML file", terminal)
    {
        Add(output);
        Add(language);
        Add(figures);
        Add(forecast);
        fitting.AddTo(this);
        Flags.AddTo(this);
    }

    protected override void Run(ParseResult call)
    {
        var study = Load(call);
        var path = call.GetValue(output) ?? Path.ChangeExtension(study.Source.Name, ".html");
        var locale = CommandLocale.FromTag(call.GetValue(language));
        OutputFile.Protect(path, study);
        var manuscript = RunManuscript.Of(Inquire(call, study), locale);
        var result = manuscript.Result;
        manuscript.Chance = ByChance(call, result, smooth =>
            StochasticSummary.Course(smooth.Quantity, ChanceChapter.Times(study.Timeline))
        );
        var document = Report.Compose(manuscript);
        Terminal.Deliver(path, stream => stream.Write(Terminal.Utf8.GetBytes(Report.ToHtml(document))));
        var saved = call.GetValue(figures) is { } folder ? Picture.SaveAll(document.Figures, folder, Terminal) : [];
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
        Terminal.Out.WriteLine(LocalizedText.Of($"Report: {path}").In(locale));
        if (saved.Count > 0)
        {
            Terminal.Out.WriteLine(
                LocalizedText.Of($"Figures: {saved.Count} files in {call.GetValue(figures)}").In(locale)
            );
        }
    }

    private Inquiry Inquire(ParseResult call, Study study)
    {
        using var progress = new Progress(Terminal);
        var many = Many(call, study, progress) with { Stochastic = null };
        var fit = study.Fits.Count > 0 || fitting.AreGiven(call) ? fitting.Fit(call, study, many, progress) : null;
        return Inquiry.Of(
            study,
            fit,
            valued => Scenarios(call, valued),
            call.GetValue(forecast) ?? Inquiry.CallsForForecast(study) ? many : null,
            Terminal.Interrupt
        );
    }
}
