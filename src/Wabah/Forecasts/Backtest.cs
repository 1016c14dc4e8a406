namespace Wabah.Forecasts;

/// <summary>The mean scores of one forecaster, at one horizon or, as 0, at all. Lower scores are better.</summary>
internal sealed record Score(
    string Forecaster,
    int Horizon,
    int Count,
    double Wis,
    double LogWis,
    double Mape,
    double Covered50,
    double Covered90
);

/// <summary>
/// Past forecasts of one series beside what happened, and beside the baselines from the same origins.
/// </summary>
internal sealed class Backtest
{
    public const string Model = "model";
    public const string Flat = "flat";
    public const string Trend = "trend";

    /// <summary>Only the weeks that all three forecast, and that the data give, are scored.</summary>
    public Backtest(Target target, IEnumerable<Forecast> forecasts)
    {
        var cases = (
            from forecast in forecasts
            where forecast.Target == target && forecast.Scenario.IsBaseline
            let weeks = Enumerable
                .Range(0, (forecast.Origin / 7) + 1)
                .Select(k => target.Week(forecast.Origin - (7 * k)) / target.Unit)
                .Reverse()
                .ToList()
            from horizon in Enumerable.Range(1, forecast.Weeks.Count)
            let all = new[]
            {
                Array.ConvertAll(forecast.Weeks[horizon - 1], value => value / target.Unit),
                Baselines.Flat(weeks, horizon),
                Baselines.Trend(weeks, horizon),
            }
            let truth = target.Week(forecast.Origin + (7 * horizon)) / target.Unit
            where !double.IsNaN(truth) && !all.Contains(null)
            select (forecast.Origin, Horizon: horizon, Truth: truth, All: all)
        ).ToList();
        Target = target;
        Origins = [.. cases.Select(own => own.Origin).Distinct()];
        Scores =
        [
            .. from horizon in cases.Select(own => own.Horizon).Distinct().Order().Concat(cases.Count > 0 ? [0] : [])
            from forecaster in new[] { Model, Flat, Trend }.Index()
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

    public Target Target { get; }

    public IReadOnlyList<int> Origins { get; }

    public IReadOnlyList<Score> Scores { get; }

    public Score Overall(string forecaster) =>
        Scores.First(score => score.Forecaster == forecaster && score.Horizon == 0);

    private Score Mean(string forecaster, int horizon, List<(double[] Quantiles, double Truth)> cases)
    {
        double Covered(int percent) =>
            cases.Average(own =>
                Quantiles.Central(own.Quantiles, percent) is var (low, high) && low <= own.Truth && own.Truth <= high
                    ? 1
                    : 0
            );
        return new(
            forecaster,
            horizon,
            cases.Count,
            Target.Unit * cases.Average(own => Quantiles.Score(own.Quantiles, own.Truth)),
            cases.Average(own =>
                Quantiles.Score(own.Quantiles.Select(value => Math.Log(1 + value)), Math.Log(1 + own.Truth))
            ),
            cases
                .Where(own => own.Truth > 0)
                .Select(own => 100 * Math.Abs(own.Quantiles[Quantiles.Median] - own.Truth) / own.Truth)
                .DefaultIfEmpty(double.NaN)
                .Average(),
            Covered(50),
            Covered(90)
        );
    }
}
