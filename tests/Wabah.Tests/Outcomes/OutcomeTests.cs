namespace Wabah.Tests.Outcomes;

/// <summary>Outcomes and claims that are read off a run, against their closed forms.</summary>
public sealed class OutcomeTests
{
    /// <summary>B = 1000 t exp(−t), which peaks at t = 1.</summary>
    private const string Chain = """
        A -> B : A
        B -> C : B
        A(0) = 1000
        both = A + B
        time 0 to 30

        """;

    [Theory]
    [InlineData("peak(B)", 367.87944117144233)]
    [InlineData("peak_time(B)", 1)]
    [InlineData("peak_time(2*B + 0*t)", 1)]
    [InlineData("peak_time(C)", 30)]
    [InlineData("end_time(A)", 6.907755278982137)]
    [InlineData("end_time(A, 1e-4)", 16.11809565095832)]
    [InlineData("both(2)", 406.0058497098381)]
    [InlineData("total(B -> C)/A(0)", 0.9999999999970991)]
    [InlineData("peak(new(B))", 632.1205588285577)]
    public void An_outcome_matches_its_closed_form(string outcome, double value) =>
        AssertNear(value, Run(Chain).Outcome(outcome));

    [Theory]
    [InlineData("B(31)")]
    [InlineData("end_time(C)")]
    [InlineData("end_time(B, 500)")]
    [InlineData("final(B)/C(0)")]
    public void Where_a_run_cannot_tell_there_is_no_number(string outcome) => Assert.Null(Run(Chain).Outcome(outcome));

    [Fact]
    public void The_peak_is_the_highest_wave()
    {
        // Each wave is higher than the one before, and the third is the last in the time span.
        var run = Run("x' = cos(t)*(1 + floor(t/(2*pi)))\ntime 0 to 18");
        AssertNear((Math.PI / 2) + (4 * Math.PI), run.Outcome("peak_time(x)"));
    }

    [Theory]
    [InlineData("peak(B) = 368", true)]
    [InlineData("peak(B) = 367.9", true)]
    [InlineData("peak(B) = 368.0", false)]
    [InlineData("peak(B) = 367.87", false)]
    [InlineData("peak(B) = 3.7e2", true)]
    [InlineData("peak(B) = 370", false)]
    [InlineData("peak(B)/1000 = 36.8 %", true)]
    [InlineData("-peak(B) = -368", true)]
    [InlineData("end_time(A) = 2020-01-07", true)]
    [InlineData("end_time(A) = 2020-01-08", false)]
    [InlineData("end_time(C) = 5", null)]
    public void A_claim_is_checked_to_the_digits_written(string claim, bool? isReproduced)
    {
        var withDates = Chain.Replace("0 to 30", "2020-01-01 to 2020-01-31");
        var result = Study.Parse(withDates + "claim " + claim).Simulate();
        Assert.Equal(isReproduced, Assert.Single(result.ClaimChecks).IsReproduced);
    }

    [Fact]
    public void A_scenario_is_compared_with_the_baseline()
    {
        var result = Study.Parse(Sir.Replace("to 100", "to 400") + "scenario \"s\"\n  beta = 0.4").Simulate();
        var baseline = result.Scenarios[0];
        var scenario = result.Scenarios[1];
        double Increase(string outcome) => (scenario.Outcome(outcome) - baseline.Outcome(outcome))!.Value;

        var difference = result.Summaries[1].CompareWith(result.Summaries[0]);
        AssertNear(Increase("final(S)"), difference.InfectionsAverted);
        AssertNear(-Increase("peak(I)"), difference.PeakReduction);
        AssertNear(Increase("peak_time(I)"), difference.PeakDelay);
        Assert.True(difference is { InfectionsAverted: > 0, PeakReduction: > 0, PeakDelay: > 0, EndDelay: > 0 });
    }

    [Fact]
    public void Total_infected_counts_each_infection_once()
    {
        var seir = Sir.Replace("S -> I :", "E -> I : E\nS -> E :");
        var result = Study.Parse(seir).Simulate();
        var neverInfected = result.Scenarios[0].Outcome("final(S)")!.Value;
        AssertNear(999 - neverInfected, result.Summaries[0].TotalInfections);
    }
}
