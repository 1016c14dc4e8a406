using Wabah.Inference;
using static System.FormattableString;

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

    /// <summary>The rows are those of an SIR with β = 0.4 and γ = 0.2, up to before its peak or past it.</summary>
    [Theory]
    [InlineData(7, 28)]
    [InlineData(7, 49)]
    [InlineData(14, 56)]
    public void Rows_that_are_far_apart_still_give_the_true_rates(int step, int end)
    {
        var fit = CountCoarseRows(step, end);

        AssertNear(0.4, fit.Parameters["beta"].Estimate, 1e-3);
        AssertNear(5, fit.Parameters["D"].Estimate, 1e-3);
        Assert.Contains("follows the model's curve", Assert.Single(fit.Cautions), StringComparison.Ordinal);
    }

    [Fact]
    public void Rows_that_are_too_far_apart_are_said_to_be_so()
    {
        var fit = CountCoarseRows(step: 28, end: 28);

        Assert.Contains(fit.Diagnostics, warning => warning.Code == "W510");
        Assert.Contains("may lie outside", Assert.Single(fit.Cautions), StringComparison.Ordinal);
    }

    public void Dispose() => box.Dispose();

    private FitResult CountCoarseRows(int step, int end)
    {
        const string fitLines = "observe I = \"I\"\nobserve R = \"R\"\nfit beta in 0.01 to 2\nfit D in 1 to 50";
        var model = $"S -> I : beta*S*I/1e5\nI -> R : I/D\nS(0) = 99980\nI(0) = 20\ntime 0 to {end} every {step}\n";
        var run = Run(model + "beta = 0.4\nD = 5");
        var rows = run.Series("I")
            .Zip(run.Series("R"))
            .Select((row, k) => Invariant($"{k * step},{row.First:F0},{row.Second:F0}"));
        var study = box.Load(model + fitLines, "t,I,R\n" + string.Join('\n', rows));
        return study.Estimate(new FitOptions { Method = FitMethod.Rates });
    }

    private Fit CountRates(string study) => box.Load(study, Rows).FitBy(FitMethod.Rates);
}
