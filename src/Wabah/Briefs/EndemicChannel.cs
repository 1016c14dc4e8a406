using Wabah.Forecasting;
using Wabah.Numerics;
using static Wabah.Forecasting.ForecastCalendar;

namespace Wabah.Briefs;

/// <summary>
/// The endemic channel: each period of the last twelve months, set against the same period of the earlier years. The
/// usual range runs from their lower quartile to their upper one. With too few years for quartiles, it runs from the
/// lowest to the highest.
/// </summary>
/// <param name="Periods">The periods of the last twelve months that can be compared, in order.</param>
internal sealed record EndemicChannel(IReadOnlyList<ChannelPeriod> Periods)
{
    /// <summary>Older years say little of today, since populations and surveillance change.</summary>
    private const int MaxEarlierYears = 7;

    private const int MinEarlierYears = 2;
    private const int MinYearsForQuartiles = 5;

    public ChannelPeriod Latest => Periods[^1];

    /// <summary>The fewest earlier years that any period is compared with.</summary>
    public int FewestYears => Periods.Min(period => period.YearCount);

    public int MostYears => Periods.Max(period => period.YearCount);

    public bool UsesQuartiles { get; private init; }

    public int CountAbove => Periods.Count(period => period.Value > period.High);

    /// <summary>Null unless the series has three years, and its latest period can be compared.</summary>
    public static EndemicChannel? Find(CaseHistory history, ForecastCalendar calendar)
    {
        if (calendar.PeriodsPerYear is not { } periodsPerYear || Math.Round(periodsPerYear) < 1)
        {
            return null;
        }

        // The years have 52.18 weeks, so the same week is not a fixed number of weeks back.
        int TickYearsBefore(int tick, int years) => tick - (TicksPerPeriod * (int)Math.Round(years * periodsPerYear));
        List<double> EarlierValues(int tick) =>
            [
                .. Enumerable
                    .Range(1, MaxEarlierYears)
                    .Select(years => history.ValueAt(TickYearsBefore(tick, years)))
                    .Where(double.IsFinite),
            ];

        var periodCount = (int)Math.Round(periodsPerYear);
        var lastTick = history.LastCompleteTick;
        var ticks = Enumerable.Range(1 - periodCount, periodCount).Select(back => lastTick + (TicksPerPeriod * back));
        var compared = ticks
            .Where(tick => double.IsFinite(history.ValueAt(tick)) && EarlierValues(tick).Count >= MinEarlierYears)
            .ToList();

        // A few periods may lack their rows.
        const double minShareCompared = 0.9;
        if (compared.Count < minShareCompared * periodCount || compared[^1] != lastTick)
        {
            return null;
        }

        var usesQuartiles = compared.Average(tick => EarlierValues(tick).Count) > MinYearsForQuartiles - 0.5;
        var periods = compared.ConvertAll(tick =>
            Compare(tick, history.ValueAt(tick), EarlierValues(tick), usesQuartiles)
        );
        return new EndemicChannel(periods) { UsesQuartiles = usesQuartiles };
    }

    private static ChannelPeriod Compare(int tick, double value, List<double> earlier, bool usesQuartiles)
    {
        var sorted = new SortedSample(earlier);
        var tail = usesQuartiles ? 0.25 : 0;
        return new ChannelPeriod(tick, value, earlier.Count)
        {
            Low = sorted.Quantile(tail, QuantileRule.Linear),
            Median = sorted.Quantile(0.5, QuantileRule.Linear),
            High = sorted.Quantile(1 - tail, QuantileRule.Linear),
            Highest = earlier.Max(),
        };
    }
}

/// <summary>One period's count, and what is usual at that time of year.</summary>
/// <param name="EndTick">The tick at which it ends.</param>
/// <param name="Value">Its count.</param>
/// <param name="YearCount">The number of earlier years that it is compared with.</param>
internal sealed record ChannelPeriod(int EndTick, double Value, int YearCount)
{
    public required double Low { get; init; }

    public required double Median { get; init; }

    public required double High { get; init; }

    /// <summary>The highest count of those years.</summary>
    public required double Highest { get; init; }

    /// <summary>
    /// Whether it is outside the range by less than a Poisson count strays from its mean. The range of a few years may
    /// be much narrower than that.
    /// </summary>
    public bool IsOutsideByChance
    {
        get
        {
            var nearest = Math.Clamp(Value, Low, High);
            return Value != nearest && Math.Abs(Value - nearest) <= Estimate.Z95 * Math.Sqrt(Math.Max(1, nearest));
        }
    }
}
