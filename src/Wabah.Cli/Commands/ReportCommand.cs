using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Output;
using Wabah.Sweeps;

namespace Wabah.Cli.Commands;

internal sealed class ReportCommand : StudyCommand
{
    private readonly Option<string> output = OutputOption(
        "The HTML file to write [default: beside the study, with its name]"
    );
    private readonly Option<string> language = LanguageOption();
    private readonly Option<string> figures = FigureFile.FolderOption();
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
        OutputFile.ThrowIfInput(path, study);
        var manuscript = SimulationReportBuilder.FromResults(Inquire(call, study), locale);
        var result = manuscript.Simulation;
        manuscript.StochasticRuns = ByChance(call, result, smooth =>
            StochasticSummary.MeasuresAt(smooth.Quantity, StochasticChapter.BandTimes(study.Timeline))
        );
        var document = ReportComposer.Compose(manuscript);
        Terminal.Deliver(path, stream => stream.Write(Terminal.Utf8.GetBytes(ReportComposer.ToHtml(document))));
        var saved = call.GetValue(figures) is { } folder ? FigureFile.SaveAll(document.Figures, folder, Terminal) : [];
        Terminal.Show(result.Diagnostics, locale);
        if (path == "-")
        {
            return;
        }

        var findings = ReportComposer.Summarize(manuscript).ToList();
        if (call.GetValue(Json))
        {
            JsonOutput.Write(Terminal.Stream, result.Diagnostics, json =>
            {
                json.WriteString("report", path);
                json.WriteArray("figures", saved, json.WriteStringValue);
                json.WriteArray("findings", findings, json.WriteStringValue);
            });
            return;
        }

        Terminal.Out.WriteLine(Diagnostic.BlankControlCharacters(study.Title));
        Terminal.List(findings);
        Terminal.Out.WriteLine(LocalizedText.Of($"Report: {path}").In(locale));
        if (saved.Count > 0)
        {
            Terminal.Out.WriteLine(
                LocalizedText.Of($"Figures: {saved.Count} files in {call.GetValue(figures)}").In(locale)
            );
        }
    }

    private StudyResults Inquire(ParseResult call, Study study)
    {
        using var progressBar = new ProgressBar(Terminal);
        var many = Many(call, study, progressBar) with { Stochastic = null };
        var fit =
            study.FitLines.Count > 0 || fitting.AreGiven(call) ? fitting.Fit(call, study, many, progressBar) : null;
        return StudyResults.Compute(
            study,
            fit,
            valued => Scenarios(call, valued),
            call.GetValue(forecast) ?? StudyResults.ForecastsByDefault(study) ? many : null,
            Terminal.Interrupt
        );
    }
}
