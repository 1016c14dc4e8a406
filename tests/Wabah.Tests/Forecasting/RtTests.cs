using System.Globalization;
using Wabah.Model;
using static System.FormattableString;
using static Wabah.Tests.Support.Sandbox;

namespace Wabah.Tests.Forecasting;

/// <summary>Rt from case counts, checked against R's EpiEstim and against the theory of steady growth.</summary>
public sealed class RtTests : IDisposable
{
    private const double GrowthRate = 0.05;

    // The places of two figures in a line of the command's CSV, after its time.
    private const int MeanColumn = 0;
    private const int CasesColumn = 4;

    private const string IntervalOption = "4.7,2.9";
    private static readonly SerialInterval Interval = new(4.7, 2.9);

    private readonly Sandbox box = new();

    /// <summary>The Rt that goes with steady growth, by the Euler–Lotka equation.</summary>
    private static double SteadyRt =>
        1 / Enumerable.Range(0, 99).Sum(days => Interval.Probability(days) * Math.Exp(-GrowthRate * days));

    [Theory]
    [InlineData(0, "0.00000000000")]
    [InlineData(1, "0.05650078689")]
    [InlineData(2, "0.17807427431")]
    [InlineData(3, "0.18541800589")]
    [InlineData(4, "0.15573440763")]
    [InlineData(5, "0.12075136520")]
    public void The_serial_interval_has_EpiEstims_weights(int days, string expected) =>
        AssertRoundsTo(expected, Interval.Probability(days));

    [Theory]
    [InlineData("New Cases")]
    [InlineData("Total Cases")]
    public void Bali_matches_EpiEstim(string column)
    {
        var expected = File.ReadAllLines(ReferencePath("data/expected/bali-rt.csv"));
        string[] options = ["--column", column, "--from", "2021-05-01", "--to", "2022-04-30"];

        var actual = LinesOf(RunRtOnFile(ReferencePath("data/indonesia/bali.csv"), options));

        Assert.Equal(expected.Select(TimeOf), actual.Select(TimeOf));
        foreach (var (expectedLine, actualLine) in expected.Zip(actual).Skip(1))
        {
            foreach (var (expectedFigure, actualFigure) in FiguresOf(expectedLine).Zip(FiguresOf(actualLine)))
            {
                AssertNear(expectedFigure, actualFigure, 1e-8);
            }
        }
    }

    [Theory]
    [InlineData(1, null, 0.001, null)]
    [InlineData(1, 66, 0.002, "have no count")]
    [InlineData(7, null, 0.01, "cover more than a day")]
    public void Steady_growth_gives_its_Rt_however_it_is_reported(
        int daysPerRow,
        int? missingDay,
        double tolerance,
        string? warning
    )
    {
        static double CasesOn(int day) => Math.Round(1000 * Math.Exp(GrowthRate * day));
        double CasesInRow(int lastDay) => Enumerable.Range(lastDay - daysPerRow + 1, daysPerRow).Sum(CasesOn);
        var lastDays = Enumerable.Range(1, 70 / daysPerRow).Select(row => row * daysPerRow);
        var rows = lastDays.Where(day => day != missingDay).Select(day => Invariant($"{day},{CasesInRow(day)}"));

        var output = RunRt(rows);

        AssertNear(SteadyRt, LastFigures(output)[MeanColumn], tolerance);
        if (warning is null)
        {
            Assert.Empty(output.Error);
        }
        else
        {
            Assert.Contains(warning, output.Error, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_correction_is_taken_back_from_the_days_before()
    {
        var rows = Enumerable.Range(1, 29).Select(day => $"{day},100").Append("30,-140");

        var output = RunRt(rows);

        // Each of the 14 days before loses 10 cases, and 6 of those days are in the last window.
        Assert.Contains("negative, first at 30", output.Error, StringComparison.Ordinal);
        AssertNear(6 * 90, LastFigures(output)[CasesColumn]);
    }

    [Fact]
    public void Windows_with_few_cases_are_flagged_and_drawn()
    {
        static int CasesOn(int day) => day <= 10 ? 1 : 9;
        var rows = Enumerable.Range(1, 20).Select(day => $"{day},{CasesOn(day)}");

        var output = RunRt(rows, "--plot", box["a.svg"]);

        // The last column is 1 where a window has too few cases.
        var flags = LinesOf(output).Skip(1).Select(line => line[^1]);
        Assert.Equal("1110000000000", string.Concat(flags));
        Assert.Contains("W508", output.Error, StringComparison.Ordinal);
        Assert.Contains("Cases a day", File.ReadAllText(box["a.svg"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(30, 9, "mostly 14 or fewer")]
    [InlineData(1, 6, "longer series")]
    public void What_gives_no_Rt_is_refused(int daysPerRow, int rowCount, string words)
    {
        var output = RunRt(Enumerable.Range(1, rowCount).Select(row => $"{row * daysPerRow},5"));

        Assert.Contains(words, output.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_report_sets_Rt_beside_the_models_own()
    {
        const char noBreakSpace = '\u00A0';

        var html = RunCommand("report", ExamplePath("baltimore"), "-o", "-").Out.Replace(noBreakSpace, ' ');

        Assert.Contains("from the model", html, StringComparison.Ordinal);
    }

    public void Dispose() => box.Dispose();

    private static string[] LinesOf(CommandOutput output) => output.Out.Trim().Split('\n');

    private static string TimeOf(string line) => line.Split(',')[0];

    private static double[] FiguresOf(string line) =>
        [.. line.Split(',').Skip(1).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

    private static double[] LastFigures(CommandOutput output) => FiguresOf(LinesOf(output)[^1]);

    private static CommandOutput RunRtOnFile(string path, string[] options) =>
        RunCommand(["rt", path, "--serial-interval", IntervalOption, .. options]);

    private CommandOutput RunRt(IEnumerable<string> rows, params string[] options) =>
        RunRtOnFile(box.Write("a.csv", "day,New\n" + string.Join('\n', rows)), options);
}
