namespace Wabah.Forecasting;

/// <summary>
/// A steady rise or fall over the last several periods, which may be plain even where the latest change is within the
/// noise. It goes by Kendall's rank correlation of the periods' values with time.
/// </summary>
/// <param name="HasRisen">Whether it is a rise.</param>
/// <param name="PeriodCount">The periods over which it has held.</param>
internal sealed record LongerTrend(bool HasRisen, int PeriodCount)
{
    private const int MinPeriods = 6;
    private const int MinFurtherPeriods = 3;

    /// <summary>The last period must differ from the first by this factor, and have turned back by less.</summary>
    private const double MinFactor = 1.25;

    /// <summary>
    /// The stretches that are tried, the shortest first, since a slow change shows only in a long one. Values in random
    /// order have so high a correlation, of either sign, once in 70 times for the first and less often for the others.
    /// </summary>
    private static readonly (int Periods, double MinCorrelation)[] Stretches = [(8, 0.7), (12, 0.6), (18, 0.5)];

    /// <summary>The trend up to the last row that was settled by a tick; null if there is no steady one.</summary>
    public static LongerTrend? Find(SettledReports reports, int tick)
    {
        var fewestPeriods = MinPeriods;
        foreach (var (periods, minCorrelation) in Stretches)
        {
            if (Find(reports, tick, periods, minCorrelation) is { } trend && trend.PeriodCount >= fewestPeriods)
            {
                return trend;
            }

            // A series that is too short for the next stretch is not judged by its lower correlation.
            fewestPeriods = periods + MinFurtherPeriods;
        }

        return null;
    }

    private static LongerTrend? Find(SettledReports reports, int tick, int maxPeriods, double minCorrelation)
    {
        var values = reports
            .LastRates(tick, maxPeriods * ForecastCalendar.TicksPerPeriod)
            .Chunk(ForecastCalendar.TicksPerPeriod)
            .Select(ticks => ticks.Where(rate => !double.IsNaN(rate)).DefaultIfEmpty(double.NaN).Average())
            .SkipWhile(double.IsNaN)
            .ToList();
        if (values.Count < MinPeriods || values.Exists(double.IsNaN))
        {
            return null;
        }

        var risesLessFalls = 0;
        var pairCount = 0;
        for (var later = 1; later < values.Count; later++)
        {
            for (var earlier = 0; earlier < later; earlier++)
            {
                risesLessFalls += Math.Sign(values[later] - values[earlier]);
                pairCount++;
            }
        }

        var correlation = (double)risesLessFalls / pairCount;
        var last = values[^1];
        var hasRisen = correlation > minCorrelation && last > MinFactor * values[0] && MinFactor * last > values.Max();
        var hasFallen =
            correlation < -minCorrelation && MinFactor * last < values[0] && last <= MinFactor * values.Min();
        return hasRisen || hasFallen ? new LongerTrend(hasRisen, values.Count) : null;
    }
}
