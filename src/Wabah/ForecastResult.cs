using Wabah.Forecasting;
using Wabah.Model;
using Wabah.Outcomes;

namespace Wabah;

/// <summary>
/// Weekly forecasts of a study's observed series, with the scores of earlier ones made in the same way.
/// </summary>
public sealed record ForecastResult
{
    internal ForecastResult(ForecastAnalysis analysis, bool isBacktest)
    {
        var timeline = analysis.Study.Timeline;
        var earlier = analysis.Forecasts.Where(forecast => forecast.Origin != analysis.Origin);
        ReferenceDate = TimePoint.On(timeline, timeline.Start + analysis.Origin);
        Levels = [.. ForecastQuantiles.Levels];
        Forecasts = SplitIntoWeeks(analysis.LatestForecasts, timeline);
        PastForecasts = SplitIntoWeeks(earlier, timeline);
        Scores = [.. analysis.Backtests.SelectMany(ScoresOf)];
        Diagnostics = [.. analysis.BacktestWarnings, .. analysis.StudyWarnings];
        Analysis = analysis;
        IsBacktest = isBacktest;
    }

    /// <summary>The last origin: the last day whose data were used.</summary>
    public TimePoint ReferenceDate { get; }

    /// <summary>The 23 levels, from 0.01 to 0.99, at which each forecast has its quantiles.</summary>
    public IReadOnlyList<double> Levels { get; }

    /// <summary>The forecasts from the last origin: one for each scenario, series and week.</summary>
    public IReadOnlyList<WeekForecast> Forecasts { get; }

    /// <summary>The baseline's forecasts from each earlier origin that was scored.</summary>
    public IReadOnlyList<WeekForecast> PastForecasts { get; }

    /// <summary>
    /// How well the model forecast the past, beside two simple baselines. It is empty if nothing was scored.
    /// </summary>
    public IReadOnlyList<ScoreResult> Scores { get; }

    /// <summary>A warning if a naive forecast has done better, and then those of the study and its fit.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    internal ForecastAnalysis Analysis { get; }

    internal bool IsBacktest { get; }

    private static IReadOnlyList<WeekForecast> SplitIntoWeeks(IEnumerable<Forecast> forecasts, Timeline timeline) =>
        [
            .. forecasts.SelectMany(forecast =>
                forecast.Weeks.Select(week => new WeekForecast(forecast, week, timeline))
            ),
        ];

    private static IEnumerable<ScoreResult> ScoresOf(Backtest backtest) =>
        backtest.Scores.Select(score => new ScoreResult(backtest.Target.Name, score));
}

/// <summary>The forecast of one series for one week: of its count in that week, or of its level at the end.</summary>
public sealed record WeekForecast
{
    internal WeekForecast(Forecast forecast, WeeklyForecast week, Timeline timeline)
    {
        Scenario = forecast.Scenario.Name;
        Target = forecast.Target.Name;
        ReferenceDate = TimePoint.On(timeline, timeline.Start + forecast.Origin);
        Horizon = week.Horizon;
        TargetEndDate = TimePoint.On(timeline, timeline.Start + week.EndDay);
        Quantiles = [.. week.Quantiles.Values];
        Median = week.Quantiles.Median;
    }

    /// <summary>The scenario's name.</summary>
    public string Scenario { get; }

    /// <summary>The series that is forecast.</summary>
    public string Target { get; }

    /// <summary>The origin: the last day whose data were used.</summary>
    public TimePoint ReferenceDate { get; }

    /// <summary>How many weeks after the origin the week ends, from 1.</summary>
    public int Horizon { get; }

    /// <summary>The week's last day.</summary>
    public TimePoint TargetEndDate { get; }

    /// <summary>The forecast at each of <see cref="ForecastResult.Levels"/>.</summary>
    public IReadOnlyList<double> Quantiles { get; }

    /// <summary>The quantile at the level 0.5.</summary>
    public double Median { get; }
}

/// <summary>The mean scores of past forecasts of one series. Lower scores are better.</summary>
public sealed record ScoreResult
{
    internal ScoreResult(string target, ForecastScore score)
    {
        Target = target;
        Model = score.Method;
        Horizon = score.Horizon == ForecastScore.AllHorizons ? null : score.Horizon;
        Forecasts = score.ForecastCount;
        Wis = score.Wis;
        LogWis = score.LogWis;
        Mape = ResultValues.Finite(score.Mape);
        Coverage50 = score.Coverage50;
        Coverage90 = score.Coverage90;
    }

    /// <summary>The series.</summary>
    public string Target { get; }

    /// <summary>
    /// What made the forecasts: the study's <c>model</c>, or the baselines <c>flat</c> and <c>trend</c>.
    /// </summary>
    public string Model { get; }

    /// <summary>How many weeks ahead they looked; null for all horizons together.</summary>
    public int? Horizon { get; }

    /// <summary>How many forecasts were scored.</summary>
    public int Forecasts { get; }

    /// <summary>The weighted interval score, in the series' own unit.</summary>
    public double Wis { get; }

    /// <summary>The same score on the logarithm of the counts, so that large waves do not outweigh the rest.</summary>
    public double LogWis { get; }

    /// <summary>The MAPE of the medians, in per cent; null if every true value was 0.</summary>
    public double? Mape { get; }

    /// <summary>The share of the true values that lay in the 50 % interval.</summary>
    public double Coverage50 { get; }

    /// <summary>The share that lay in the 90 % interval.</summary>
    public double Coverage90 { get; }
}
