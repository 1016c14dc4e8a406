using System.CommandLine;
using Wabah.Algebra;
using Wabah.Cli.Output;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Reports;
using Wabah.Reports.Output;

namespace Wabah.Cli.Commands;

internal sealed class SimulateCommand : StudyCommand
{
    private readonly Option<string[]> show = new("--show")
    {
        Description = "The quantities to write [default: every compartment]",
        HelpName = "X,Y",
    };
    private readonly Option<string[]> outcome = new("--outcome")
    {
        Description = "Add an outcome to the JSON; may be repeated",
        HelpName = "OUTCOME",
    };
    private readonly Option<string> output = OutputOption("Write the CSV or JSON to this file");

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Solve the model, and write its course as a table", terminal)
    {
        Add(show);
        Add(outcome);
        Add(output);
        Flags.AddTo(this);
    }

    protected override void Run(ParseResult call)
    {
        var study = LoadWithValues(call);
        var scenarios = Scenarios(call, study);
        var path = call.GetValue(output);
        var asJson = WantsJson(call, path);
        OutputFile.ThrowIfInput(path, study);
        var shown = (call.GetValue(show) ?? [])
            .SelectMany(text => OutcomeBinder.ParseQuantities(study, scenarios[0], new SourceText("--show", text)))
            .ToList();
        var asked = Asked(call.GetValue(outcome), study, scenarios[0]);
        if (asked.Count > 0 && !asJson)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                "a table of times has no place for --outcome",
                "add  --json"
            );
        }

        var columns =
            shown.Count > 0
                ? [.. shown.DistinctBy(column => column.Text)]
                : study.Compartments.Select(name => (name, (Expr)new Algebra.Symbol(name))).ToList();
        SimulationCsv.CheckSize(study, columns.Count * scenarios.Count);
        var result = study.Simulate(scenarios, Terminal.Interrupt);
        var table = new StochasticTable(study, columns, asJson ? asked : null);
        var chance = ByChance(call, result, _ => table.Measures());
        Terminal.Show(result.Diagnostics);
        if (chance.Count > 0)
        {
            table.Deliver(Terminal, path, new(result, CommandLocale.English) { StochasticRuns = chance });
        }
        else if (asJson)
        {
            Terminal.Deliver(path, stream =>
                JsonOutput.Write(stream, result.Diagnostics, json => SimulationJson.Write(json, result, columns, asked))
            );
        }
        else if (path is null && Terminal.IsInteractive)
        {
            SimulationTable.Show(Terminal, result, columns);
            Terminal.List(ReportComposer.Summarize(new(result, CommandLocale.English), withAnalysis: false));
        }
        else
        {
            Terminal.Deliver(path, stream => SimulationCsv.Write(stream, result, columns));
        }
    }
}
