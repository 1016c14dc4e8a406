using System.Globalization;
using Wabah.Algebra;
using Wabah.Solvers;
using Wabah.Solvers.Ode;
using Wabah.Sweeps;
using static Wabah.Bench.Programs;

namespace Wabah.Bench;

/// <summary>Times models with ages and provinces, beside the same loops written by hand for Boost.Odeint.</summary>
internal static class GroupSuite
{
    private const int RoundCount = 15;
    private const int RunsPerRound = 20;
    private const int Side = 48;

    // A kept run has no goal of its own. These are the levels that it reaches on a busy machine too.
    private const double HeldForKeptSteps = 0.8;
    private const double HeldForKeptDays = 0.3;

    /// <summary>How many people the final number of recovered may differ by, of some 200 million.</summary>
    private const double Tolerance = 20;

    public static void Run(BenchmarkRunner bench)
    {
        GroupStudies.WriteAll();
        Execute(
            "g++",
            "-std=c++17",
            "-O3",
            "-march=native",
            bench.PathInRepository("bench/peers/groups.cpp"),
            "-o",
            "groups"
        );

        var nation = Workloads.Grid(GroupStudies.Nation, [], "final(R)");
        bench.ReportSpeedUp(
            "2,176 compartments, one run, Odeint",
            Compare(nation, RunsPerRound, "nation", RunsPerRound),
            "µs",
            target: 1
        );

        ParameterRange[] ranges = [new("q", 0.02, 0.04, Side), new("gamma", 0.15, 0.25, Side)];
        var ages = Workloads.Grid(GroupStudies.Ages, ranges, "final(R)");
        bench.ReportSpeedUp(
            $"16 ages, {Side} x {Side}, Odeint",
            Compare(ages, repeatCount: 1, "ages", Side),
            "µs",
            target: 4
        );

        var withPeak = Workloads.Grid(GroupStudies.Ages, ranges, "peak(I), final(R)");
        bench.ReportSpeedUp(
            "  the same with a peak, which the peer does not find",
            Compare(withPeak, repeatCount: 1, "ages", Side),
            "µs",
            target: 3
        );

        var study = Study.Load(GroupStudies.Nation, Workloads.Tolerances);
        CompareKeptRuns(bench, study);
        var kept = Enumerable.Range(0, RoundCount).Min(_ => Timing.Seconds(() => study.Simulate()));
        bench.ReportAtMost("2,176 compartments, compiled, run, kept and checked", kept, "s", target: 0.5);

        MeasureReport(bench, "2,176 compartments", GroupStudies.Nation);
        MeasureReport(bench, "  with two scenarios", GroupStudies.Scenarios);
        MeasureReport(bench, "  with ageing and migration", GroupStudies.Moves);
    }

    private static void CompareKeptRuns(BenchmarkRunner bench, Study study)
    {
        var system = new OdeSystem(study.Baseline);
        var recovered = system.StateLayout.IndicesOfSum(new Symbol("R"))!;
        double SolveOnce(int repeat)
        {
            var solution = AdaptiveSolver.Solve(system, study.Solver, study.Timeline, [], CancellationToken.None);
            return recovered.Sum(index => solution.ValueAt(index, solution.StepCount - 1, study.Timeline.End));
        }

        List<double> Solve() => [.. Enumerable.Range(0, RunsPerRound).Select(SolveOnce)];

        var steps = Compare(Solve, "steps", RunsPerRound);
        bench.ReportSpeedUp("2,176 compartments, every step kept, Odeint", steps, "µs", target: HeldForKeptSteps);

        var days = Compare(Solve, "days", RunsPerRound);
        bench.ReportSpeedUp("  the peer keeping only whole days", days, "µs", target: HeldForKeptDays);
    }

    private static void MeasureReport(BenchmarkRunner bench, string name, string path)
    {
        string[] report = ["report", path, "-o", "report.html"];
        bench.ReportAtMost($"{name}, report, whole process", bench.MeasureToolSeconds(report), "s", target: 5);
        bench.ReportAtMost($"{name}, report, peak memory", bench.MeasureToolMegabytes(report), "MB", target: 500);
    }

    private static TimePair Compare(Ensemble ensemble, int repeatCount, string model, int peerCount)
    {
        List<double> Solve() => [.. Enumerable.Range(0, repeatCount).SelectMany(_ => Workloads.Solve(ensemble))];
        return Compare(Solve, model, peerCount);
    }

    /// <summary>The microseconds for each run, here and with the peer.</summary>
    private static TimePair Compare(Func<List<double>> solve, string model, int peerCount)
    {
        var outcomes = solve();
        var times = Timing.InTurns(
            RoundCount,
            () => Timing.Seconds(() => solve()),
            () => ExecutePeer("./groups", model, $"{peerCount}", "peer.txt").Seconds
        );
        var ofPeer = File.ReadLines("peer.txt").Select(line => double.Parse(line, CultureInfo.InvariantCulture));
        BenchmarkRunner.RequireAgreement(outcomes, [.. ofPeer], Tolerance);
        return times.ToMicrosecondsPerRun(outcomes.Count);
    }
}
