using Wabah.Numerics;
using static Wabah.Forecasting.StatisticalTuning;

namespace Wabah.Forecasting;

/// <summary>One origin's forecast from the counts alone.</summary>
/// <param name="LogQuantiles">For each period ahead, its quantiles on the scale on which forecasts are mixed.</param>
/// <param name="SeasonYears">The number of earlier years whose season it has used.</param>
internal sealed record StatisticalForecast(IReadOnlyList<ForecastQuantiles> LogQuantiles, int SeasonYears);

/// <summary>
/// Forecasts a series from its own past, with no model: a <see cref="GrowthRegression"/> gives the median, and an
/// <see cref="ErrorSpread"/> the range. It goes through the origins in order. At each it first learns from the earlier
/// predictions whose period has just passed, and then predicts, so it never sees later data.
/// </summary>
internal sealed class StatisticalForecaster
{
    private readonly ForecastTarget target;
    private readonly int periodCount;
    private readonly GrowthRegression regression = new();
    private readonly ErrorSpread spread = new();

    // For each origin so far: the series as it looked then, and the prediction for each period ahead.
    private readonly List<RecentPeriods> history = [];
    private readonly List<List<Prediction>> predictions = [];

    private StatisticalForecaster(ForecastTarget target, int periodCount)
    {
        this.target = target;
        this.periodCount = periodCount;
    }

    /// <summary>
    /// The forecast from an origin, and from each that is whole periods before it and has a settled row.
    /// </summary>
    public static Dictionary<int, StatisticalForecast> Run(ForecastTarget target, int lastOrigin, int periodCount)
    {
        const int ticksPerPeriod = ForecastCalendar.TicksPerPeriod;
        var forecaster = new StatisticalForecaster(target, periodCount);
        var forecasts = new Dictionary<int, StatisticalForecast>();
        for (var origin = lastOrigin % ticksPerPeriod; origin <= lastOrigin; origin += ticksPerPeriod)
        {
            if (target.Reports.StateAt(origin).SettledUntil >= 0)
            {
                forecasts[origin] = forecaster.Advance(origin);
            }
        }

        return forecasts;
    }

    private StatisticalForecast Advance(int origin)
    {
        history.Add(new RecentPeriods(target, origin));
        LearnFromLatestPeriod();

        var recent = history[^1];
        var periodsPerYear = target.Calendar.PeriodsPerYear;
        var usualLevel = history.TakeLast(UsualLevelPeriods(periodsPerYear)).Average(earlier => earlier.Level);
        var hasLongPeriods = periodsPerYear < MinShortPeriodsPerYear;
        var ahead = new List<Prediction>();
        double[]? adjustments = null;
        for (var horizon = 1; horizon <= Math.Max(periodCount, LearntHorizons); horizon++)
        {
            var season = UsualSeason.Find(history, periodsPerYear, horizon);
            var terms = GrowthRegression.ListTerms(recent, season, usualLevel, horizon, hasLongPeriods);
            adjustments ??= regression.SolveAdjustments(terms);
            var fromPrior = GrowthRegression.PredictFromPrior(recent, terms);
            var median = Math.Max(0, fromPrior + Vectors.Dot(adjustments, [.. terms.Select(term => term.Value)]));
            var deviation = ErrorSpread.GuessDeviation(recent, horizon, median);
            ahead.Add(new Prediction(horizon, terms, fromPrior, regression.ErrorVariance, median, deviation));
        }

        predictions.Add(ahead);
        var seasonYears = UsualSeason.Find(history, periodsPerYear, horizon: 1).YearCount;
        return new StatisticalForecast([.. ahead.Take(periodCount).Select(ToLogQuantiles)], seasonYears);
    }

    /// <summary>A series of years has its usual level over a few of them.</summary>
    private static int UsualLevelPeriods(double? periodsPerYear) =>
        (int)Math.Max(RecentPeriods.Count, UsualLevelYears * (periodsPerYear ?? WeeksPerYear));

    /// <summary>
    /// The regression learns from the settled count. The range learns from the count as it was reported, since that is
    /// what it must hold.
    /// </summary>
    private void LearnFromLatestPeriod()
    {
        var latest = history[^1];
        var reported = Math.Log(1 + (target.TrustedPeriodValue(latest.Origin) / target.CaseSize));
        for (var horizon = 1; horizon <= LearntHorizons; horizon++)
        {
            // The first origins have too few periods behind them.
            var made = history.Count - 1 - horizon;
            if (made < RecentPeriods.Count - 1)
            {
                return;
            }

            var prediction = predictions[made][horizon - 1];
            if (latest.Lag == 0 && history[made].Lag == 0)
            {
                regression.Learn(
                    prediction.Terms,
                    horizon,
                    latest.Level - prediction.FromPrior,
                    prediction.ErrorVariance
                );
            }

            if (!double.IsNaN(reported))
            {
                spread.Learn(horizon, reported - prediction.Median, prediction.Deviation);
            }
        }
    }

    private ForecastQuantiles ToLogQuantiles(Prediction prediction) =>
        spread
            .Around(prediction.Median, prediction.Horizon, prediction.Deviation)
            .Map(level => target.ToLog(target.CaseSize * (Math.Exp(level) - 1)));

    /// <summary>What was predicted for one period, in log(1 + count), and what is needed to learn from it.</summary>
    private sealed record Prediction(
        int Horizon,
        GrowthTerm[] Terms,
        double FromPrior,
        double ErrorVariance,
        double Median,
        double Deviation
    );
}
