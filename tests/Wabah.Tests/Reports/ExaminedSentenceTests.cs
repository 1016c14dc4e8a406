using Wabah.Algebra;
using static Wabah.Tests.Reports.ReportSetup;

namespace Wabah.Tests.Reports;

/// <summary>The reasons and the asides of a thesis chapter are as true as its results.</summary>
public sealed class ExaminedSentenceTests
{
    private const string Values = "mu = 0.01\nbeta = 0.5\ngamma = 0.1\nS(0) = 990\nI(0) = 10\ntime 0 to 100\n";

    private static string Sir(string births, string incidence = "beta*S*I/N", string deaths = "mu") =>
        $"""
            dS/dt = {births} - {incidence} - mu*S
            dI/dt = {incidence} - (gamma + {deaths})*I
            dR/dt = gamma*I - mu*R
            N = S + I + R
            {Values}
            """;

    [Theory]
    [InlineData("", true)]
    [InlineData("beta = 0.2 from 30", true)]
    [InlineData("d = 0.05 from 30", false)]
    [InlineData("at 30: I = I + 50", false)]
    public void A_total_is_called_constant_only_if_the_run_keeps_it(string change, bool isKept)
    {
        var words = WordsOf(Sir("mu*N", deaths: "mu + d") + $"d = 0\n{change}\n");
        Assert.Equal(isKept, words.Contains("so that total is a constant", StringComparison.Ordinal));
        Assert.Equal(!isKept, words.Contains("holds that total at its first value", StringComparison.Ordinal));
    }

    [Fact]
    public void A_death_rate_that_must_equal_the_birth_rate_has_no_threshold_and_no_warning()
    {
        var words = WordsOf(Sir("b*N") + "b = 0.01\n");
        Assert.DoesNotContain("W220", words, StringComparison.Ordinal);
        Assert.Contains("only at the present value of μ,", words, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("S -> I : beta*(1 + 0.3*cos(2*pi*t/365))*S*I\nI -> S : gamma*I\nS(0) = 0.9\nI(0) = 0.1\n")]
    [InlineData(
        "index a, b in 1 to 2\nS[a] -> I[a] : beta*S[a]*sum(b, I[b])\nI[a] -> S[a] : gamma*I[a]\n"
            + "S[a](0) = 0.4\nI[a](0) = 0.1\n"
    )]
    public void A_stated_R0_is_not_met_with_a_formula_that_is_missing(string model)
    {
        var words = WordsOf(model + "R0 = 2\nbeta = 2*R0*gamma\ngamma = 0.1\ntime 0 to 730\n");
        Assert.Contains("the report shows how the model's own R0 is found", words, StringComparison.Ordinal);
        Assert.DoesNotContain("R0 = …", words, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("beta*S*I/N", "it is enough that no compartment is negative")]
    [InlineData("beta*S*I/1000", "No remainder is negative in Ω, where")]
    public void A_remainder_s_sign_is_put_down_to_the_region_s_bound_only_if_it_needs_that(
        string incidence,
        string reason
    ) => Assert.Contains(reason, WordsOf(Sir("10", incidence, "mu + d") + "d = 0.02\n"), StringComparison.Ordinal);

    [Fact]
    public void The_endemic_equation_keeps_no_factor_on_both_sides()
    {
        // βI* = μ(R0 − 1), from S* = (γ + μ)/β.
        var study = Study.Parse(Sir("A", "beta*S*I") + "A = 10\n");
        var state = ComputeResults(study).Analysis.EndemicProofs!.Interior!;
        Assert.Equal("beta", state.LinearLeft!.ToString());
        Assert.Equal("mu*(R0 - 1)", state.LinearRight!.ToString());
    }

    [Fact]
    public void A_fraction_loses_only_the_factors_that_stand_above_and_below()
    {
        var a = new Symbol("a");
        var b = new Symbol("b");
        var c = new Symbol("c");
        Assert.Equal("a/c", CommonFactors.Cancel(Build.Power(a, 2) * (a + b) / (a * c * (a + b))).ToString());
        Assert.Equal("(a + b)/(a*c)", CommonFactors.Cancel((a + b) / (a * c)).ToString());
    }

    [Fact]
    public void A_state_with_nobody_in_it_is_not_described_by_its_other_compartments()
    {
        var words = WordsOf(Sir("0.1*S*(1 - N/1000)", "beta*S*I/1000") + "dV/dt = 0.01*S - mu*V\n");
        Assert.Contains("Every compartment is empty", words, StringComparison.Ordinal);
    }

    /// <summary>The analysis and its warnings, on one line.</summary>
    private static string WordsOf(string text)
    {
        using var files = new Sandbox();
        var output = Sandbox.RunCommand("analyze", files.Write("study.wabah", text));
        return (output.Error + output.Out).ReplaceLineEndings(" ");
    }
}
