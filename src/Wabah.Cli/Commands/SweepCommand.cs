using System.CommandLine;
using Wabah.Cli.Flags;
using Wabah.Cli.Output;
using Wabah.Syntax;

namespace Wabah.Cli.Commands;

/// <summary>
/// <c>wabah sweep</c>: writes a row of outcomes for each run. Rows are written as they come, and not kept.
/// </summary>
internal sealed class SweepCommand : StudyCommand
{
    private const double MaxShardCount = 1e9;

    private readonly Option<string[]> vary = Flag.Repeated(
        "--vary",
        "p=LO:HI:COUNT",
        "A parameter or initial value, on a grid; without COUNT, sampled. May be repeated"
    );
    private readonly Option<string[]> outcome = Flag.Repeated(
            "--outcome",
            "OUTCOME",
            "What to read off each run, such as peak(I); may be repeated"
        )
        .AsRequired();
    private readonly Option<int?> samples = Flag.Count("--samples", "The points of a Latin hypercube [default: 1000]");
    private readonly Option<string> shard = Flag.Text(
        "--shard",
        "K/N",
        "Make only the Kth of N slices; the first has the header"
    );
    private readonly Option<string> plot = FigureFile.PlotFlag("Draw a curve for one parameter, or a heat map for two");
    private readonly Option<string> output = Flag.Output("Write the CSV to this file");

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run the model over ranges of parameters, and write a row of outcomes for each run", terminal)
    {
        this.AddFlags(vary, outcome, samples, shard, plot, output);
        Stochastic.AddTo(this);
        Execution.AddTo(this);
    }

    protected override void Run(ParseResult call)
    {
        var study = Load(call);
        var path = call.GetValue(output);
        ProtectInputs(study, path);
        var options = ReadOptions(call);
        var result = ProgressBar.Show(Terminal, (progress, cancellation) =>
        {
            var writer = new SweepOutput(new SweepRunner(study, options, progress, cancellation), Terminal, path);
            var isFirstPart = options.Shard is null or { Part: 1 };
            return WantsJson(call, path) ? writer.DeliverJson() : writer.DeliverCsv(withHeader: isFirstPart);
        });

        Terminal.Show([.. result.Diagnostics, .. FigureFile.Warnings(call.GetValue(plot))]);
        if (call.GetValue(plot) is { } plotPath)
        {
            FigureFile.Save(plotPath, result.Plot());
        }
    }

    private static (int Part, int Parts) ParseShard(string text)
    {
        var numbers = Array.ConvertAll(text.Split('/'), TypedNumber.Parse);
        if (
            numbers is [>= 1 and var part, <= MaxShardCount and var parts]
            && part <= parts
            && numbers.All(double.IsInteger)
        )
        {
            return ((int)part, (int)parts);
        }

        throw CommandLine.BadOption(
            $"--shard {text} is not a slice",
            "write  --shard 2/8  for the second of eight, counting from 1"
        );
    }

    private SweepOptions ReadOptions(ParseResult call)
    {
        // Without --stochastic, --runs is another name for --samples.
        var runsAsSamples = Stochastic.IsGiven(call) ? null : Stochastic.RunCount(call);
        var options = new SweepOptions
        {
            Vary = Array.ConvertAll(call.GetValue(vary) ?? [], ParameterRange.Parse),
            Outcomes = call.GetRequiredValue(outcome),
            Scenario = Scenario(call),
            Samples = call.GetValue(samples) ?? runsAsSamples,
            Stochastic = ReadStochasticRuns(call),
            Shard = call.GetValue(shard) is { } text ? ParseShard(text) : null,
            ForPlot = call.GetValue(plot) is not null,
        };
        return Execution.Apply(call, options);
    }
}
