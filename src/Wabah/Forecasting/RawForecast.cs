namespace Wabah.Forecasting;

/// <summary>
/// What all the filters forecast from one origin, before a <see cref="QuantileCalibration"/> mixes them.
/// </summary>
/// <param name="Origin">The last day whose data were used.</param>
/// <param name="Filters">The forecast of each filter.</param>
internal sealed record RawForecast(int Origin, IReadOnlyList<FilterForecast> Filters)
{
    public int WeekCount => Filters[0].WeekCount;

    /// <summary>The logarithms of each filter's quantiles, for one week of one series in one scenario.</summary>
    public List<ForecastQuantiles> OfEachFilter(int scenario, int series, int week) =>
        [.. Filters.Select(filter => filter[scenario, series, week])];
}

/// <summary>One filter's forecasts from one origin, as the logarithms of their quantiles.</summary>
internal sealed class FilterForecast(int scenarioCount, int seriesCount, int weekCount)
{
    private readonly ForecastQuantiles[,,] logQuantiles = new ForecastQuantiles[scenarioCount, seriesCount, weekCount];

    public int WeekCount => weekCount;

    /// <summary>The baseline is scenario 0, and the first week after the origin is week 0.</summary>
    public ForecastQuantiles this[int scenario, int series, int week]
    {
        get => logQuantiles[scenario, series, week];
        set => logQuantiles[scenario, series, week] = value;
    }
}
