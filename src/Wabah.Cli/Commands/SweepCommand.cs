using System.CommandLine;
using Wabah.Cli.Output;
using Wabah.Diagnostics;
using Wabah.Reports.Figures;
using Wabah.Reports.Output;
using Wabah.Reports.Text;
using Wabah.Solvers.Stochastic;
using Wabah.Sweeps;

namespace Wabah.Cli.Commands;

internal sealed class SweepCommand : StudyCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "A parameter or initial value, on a grid; without COUNT, sampled. May be repeated",
        HelpName = "p=LO:HI:COUNT",
    };
    private readonly Option<string[]> outcome = new("--outcome")
    {
        Description = "What to read off each run, such as peak(I); may be repeated",
        HelpName = "OUTCOME",
        Required = true,
    };
    private readonly Option<int?> samples = EnsembleFlags.Count(
        "--samples",
        "The points of a Latin hypercube [default: 1000]"
    );
    private readonly Option<string> shard = new("--shard")
    {
        Description = "Make only the Kth of N slices; the first has the header",
        HelpName = "K/N",
    };
    private readonly Option<string> plot = FigureFile.Option("Draw a curve for one parameter, or a heat map for two");
    private readonly Option<string> output = OutputOption("Write the CSV to this file");

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run the model over ranges of parameters, and write a row of outcomes for each run", terminal)
    {
        Array.ForEach<Option>([vary, outcome, samples, shard, plot, output], Add);
        Flags.AddTo(this);
    }

    protected override void Run(ParseResult call)
    {
        var study = LoadWithValues(call);
        var path = call.GetValue(output);
        var picture = call.GetValue(plot);
        var model = Scenarios(call, study)[0];
        OutputFile.ThrowIfInput(path, study);
        var factors = SweepFactor.Parse(call.GetValue(vary) ?? [], model);
        if (
            picture is not null
            && (
                factors.Count is not (1 or 2)
                || factors.Exists(sweepFactor => sweepFactor.PointCount == 1 || sweepFactor.Low == sweepFactor.High)
                || call.GetValue(shard) is not null
            )
        )
        {
            throw Wrong(
                "--plot needs a whole sweep over one or two ranges",
                "give --vary once or twice, and no --shard"
            );
        }

        List<Diagnostic> warnings =
        [
            .. study.Diagnostics,
            .. Flags.IsStochastic(call) ? StochasticPlan.RoundingWarnings(model) : [],
        ];
        SweepMap? map;
        using (var progressBar = new ProgressBar(Terminal))
        {
            var options = Many(call, study, progressBar);
            var points = Points(call, factors, options.Seed);
            var ensemble = new Ensemble(
                study,
                model,
                options.Stochastic is var (_, runs) ? points.Repeat(runs) : points,
                Asked(call.GetValue(outcome), study, model),
                options
            );
            map = picture is null ? null : new SweepMap(ensemble, points.RunCount);
            new SweepTable(
                ensemble,
                Shard(call.GetValue(shard), ensemble.SweepDesign.RunCount),
                map,
                progressBar
            ).Deliver(Terminal, path, WantsJson(call, path), warnings);
        }

        Terminal.Show([.. warnings, .. FigureFile.Warnings(picture)]);
        if (map is not null)
        {
            FigureFile.Save(
                picture!,
                SweepFigure.Paint(new ReportText(CommandLocale.English, study.Timeline), map, Flags.IsStochastic(call)),
                study.Title
            );
        }
    }

    private static StudyException Wrong(string message, string help) =>
        DiagnosticBag.Failure(DiagnosticCode.BadOption, null, message, help);

    private static (long First, long End, bool HasHeader) Shard(string? text, long runs) =>
        (text ?? "1/1").Split('/').Select(SweepFactor.ParseNumber).ToList() is [var k and >= 1, var n and <= 1e9]
        && k <= n
        && double.IsInteger(k)
        && double.IsInteger(n)
            ? (runs * ((long)k - 1) / (long)n, runs * (long)k / (long)n, k == 1)
            : throw Wrong(
                $"--shard {text} is not a slice",
                "write  --shard 2/8  for the second of eight, counting from 1"
            );

    private SweepDesign Points(ParseResult call, List<SweepFactor> factors, ulong seed)
    {
        var count = call.GetValue(samples) ?? (Flags.IsStochastic(call) ? null : Flags.Runs(call));
        return factors.Count > 0 && factors.TrueForAll(sweepFactor => sweepFactor.PointCount is null)
                ? SweepDesign.LatinHypercube(factors, count ?? 1000, seed)
            : factors.Exists(sweepFactor => sweepFactor.PointCount is null)
                ? throw Wrong(
                    "some ranges have a count and some have none",
                    "give each one for a grid, or none for a Latin hypercube"
                )
            : count is null ? SweepDesign.Grid(factors)
            : throw Wrong(
                "a grid has its own number of runs",
                "for a Latin hypercube, write  --vary p=LO:HI  with no count; for chance, add  --stochastic"
            );
    }
}
