namespace Wabah.Bench;

/// <summary>The installed tool as a whole process, start-up included.</summary>
internal static class CommandSuite
{
    public static void Run(Workshop bench)
    {
        var examples = Directory.GetFiles(bench["examples"], "*.wabah").Order().ToList();
        foreach (var study in examples.Concat(Directory.GetFiles(bench["bench/models"]).Order()))
        {
            var name = Path.GetFileNameWithoutExtension(study);
            bench.AtMost(
                $"analyze {name}",
                bench.Seconds("analyze", study),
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
            bench.AtMost(
                $"report {Path.GetFileNameWithoutExtension(study)}",
                bench.Seconds("report", study, "-o", "report.html"),
                study.Contains("baltimore", StringComparison.Ordinal) ? 3 : 1,
                "s"
            );
        }

        File.WriteAllText(
            "stiff.wabah",
            "S -> E : 0.5*S*I/1e6\nE -> I : 1e6*E\nI -> R : 0.2*I\nS(0) = 1e6\nI(0) = 1\ntime 0 to 365"
        );
        bench.AtMost("simulate a stiff SEIR", bench.Seconds("simulate", "stiff.wabah"), 1, "s");
    }
}
