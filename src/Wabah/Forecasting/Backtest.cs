namespace Wabah.Forecasting;

/// <summary>The mean scores of one forecaster, at one horizon or, as 0, at all. Lower scores are better.</summary>
internal sealed record ForecastScore(
    string Method,
    int Horizon,
    int ForecastCount,
    double Wis,
    double LogWis,
    double Mape,
    double Coverage50,
    double Coverage90
);

/// <summary>
/// Past forecasts of one series beside what happened, and beside the baselines from the same origins.
/// </summary>
internal sealed class Backtest
{
    public const string ModelMethod = "model";
    public const string FlatMethod = "flat";
    public const string TrendMethod = "trend";

    /// <summary>Only the weeks that all three forecast, and that the data give, are scored.</summary>
    public Backtest(ForecastTarget forecastTarget, IEnumerable<Forecast> forecasts)
    {
        var cases = (
            from forecast in forecasts
            where forecast.Target == forecastTarget && forecast.Scenario.IsBaseline
            let weeks = Enumerable
                .Range(0, (forecast.Origin / 7) + 1)
                .Select(k => forecastTarget.WeeklyValue(forecast.Origin - (7 * k)) / forecastTarget.Unit)
                .Reverse()
                .ToList()
            from horizon in Enumerable.Range(1, forecast.WeeklyQuantiles.Count)
            let all = new[]
            {
                Array.ConvertAll(forecast.WeeklyQuantiles[horizon - 1], value => value / forecastTarget.Unit),
                BaselineForecasts.Flat(weeks, horizon),
                BaselineForecasts.DampedTrend(weeks, horizon),
            }
            let truth = forecastTarget.WeeklyValue(forecast.Origin + (7 * horizon)) / forecastTarget.Unit
            where !double.IsNaN(truth) && !all.Contains(null)
            select (forecast.Origin, Horizon: horizon, Truth: truth, All: all)
        ).ToList();
        Target = forecastTarget;
        Origins = [.. cases.Select(own => own.Origin).Distinct()];
        Scores =
        [
            .. from horizon in cases.Select(own => own.Horizon).Distinct().Order().Concat(cases.Count > 0 ? [0] : [])
            from forecaster in new[] { ModelMethod, FlatMethod, TrendMethod }.Index()
            select Mean(
                forecaster.Item,
                horizon,
                [
                    .. cases
                        .Where(own => horizon == 0 || own.Horizon == horizon)
                        .Select(own => (own.All[forecaster.Index]!, own.Truth)),
                ]
            ),
        ];
    }

    public ForecastTarget Target { get; }

    public IReadOnlyList<int> Origins { get; }

    public IReadOnlyList<ForecastScore> Scores { get; }

    public ForecastScore OverallScore(string forecaster) =>
        Scores.First(forecastScore => forecastScore.Method == forecaster && forecastScore.Horizon == 0);

    private ForecastScore Mean(string forecaster, int horizon, List<(double[] Quantiles, double Truth)> cases)
    {
        double Covered(int percent) =>
            cases.Average(own =>
                ForecastQuantiles.CentralInterval(own.Quantiles, percent) is var (low, high)
                && low <= own.Truth
                && own.Truth <= high
                    ? 1
                    : 0
            );
        return new(
            forecaster,
            horizon,
            cases.Count,
            Target.Unit * cases.Average(own => ForecastQuantiles.WeightedIntervalScore(own.Quantiles, own.Truth)),
            cases.Average(own =>
                ForecastQuantiles.WeightedIntervalScore(
                    own.Quantiles.Select(value => Math.Log(1 + value)),
                    Math.Log(1 + own.Truth)
                )
            ),
            cases
                .Where(own => own.Truth > 0)
                .Select(own => 100 * Math.Abs(own.Quantiles[ForecastQuantiles.MedianIndex] - own.Truth) / own.Truth)
                .DefaultIfEmpty(double.NaN)
                .Average(),
            Covered(50),
            Covered(90)
        );
    }
}
