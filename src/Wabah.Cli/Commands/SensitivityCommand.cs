using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Ensembles;
using Wabah.Language;
using Wabah.Reports.Output;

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
    private readonly Option<string> plot = Picture.Option("Draw the indices");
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
        OutputFile.Protect(path, study);
        var factors = Factor.Parse(call.GetRequiredValue(vary), model);
        var asked = Asked([call.GetRequiredValue(outcome)], study, model);
        if (asked.Count > 1 || factors.Exists(factor => factor.Count is not null || factor.Low == factor.High))
        {
            throw DiagnosticBag.Failure(
                Code.BadOption,
                null,
                "this takes one outcome, and ranges with two different ends",
                "write  --vary beta=0.1:0.5 --outcome \"peak(I)\""
            );
        }

        SensitivityAnalysis result;
        using (var progress = new Progress(Terminal))
        {
            result = new SensitivityAnalysis(
                study,
                model,
                factors,
                asked[0],
                call.GetValue(method) == "sobol",
                call.GetValue(samples),
                Many(call, study, progress)
            );
            progress.Total = result.Runs;
            result.Run(progress.Advance);
        }

        List<Diagnostic> warnings =
        [
            .. study.Diagnostics,
            .. result.Warnings,
            .. Picture.Warnings(call.GetValue(plot)),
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
