using System.CommandLine;
using Wabah.Cli.Flags;
using Wabah.Cli.Output;

namespace Wabah.Cli.Commands;

/// <summary><c>wabah sensitivity</c>: gives the PRCC or the Sobol indices of an outcome.</summary>
internal sealed class SensitivityCommand : StudyCommand
{
    private readonly Option<string[]> vary = Flag.Repeated(
            "--vary",
            "p=LO:HI",
            "A parameter or initial value, uniform on a range; may be repeated"
        )
        .AsRequired();
    private readonly Option<string> outcome = Flag.Text("--outcome", "OUTCOME", "What to explain, such as peak(I)")
        .AsRequired();
    private readonly Option<string> method = Flag.Choice(
            "--method",
            "Rank correlations, or shares of variance",
            "prcc",
            "sobol"
        )
        .WithDefault("prcc");
    private readonly Option<int?> samples = Flag.Count(
        "--samples",
        "The points to sample [default: 4000 for prcc, 32768 for sobol]"
    );
    private readonly Option<string> plot = FigureFile.PlotFlag("Draw the indices");
    private readonly Option<string> output = Flag.Output("Write the CSV or JSON to this file");

    public SensitivityCommand(Terminal terminal)
        : base("sensitivity", "Find which parameters an outcome depends on, over their whole ranges", terminal)
    {
        samples.Aliases.Add("--runs");
        this.AddFlags(vary, outcome, method, samples, plot, output);
        Execution.AddTo(this);
    }

    protected override void Run(ParseResult call)
    {
        var study = Load(call);
        var path = call.GetValue(output);
        ProtectInputs(study, path);
        var options = ReadOptions(call);
        var result = ProgressBar.Show(Terminal, (progress, cancellation) =>
            study.Sensitivity(options, progress, cancellation)
        );

        List<Diagnostic> warnings = [.. result.Diagnostics, .. FigureFile.Warnings(call.GetValue(plot))];
        Terminal.Show(warnings);
        if (WantsJson(call, path))
        {
            Terminal.DeliverJson(path, warnings, json => SensitivityOutput.WriteJson(json, result));
        }
        else if (Terminal.IsReadByPerson(path))
        {
            SensitivityOutput.Print(Terminal, result);
        }
        else
        {
            Terminal.Deliver(path, stream => SensitivityOutput.WriteCsv(stream, result));
        }

        if (call.GetValue(plot) is { } plotPath && result.Plot() is { } figure)
        {
            FigureFile.Save(plotPath, figure);
        }
    }

    private SensitivityOptions ReadOptions(ParseResult call)
    {
        var options = new SensitivityOptions
        {
            Vary = Array.ConvertAll(call.GetRequiredValue(vary), ParameterRange.Parse),
            Outcome = call.GetRequiredValue(outcome),
            Scenario = Scenario(call),
            Method = call.GetValue(method) == "sobol" ? SensitivityMethod.Sobol : SensitivityMethod.Prcc,
            Samples = call.GetValue(samples),
        };
        return Execution.Apply(call, options);
    }
}
