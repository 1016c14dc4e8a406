using System.Globalization;
using Wabah.CodeGen;
using Wabah.Sweeps;
using static Wabah.Bench.BenchmarkRunner;
using static Wabah.Bench.Programs;

namespace Wabah.Bench;

/// <summary>Times sweeps and stochastic runs beside C++, SciPy and deSolve. Each pair of programs must agree.</summary>
internal sealed class EnsembleSuite(BenchmarkRunner bench)
{
    /// <summary>The argument that has the benchmark run <see cref="CompareGridWithOdeint"/> and nothing else.</summary>
    public const string GridOnly = "grid";

    private const int RoundCount = 5;

    /// <summary>How far the outcome of a run may differ from a peer's.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>The side of a grid that is large enough to time as a whole process.</summary>
    private const int LargeSide = 700;

    /// <summary>The side of a grid of ten million runs.</summary>
    private const int HugeSide = 3163;

    private readonly string example = bench.PathInRepository("examples/quarantine.wabah");

    public void Run()
    {
        BuildPeers();
        CompareGridWithOdeint();
        if (LaneKernel.WidestBits == 512)
        {
            CompareGridWithoutAvx512();
        }

        CompareWholeProcessWithOdeint();
        CompareTwoThreadsWithOne();
        CompareSingleRuns();
        CompareRegionsWithOdeint();
        CompareStochasticRuns(population: 100, runCount: 200_000);
        CompareStochasticRuns(population: 10_000, runCount: 2000);
        CompareSimulateWithScript();

        var megabytes = bench.MeasureToolMegabytes([
            .. Workloads.QuarantineCommand(example, HugeSide),
            "-o",
            "/dev/null",
        ]);
        bench.ReportAtMost("ten million runs, peak memory", megabytes, "MB", target: 200);
    }

    /// <summary>The peers must have been built.</summary>
    public void CompareGridWithOdeint()
    {
        const int side = 320;
        var times = TimeAgainstOdeint(Workloads.Quarantine(example, side, Workloads.OneThread), "quarantine", side);
        var bits = LaneKernel.WidestBits;
        bench.ReportSpeedUp(
            $"quarantine, {side} x {side}, {bits} bits, Odeint",
            times,
            "µs",
            target: bits == 512 ? 10 : 3
        );
    }

    /// <summary>The numbers in the last column of a CSV, below its heading.</summary>
    private static List<double> LastColumn(IEnumerable<string> lines) =>
        [.. lines.Skip(1).Select(line => double.Parse(line.Split(',')[^1], CultureInfo.InvariantCulture))];

    private static double SecondsToSolve(Ensemble ensemble) => Timing.Seconds(() => Workloads.Solve(ensemble));

    /// <summary>The microseconds for each run of a grid, here and with Boost.Odeint.</summary>
    private static TimePair TimeAgainstOdeint(Ensemble ensemble, string model, int side)
    {
        var outcomes = Workloads.Solve(ensemble);
        var times = Timing.InTurns(
            RoundCount,
            () => SecondsToSolve(ensemble),
            () => ExecutePeer("./odeint", model, $"{side}", "peer.csv").Seconds
        );
        RequireAgreement(outcomes, LastColumn(File.ReadLines("peer.csv")), Tolerance);
        return times.ToMicrosecondsPerRun(outcomes.Count);
    }

    private string PeerPath(string name) => bench.PathInRepository($"bench/peers/{name}");

    private void BuildPeers()
    {
        string[] optimized = ["-O3", "-march=native"];
        Execute("g++", ["-std=c++17", .. optimized, PeerPath("odeint.cpp"), "-o", "odeint"]);
        Execute("g++", ["-std=c++17", .. optimized, PeerPath("gillespie.cpp"), "-o", "gillespie"]);
        Execute("gcc", [.. optimized, "-shared", "-fPIC", PeerPath("quarantine.c"), "-o", "quarantine.so"]);
    }

    /// <summary>The runtime chooses its instructions as it starts, so this takes a new process.</summary>
    private void CompareGridWithoutAvx512()
    {
        var benchmark = typeof(EnsembleSuite).Assembly.Location;
        string[] command = ["dotnet", benchmark, bench.Tool, bench.RepositoryRoot, GridOnly];
        Console.Write(Execute("env", ["DOTNET_EnableAVX512=0", .. command]).Out);
    }

    private double SecondsOfSweepCommand(int threadCount)
    {
        var sweep = Workloads.QuarantineCommand(example, LargeSide);
        return Timing.Seconds(() => bench.RunTool([.. sweep, "--threads", $"{threadCount}", "-o", "ours.csv"]));
    }

    private void CompareWholeProcessWithOdeint()
    {
        var times = Timing.InTurns(
            roundCount: 3,
            () => SecondsOfSweepCommand(threadCount: 1),
            () => Timing.Seconds(() => Execute("./odeint", "quarantine", $"{LargeSide}", "peer.csv"))
        );
        RequireAgreement(LastColumn(File.ReadLines("ours.csv")), LastColumn(File.ReadLines("peer.csv")), Tolerance);
        bench.ReportSpeedUp($"{LargeSide} x {LargeSide}, whole process with CSV, Odeint", times, "s", target: 4);
    }

    private void CompareTwoThreadsWithOne()
    {
        var onOne = Workloads.Quarantine(example, LargeSide, Workloads.OneThread);
        var onTwo = Workloads.Quarantine(example, LargeSide, new EnsembleSettings { ThreadCount = 2 });
        RequireAgreement(Workloads.Solve(onTwo), Workloads.Solve(onOne), tolerance: 0);

        var inProcess = Timing.InTurns(RoundCount, () => SecondsToSolve(onTwo), () => SecondsToSolve(onOne));
        bench.ReportSpeedUp($"{LargeSide} x {LargeSide}, two threads, one", inProcess, "s", target: 1.7);

        var asCommand = Timing.InTurns(RoundCount, () => SecondsOfSweepCommand(2), () => SecondsOfSweepCommand(1));
        bench.ReportSpeedUp("  as a whole process, whose start takes one thread", asCommand, "s", target: 1);
    }

    /// <summary>With vectors of 64 bits, the engine solves one run at a time, as the peers do.</summary>
    private void CompareSingleRuns()
    {
        const int side = 160;
        var withoutVectors = Workloads.Quarantine(example, side, Workloads.OneThread with { VectorBits = 64 });
        var times = TimeAgainstOdeint(withoutVectors, "quarantine", side);
        bench.ReportSpeedUp("one run at a time, Odeint", times, "µs", target: 1 / 1.5);

        CompareWithScript("SciPy", Python, "quarantine.py", times.Ours);
        CompareWithScript("deSolve", "Rscript", "quarantine.R", times.Ours);
    }

    private void CompareWithScript(string name, string interpreter, string script, double ourMicroseconds)
    {
        // The scripts are slow, so they get a smaller grid.
        const int side = 40;
        var mean = Workloads.Solve(Workloads.Quarantine(example, side, Workloads.OneThread)).Average();
        var peer = ExecutePeer(interpreter, PeerPath(script), $"{side}");
        RequireAgreement([mean], [peer.Result], Tolerance);

        var times = new TimePair(ourMicroseconds, 1e6 * peer.Seconds / (side * side));
        bench.ReportSpeedUp($"one run at a time, {name}", times, "µs", target: 1);
    }

    private void CompareRegionsWithOdeint()
    {
        const int side = 64;
        var times = TimeAgainstOdeint(Workloads.Regions(side), "regions", side);
        bench.ReportSpeedUp($"64 compartments, {side} x {side}, Odeint", times, "µs", target: 3);
    }

    private void CompareStochasticRuns(int population, int runCount)
    {
        PeerOutput RunPeer() => ExecutePeer("./gillespie", $"{population}", $"{runCount}");

        // The two draw different random numbers, so their mean final sizes agree only within the sampling error.
        var ensemble = Workloads.StochasticSir(population, runCount);
        var peer = RunPeer();
        RequireAgreement([Workloads.Solve(ensemble).Average()], [peer.Result], 5 * peer.StandardError);

        var times = Timing.InTurns(RoundCount, () => SecondsToSolve(ensemble), () => RunPeer().Seconds);
        var perRun = times.ToMicrosecondsPerRun(runCount);
        bench.ReportSpeedUp($"exact stochastic SIR of {population}, plain C++", perRun, "µs", target: 1);
    }

    private void CompareSimulateWithScript()
    {
        string[] RunOurs() => bench.RunTool("simulate", example).Trim().Split('\n');
        string[] RunPeer() => Execute(Python, PeerPath("quarantine.py")).Out.Trim().Split('\n');

        RequireAgreement(LastColumn(RunOurs()), LastColumn(RunPeer()), tolerance: 1e-8);
        var times = Timing.InTurns(
            roundCount: 11,
            () => Timing.Seconds(() => RunOurs()),
            () => Timing.Seconds(() => RunPeer())
        );
        bench.ReportSpeedUp("simulate, whole process, a SciPy script", times, "s", target: 1);
    }
}
