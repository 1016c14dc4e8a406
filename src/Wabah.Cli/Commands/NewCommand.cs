using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Data;
using Wabah.Diagnostics;

namespace Wabah.Cli.Commands;

internal sealed class NewCommand : Command
{
    public static readonly string[] Templates = ["sir", "sird", "sirs", "seir", "seir-quarantine"];

    private readonly Argument<string> template = new("TEMPLATE") { Description = "The model to start from" };
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The file to write [default: TEMPLATE.wabah]",
        HelpName = "FILE",
    };

    private readonly Option<string> data = new("--data")
    {
        Description = "Tie the study to this file of cases",
        HelpName = "FILE",
    };
    private readonly DataFlags reading = new();

    public NewCommand(Terminal terminal)
        : base("new", "Write a commented study to start from")
    {
        Add(template.AcceptOnlyFromAmong(Templates));
        Add(output);
        Add(data);
        reading.AddTo(this);
        SetAction(call => Run(call, terminal));
    }

    private void Run(ParseResult call, Terminal terminal)
    {
        var name = call.GetRequiredValue(template) + ".wabah";
        var path = call.GetValue(output) ?? name;
        var text = Resource.Read(name);
        if (File.Exists(path) && new FileInfo(path).Length > 0)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.CannotWrite,
                null,
                $"{path} exists already",
                "choose another name with  -o FILE"
            );
        }

        if (call.GetValue(data) is { } file)
        {
            var diagnostics = new DiagnosticBag();
            var set = DataFile.Read(reading.Request(call, file), diagnostics);
            var suggestedObservation = reading.Column(call) is { } column
                ? SuggestedObservation.Create(set.ReadColumn(column, diagnostics))
                : SuggestedObservation.Create(set);
            text = StarterStudy.AdaptToData(
                text,
                set,
                suggestedObservation,
                Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(path))!, file)
            );
            terminal.Show(diagnostics.Sorted());
        }

        terminal.Deliver(path, stream => stream.Write(Terminal.Utf8.GetBytes(text)));
        if (call.GetValue(output) is null)
        {
            terminal.Out.Write(text);
        }

        if (path != "-")
        {
            terminal.Error.WriteLine($"Wrote {path}. Edit it, and then run:  wabah report {path}");
        }
    }
}
