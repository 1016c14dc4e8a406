using Wabah.Inference;
using static System.FormattableString;

namespace Wabah.Bench;

/// <summary>
/// Times one maximization of a likelihood beside SciPy, from the same start and with the model already compiled. It
/// also times a whole fit by the installed tool.
/// </summary>
internal static class FitSuite
{
    private const int RoundCount = 5;

    /// <summary>How far the sum of squares, or the log-likelihood, may differ from SciPy's.</summary>
    private const double Tolerance = 0.01;

    public static void Run(BenchmarkRunner bench)
    {
        FitBoardingSchool(bench);
        if (bench.FindReferenceData("data/indonesia/bali.csv") is { } dataPath)
        {
            FitBali(bench, dataPath);
        }
    }

    private static void FitBoardingSchool(BenchmarkRunner bench)
    {
        var path = bench.PathInRepository("examples/boarding-school.wabah");
        var study = Study.Parse(File.ReadAllText(path) + "fit beta in 0.01 to 20\nfit gamma in 0.001 to 10", path);
        var times = TimeAgainstSciPy(bench, study, start: [1, 0.5], peerTask: "school", repeatCount: 500);
        bench.ReportSpeedUp("fit boarding school, SciPy", times, "ms", target: 20);
    }

    private static void FitBali(BenchmarkRunner bench, string dataPath)
    {
        const string path = "waves.wabah";
        File.WriteAllText(
            path,
            $"""
            S -> I : beta*S*I/N
            I -> R : I/7
            N = 4_415_000
            S(0) = N - 112_679
            I(0) = 1137
            time 2021-10-01 to 2022-09-15
            data "{dataPath}"
            observe new(I) = "New Cases" ~ poisson
            fit beta in 0.001 to 5 changing every 14
            """
        );
        var start = Enumerable.Repeat(0.14, count: 25).ToArray();
        var times = TimeAgainstSciPy(bench, Study.Load(path), start, peerTask: "waves", repeatCount: 20);
        bench.ReportSpeedUp("fit Bali's 25 rates, SciPy", times, "ms", target: 10);

        var seconds = bench.MeasureToolSeconds("fit", path);
        bench.ReportAtMost("fit Bali from ranges, with intervals, whole process", seconds, "s", target: 3);
    }

    /// <summary>The milliseconds of one maximization. Ours is too quick to time alone, so it is repeated.</summary>
    private static TimePair TimeAgainstSciPy(
        BenchmarkRunner bench,
        Study study,
        double[] start,
        string peerTask,
        int repeatCount
    )
    {
        var problem = new FitProblem(study, fitUntil: double.PositiveInfinity, CancellationToken.None);
        var likelihood = new Likelihood(problem, new Predictor(problem));
        var series = problem.Series[0];
        var rows = series.Rows.Select(row => Invariant($"{row.Time},{row.Value}"));
        File.WriteAllLines("rows.csv", rows.Prepend("time,value"));

        LikelihoodEvaluation Maximize() =>
            new LevenbergMarquardt(likelihood).Maximize(likelihood.Evaluate(problem.ToPoint(start)));

        PeerOutput RunPeer() =>
            Programs.ExecutePeer(Programs.Python, bench.PathInRepository("bench/peers/fit.py"), peerTask, "rows.csv");

        void MaximizeRepeatedly()
        {
            for (var i = 0; i < repeatCount; i++)
            {
                Maximize();
            }
        }

        // For normal errors the peer prints the sum of squares, which is nσ². Otherwise it prints the log-likelihood.
        var maximum = Maximize();
        var reached = series.IsNormal
            ? series.Rows.Length * maximum.Dispersions[0] * maximum.Dispersions[0]
            : maximum.LogLikelihood;
        BenchmarkRunner.RequireAgreement([reached], [RunPeer().Result], Tolerance);

        return Timing.InTurns(
            RoundCount,
            () => 1e3 * Timing.Seconds(MaximizeRepeatedly) / repeatCount,
            () => 1e3 * RunPeer().Seconds
        );
    }
}
