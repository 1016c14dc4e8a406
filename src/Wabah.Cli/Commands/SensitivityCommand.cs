using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Diagnostics;
using Wabah.Reports.Output;
using Wabah.Sweeps;

namespace Wabah.Cli.Commands;

internal sealed class SensitivityCommand : StudyCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "A parameter or initial value, uniform on a range; may be repeated",
        HelpName = "p=LO:HI",
        Required = true,
    };
    private readonly Option<string> outcome = new("--outcome")
    {
        Description = "What to explain, such as peak(I)",
        HelpName = "OUTCOME",
        Required = true,
    };
    private readonly Option<string> method = new("--method")
    {
        Description = "Rank correlations, or shares of variance",
        DefaultValueFactory = _ => "prcc",
    };
    private readonly Option<int?> samples = EnsembleFlags.Count(
        "--samples",
        "The points to sample [default: 4000 for prcc, 32768 for sobol]"
    );
    private readonly Option<string> plot = FigureFile.Option("Draw the indices");
    private readonly Option<string> output = OutputOption("Write the CSV or JSON to this file");

    public SensitivityCommand(Terminal terminal)
        : base("sensitivity", "Find which parameters an outcome depends on, over their whole ranges", terminal)
    {
        samples.Aliases.Add("--runs");
        Array.ForEach<Option>([vary, outcome, method.AcceptOnlyFromAmong("prcc", "sobol"), samples, plot, output], Add);
        Flags.AddTo(this, withChance: false);
    }

    protected override void Run(ParseResult call)
    {
        var study = LoadWithValues(call);
        var path = call.GetValue(output);
        var model = Scenarios(call, study)[0];
        OutputFile.ThrowIfInput(path, study);
        var factors = SweepFactor.Parse(call.GetRequiredValue(vary), model);
        var asked = Asked([call.GetRequiredValue(outcome)], study, model);
        if (
            asked.Count > 1
            || factors.Exists(sweepFactor => sweepFactor.PointCount is not null || sweepFactor.Low == sweepFactor.High)
        )
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                "this takes one outcome, and ranges with two different ends",
                "write  --vary beta=0.1:0.5 --outcome \"peak(I)\""
            );
        }

        SensitivityAnalysis result;
        using (var progressBar = new ProgressBar(Terminal))
        {
            result = new SensitivityAnalysis(
                study,
                model,
                factors,
                asked[0],
                call.GetValue(method) == "sobol",
                call.GetValue(samples),
                Many(call, study, progressBar)
            );
            progressBar.Total = result.RunCount;
            result.Run(progressBar.Advance);
        }

        List<Diagnostic> warnings =
        [
            .. study.Diagnostics,
            .. result.Warnings,
            .. FigureFile.Warnings(call.GetValue(plot)),
        ];
        Terminal.Show(warnings);
        new SensitivityTable(study, result).Deliver(
            Terminal,
            path,
            WantsJson(call, path) ? warnings : null,
            call.GetValue(plot)
        );
    }
}
