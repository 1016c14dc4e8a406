using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Forecasting;

/// <summary>A study's forecasts, with the record of earlier ones made in the same way.</summary>
internal sealed class ForecastAnalysis
{
    /// <summary>A backtest's first origin has so many weeks before it, for the baselines to learn from.</summary>
    private const int WeeksBefore = 8;

    /// <summary>With fewer origins, a loss to a baseline may well be chance.</summary>
    private const int FewestOrigins = 8;

    private ForecastAnalysis(Forecaster forecaster, int first, int last, Action<long, long>? progress)
    {
        Study = forecaster.Study;
        RatesChange = forecaster.RatesChange;
        Origin = last;
        Forecasts = forecaster.Run(first, last, progress);
        StudyWarnings = forecaster.StudyWarnings;
        Backtests =
        [
            .. forecaster
                .Targets.Select(forecastTarget => new Backtest(forecastTarget, Forecasts))
                .Where(backtest => backtest.Origins.Count > 0),
        ];
    }

    public Study Study { get; }

    public bool RatesChange { get; }

    /// <summary>The warnings of the study, and of its last fit.</summary>
    public IReadOnlyList<Diagnostic> StudyWarnings { get; }

    /// <summary>The last origin, in days since the start.</summary>
    public int Origin { get; }

    public IReadOnlyList<Forecast> Forecasts { get; }

    public IEnumerable<Forecast> LatestForecasts => Forecasts.Where(forecast => forecast.Origin == Origin);

    public IReadOnlyList<Backtest> Backtests { get; }

    /// <summary>A warning for each series on which a baseline has done better.</summary>
    public IEnumerable<Diagnostic> BacktestWarnings =>
        from backtest in Backtests
        where backtest.Origins.Count >= FewestOrigins
        from loss in Losses(backtest).Take(1)
        select new Diagnostic(
            DiagnosticCode.BaselineDidBetter,
            backtest.Target.Observation.Statement.Place,
            LocalizedText.Of(
                $"""
                over {backtest.Origins.Count} past weeks, the model's forecasts of {backtest.Target.Quantity} scored
                {100 * (loss.Ratio - 1):%1} worse than {loss.Name}
                """
            ),
            RatesChange
                ? LocalizedText.Of("give the baseline as much weight as the forecast")
                : LocalizedText.Of("try a rate that is  changing every 14")
        );

    /// <summary>From the last day that is known. Where it costs little, the weeks before are scored too.</summary>
    public static ForecastAnalysis ForecastAhead(
        Forecaster forecaster,
        bool withBacktest = false,
        Action<long, long>? progress = null
    )
    {
        var weeks =
            !forecaster.RatesChange && !withBacktest
                ? 0
                : Math.Clamp(
                    ((forecaster.LastDay - forecaster.FirstDay) / 7) - WeeksBefore,
                    0,
                    withBacktest && forecaster.RatesChange ? 104 : 26
                );
        return new(forecaster, forecaster.LastDay - (7 * weeks), forecaster.LastDay, progress);
    }

    /// <summary>From a first origin, or as early as can be, and then every week.</summary>
    /// <exception cref="StudyException">Nothing can be scored.</exception>
    public static ForecastAnalysis RunBacktest(Forecaster forecaster, int? from, Action<long, long>? progress = null)
    {
        var first = from
            ?? forecaster.LastDay - (7 * Math.Max(1, ((forecaster.LastDay - forecaster.FirstDay) / 7) - WeeksBefore));
        var forecastAnalysis =
            first >= forecaster.FirstDay + 2 && first + 7 <= forecaster.LastDay
                ? new ForecastAnalysis(forecaster, first, first + (7 * ((forecaster.LastDay - first) / 7)), progress)
                : null;
        return forecastAnalysis is { Backtests.Count: > 0 }
            ? forecastAnalysis
            : throw DiagnosticBag.Failure(
                DiagnosticCode.CannotForecast,
                forecaster.Study.Timeline.Place,
                LocalizedText.Of(
                    "a backtest needs whole weeks of data: at least four up to an origin, and one after it"
                ),
                LocalizedText.Of("check the first origin; with weekly rows, give the date of one")
            );
    }

    private static IEnumerable<(LocalizedText Name, double Ratio)> Losses(Backtest backtest)
    {
        var model = backtest.OverallScore(Backtest.ModelMethod);
        var flat = backtest.OverallScore(Backtest.FlatMethod);
        var trend = backtest.OverallScore(Backtest.TrendMethod);
        (LocalizedText Name, double Ratio)[] all =
        [
            (LocalizedText.Of("the flat baseline"), model.LogWis / flat.LogWis),
            (LocalizedText.Of("a damped trend"), model.LogWis / trend.LogWis),
            (LocalizedText.Of("the flat baseline, on counts"), model.Wis / flat.Wis),
            (LocalizedText.Of("a damped trend, on counts"), model.Wis / trend.Wis),
        ];
        return all.Where(baseline => baseline.Ratio > 1);
    }
}
