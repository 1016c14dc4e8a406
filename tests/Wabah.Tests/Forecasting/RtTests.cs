using System.Globalization;
using Wabah.Model;
using static System.FormattableString;
using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Forecasting;

public sealed class RtTests : IDisposable
{
    private const double Growth = 0.05;

    private readonly Sandbox box = new();

    /// <summary>The Rt that goes with steady growth, by the Euler–Lotka equation.</summary>
    private static double Steady =>
        1 / Enumerable.Range(0, 99).Sum(k => new SerialInterval(4.7, 2.9).Probability(k) * Math.Exp(-Growth * k));

    [Fact]
    public void The_serial_interval_has_EpiEstims_weights() =>
        Assert.All(
            (
                (string[])
                    [
                        "0.00000000000",
                        "0.05650078689",
                        "0.17807427431",
                        "0.18541800589",
                        "0.15573440763",
                        "0.12075136520",
                    ]
            ).Index(),
            pair => AssertRoundsTo(pair.Item, new SerialInterval(4.7, 2.9).Probability(pair.Index))
        );

    [Theory]
    [InlineData("New Cases")]
    [InlineData("Total Cases")]
    public void Bali_matches_EpiEstim(string column)
    {
        var expected = File.ReadAllLines(ReferencePath("data/expected/bali-rt.csv"));
        var commandOutput = RunCommand(
            "rt",
            ReferencePath("data/indonesia/bali.csv"),
            "--column",
            column,
            "--serial-interval",
            "4.7,2.9",
            "--from",
            "2021-05-01",
            "--to",
            "2022-04-30"
        );
        var lines = commandOutput.Out.Trim().Split('\n');
        Assert.Equal(expected.Select(line => line.Split(',')[0]), lines.Select(line => line.Split(',')[0]));
        Assert.All(
            expected.Zip(lines).Skip(1).SelectMany(pair => Figures(pair.First).Zip(Figures(pair.Second))),
            pair => AssertNear(pair.First, pair.Second, 1e-8)
        );
    }

    [Theory]
    [InlineData(1, -1, 0.001, null)]
    [InlineData(1, 66, 0.002, "have no count")]
    [InlineData(7, -1, 0.01, "cover more than a day")]
    public void Steady_growth_gives_its_Rt_however_it_is_reported(int period, int missing, double within, string? words)
    {
        var rows = Enumerable
            .Range(1, 70 / period)
            .Select(k => k * period)
            .Where(day => day != missing)
            .Select(day =>
                (
                    Day: day,
                    Cases: Enumerable
                        .Range(day - period + 1, period)
                        .Sum(each => Math.Round(1000 * Math.Exp(Growth * each)))
                )
            )
            .Select(row => Invariant($"{row.Day},{row.Cases}"));
        var commandOutput = Rt(rows);
        AssertNear(Steady, Figures(commandOutput.Out.Trim().Split('\n')[^1])[0], within);
        Assert.Contains(words ?? "", commandOutput.Error, StringComparison.Ordinal);
        Assert.Equal(words is null, commandOutput.Error.Length == 0);
    }

    [Fact]
    public void A_correction_is_taken_back_from_the_days_before()
    {
        var commandOutput = Rt(Enumerable.Range(1, 30).Select(day => $"{day},{(day == 30 ? -140 : 100)}"));
        Assert.Contains("negative, first at 30", commandOutput.Error, StringComparison.Ordinal);
        AssertNear(6 * 90, Figures(commandOutput.Out.Trim().Split('\n')[^1])[4]);
    }

    [Fact]
    public void Windows_with_few_cases_are_flagged_and_drawn()
    {
        var commandOutput = Rt(
            Enumerable.Range(1, 20).Select(day => $"{day},{(day <= 10 ? 1 : 9)}"),
            "--plot",
            box["a.svg"]
        );
        Assert.Equal(
            "1110000000000",
            string.Concat(commandOutput.Out.Trim().Split('\n').Skip(1).Select(line => line[^1]))
        );
        Assert.Contains("W508", commandOutput.Error, StringComparison.Ordinal);
        Assert.Contains("Cases a day", File.ReadAllText(box["a.svg"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(30, 9, "mostly 14 or fewer")]
    [InlineData(1, 6, "longer series")]
    public void What_gives_no_Rt_is_refused(int period, int count, string words) =>
        Assert.Contains(
            words,
            Rt(Enumerable.Range(1, count).Select(k => $"{k * period},5")).Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_report_sets_Rt_beside_the_models_own() =>
        Assert.Contains(
            "from the model",
            RunCommand("report", ExamplePath("baltimore"), "-o", "-").Out.Replace('\u00A0', ' '),
            StringComparison.Ordinal
        );

    public void Dispose() => box.Dispose();

    private static double[] Figures(string line) =>
        [.. line.Split(',').Skip(1).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

    private CommandOutput Rt(IEnumerable<string> rows, params string[] more) =>
        RunCommand([
            "rt",
            box.Write("a.csv", "day,New\n" + string.Join('\n', rows)),
            "--serial-interval",
            "4.7,2.9",
            .. more,
        ]);
}
