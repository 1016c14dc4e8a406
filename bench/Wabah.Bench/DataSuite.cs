namespace Wabah.Bench;

/// <summary>A long CSV of 500 regions, filtered to one by the installed tool.</summary>
internal static class DataSuite
{
    private const int Regions = 500;

    public static void Run(BenchmarkRunner bench)
    {
        var seconds = new List<double>();
        foreach (var days in (int[])[2000, 4000])
        {
            Write("long.csv", days);
            string[] call = ["data", "long.csv", "--where", "Region=Region 123", "--column", "New Cases"];
            if (BenchmarkRunner.Execute(bench.Tool, call).Out.Count(c => c == '\n') != days + 1)
            {
                throw new InvalidOperationException("The filtered series has the wrong length.");
            }

            seconds.Add(bench.MeasureToolSeconds(call));
            if (seconds.Count == 1)
            {
                bench.ReportAtMost("filter a million rows", seconds[0], 2, "s");
                bench.ReportAtMost("  its peak memory", bench.MeasureToolMegabytes(call), 300, "MB");
            }
        }

        bench.ReportAtMost("  two million rows, against one", seconds[1] / seconds[0], 2.2, "times");
    }

    private static void Write(string path, int days)
    {
        using var file = new StreamWriter(path);
        var random = new Random(1);
        file.WriteLine("Date,Region,New Cases,New Deaths,New Recovered,Total Cases,Total Deaths,Total Recovered");
        for (var row = 0; row < days * Regions; row++)
        {
            var date = new DateOnly(2010, 1, 1).AddDays(row / Regions);
            var total = row + random.Next(1000);
            var counts = $"{random.Next(900)},{random.Next(9)},{random.Next(900)}";
            file.WriteLine($"{date:dd/MM/yyyy},Region {row % Regions},{counts},{total},{total / 50},{total / 2}");
        }
    }
}
