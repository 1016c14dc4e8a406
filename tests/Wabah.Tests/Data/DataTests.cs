using Wabah.Data;
using Wabah.Results;

namespace Wabah.Tests.Data;

public sealed class DataTests : IDisposable
{
    private const string Line = "-> x : 2\nx(0) = 10\n";
    private const string Dated = Line + "time 2021-01-01 to 2021-01-31\n";

    private readonly Sandbox box = new();

    [Fact]
    public void Errors_match_a_calculation_by_hand()
    {
        // The model is 10, 12, 14, 16, 18. The zero counts for all but MAPE, and the blank for nothing.
        var fit = Compare(Line + "time 0 to 4\nobserve x = \"n\"", "time,n\n-1,5\n0,8\n1,\n2,0\n3,20\n4,18\n9,1");
        Assert.Equal((3, 1, 1, 2), (fit.Used, fit.Zeros, fit.Missing, fit.Outside));
        Near((25 + 20 + 0) / 3.0, fit.Mape);
        Near((2 + 14 + 4 + 0) / 4.0, fit.Mae);
        Near(Math.Sqrt(216 / 4.0), fit.Rmse);
        Near(1 - (216 / 259.0), fit.RSquared);
        Assert.Equal("good", fit.Band?.English);
    }

    [Theory]
    [InlineData(109.9, "very good")]
    [InlineData(110, "good")]
    [InlineData(120, "fair")]
    [InlineData(150, "fair")]
    [InlineData(150.1, "poor")]
    public void The_bands_have_the_published_edges(double model, string band) =>
        Assert.Equal(
            band,
            Compare(
                FormattableString.Invariant($"x' = 0\nx(0) = {model}\ntime 0 to 1\nobserve x = \"n\""),
                "t,n\n0,100"
            ).Band?.English
        );

    [Theory]
    [InlineData("date,n\n2021-01-01,10\n2021-01-03,7\n")]
    [InlineData("\uFEFFn;Tanggal\r\n7;2021-01-03\r\n\r\n10;2021-01-01\r\n;\r\n")]
    [InlineData("note\t N \twhen\n\"a\tb\"\t 10 \t2021-01-01T00:00:00\nc\t\"7\"\t2021-01-03 17:00")]
    [InlineData("day,n,\n0,1e1,\n2,7.0,")]
    public void The_same_rows_are_read_from_any_plain_layout(string csv) =>
        Assert.Equal(
            [(0, 10), (2, 7)],
            Compare(Dated + "observe x = \"n\"", csv).Rows.Select(row => (row.Time, row.Observed))
        );

    [Fact]
    public void Where_picks_one_series_and_a_column_gives_its_value_at_the_start()
    {
        const string csv = "date,place,a,b\n2020-12-31,Bali,1,1\n2021-01-01,Riau,2,2\n2021-01-01,Bali,30,4";
        var study = box.Load(
            "x' = 0\nx(0) = \"a\" - \"b\"\ntime 2021-01-01 to 2021-01-05",
            csv,
            "where \"place\" = \"bali\""
        );
        Assert.Equal(26, study.Simulate().Scenarios[0].Outcome("x(0)"));
    }

    [Theory]
    [InlineData("2021-01-01 2021-01-02 2021-01-03 2021-01-05", new[] { 2.0, 2, 2 })]
    [InlineData("2021-01-08 2021-01-15 2021-01-29", new[] { 14.0, 14, 14 })]
    [InlineData("2021-01-04 2021-01-06 2021-01-09 2021-01-14", new[] { 6.0, 4, 6, 10 })]
    public void A_count_is_compared_over_the_period_that_its_row_covers(string dates, double[] expected)
    {
        var fit = Compare(
            Dated + "observe new(x) = \"n\"",
            "date,n\n" + string.Concat(dates.Split(' ').Select(date => date + ",1\n"))
        );
        Assert.Equal(expected, fit.Rows.Select(row => Math.Round(row.Modelled, 9)));
    }

    [Fact]
    public void Monthly_rows_cover_their_own_months() =>
        Assert.Equal(
            [31, 28, 31],
            Cadence.Periods(
                [.. Enumerable.Range(2, 3).Select(month => new DateOnly(2021, month, 1).DayNumber - 1.0)],
                true
            )
        );

    [Theory]
    [InlineData("date,m\n2021-01-01,1", "E302", "study.wabah:4")]
    [InlineData("date,n\n2021-01-01,1\n2021-01-02,many", "E303", "cases.csv:3")]
    [InlineData("date;n\n2021-01-01;0,62", "E303", "cases.csv:2")]
    [InlineData("date,n\n01/02/2021,1", "E303", "cases.csv:2")]
    [InlineData("date,n\n2021-01-01,1\nTotal,1", "E303", "cases.csv:3")]
    [InlineData("date,n\n2021-01-01,0,62", "E301", "cases.csv:2")]
    [InlineData("date,n\n2021-01-01,\"1\n2021-01-02,2", "E301", "cases.csv:2")]
    [InlineData("date,n\n2021-01-01,1\n2021-01-01,2", "E305", "cases.csv:3")]
    [InlineData("date,n\n", "E301", "study.wabah:5")]
    [InlineData("PK\u0003\u0004\0\0\0", "E002", "study.wabah:5")]
    public void What_cannot_be_read_for_certain_is_refused_with_its_place(string csv, string code, string place)
    {
        var error = Assert.Single(
            Assert.Throws<StudyException>(() => box.Load(Dated + "observe x = \"n\"", csv)).Diagnostics
        );
        Assert.Equal((code, place), (error.Code, $"{Path.GetFileName(error.File)}:{error.Line}"));
    }

    [Fact]
    public void A_column_with_no_value_at_the_start_is_refused() =>
        Assert.Equal(
            "E304",
            Assert
                .Single(
                    Assert
                        .Throws<StudyException>(() => box.Load("x' = 0\nx(0) = \"n\"\ntime 0 to 5", "t,n\n1,1"))
                        .Diagnostics
                )
                .Code
        );

    [Fact]
    public void A_point_that_may_mark_thousands_gets_a_warning() =>
        Assert.Equal(
            "W211",
            Assert
                .Single(box.Load(Dated + "observe x = \"n\"", "date;n\n2021-01-01;990\n2021-01-02;1.020").Diagnostics)
                .Code
        );

    public void Dispose() => box.Dispose();

    private DataComparison Compare(string study, string csv) =>
        box.Load(study, csv).Simulate().Scenarios[0].Comparisons[0];
}
