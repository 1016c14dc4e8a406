using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Forecasting;

/// <summary>
/// A study's forecasts, with the scores of earlier ones that were made in the same way. <see cref="Run"/> does the
/// work; reading the result solves nothing.
/// </summary>
internal sealed class ForecastAnalysis
{
    /// <summary>
    /// The first origin that is scored has this many weeks of data before it, for the baselines to learn from.
    /// </summary>
    private const int WeeksBeforeScoring = 8;

    /// <summary>A first origin that the user chooses must be this many days after the first row.</summary>
    private const int MinDaysBeforeOrigin = 2;

    /// <summary>The number of weeks before a forecast that are scored, as a rule.</summary>
    private const int ScoredWeeks = 26;

    /// <summary>The number if a backtest is asked for, and its origins need no fits.</summary>
    private const int ScoredWeeksIfCheap = 104;

    /// <summary>With fewer origins than this, a loss to a baseline may well be chance.</summary>
    private const int MinOriginsToWarn = 8;

    private ForecastAnalysis(Forecaster forecaster, int firstOrigin, int lastOrigin, Action<long, long>? progress)
    {
        Study = forecaster.Study;
        RatesChange = forecaster.RatesChange;
        Origin = lastOrigin;
        Forecasts = forecaster.Run(firstOrigin, lastOrigin, progress);
        LatestForecasts = [.. Forecasts.Where(forecast => forecast.Origin == lastOrigin)];
        StudyWarnings = forecaster.StudyWarnings;

        var backtests = forecaster.Targets.Select(target => new Backtest(target, Forecasts));
        Backtests = [.. backtests.Where(backtest => backtest.Origins.Count > 0)];
        BacktestWarnings = [.. Backtests.Select(WarnIfNaiveForecastDidBetter).OfType<Diagnostic>()];
    }

    public Study Study { get; }

    /// <summary>Whether a fitted rate changes. If none does, the forecasts allow for no change in behaviour.</summary>
    public bool RatesChange { get; }

    /// <summary>The last origin, in days since the start of the study.</summary>
    public int Origin { get; }

    /// <summary>
    /// The forecasts from every origin, in order. Only the last origin has scenarios besides the baseline.
    /// </summary>
    public IReadOnlyList<Forecast> Forecasts { get; }

    /// <summary>The forecasts from the last origin.</summary>
    public IReadOnlyList<Forecast> LatestForecasts { get; }

    /// <summary>The scores of each series that has any.</summary>
    public IReadOnlyList<Backtest> Backtests { get; }

    /// <summary>The warnings of the study, and of its last fit.</summary>
    public IReadOnlyList<Diagnostic> StudyWarnings { get; }

    /// <summary>A warning for each series on which a baseline forecast has done better than the model.</summary>
    public IReadOnlyList<Diagnostic> BacktestWarnings { get; }

    /// <exception cref="StudyException">The data are not enough, or the model cannot be fitted or run.</exception>
    public static ForecastAnalysis Run(Study study, ForecastSettings settings) =>
        settings.Mode == ForecastMode.Backtest ? RunBacktest(study, settings) : ForecastAhead(study, settings);

    private static ForecastAnalysis ForecastAhead(Study study, ForecastSettings settings)
    {
        var forecaster = new Forecaster(study, settings.Origin, settings.WeekCount, settings.Execution);
        var maxWeeks = MaxScoredWeeks(settings.Mode, forecaster.RatesChange);
        var weeks = Math.Clamp(ScorableWeeks(forecaster), 0, maxWeeks);
        var firstOrigin = forecaster.LastDay - (Week.Days * weeks);
        return new ForecastAnalysis(forecaster, firstOrigin, forecaster.LastDay, settings.Progress);
    }

    private static ForecastAnalysis RunBacktest(Study study, ForecastSettings settings)
    {
        var forecaster = new Forecaster(study, dataUntil: null, settings.WeekCount, settings.Execution);
        var chosenOrigin = (int?)(settings.Origin - study.Timeline.Start);
        var firstOrigin = chosenOrigin ?? forecaster.LastDay - (Week.Days * Math.Max(1, ScorableWeeks(forecaster)));
        var weeks = (forecaster.LastDay - firstOrigin) / Week.Days;
        if (firstOrigin < forecaster.FirstDay + MinDaysBeforeOrigin || weeks < 1)
        {
            throw NothingToScore(study);
        }

        var lastOrigin = firstOrigin + (Week.Days * weeks);
        var analysis = new ForecastAnalysis(forecaster, firstOrigin, lastOrigin, settings.Progress);
        if (analysis.Backtests.Count == 0)
        {
            throw NothingToScore(study);
        }

        return analysis;
    }

    /// <summary>
    /// If no rate changes, every origin needs a fit of its own, so earlier ones are scored only if asked for.
    /// </summary>
    private static int MaxScoredWeeks(ForecastMode mode, bool ratesChange)
    {
        if (mode == ForecastMode.AheadWithBacktest)
        {
            return ratesChange ? ScoredWeeksIfCheap : ScoredWeeks;
        }

        return ratesChange ? ScoredWeeks : 0;
    }

    private static int ScorableWeeks(Forecaster forecaster) =>
        ((forecaster.LastDay - forecaster.FirstDay) / Week.Days) - WeeksBeforeScoring;

    private static StudyException NothingToScore(Study study) =>
        DiagnosticBag.Failure(
            DiagnosticCode.CannotForecast,
            study.Timeline.Place,
            LocalizedText.Of("a backtest needs whole weeks of data: at least four up to an origin, and one after it"),
            LocalizedText.Of("check the first origin; with weekly rows, give the date of one")
        );

    /// <summary>The model's score over each baseline's, on the log scale first. A ratio above 1 is a loss.</summary>
    private static List<ScoreRatio> CompareWithBaselines(Backtest backtest)
    {
        var model = backtest.OverallScore(Backtest.ModelMethod);
        var flat = backtest.OverallScore(Backtest.FlatMethod);
        var trend = backtest.OverallScore(Backtest.TrendMethod);
        return
        [
            new(LocalizedText.Of("the flat baseline"), model.LogWis / flat.LogWis),
            new(LocalizedText.Of("a damped trend"), model.LogWis / trend.LogWis),
            new(LocalizedText.Of("the flat baseline, on counts"), model.Wis / flat.Wis),
            new(LocalizedText.Of("a damped trend, on counts"), model.Wis / trend.Wis),
        ];
    }

    private Diagnostic? WarnIfNaiveForecastDidBetter(Backtest backtest)
    {
        var originCount = backtest.Origins.Count;
        var loss = CompareWithBaselines(backtest).Find(comparison => comparison.Ratio > 1);
        if (loss is null || originCount < MinOriginsToWarn)
        {
            return null;
        }

        var percentWorse = 100 * (loss.Ratio - 1);
        var help = RatesChange
            ? LocalizedText.Of("give the baseline as much weight as the forecast")
            : LocalizedText.Of("try a rate that is  changing every 14");
        return new Diagnostic(
            DiagnosticCode.NaiveForecastDidBetter,
            backtest.Target.Observation.Statement.Place,
            LocalizedText.Of(
                $"""
                over {originCount} past weeks, the model's forecasts of {backtest.Target.Quantity} scored
                {percentWorse:%1} worse than {loss.Baseline}
                """
            ),
            help
        );
    }

    /// <summary>The model's score over that of a baseline, with the baseline's name.</summary>
    private sealed record ScoreRatio(LocalizedText Baseline, double Ratio);
}
