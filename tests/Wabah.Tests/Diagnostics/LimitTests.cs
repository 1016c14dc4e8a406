using Wabah.Diagnostics;

namespace Wabah.Tests.Diagnostics;

/// <summary>
/// A study up to a limit runs, and one past it is refused with E003 rather than a crash or a long wait.
/// </summary>
public sealed class LimitTests
{
    [Theory]
    [InlineData("(", ")", 100_000)]
    [InlineData("(", ")", Limits.Nesting + 1)]
    [InlineData("(", "", 20_000)]
    [InlineData("exp(", ")", 10_000)]
    [InlineData("2^", "", 20_000)]
    [InlineData("not ", "", 20_000)]
    public void Deep_nesting_is_refused(string open, string close, int depth) =>
        AssertPastLimit($"x' = {Repeat(open, depth)}1{Repeat(close, depth)}");

    [Fact]
    public void Nesting_up_to_the_limit_runs()
    {
        var rate = Repeat("1 + 1*(", Limits.Nesting) + "1" + Repeat(")", Limits.Nesting);
        AssertNear(Limits.Nesting + 1, Run($"x' = {rate}").Outcome("x(1)"));
    }

    [Theory]
    [InlineData("+ 1", 20_001)]
    [InlineData("* 1", 1)]
    [InlineData("and 1 ", 1)]
    public void A_long_flat_expression_runs(string link, double value) =>
        AssertNear(value, Run($"x' = 1 {Repeat(link, 20_000)}").Outcome("x(1)"));

    [Fact]
    public void A_long_chain_of_definitions_runs()
    {
        var definitions = Lines(15_000, i => $"a{i} = a{i + 1}") + "a15000 = x";
        var run = Run("x' = -a0\nx(0) = 1\ntime 0 to 1\n" + definitions);
        AssertNear(Math.Exp(-1), run.Outcome("x(1)"));
    }

    [Fact]
    public void Definitions_that_double_at_each_level_are_never_written_out()
    {
        var definitions = Lines(200, i => $"a{i} = (a{i + 1} + a{i + 1})/2") + "a200 = x";
        var run = Run("x' = -a0\ny' = a1\nx(0) = 1\ntime 0 to 1\n" + definitions);
        AssertNear(Math.Exp(-1), run.Outcome("x(1)"));
    }

    [Theory]
    [InlineData("x' = 1\ntime 0 to 1e9\nsolver euler step 1", "steps")]
    [InlineData("x' = cos(1e4*t)\ntime 0 to 1e5", "steps")]
    [InlineData("x' = floor(t)\ntime 0 to 1e6", "stops")]
    public void A_run_past_a_limit_is_refused(string text, string unit) =>
        Assert.Contains($"{unit}, which is the limit", Assert.Single(Errors(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Too_many_rows_are_refused_but_spoil_no_outcome()
    {
        var run = Run("x' = 1\ntime 0 to 1e12");
        AssertNear(1e12, run.Outcome("final(x)"));
        Assert.Equal("E003", Assert.Throws<StudyException>(() => run.Time).Diagnostics[0].Code);
    }

    [Fact]
    public void Too_many_compartments_are_refused() =>
        AssertPastLimit(Lines(Limits.Compartments, i => $"x{i} -> x{i + 1} : 1"));

    [Fact]
    public void Too_many_scenarios_are_refused() =>
        AssertPastLimit(Sir + Lines(Limits.Scenarios + 1, i => $"scenario \"{i}\""));

    [Fact]
    public void The_list_of_errors_stops_at_its_limit_and_says_so() =>
        Assert.Equal(Limits.Diagnostics + 1, Errors(Lines(5000, _ => "$")).Count);

    [Fact]
    public void Too_large_a_file_is_refused()
    {
        using var sandbox = new Sandbox();
        var path = sandbox.Write("big.wabah", Sir + new string('#', Limits.StudyBytes));
        Assert.Equal("E003", Assert.Throws<StudyException>(() => Study.Load(path)).Diagnostics[0].Code);
    }

    private static void AssertPastLimit(string text) => Assert.Equal("E003", Assert.Single(Errors(text)).Code);

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));
}
