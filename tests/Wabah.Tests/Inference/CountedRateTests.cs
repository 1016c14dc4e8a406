using Wabah.Inference;

namespace Wabah.Tests.Inference;

public sealed class CountedRateTests : IDisposable
{
    private const string Model =
        "S -> I : beta*S*I/N\nI -> R : I/D\nI -> : m*I\nN = 1000\nS(0) = 990\nI(0) = 10\ntime 0 to 4\n"
        + "fit beta in 0 to 5\nfit D in 1 to 99\nfit m in 0 to 1\nobserve I = \"Active\"\nobserve R = \"Well\"\n";
    private const string Rows = "t,Active,Well,Dead,New\n0,10,0,0,\n1,14,1,0,5\n2,20,3,1,9\n4,30,9,2,17";

    private readonly Sandbox box = new();

    [Theory]
    [InlineData("observe total(I ->) = \"Dead\"")]
    [InlineData("observe S = 1000 - \"Active\" - \"Well\" - \"Dead\"")]
    public void Rates_are_events_over_person_time(string third)
    {
        // By hand: I adds up to 12 + 17 + 50 person-days, and S falls 990, 985, 976, 959.
        var fit = box.Load(Model + third, Rows).By(FitMethod.Rates);
        var contacts = (((990 * 10) + (985 * 14)) / 2.0) + (((985 * 14) + (976 * 20)) / 2.0) + (976 * 20) + (959 * 30);
        AssertNear(31 / (contacts / 1000), fit.Values[0]);
        AssertNear(79.0 / 9, fit.Values[1]);
        AssertNear(2.0 / 79, fit.Values[2]);

        // The exact limits for a count of 2.
        AssertRoundsTo("0.2422", 79 * fit.Estimates[2].Lower);
        AssertRoundsTo("7.2247", 79 * fit.Estimates[2].Upper);
    }

    [Fact]
    public void Each_period_is_counted_apart()
    {
        var fit = box.Load(Model.Replace("0 to 1\n", "0 to 1 changing at 2\n") + "observe total(I ->) = \"Dead\"", Rows)
            .By(FitMethod.Rates);
        Assert.Equal([(1, 29), (1, 50)], fit.CountedRates.Skip(2).Select(rate => (rate.Events, rate.PersonTime)));
    }

    [Theory]
    [InlineData("", "do not tell how many moved along S -> I")]
    [InlineData("observe S*I = \"Dead\"", "not a plain sum")]
    [InlineData("observe total(I ->) = \"Dead\"\nfit I(0) in 1 to 20", "I(0) is not the one fitted factor")]
    public void What_cannot_be_counted_is_refused(string more, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<StudyException>(() => box.Load(Model + more, Rows).By(FitMethod.Rates)).Message,
            StringComparison.Ordinal
        );

    public void Dispose() => box.Dispose();
}
