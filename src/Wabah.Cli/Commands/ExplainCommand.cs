using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Diagnostics;

namespace Wabah.Cli.Commands;

/// <summary>Prints from the manual's page of diagnostics, so that the two cannot disagree.</summary>
internal sealed class ExplainCommand : Command
{
    private readonly Argument<string?> code = new("CODE")
    {
        Description = "A code such as W210 [default: list them all]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ExplainCommand(Terminal terminal)
        : base("explain", "Explain an error or a warning")
    {
        Add(code);
        SetAction(call => terminal.Out.WriteLine(Explain(call.GetValue(code))));
    }

    private static string Explain(string? wanted)
    {
        var entries = Resource
            .Read("diagnostics.md")
            .Split("\n### ")
            .Skip(1)
            .Select(entry => entry.Split("\n## ")[0].Trim())
            .ToList();
        return wanted is null
            ? string.Join('\n', entries.Select(entry => entry.Split('\n')[0]))
            : entries.Find(entry => entry.StartsWith(wanted + ":", StringComparison.OrdinalIgnoreCase))
                ?? throw DiagnosticBag.Failure(
                    DiagnosticCode.BadOption,
                    null,
                    $"there is no code {wanted}",
                    "for the list, run  wabah explain"
                );
    }
}
