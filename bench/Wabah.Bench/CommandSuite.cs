namespace Wabah.Bench;

/// <summary>The installed tool as a whole process, start-up included.</summary>
internal static class CommandSuite
{
    public static void Run(BenchmarkRunner bench)
    {
        var examples = Directory.GetFiles(bench["examples"], "*.wabah").Order().ToList();
        foreach (var study in examples.Concat(Directory.GetFiles(bench["bench/models"]).Order()))
        {
            var name = Path.GetFileNameWithoutExtension(study);
            bench.ReportAtMost(
                $"analyze {name}",
                bench.MeasureToolSeconds("analyze", study),
                name switch
                {
                    "chain-50" => 5,
                    "baltimore" => 3,
                    _ => 1,
                },
                "s"
            );
        }

        foreach (var study in examples)
        {
            bench.ReportAtMost(
                $"report {Path.GetFileNameWithoutExtension(study)}",
                bench.MeasureToolSeconds("report", study, "-o", "report.html"),
                study.Contains("baltimore", StringComparison.Ordinal) ? 3 : 1,
                "s"
            );
        }

        File.WriteAllText(
            "stiff.wabah",
            "S -> E : 0.5*S*I/1e6\nE -> I : 1e6*E\nI -> R : 0.2*I\nS(0) = 1e6\nI(0) = 1\ntime 0 to 365"
        );
        bench.ReportAtMost("simulate a stiff SEIR", bench.MeasureToolSeconds("simulate", "stiff.wabah"), 1, "s");
    }
}
