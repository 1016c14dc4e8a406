namespace Wabah.Forecasting;

/// <summary>
/// Two forecasts that need no model. Each takes the past weeks, oldest first, with NaN for one that is missing.
/// </summary>
internal static class BaselineForecasts
{
    private const double Damping = 0.7;

    /// <summary>The last week's count, widened by the past changes over as many weeks, taken with both signs.</summary>
    public static double[]? Flat(IReadOnlyList<double> weeks, int horizon) =>
        Widen(
            weeks[^1],
            Enumerable.Range(horizon, Math.Max(0, weeks.Count - horizon)).Select(k => weeks[k] - weeks[k - horizon])
        )
            ?.Select(value => Math.Max(0, value))
            .ToArray();

    /// <summary>
    /// The last weekly growth of log(1 + count), fading by 30 % a week, and widened by its own past errors.
    /// </summary>
    public static double[]? DampedTrend(IReadOnlyList<double> weeks, int horizon)
    {
        var logs = weeks.Select(count => Math.Log(1 + count)).ToList();
        var reach = Damping * (1 - Math.Pow(Damping, horizon)) / (1 - Damping);
        double From(int k) => k < 1 ? double.NaN : logs[k] + (reach * (logs[k] - logs[k - 1]));
        return Widen(From(logs.Count - 1), logs.Select((log, k) => log - From(k - horizon)))
            ?.Select(log => Math.Max(0, Math.Exp(log) - 1))
            .ToArray();
    }

    private static double[]? Widen(double centre, IEnumerable<double> errors) =>
        errors.Where(double.IsFinite).ToList() is { Count: > 1 } known && double.IsFinite(centre)
            ? ForecastQuantiles.FromSample(known.SelectMany(error => new[] { centre + error, centre - error }))
            : null;
}
