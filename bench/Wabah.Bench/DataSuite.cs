namespace Wabah.Bench;

/// <summary>Times the installed tool as it filters a long CSV of 500 regions to one of them.</summary>
internal static class DataSuite
{
    private const int RegionCount = 500;
    private const int DaysInMillionRows = 1_000_000 / RegionCount;
    private const string FileName = "long.csv";

    private static readonly string[] Command =
    [
        "data",
        FileName,
        "--where",
        "Region=Region 123",
        "--column",
        "New Cases",
    ];

    public static void Run(BenchmarkRunner bench)
    {
        var oneMillion = MeasureSeconds(bench, DaysInMillionRows);
        bench.ReportAtMost("filter a million rows", oneMillion, "s", target: 2);
        bench.ReportAtMost("  its peak memory", bench.MeasureToolMegabytes(Command), "MB", target: 300);

        var twoMillion = MeasureSeconds(bench, 2 * DaysInMillionRows);
        bench.ReportAtMost("  two million rows, against one", twoMillion / oneMillion, "times", target: 2.2);
    }

    private static double MeasureSeconds(BenchmarkRunner bench, int dayCount)
    {
        WriteFile(dayCount);
        var lineCount = bench.RunTool(Command).Count(c => c == '\n');
        if (lineCount != dayCount + 1)
        {
            throw new InvalidOperationException("The filtered series has the wrong length.");
        }

        return bench.MeasureToolSeconds(Command);
    }

    private static void WriteFile(int dayCount)
    {
        using var file = new StreamWriter(FileName);
        var random = new Random(1);
        file.WriteLine("Date,Region,New Cases,New Deaths,New Recovered,Total Cases,Total Deaths,Total Recovered");
        for (var row = 0; row < dayCount * RegionCount; row++)
        {
            var date = new DateOnly(2010, 1, 1).AddDays(row / RegionCount);
            var total = row + random.Next(1000);
            var counts = $"{random.Next(900)},{random.Next(9)},{random.Next(900)}";
            file.WriteLine($"{date:dd/MM/yyyy},Region {row % RegionCount},{counts},{total},{total / 50},{total / 2}");
        }
    }
}
