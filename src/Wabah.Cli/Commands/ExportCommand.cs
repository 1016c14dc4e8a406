using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Chapters;
using Wabah.Reports.Output;

namespace Wabah.Cli.Commands;

internal sealed class ExportCommand : StudyCommand
{
    private readonly Option<string> format = new("--to") { Description = "The format", Required = true };
    private readonly Option<string> output = OutputOption(
        "The file to write [default: standard output; for xlsx, beside the study]"
    );
    private readonly Option<string> language = LanguageOption();

    public ExportCommand(Terminal terminal)
        : base("export", "Carry a study to Excel, LaTeX, Python, R, MATLAB or SBML", terminal)
    {
        Add(format.AcceptOnlyFromAmong([.. ExportTarget.All.Select(exportTarget => exportTarget.Name)]));
        Add(output);
        Add(language);
    }

    protected override void Run(ParseResult call)
    {
        var exportTarget = ExportTarget.All.Single(known => known.Name == call.GetValue(format));
        var study = exportTarget == ExportTarget.Latex ? Load(call) : LoadWithValues(call);
        var locale = CommandLocale.FromTag(call.GetValue(language));
        var needsFile = exportTarget == ExportTarget.Workbook || call.GetValue(Json);
        var path = call.GetValue(output)
            ?? (
                needsFile
                    ? Path.Combine(Path.GetDirectoryName(study.Source.Name)!, exportTarget.FileName(study.Source.Name))
                    : "-"
            );
        OutputFile.ThrowIfInput(path, study);
        var (result, bytes) =
            exportTarget == ExportTarget.Latex
                ? Typeset(call, study, locale)
                : Convert(call, study, exportTarget, locale);
        Terminal.Deliver(path, stream => stream.Write(bytes));
        Terminal.Show(result.Diagnostics, locale);
        if (!exportTarget.IncludesAllScenarios && Scenarios(call, study).Count > 1)
        {
            Terminal.Error.WriteLine("This is the baseline. For another scenario, add  --scenario NAME");
        }

        if (path != "-")
        {
            Terminal.Error.WriteLine($"Wrote {path}.");
            if (call.GetValue(Json))
            {
                JsonOutput.Write(Terminal.Stream, result.Diagnostics, json => json.WriteString("file", path));
            }
        }
    }

    private (SimulationResult, byte[]) Convert(ParseResult call, Study study, ExportTarget exportTarget, Locale locale)
    {
        var result = study.Simulate(
            [.. Scenarios(call, study).Take(exportTarget.IncludesAllScenarios ? int.MaxValue : 1)],
            Terminal.Interrupt
        );
        return (result, exportTarget.Write(result, locale));
    }

    private (SimulationResult, byte[]) Typeset(ParseResult call, Study study, Locale locale)
    {
        using var progressBar = new ProgressBar(Terminal);
        var studyResults = StudyResults.ComputeWithDefaults(
            study,
            valued => Scenarios(call, valued),
            Many(call, study, progressBar),
            progressBar.Advance
        );
        return (
            studyResults.Simulation,
            Terminal.Utf8.GetBytes(
                LatexWriter.Write(ReportComposer.Compose(SimulationReportBuilder.FromResults(studyResults, locale)))
            )
        );
    }
}
