using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Diagnostics;
using Wabah.Exchange;
using Wabah.IO;
using Wabah.Reports.Output;

namespace Wabah.Cli.Commands;

internal sealed class ImportCommand : Command
{
    private readonly Argument<string> model = new("MODEL") { Description = "An SBML file of Level 2 or 3" };
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The study to write [default: standard output]",
        HelpName = "FILE",
    };

    private readonly Option<bool> json = new("--json") { Description = "Write the study and its warnings as JSON" };

    public ImportCommand(Terminal terminal)
        : base("import", "Turn an SBML model into a study")
    {
        Add(model);
        Add(output);
        Add(json);
        SetAction(call => Run(call.GetRequiredValue(model), call.GetValue(output), call.GetValue(json), terminal));
    }

    private static void Run(string model, string? path, bool asJson, Terminal terminal)
    {
        OutputFile.ThrowIfInput(path, model);
        var diagnostics = new DiagnosticBag();
        var bytes = TextFile.ReadBytes(model, Limits.SbmlBytes, null, diagnostics);
        diagnostics.ThrowIfErrors();
        var (text, warnings) = SbmlImport.Read(model, bytes!);
        if (File.Exists(path) && new FileInfo(path).Length > 0 && File.ReadAllText(path) != text)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.CannotWrite,
                null,
                $"{path} exists already",
                "remove it, or choose another name with  -o FILE"
            );
        }

        var toFile = path is not (null or "-");
        if (toFile || !asJson)
        {
            terminal.Deliver(path, stream => stream.Write(Terminal.Utf8.GetBytes(text)));
        }

        if (asJson)
        {
            JsonOutput.Write(terminal.Stream, warnings, writer => writer.WriteString("study", text));
        }

        terminal.Show(warnings);
        if (toFile)
        {
            terminal.Error.WriteLine($"Wrote {path}. Check its time span, and then run:  wabah report {path}");
        }
    }
}
