using System.CommandLine;
using Wabah.Cli.Output;

namespace Wabah.Cli.Commands;

/// <summary>Runs the study too, since some mistakes show only in a run.</summary>
internal sealed class CheckCommand(Terminal terminal)
    : StudyCommand("check", "Report a study's errors and likely mistakes", terminal)
{
    protected override void Run(ParseResult call)
    {
        var study = Load(call).FitIfNeeded(Terminal.Interrupt);
        var warnings = study.Simulate(Scenarios(call, study), Terminal.Interrupt).Diagnostics;
        Terminal.Show(warnings);
        if (call.GetValue(Json))
        {
            JsonOutput.Write(Terminal.Stream, warnings);
            return;
        }

        static string Count(int count, string noun) => $"{(count == 0 ? "no" : count)} {noun}{(count == 1 ? "" : "s")}";
        var size =
            $"{Count(study.Structure.CompartmentCount, "compartment")}, {Count(study.Structure.Flows.Count, "flow")}";
        Terminal.Out.WriteLine($"{study.Source.Name}: {size}; no errors, {Count(warnings.Count, "warning")}");
    }
}
