using Wabah.Numerics;

namespace Wabah.Tests.Outcomes;

/// <summary>
/// Whether a scenario averts infections or only postpones them, against final sizes and longer studies.
/// </summary>
public sealed class PostponementTests
{
    private const double Population = 1e6;

    private const string Epidemic = """
        S -> I : beta*S*I/N
        I -> R : 0.2*I
        beta = 0.5
        N = 1e6
        S(0) = N - 10
        I(0) = 10

        """;

    private const string Lockdown = "\nscenario \"Lockdown\"\n  beta = 0.1 from 20 until 110";

    [Fact]
    public void A_lockdown_that_ends_just_before_the_span_only_postpones()
    {
        var simulation = Study.Parse(Epidemic + "time 0 to 120" + Lockdown).Simulate();
        var summary = simulation.Summary[1];
        var longer = summary.LongerRun!;

        // SciPy's DOP853 averts 882,052 infections by t = 120, and 2,356 in the end.
        AssertRoundsTo("882052", summary.CasesAverted!.Value);
        AssertRoundsTo("2356", longer.CasesAverted);
        AssertRoundsTo("227159", longer.Peak);
        Assert.True(longer.Postpones);

        var finding = simulation.Findings(Language.English)[^1];
        Assert.Contains("only postpones", finding, StringComparison.Ordinal);
        Assert.Contains("averts 2,356", finding, StringComparison.Ordinal);
        Assert.DoesNotContain("averts 882", finding, StringComparison.Ordinal);
        Assert.DoesNotContain("lowers the peak", finding, StringComparison.Ordinal);
        Assert.DoesNotContain("sooner", finding, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(120)]
    [InlineData(30)]
    public void A_lasting_measure_averts_the_difference_of_the_final_sizes(int end)
    {
        var text = Epidemic + $"time 0 to {end}\nscenario \"Distancing\"\n  beta = 0.25";
        var longer = Study.Parse(text).Simulate().Summary[1].LongerRun!;
        AssertNear(FinalSize(r0: 2.5) - FinalSize(r0: 1.25), longer.CasesAverted, 1e-4);
        Assert.False(longer.Postpones);
    }

    [Fact]
    public void A_measure_that_is_lifted_long_after_the_end_is_followed_past_that_time()
    {
        var text = Epidemic + "time 0 to 120" + Lockdown.Replace("110", "700");
        var longer = Study.Parse(text).Simulate().Summary[1].LongerRun!;
        Assert.True(longer.Postpones);
        Assert.True(longer.PeakTime > 700);
    }

    [Fact]
    public void With_waning_a_lockdown_postpones_though_the_totals_never_stop()
    {
        const string waning = Epidemic + "R -> S : R/180\n";
        var longer = Study.Parse(waning + "time 0 to 120" + Lockdown).Simulate().Summary[1].LongerRun!;
        var overThatSpan = Study.Parse(waning + $"time 0 to {(int)longer.Until}" + Lockdown).Simulate().Summary[1];
        Assert.True(longer.Postpones);
        AssertNear(overThatSpan.CasesAverted!.Value, longer.CasesAverted, 1e-5);
    }

    [Theory]
    [InlineData("")]
    [InlineData("R -> S : R/180\n")]
    public void A_measure_that_ends_the_spread_averts_with_no_caution(string waning)
    {
        var text = Epidemic + waning + "time 0 to 120\nscenario \"Stop\"\n  beta = 0.15";
        var finding = Study.Parse(text).Simulate().Findings(Language.English)[^1];
        Assert.Contains("averts", finding, StringComparison.Ordinal);
        Assert.DoesNotContain("run on", finding, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solver euler step 1")]
    [InlineData("solver rk4 step 0.02")]
    public void A_study_with_a_fixed_step_is_run_on_too(string solver)
    {
        var simulation = Study.Parse(Epidemic + solver + "\ntime 0 to 120" + Lockdown).Simulate();
        Assert.True(simulation.Summary[1].LongerRun!.Postpones);
    }

    [Fact]
    public void Added_infections_are_not_said_to_come_sooner_beside_a_figure_that_keeps_most_of_them()
    {
        const string Text = """
            S' = 5 - (0.6 - media*I/(200 + I))*S*I/N - 0.0001*S
            E' = (0.6 - media*I/(200 + I))*S*I/N - 0.2001*E
            I' = 0.2*E - 0.1251*I
            R' = 0.125*I - 0.0001*R
            N = S + E + I + R
            media = 0.35
            S(0) = 49950
            E(0) = 30
            I(0) = 20
            time 0 to 365 days
            scenario "No media"
              media = 0
            """;
        var finding = Study.Parse(Text).Simulate().Findings(Language.English)[^1];
        Assert.Contains("6,976 more infections", finding, StringComparison.Ordinal);
        Assert.Contains("narrows for a time, and then grows", finding, StringComparison.Ordinal);
        Assert.DoesNotContain("only come sooner", finding, StringComparison.Ordinal);
    }

    [Fact]
    public void More_first_cases_only_bring_the_infections_forward()
    {
        var text = Epidemic + "time 0 to 30\nscenario \"Seeded\"\n  I(0) = 1000\n  S(0) = N - 1000";
        var finding = Study.Parse(text).Simulate().Findings(Language.English)[^1];
        Assert.Contains("Most of those infections only come sooner", finding, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("X' = X^2/200\nX(0) = 1")]
    [InlineData("X' = if(t > 130, 1e4*Y, 0)\nY' = if(t > 130, -1e4*X, 0)\nX(0) = 1")]
    public void A_longer_run_that_blows_up_or_crawls_does_not_fail_the_study(string trouble)
    {
        var simulation = Study.Parse(Epidemic + trouble + "\ninfected I\ntime 0 to 120" + Lockdown).Simulate();
        Assert.Null(simulation.Summary[1].LongerRun);
        Assert.DoesNotContain("averts", simulation.Findings(Language.English)[^1], StringComparison.Ordinal);
    }

    /// <summary>The new infections of the closed SIR, from the root of S = S(0) exp(−R0 (N − S)/N).</summary>
    private static double FinalSize(double r0)
    {
        const double susceptible = Population - 10;
        bool IsAboveRoot(double left) => left > susceptible * Math.Exp(-r0 * (Population - left) / Population);
        return susceptible - RootFinding.Bisect(0, Population / r0, IsAboveRoot);
    }
}
