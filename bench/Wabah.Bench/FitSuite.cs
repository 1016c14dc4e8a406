using Wabah.Inference;
using static System.FormattableString;
using static Wabah.Bench.BenchmarkRunner;

namespace Wabah.Bench;

/// <summary>One climb from a given start, with the model compiled, beside SciPy; and a whole fit by the tool.</summary>
internal static class FitSuite
{
    public static void Run(BenchmarkRunner bench)
    {
        var school = Study.Parse(
            File.ReadAllText(bench["examples/boarding-school.wabah"])
                + "fit beta in 0.01 to 20\nfit gamma in 0.001 to 10",
            bench["examples/fit.wabah"]
        );
        Against(bench, "boarding school", new FitProblem(school), [1, 0.5], "school", 20);
        if (bench.FindReferenceData("data/indonesia/bali.csv") is not { } cases)
        {
            return;
        }

        File.WriteAllText(
            "waves.wabah",
            $"""
            S -> I : beta*S*I/N
            I -> R : I/7
            N = 4_415_000
            S(0) = N - 112_679
            I(0) = 1137
            time 2021-10-01 to 2022-09-15
            data "{cases}"
            observe new(I) = "New Cases" ~ poisson
            fit beta in 0.001 to 5 changing every 14
            """
        );
        Against(
            bench,
            "Bali's 25 rates",
            new FitProblem(Study.Load("waves.wabah")),
            [.. Enumerable.Repeat(0.14, 25)],
            "waves",
            10
        );
        bench.ReportAtMost(
            "fit Bali from ranges, with intervals, whole process",
            bench.MeasureToolSeconds("fit", "waves.wabah"),
            3,
            "s"
        );
    }

    private static void Against(
        BenchmarkRunner bench,
        string name,
        FitProblem fitProblem,
        double[] start,
        string peer,
        double target
    )
    {
        var series = fitProblem.Series[0];
        var likelihood = new Likelihood(fitProblem, new Predictor(fitProblem));
        File.WriteAllLines(
            "rows.csv",
            series.Rows.Select(row => Invariant($"{row.Time},{row.Value}")).Prepend("time,value")
        );
        LikelihoodEvaluation Climb() =>
            new LevenbergMarquardt(likelihood).Maximize(likelihood.Evaluate(fitProblem.ToPoint(start)));
        double[] Theirs() => ExecuteForNumbers(Python, bench["bench/peers/fit.py"], peer, "rows.csv");
        var summit = Climb();
        RequireAgreement(
            [
                series.IsNormal
                    ? series.Rows.Length * summit.Dispersions[0] * summit.Dispersions[0]
                    : summit.LogLikelihood,
            ],
            [Theirs()[1]],
            0.01
        );
        var repeats = series.IsNormal ? 500 : 20;
        var times = MeasureInTurns(
            5,
            () => 1e3 * MeasureSeconds(() => Enumerable.Range(0, repeats).ToList().ForEach(_ => Climb())) / repeats,
            () => 1e3 * Theirs()[0]
        );
        bench.ReportSpeedUp($"fit {name}, SciPy", times, "ms", target);
    }
}
