namespace Wabah.Tests.Sweeps;

/// <summary>Runs the text of a study by chance, as a user of the library would.</summary>
internal static class StochasticSetup
{
    public static StochasticResult RunByChance(
        string text,
        StochasticAlgorithm method,
        int runCount,
        string outcomes,
        double? step = null
    )
    {
        var options = new StochasticOptions
        {
            Runs = new StochasticRuns
            {
                Method = method,
                Count = runCount,
                Step = step,
            },
            Outcomes = outcomes.Split(", "),
            StandardOutcomes = false,
        };
        return Study.Parse(text).SimulateStochastic(options, null, TestContext.Current.CancellationToken);
    }

    public static Spread SpreadOf(this StochasticResult result, string outcome) => result.Scenarios[0].Spreads[outcome];

    /// <summary>All the sentences of the findings, with plain spaces.</summary>
    public static string FindingsText(this StochasticResult result) =>
        string.Join(" ", result.Findings(Language.English)).Replace('\u00A0', ' ');

    /// <summary>Asserts that an outcome's mean is within four standard errors of the expected one.</summary>
    public static void AssertMean(double expected, StochasticResult result, string outcome)
    {
        var spread = result.SpreadOf(outcome);
        Assert.Equal(expected, spread.Mean, 4 * spread.Sd / Math.Sqrt(result.Runs));
    }

    /// <summary>Asserts that an outcome has one value in every run.</summary>
    public static void AssertAlways(double expected, StochasticResult result, string outcome)
    {
        Assert.Equal(expected, result.SpreadOf(outcome).Mean, 1e-9);
        Assert.Equal(0, result.SpreadOf(outcome).Sd, 1e-9);
    }
}
