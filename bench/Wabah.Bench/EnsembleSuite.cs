using System.Globalization;
using Wabah.CodeGen;
using Wabah.Compiler;
using Wabah.Diagnostics;
using Wabah.Solvers.Stochastic;
using Wabah.Sweeps;
using static Wabah.Bench.BenchmarkRunner;

namespace Wabah.Bench;

/// <summary>The ensemble engine beside C++, SciPy and deSolve. Each pair of programs must agree.</summary>
internal sealed class EnsembleSuite(BenchmarkRunner bench)
{
    private const int Rounds = 5;

    private static readonly StudyOptions Tolerances = new() { RelativeTolerance = 1e-8, AbsoluteTolerance = 1e-10 };
    private static readonly EnsembleSettings OneThread = new() { ThreadCount = 1 };

    private readonly string example = bench["examples/quarantine.wabah"];

    public void Run()
    {
        Array.ForEach(["odeint", "gillespie"], name =>
            Execute("g++", "-std=c++17", "-O3", "-march=native", bench[$"bench/peers/{name}.cpp"], "-o", name)
        );
        Execute(
            "gcc",
            "-O3",
            "-march=native",
            "-shared",
            "-fPIC",
            bench["bench/peers/quarantine.c"],
            "-o",
            "quarantine.so"
        );
        Grid();
        if (LaneKernel.WidestBits == 512)
        {
            Console.Write(
                Execute(
                    "env",
                    "DOTNET_EnableAVX512=0",
                    "dotnet",
                    typeof(BenchmarkRunner).Assembly.Location,
                    bench.Tool,
                    bench[""],
                    "grid"
                ).Out
            );
        }

        WholeProcess();
        Threads();
        OneAtATime();
        Against("64 compartments, 64 x 64", Regions(), ["regions", "64"], 3);
        Stochastic(100, 200_000);
        Stochastic(10_000, 2000);
        Simulate();
        bench.ReportAtMost(
            "ten million runs, peak memory",
            bench.MeasureToolMegabytes([.. Sweep(3163), "-o", "/dev/null"]),
            200,
            "MB"
        );
    }

    /// <summary>The peer must have been built.</summary>
    public void Grid() =>
        Against(
            $"quarantine, 320 x 320, {LaneKernel.WidestBits} bits",
            Quarantine(320, OneThread),
            ["quarantine", "320"],
            LaneKernel.WidestBits == 512 ? 5 : 3
        );

    private static Ensemble Make(Study study, string[] ranges, string outcome, EnsembleSettings options) =>
        new(
            study,
            study.Baseline,
            SweepDesign.Grid(SweepFactor.Parse(ranges, study.Baseline)).Repeat(options.Stochastic?.Runs ?? 1),
            OutcomeBinder.ParseOutcomes(study, study.Baseline, new SourceText("outcome", outcome)),
            options
        );

    private static List<double> Outcomes(Ensemble ensemble)
    {
        var values = new List<double>();
        foreach (var rows in ensemble.Run().Select(ensembleSlice => ensembleSlice.Rows))
        {
            for (var cell = ensemble.ColumnCount - 1; cell < rows.Length; cell += ensemble.ColumnCount)
            {
                values.Add(rows[cell]);
            }
        }

        return values;
    }

    private static Ensemble Regions()
    {
        var lines = Enumerable
            .Range(0, 16)
            .Select(k =>
                $"""
                    S{k} -> E{k} : beta*S{k}*(0.9*I{k} + 0.05*(I{(k + 1) % 16} + I{(k + 15) % 16}))
                    E{k} -> I{k} : 0.25*E{k}
                    I{k} -> Z{k} : gamma*I{k}
                    S{k}(0) = 1 - I{k}(0)

                    """
            );
        var study = Study.Parse(
            string.Concat(lines) + "I0(0) = 0.001\nbeta = 0.4\ngamma = 0.1\ntime 0 to 365",
            options: Tolerances
        );
        return Make(study, ["beta=0.25:0.6:64", "gamma=0.1:0.2:64"], "final(Z8)", OneThread);
    }

    private static IEnumerable<double> LastColumn(IEnumerable<string> lines) =>
        lines.Skip(1).Select(line => double.Parse(line.Split(',')[^1], CultureInfo.InvariantCulture));

    private static (double Ours, double Theirs) Against(Ensemble ensemble, string[] peer)
    {
        var ours = Outcomes(ensemble);
        var times = MeasureInTurns(
            Rounds,
            () => MeasureSeconds(() => Outcomes(ensemble)),
            () => ExecuteForNumbers("./odeint", [.. peer, "peer.csv"])[0]
        );
        RequireAgreement(ours, LastColumn(File.ReadLines("peer.csv")), 1e-6);
        return (1e6 * times.First / ours.Count, 1e6 * times.Second / ours.Count);
    }

    private void Against(string what, Ensemble ensemble, string[] peer, double target) =>
        bench.ReportSpeedUp(what + ", Odeint", Against(ensemble, peer), "µs", target);

    private Ensemble Quarantine(int side, EnsembleSettings options) =>
        Make(Study.Load(example, Tolerances), [$"alpha=0.2:1:{side}", $"c=0:0.5:{side}"], "final(R)", options);

    private string[] Sweep(int side) =>
        [
            "sweep",
            example,
            "--vary",
            $"alpha=0.2:1:{side}",
            "--vary",
            $"c=0:0.5:{side}",
            "--outcome",
            "final(R)",
            "--rtol",
            "1e-8",
            "--atol",
            "1e-10",
        ];

    private double SweepSeconds(int threads) =>
        MeasureSeconds(() => Execute(bench.Tool, [.. Sweep(700), "--threads", $"{threads}", "-o", "ours.csv"]));

    private void WholeProcess()
    {
        var times = MeasureInTurns(
            3,
            () => SweepSeconds(1),
            () => MeasureSeconds(() => Execute("./odeint", "quarantine", "700", "peer.csv"))
        );
        RequireAgreement(LastColumn(File.ReadLines("ours.csv")), LastColumn(File.ReadLines("peer.csv")), 1e-6);
        bench.ReportSpeedUp("700 x 700, whole process with CSV, Odeint", times, "s", 4);
    }

    private void Threads()
    {
        var one = Quarantine(700, OneThread);
        var two = Quarantine(700, new() { ThreadCount = 2 });
        RequireAgreement(Outcomes(two), Outcomes(one), 0);
        bench.ReportSpeedUp(
            "700 x 700, two threads, one",
            MeasureInTurns(
                Rounds,
                () => MeasureSeconds(() => Outcomes(two)),
                () => MeasureSeconds(() => Outcomes(one))
            ),
            "s",
            1.7
        );
        bench.ReportSpeedUp(
            "  as a whole process, whose start takes one thread",
            MeasureInTurns(Rounds, () => SweepSeconds(2), () => SweepSeconds(1)),
            "s",
            1
        );
    }

    private void OneAtATime()
    {
        const int side = 40;
        var times = Against(Quarantine(160, OneThread with { VectorBits = 64 }), ["quarantine", "160"]);
        bench.ReportSpeedUp("one run at a time, Odeint", times, "µs", 1 / 1.5);
        var mean = Outcomes(Quarantine(side, OneThread)).Average();
        foreach (
            var (name, program, script) in new[]
            {
                ("SciPy", Python, "quarantine.py"),
                ("deSolve", "Rscript", "quarantine.R"),
            }
        )
        {
            var reply = ExecuteForNumbers(program, bench[$"bench/peers/{script}"], $"{side}");
            RequireAgreement([mean], [reply[1]], 1e-6);
            bench.ReportSpeedUp($"one run at a time, {name}", (times.Ours, 1e6 * reply[0] / side / side), "µs", 1);
        }
    }

    private void Stochastic(int size, int runs)
    {
        var study = Study.Parse(
            $"S -> I : beta*S*I/N\nI -> R : gamma*I\nbeta = 0.5\ngamma = 0.25\nN = {size}\nS(0) = N - 1\nI(0) = "
                + "1\ntime 0 to 1000"
        );
        var ensemble = Make(study, [], "final(R)", OneThread with { Stochastic = (new StochasticMethod(true), runs) });
        double[] Peer() => ExecuteForNumbers("./gillespie", $"{size}", $"{runs}");
        var reply = Peer();
        RequireAgreement([Outcomes(ensemble).Average()], [reply[1]], 5 * reply[2]);
        var (ours, theirs) = MeasureInTurns(Rounds, () => MeasureSeconds(() => Outcomes(ensemble)), () => Peer()[0]);
        bench.ReportSpeedUp(
            $"exact stochastic SIR of {size}, plain C++",
            (1e6 * ours / runs, 1e6 * theirs / runs),
            "µs",
            1
        );
    }

    private void Simulate()
    {
        string[] Ours() => Execute(bench.Tool, "simulate", example).Out.Trim().Split('\n');
        string[] Theirs() => Execute(Python, bench["bench/peers/quarantine.py"]).Out.Trim().Split('\n');
        RequireAgreement(LastColumn(Ours()), LastColumn(Theirs()), 1e-8);
        bench.ReportSpeedUp(
            "simulate, whole process, a SciPy script",
            MeasureInTurns(11, () => MeasureSeconds(() => Ours()), () => MeasureSeconds(() => Theirs())),
            "s",
            1
        );
    }
}
