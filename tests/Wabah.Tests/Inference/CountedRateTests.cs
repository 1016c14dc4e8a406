using Wabah.Inference;

namespace Wabah.Tests.Inference;

/// <summary>Rates that are counted as events over person-time, checked against sums done by hand.</summary>
public sealed class CountedRateTests : IDisposable
{
    private const string SirWithDeaths = """
        S -> I : beta*S*I/N
        I -> R : I/D
        I -> : m*I
        N = 1000
        S(0) = 990
        I(0) = 10
        time 0 to 4
        fit beta in 0 to 5
        fit D in 1 to 99
        fit m in 0 to 1
        observe I = "Active"
        observe R = "Well"

        """;

    private const string ObserveDeaths = "observe total(I ->) = \"Dead\"";

    private const string Rows = """
        t,Active,Well,Dead,New
        0,10,0,0,
        1,14,1,0,5
        2,20,3,1,9
        4,30,9,2,17
        """;

    private readonly Sandbox box = new();

    [Theory]
    [InlineData(ObserveDeaths)]
    [InlineData("observe S = 1000 - \"Active\" - \"Well\" - \"Dead\"")]
    public void Rates_are_events_over_person_time(string thirdObservation)
    {
        var fit = CountRates(SirWithDeaths + thirdObservation);

        // By the trapezoid rule, I adds up to 12 + 17 + 50 = 79 person-days. S falls through 990, 985, 976 and 959.
        var contacts = (((990 * 10) + (985 * 14)) / 2.0) + (((985 * 14) + (976 * 20)) / 2.0) + (976 * 20) + (959 * 30);
        AssertNear(31 / (contacts / 1000), fit.Values[0]);
        AssertNear(79.0 / 9, fit.Values[1]);
        AssertNear(2.0 / 79, fit.Values[2]);

        // These are the exact limits for a Poisson count of 2.
        var deathRate = fit.Estimates[2];
        AssertRoundsTo("0.2422", 79 * deathRate.Lower);
        AssertRoundsTo("7.2247", 79 * deathRate.Upper);
    }

    [Fact]
    public void Each_period_is_counted_apart()
    {
        var study = SirWithDeaths.Replace("fit m in 0 to 1", "fit m in 0 to 1 changing at 2") + ObserveDeaths;

        var deathRates = CountRates(study).CountedRates.Skip(2);

        Assert.Equal([(1, 29), (1, 50)], deathRates.Select(rate => (rate.Events, rate.PersonTime)));
    }

    [Theory]
    [InlineData("", "do not tell how many moved along S -> I")]
    [InlineData("observe S*I = \"Dead\"", "not a plain sum")]
    [InlineData(ObserveDeaths + "\nfit I(0) in 1 to 20", "I(0) is not the one fitted factor")]
    public void What_cannot_be_counted_is_refused(string extraLines, string words)
    {
        var error = Assert.Throws<StudyException>(() => CountRates(SirWithDeaths + extraLines));

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    public void Dispose() => box.Dispose();

    private Fit CountRates(string study) => box.Load(study, Rows).FitBy(FitMethod.Rates);
}
