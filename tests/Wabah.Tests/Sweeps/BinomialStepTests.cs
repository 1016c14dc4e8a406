using Wabah.Diagnostics;
using static Wabah.StochasticAlgorithm;
using static Wabah.Tests.Sweeps.StochasticSetup;

namespace Wabah.Tests.Sweeps;

/// <summary>The bias of binomial steps, against means that are known in closed form.</summary>
public sealed class BinomialStepTests
{
    private const string Growth = "-> I : 0.5*I\nI -> R : 0.1*I\nI(0) = 30000\ntime 0 to 10 every 5";

    [Fact]
    public void The_default_step_follows_early_growth()
    {
        var result = RunByChance(Growth, Binomial, 50, "I(10), I(7.3)");
        AssertNear(1_637_945, result.SpreadOf("I(10)").Mean, 0.01);
        AssertNear(30_000 * Math.Exp(0.4 * 7.3), result.SpreadOf("I(7.3)").Mean, 0.01);
        Assert.DoesNotContain("coarse", result.FindingsText(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-> X : 3*X", 1e6, 5, 15)]
    [InlineData("-> X : 0.002*X", 1e6, 5000, 10)]
    [InlineData("X -> : 2*X", 1e12, 6, -12)]
    [InlineData("-> X : 20.5*X\nX -> : 20*X", 1e8, 10, 5)]
    [InlineData("-> X : 0.2*t*X", 1e6, 10, 10)]
    public void The_default_step_is_within_one_percent(string flows, double start, double end, double logGrowth)
    {
        var text = FormattableString.Invariant($"{flows}\nX(0) = {start}\ntime 0 to {end}");
        var mean = RunByChance(text, Binomial, 20, "final(X)").SpreadOf("final(X)").Mean;
        AssertNear(start * Math.Exp(logGrowth), mean, 0.01);
    }

    [Fact]
    public void A_short_outbreak_in_a_long_time_span_is_followed()
    {
        const string text =
            "S -> I : 2*S*I/N\nI -> R : I\nN = 1e10\nS(0) = N - 1e6\nI(0) = 1e6\ntime 0 to 3650 every 10";
        AssertNear(
            Run(text).Outcome("I(10)")!.Value,
            RunByChance(text, Binomial, 5, "I(10)").SpreadOf("I(10)").Mean,
            0.01
        );
    }

    [Fact]
    public void The_default_step_suits_the_fastest_scenario()
    {
        const string text = "-> X : r*X\nr = 0.01\nX(0) = 1e6\ntime 0 to 10\nscenario \"fast\"\n  r = 1.5";
        var fast = RunByChance(text, Binomial, 10, "final(X)").Scenarios[1];
        AssertNear(1e6 * Math.Exp(15), fast.Spreads["final(X)"].Mean, 0.01);
    }

    [Fact]
    public void A_step_that_is_too_coarse_is_said_to_be_so()
    {
        // A step of 1 multiplies I by 1.4, so R gains (1.4¹⁰ − 1)/4 of I(0) in place of (e⁴ − 1)/4.
        var result = RunByChance(Growth, Binomial, 10, "I(10)", step: 1);
        AssertNear(((Math.Pow(1.4, 10) - 1) / (Math.Exp(4) - 1)) - 1, result.StepBias, 1e-6);
        Assert.Contains("R about 47.9 % too low at t = 10", result.FindingsText(), StringComparison.Ordinal);
        Assert.Contains(result.Diagnostics, warning => warning.Code == DiagnosticCode.CoarseStep);

        var fine = RunByChance(Growth, Binomial, 2, "I(10)", step: 0.005);
        Assert.DoesNotContain("coarse", fine.FindingsText(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null, 10)]
    [InlineData(1.0, 10)]
    [InlineData(null, 1000)]
    public void A_short_pulse_is_not_stepped_over(double? step, int end)
    {
        var text = $"""
            -> X : 3*t^2
            -> Y : if(mod(t,7) < 1, 5, 0)
            -> Z : 20*exp(-((t - 6)/0.05)^2)/(0.05*1.7724539)
            time 0 to {end} every 5
            """;
        var result = RunByChance(text, Binomial, 200, "X(10), Y(10), final(Z)", step);
        AssertMean(1000, result, "X(10)");
        AssertMean(10, result, "Y(10)");
        AssertMean(20, result, "final(Z)");
    }
}
