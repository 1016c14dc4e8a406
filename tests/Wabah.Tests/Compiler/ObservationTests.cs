namespace Wabah.Tests.Compiler;

/// <summary>How an <c>observe</c> line is matched with the rows of its data.</summary>
public sealed class ObservationTests
{
    [Theory]
    [InlineData("I = \"a\"", true)]
    [InlineData("new(I) = \"a\"", true)]
    [InlineData("total(I) = \"b\"", true)]
    [InlineData("I = \"b\"", false)]
    [InlineData("I = \"a\" - \"b\"", false)]
    [InlineData("I = \"Active\"", false)]
    [InlineData("R = \"a\"", false)]
    [InlineData("I + R = \"a\"", false)]
    [InlineData("total(I) = \"a\"", false)]
    public void A_running_total_is_told_from_other_data(string comparison, bool warns)
    {
        // Column a never falls, and b rises and falls. Active never falls either, but its name says that it is no
        // total.
        const string data = """
            t,a,b,Active
            1,1,1,1
            2,3,4,2
            3,7,2,3
            4,7,5,4
            5,20,1,5
            6,31,0,6
            """;
        using var sandbox = new Sandbox();
        var study = sandbox.Load($"{Sir}observe {comparison}", data);
        Assert.Equal(warns ? ["W210"] : [], study.Diagnostics.Select(warning => warning.Code));
    }

    [Fact]
    public void Daily_rows_that_turn_weekly_are_compared_over_their_own_periods()
    {
        // The model gives 3 cases a day, and so does every row, however many days it covers.
        int[] days = [0, .. Enumerable.Range(1, 30), 35, 42, 49, 56, 63];
        var rows = days.Zip(days.Skip(1), (previousDay, day) => $"{day},{3 * (day - previousDay)}");
        var data = "t,New\n" + string.Join('\n', rows);
        using var sandbox = new Sandbox();
        var result = sandbox.Load("-> X : 3\ntime 0 to 70\nobserve new(X) = \"New\"", data).Simulate();
        Assert.Equal(0, result.Scenarios[0].Outcome("mape(X)")!.Value, 1e-9);
        Assert.Contains("less often after 30", Assert.Single(result.Diagnostics).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Numbered_weeks_are_not_taken_for_days()
    {
        using var sandbox = new Sandbox();
        var failure = Assert.Throws<StudyException>(() =>
            sandbox.Load("-> X : 3\ntime 2020-01-01 to 2020-03-01", "week,New\n1,2\n2,5\n3,4")
        );
        Assert.Equal("E208", failure.Diagnostics[0].Code);
    }
}
