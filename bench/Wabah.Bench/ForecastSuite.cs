using System.Text.Json;

namespace Wabah.Bench;

/// <summary>The installed tool's forecasts of real series: how well they score, and how long they take.</summary>
internal static class ForecastSuite
{
    private static readonly string[] Countries =
    [
        "Indonesia",
        "Malaysia",
        "Japan",
        "Kenya",
        "Chile",
        "India",
        "Peru",
        "Vietnam",
        "Germany",
        "Norway",
    ];

    public static void Run(BenchmarkRunner bench)
    {
        if (
            (bench.FindReferenceData("data/indonesia"), bench.FindReferenceData("data/formats/jhu-confirmed.csv"))
            is not
            ({ } provinces, { } world)
        )
        {
            return;
        }

        Console.WriteLine(
            $"{"", -16} {"log: model", 11} {"trend", 7} {"counts", 7} {"50 %", 6} {"90 %", 6}   (scores as "
                + "shares of the flat baseline's)"
        );
        Array.ForEach(Countries, country =>
            Score(bench, country, $"\"{world}\" where \"Country/Region\" = \"{country}\"", "diff(\"cases\")", 1e8)
        );
        var scores = Directory
            .GetFiles(provinces)
            .Order()
            .Select(path => Score(bench, Path.GetFileNameWithoutExtension(path), $"\"{path}\"", "\"New Cases\"", 5e6))
            .ToList();
        bench.ReportAtMost(
            "the provinces' log score, as a share of flat's",
            scores.Sum(pair => pair.Model) / scores.Sum(pair => pair.Flat),
            0.7,
            ""
        );
        bench.ReportAtMost(
            "one forecast, whole process",
            bench.MeasureToolSeconds("forecast", "forecast.wabah"),
            2,
            "s"
        );
        bench.ReportAtMost(
            "a backtest from 106 origins, whole process",
            bench.MeasureToolSeconds("forecast", "forecast.wabah", "--backtest", "--from", "2020-09-06"),
            30,
            "s"
        );
    }

    private static (double Model, double Flat) Score(
        BenchmarkRunner bench,
        string name,
        string data,
        string cases,
        double size
    )
    {
        File.WriteAllText(
            "forecast.wabah",
            $"""
            S -> E : beta*S*I/N
            E -> I : E/3
            I -> R : I/4
            N = {size}
            S(0) = N - I(0)
            I(0) = 5
            data {data}
            observe new(I) = {cases} ~ negbin
            fit beta in 0.01 to 3 changing every 14
            """
        );
        var overall = JsonElement
            .Parse(
                BenchmarkRunner
                    .Execute(bench.Tool, "forecast", "forecast.wabah", "--backtest", "--from", "2020-09-06", "--json")
                    .Out
            )
            .GetProperty("scores")
            .EnumerateArray()
            .TakeLast(3)
            .ToList();
        double Of(int forecaster, string figure) => overall[forecaster].GetProperty(figure).GetDouble();
        var log = Of(0, "log_wis") / Of(1, "log_wis");
        var trend = Of(2, "log_wis") / Of(1, "log_wis");
        var counts = Of(0, "wis") / Of(1, "wis");
        Console.WriteLine(
            $"{name, -16} {log, 11:F2} {trend, 7:F2} {counts, 7:F2} {Of(0, "coverage_50"), 6:P0} "
                + $"{Of(0, "coverage_90"), 6:P0}"
        );
        return (Of(0, "log_wis"), Of(1, "log_wis"));
    }
}
