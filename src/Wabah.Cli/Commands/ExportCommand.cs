using System.CommandLine;
using Wabah.Forecasts;
using Wabah.Language;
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
        Add(format.AcceptOnlyFromAmong([.. Export.All.Select(export => export.Name)]));
        Add(output);
        Add(language);
    }

    protected override void Run(ParseResult call)
    {
        var export = Export.All.Single(known => known.Name == call.GetValue(format));
        var study = export == Export.Latex ? Load(call) : LoadWithValues(call);
        var locale = CommandLocale.FromTag(call.GetValue(language));
        var needsFile = export == Export.Workbook || call.GetValue(Json);
        var path = call.GetValue(output)
            ?? (
                needsFile
                    ? Path.Combine(Path.GetDirectoryName(study.Source.Name)!, export.FileName(study.Source.Name))
                    : "-"
            );
        OutputFile.Protect(path, study);
        var (result, bytes) =
            export == Export.Latex ? Typeset(call, study, locale) : Convert(call, study, export, locale);
        Terminal.Deliver(path, stream => stream.Write(bytes));
        Terminal.Show(result.Diagnostics, locale);
        if (!export.HoldsScenarios && Scenarios(call, study).Count > 1)
        {
            Terminal.Error.WriteLine("This is the baseline. For another scenario, add  --scenario NAME");
        }

        if (path != "-")
        {
            Terminal.Error.WriteLine($"Wrote {path}.");
            if (call.GetValue(Json))
            {
                Output.Json.Write(Terminal.Stream, result.Diagnostics, json => json.WriteString("file", path));
            }
        }
    }

    private (SimulationResult, byte[]) Convert(ParseResult call, Study study, Export export, Locale locale)
    {
        var result = study.Simulate(
            [.. Scenarios(call, study).Take(export.HoldsScenarios ? int.MaxValue : 1)],
            Terminal.Interrupt
        );
        return (result, export.Write(result, locale));
    }

    private (SimulationResult, byte[]) Typeset(ParseResult call, Study study, Locale locale)
    {
        using var progress = new Progress(Terminal);
        var inquiry = Inquiry.Usual(
            study,
            valued => Scenarios(call, valued),
            Many(call, study, progress),
            progress.Advance
        );
        return (
            inquiry.Result,
            Terminal.Utf8.GetBytes(LatexWriter.Write(Report.Compose(RunManuscript.Of(inquiry, locale))))
        );
    }
}
