namespace Wabah.Forecasting;

/// <summary>
/// Two forecasts that need no model, for a model's forecasts to be compared with. Each takes the past weekly counts,
/// with the oldest first and NaN for a week that is missing. Each gives null if they are too few.
/// </summary>
internal static class BaselineForecasts
{
    /// <summary>The share of the growth that is kept from one week to the next.</summary>
    private const double Damping = 0.7;

    private const int MinErrorCount = 2;

    /// <summary>
    /// Repeats the last week. Its spread is that of the past changes over as many weeks as it looks ahead.
    /// </summary>
    public static ForecastQuantiles? Flat(IReadOnlyList<double> weeks, int horizon)
    {
        var changes = weeks.Skip(horizon).Zip(weeks, (later, earlier) => later - earlier);
        return SpreadByErrors(weeks[^1], changes)?.Map(count => Math.Max(0, count));
    }

    /// <summary>
    /// Carries on the last week's growth in log(1 + count), fading. Its spread is that of its own past errors.
    /// </summary>
    public static ForecastQuantiles? DampedTrend(IReadOnlyList<double> weeks, int horizon)
    {
        var logs = weeks.Select(count => Math.Log(1 + count)).ToList();

        // The sum of Damping, Damping², … over the weeks ahead.
        var weeksOfGrowth = Damping * (1 - Math.Pow(Damping, horizon)) / (1 - Damping);
        double ForecastFrom(int week) =>
            week < 1 ? double.NaN : logs[week] + (weeksOfGrowth * (logs[week] - logs[week - 1]));

        var errors = logs.Select((log, week) => log - ForecastFrom(week - horizon));
        return SpreadByErrors(ForecastFrom(logs.Count - 1), errors)?.Map(log => Math.Max(0, Math.Exp(log) - 1));
    }

    /// <summary>Each past error is taken with both signs, so that the median stays where it is.</summary>
    private static ForecastQuantiles? SpreadByErrors(double median, IEnumerable<double> errors)
    {
        var known = errors.Where(double.IsFinite).ToList();
        if (known.Count < MinErrorCount || !double.IsFinite(median))
        {
            return null;
        }

        return ForecastQuantiles.FromSample(known.SelectMany(error => new[] { median + error, median - error }));
    }
}
