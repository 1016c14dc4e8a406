using Wabah.Outcomes;

namespace Wabah.Tests.Data;

/// <summary>Checks how the rows of a study's data file are lined up with a run, and how the two are compared.</summary>
public sealed class ObservedDataTests : IDisposable
{
    /// <summary>A model whose solution is the straight line x = 10 + 2t.</summary>
    private const string LinearModel = "-> x : 2\nx(0) = 10\n";

    private const string JanuaryStudy = LinearModel + "time 2021-01-01 to 2021-01-31\n";

    private readonly Sandbox sandbox = new();

    [Fact]
    public void Errors_match_a_calculation_by_hand()
    {
        // The model is 10, 12, 14, 16, 18. MAPE leaves out the zero, and every measure leaves out the blank.
        var comparison = Compare(
            LinearModel + "time 0 to 4\nobserve x = \"n\"",
            "time,n\n-1,5\n0,8\n1,\n2,0\n3,20\n4,18\n9,1"
        );
        Assert.Equal(3, comparison.MapeRowCount);
        Assert.Equal(1, comparison.ZeroCount);
        Assert.Equal(1, comparison.MissingCount);
        Assert.Equal(2, comparison.OutsideCount);
        AssertNear((25 + 20 + 0) / 3.0, comparison.Mape);
        AssertNear((2 + 14 + 4 + 0) / 4.0, comparison.Mae);
        AssertNear(Math.Sqrt(216 / 4.0), comparison.Rmse);
        AssertNear(1 - (216 / 259.0), comparison.RSquared);
        Assert.Equal("good", comparison.MapeRating?.English);
    }

    [Theory]
    [InlineData(109.9, "very good")]
    [InlineData(110, "good")]
    [InlineData(120, "fair")]
    [InlineData(150, "fair")]
    [InlineData(150.1, "poor")]
    public void The_ratings_of_MAPE_have_the_published_edges(double modelled, string rating)
    {
        var study = FormattableString.Invariant($"x' = 0\nx(0) = {modelled}\ntime 0 to 1\nobserve x = \"n\"");
        var comparison = Compare(study, "t,n\n0,100");
        Assert.Equal(rating, comparison.MapeRating?.English);
    }

    [Theory]
    [InlineData("date,n\n2021-01-01,10\n2021-01-03,7\n")]
    [InlineData("\uFEFFn;Tanggal\r\n7;2021-01-03\r\n\r\n10;2021-01-01\r\n;\r\n")]
    [InlineData("note\t N \twhen\n\"a\tb\"\t 10 \t2021-01-01T00:00:00\nc\t\"7\"\t2021-01-03 17:00")]
    [InlineData("day,n,\n0,1e1,\n2,7.0,")]
    public void The_same_rows_are_read_from_any_plain_layout(string csv)
    {
        var comparison = Compare(JanuaryStudy + "observe x = \"n\"", csv);
        Assert.Equal([(0, 10), (2, 7)], comparison.Rows.Select(row => (row.Time, row.Observed)));
    }

    [Fact]
    public void Where_picks_one_series_and_a_column_gives_its_value_at_the_start()
    {
        const string csv = "date,place,a,b\n2020-12-31,Bali,1,1\n2021-01-01,Riau,2,2\n2021-01-01,Bali,30,4";
        var study = sandbox.Load(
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
        var rows = dates.Split(' ').Select(date => date + ",1\n");
        var comparison = Compare(JanuaryStudy + "observe new(x) = \"n\"", "date,n\n" + string.Concat(rows));
        Assert.Equal(expected, comparison.Rows.Select(row => Math.Round(row.Modelled, 9)));
    }

    [Fact]
    public void Monthly_rows_cover_their_own_months()
    {
        var comparison = Compare(
            LinearModel + "time 2020-12-31 to 2021-12-31\nobserve new(x) = \"n\"",
            "month,n\n2021-01,1\n2021-02,1\n2021-03,1\n2021-05,1"
        );
        Assert.Equal([62, 56, 62, 62], comparison.Rows.Select(row => Math.Round(row.Modelled, 9)));
    }

    [Fact]
    public void A_difference_of_totals_covers_the_time_since_the_last_total()
    {
        var comparison = Compare(
            JanuaryStudy + "observe new(x) = diff(\"n\")",
            "date,n\n2021-01-01,10\n2021-01-02,13\n2021-01-03,\n2021-01-04,20\n2021-01-07,21"
        );
        var observedRows = comparison.Rows.Where(row => !double.IsNaN(row.Observed));
        Assert.Equal([(3, 2), (7, 4), (1, 6)], observedRows.Select(row => (row.Observed, Math.Round(row.Modelled, 9))));
    }

    [Theory]
    [InlineData("n;d\n1.020;1/2\n1.040;2/2", "year 2021 dates \"month-first\" decimal \"comma\"", 1, 1020)]
    [InlineData("a,b,n\n2021-01-05,2021-01-20,7", "time \"b\"", 19, 7)]
    public void The_data_line_settles_what_the_file_leaves_open(string csv, string options, double time, double value)
    {
        var row = sandbox.Load(JanuaryStudy + "observe x = \"n\"", csv, options).Observations[0].Rows[0];
        Assert.Equal(time, row.Time);
        Assert.Equal(value, row.Value);
    }

    [Fact]
    public void The_remedy_for_ambiguous_dates_is_written_as_a_data_line_would_have_it()
    {
        const string csv = "date,n\n1/2/2021,1\n2/2/2021,1";
        var error = Assert.Throws<StudyException>(() => sandbox.Load(JanuaryStudy + "observe x = \"n\"", csv));
        var help = error.Diagnostics[0].Help;
        Assert.Contains("end the data line with  dates \"day-first\"", help, StringComparison.Ordinal);
    }

    [Fact]
    public void A_column_with_no_value_at_the_start_is_refused()
    {
        const string study = "x' = 0\nx(0) = \"n\"\ntime 0 to 5";
        var error = Assert.Throws<StudyException>(() => sandbox.Load(study, "t,n\n1,1"));
        Assert.Equal("E304", Assert.Single(error.Diagnostics).Code);
    }

    public void Dispose() => sandbox.Dispose();

    private DataComparison Compare(string study, string csv) =>
        sandbox.Load(study, csv).Simulate().Scenarios[0].Comparisons[0];
}
