using static Wabah.StochasticAlgorithm;
using static Wabah.Tests.Sweeps.StochasticSetup;

namespace Wabah.Tests.Sweeps;

/// <summary>Who is counted in the final size of a stochastic run, and what the findings call it.</summary>
public sealed class FinalSizeTests
{
    private const string Sir = "S -> I : 0.4*S*I/N\nI -> R : 0.2*I\nN = 100\nS(0) = N\ntime 0 to 250 every 50\n";

    [Theory]
    [InlineData("at 20: I = I + 1", 1)]
    [InlineData("at 0: I = I + 1, S = S - 1", 1)]
    [InlineData("I(0) = 1\nat 20: I = I + 2\nat 90: I = I + 1", 4)]
    [InlineData("I(0) = 1\nwhen R >= 1: I = I + 3", 4)]
    [InlineData("-> I : if(t < 5, 0.2, 0)", 0)]
    public void The_final_size_counts_those_who_are_brought_in(string seeding, double smallest)
    {
        // Everyone who was ever infected is in I or R at the end.
        var result = RunByChance(Sir + seeding, Exact, 200, "final(I + R)");
        Assert.Equal(result.SpreadOf("final(I + R)"), result.Scenarios[0].FinalSize);
        Assert.Equal(smallest, result.Scenarios[0].RunsByFinalSize.Keys.Min());
        Assert.Contains("ever infected", result.FindingsText(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_large_outbreak_that_is_seeded_later_has_at_least_its_first_case()
    {
        var text = Sir.Replace("N = 100", "N = 1e6", StringComparison.Ordinal) + "at 20: I = I + 1";
        Assert.Equal(1, RunByChance(text, Automatic, 40, "final(R)").Scenarios[0].FinalSize!.Q025);
    }

    [Theory]
    [InlineData(Sir + "R -> S : 0.1*R\nI(0) = 5")]
    [InlineData(Sir + "at 100: S = S + R, R = 0, I = I + 5\nI(0) = 5")]
    [InlineData("I' = 0.4*(100 - I)*I/100 - 0.2*I\nI(0) = 5\ntime 0 to 250 every 50")]
    public void Infections_are_not_called_people_if_one_can_be_infected_twice(string text)
    {
        var findings = RunByChance(text, Exact, 20, "final(I)").FindingsText();
        Assert.Contains("The number of infections", findings, StringComparison.Ordinal);
        Assert.DoesNotContain("ever infected", findings, StringComparison.Ordinal);
    }
}
