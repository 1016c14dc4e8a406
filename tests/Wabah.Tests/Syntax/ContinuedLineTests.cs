namespace Wabah.Tests.Syntax;

/// <summary>
/// Statements that go on to a line which has an equals sign or an arrow, and so looks like a new one.
/// </summary>
public sealed class ContinuedLineTests
{
    /// <summary>x grows at the rate r + s, which is 1 until a jump changes it.</summary>
    private const string Growth = "-> x : r + s\nr = 1\ns = 0\na = 1\nb = 2\ndata = 1\ntime 0 to 10\n";

    [Theory]
    [InlineData("when t > a +\n  b: r = 2", 17)]
    [InlineData("when t > a\n  + b: r = 2", 17)]
    [InlineData("when t > 3 and\n  x > 1: r = 2", 17)]
    [InlineData("when t > 3 and\n  data and x > 1: r = 2", 17)]
    [InlineData("when t > max(a,\n  b + 1): r = 2", 17)]
    [InlineData("when total(\n  -> x) > 3: r = 2", 17)]
    [InlineData("at a +\n  b:\n  r = 2,\n  s = 1", 24)]
    [InlineData("at 3: r = a +\n  b, s = 1", 31)]
    [InlineData("at 3: r = a\n  + b, s =\n  a*\n  a", 31)]
    [InlineData("at 3: r = max(a,\n  b), s = 1", 24)]
    public void A_jump_goes_on_after_an_operator(string jump, double finalValue) =>
        AssertNear(finalValue, Run(Growth + jump).Outcome("final(x)"));

    [Fact]
    public void A_claim_goes_on_after_an_operator() =>
        Assert.Single(Study.Parse(Growth + "claim final(x) +\n  b = 12").Claims);

    [Fact]
    public void A_list_of_infections_goes_on_after_a_comma()
    {
        var study = Study.Parse(Sir + "-> I : 0.25*I\ninfections S -> I,\n  -> I");
        AssertNear(3, study.Simulate().Scenarios[0].Outcome("R0"));
    }

    [Fact]
    public void An_observation_and_a_filter_go_on_after_an_operator()
    {
        using var files = new Sandbox();
        files.Write("a.csv", "day,place,sex,cases\n1,A,F,3\n2,A,F,4\n1,A,M,9\n2,A,M,9\n1,B,F,9\n");
        const string Lines = """
            data "a.csv" where "place" = "A" and
                "sex" = "F"
            observe x +
                b = "cases"
            """;
        var run = Study.Load(files.Write("a.wabah", Growth + Lines)).Simulate().Scenarios[0];
        Assert.Equal([3, 4], run.Comparisons[0].Rows.Select(row => row.Observed));
    }

    [Theory]
    [InlineData("when x > a +\nc = 2")]
    [InlineData("at 3: r = a +\nc = 2")]
    [InlineData("at 3: r = (a + b\nc = 2")]
    [InlineData("when x > a +\nat 3: r = 2\nc = 2")]
    [InlineData("claim final(x\nc = 2")]
    public void An_unfinished_line_does_not_swallow_the_next_statement(string lines) =>
        Assert.Single(Errors(Growth + "-> x : c\n" + lines));
}
