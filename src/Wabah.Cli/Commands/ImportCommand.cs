using System.CommandLine;
using Wabah.Cli.Flags;
using Wabah.Cli.Output;
using Wabah.Diagnostics;
using Wabah.IO;

namespace Wabah.Cli.Commands;

/// <summary>
/// <c>wabah import</c>: turns an SBML model into a study. It overwrites no file that holds anything else.
/// </summary>
internal sealed class ImportCommand : Command
{
    private readonly Argument<string> model = new("MODEL") { Description = "An SBML file of Level 2 or 3" };
    private readonly Option<string> output = Flag.Output("The study to write [default: standard output]");
    private readonly Option<bool> json = Flag.Switch("--json", "Write the study and its warnings as JSON");

    public ImportCommand(Terminal terminal)
        : base("import", "Turn an SBML model into a study")
    {
        Add(model);
        this.AddFlags(output, json);
        SetAction(call => Run(call.GetRequiredValue(model), call.GetValue(output), call.GetValue(json), terminal));
    }

    private static void Run(string modelPath, string? path, bool asJson, Terminal terminal)
    {
        OutputFile.ThrowIfInput(path, modelPath);
        var imported = Sbml.Import(modelPath);
        if (File.Exists(path) && new FileInfo(path).Length > 0 && File.ReadAllText(path) != imported.Text)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.CannotWrite,
                null,
                $"{path} exists already",
                "remove it, or choose another name with  -o FILE"
            );
        }

        var isToFile = path is not (null or Terminal.StandardOutput);
        if (isToFile || !asJson)
        {
            terminal.Deliver(path, imported.Text);
        }

        if (asJson)
        {
            JsonOutput.Write(terminal.Stream, imported.Diagnostics, writer =>
                writer.WriteString("study", imported.Text)
            );
        }

        terminal.Show(imported.Diagnostics);
        if (isToFile)
        {
            terminal.Error.WriteLine($"Wrote {path}. Check its time span, and then run:  wabah report {path}");
        }
    }
}
