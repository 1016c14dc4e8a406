using Wabah.Diagnostics;
using Wabah.Inference;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Sweeps;
using static Wabah.Forecasting.ForecastCalendar;

namespace Wabah.Forecasting;

/// <summary>
/// Forecasts a study's series from origins a period apart. A forecast uses no data after its origin, so it is the same
/// alone as within a backtest. Time is counted in the ticks of a <see cref="ForecastCalendar"/>.
/// </summary>
/// <remarks>
/// If a fitted rate changes, Wabah does not know how it will go on, so it mixes two guesses. In one
/// <see cref="EnsembleKalmanFilter"/> the present trend fades and then reverses, as waves do. In the other, the rate
/// stays as it is. If no rate changes, the study is fitted anew up to each origin, and a single filter keeps those
/// values. A <see cref="QuantileCalibration"/> combines the filters with a <see cref="StatisticalForecaster"/>.
/// </remarks>
internal sealed class Forecaster
{
    private const int MinRowCount = 3;

    private static readonly RateDrift[] Drifts = [Tuning.WaveDrift, Tuning.SteadyDrift];

    private readonly ForecastContext context;
    private readonly EnsembleSettings execution;
    private readonly int periodCount;

    /// <param name="study">The study.</param>
    /// <param name="dataUntil">The last time whose data may be used; null for that of the last row.</param>
    /// <param name="periodCount">The number of periods to look ahead.</param>
    /// <param name="execution">The seed, the threads and the cancellation.</param>
    /// <exception cref="StudyException">The study has too few rows by then.</exception>
    public Forecaster(Study study, double? dataUntil, int periodCount, EnsembleSettings execution)
    {
        var calendar = ForecastCalendar.Of(study);
        var rowTicks = study
            .Observations.SelectMany(observation => observation.Rows)
            .Where(row => double.IsFinite(row.Value) && study.Timeline.Contains(row.Time))
            .Select(row => calendar.TickAt(row.Time))
            .ToList();
        int? chosenTick = dataUntil is { } time ? calendar.OriginAt(time) : null;
        ThrowIfUnsuitable(calendar, rowTicks, chosenTick);

        this.periodCount = periodCount;
        this.execution = execution;
        FirstTick = rowTicks.Min();
        LastTick = chosenTick ?? rowTicks.Max();
        var ticksAhead = TicksPerPeriod * periodCount;
        context = new ForecastContext(study, calendar, LastTick, ticksAhead, execution.Seed, execution.Cancellation);
        StudyWarnings = study.Diagnostics;
    }

    public Study Study => context.Study;

    public ForecastCalendar Calendar => context.Calendar;

    public IReadOnlyList<ForecastTarget> Targets => context.Targets;

    /// <summary>The tick of the first row.</summary>
    public int FirstTick { get; }

    /// <summary>The last tick whose data may be used.</summary>
    public int LastTick { get; }

    /// <summary>The warnings of the study, with those of the last fit that <see cref="Run"/> has made.</summary>
    public IReadOnlyList<Diagnostic> StudyWarnings { get; private set; }

    /// <summary>Whether any fit line says that its rate changes.</summary>
    public bool RatesChange => Study.FitLines.Any(line => line.IsTimeVarying);

    /// <summary>The first tick on which the filters have seen enough data for their errors to be learnt from.</summary>
    private int SettledTick => FirstTick + Tuning.SettlingTicks;

    /// <summary>
    /// The baseline's forecasts from each origin, and from the last origin those of the other scenarios too.
    /// </summary>
    /// <param name="firstOrigin">No origin is earlier than this tick.</param>
    /// <param name="lastOrigin">The last origin. The others are whole periods before it.</param>
    /// <param name="progress">Told of each origin that is reached, and of how many there are.</param>
    public List<Forecast> Run(int firstOrigin, int lastOrigin, Action<long, long>? progress)
    {
        var origins = ListOrigins(firstOrigin, lastOrigin);
        var ofBothFilters = RatesChange ? RunBothFilters(firstOrigin, lastOrigin, progress) : null;
        var statistical = Targets.Select(target => StatisticalForecaster.Run(target, lastOrigin, periodCount)).ToList();

        var forecasts = new List<Forecast>();
        foreach (var origin in origins)
        {
            var isLast = origin == lastOrigin;
            if (ofBothFilters is null)
            {
                progress?.Invoke(1, origins.Count);
            }

            var rawForecasts = ofBothFilters ?? RunFittedFilter(origin, isLast);
            forecasts.AddRange(Calibrate(origin, rawForecasts, statistical, ListScenarios(isLast)));
        }

        return forecasts;
    }

    private static void ThrowIfUnsuitable(ForecastCalendar calendar, List<int> rowTicks, int? lastTick)
    {
        var timeline = calendar.Timeline;
        var hasEnoughRows = rowTicks.Count(tick => lastTick is null || tick <= lastTick) >= MinRowCount;
        var endsTooLate = lastTick > calendar.TickAt(timeline.End);
        if (hasEnoughRows && !endsTooLate && Math.Max(rowTicks.Max(), lastTick ?? 0) <= Limits.ForecastDays)
        {
            return;
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.CannotForecast,
            timeline.Place,
            LocalizedText.Of(
                $"""
                a forecast needs an origin within the time span, with at least 3 rows and at most
                {Limits.ForecastDays} days, or {Limits.ForecastDays / TicksPerPeriod} longer periods, before it
                """
            ),
            LocalizedText.Of("check the observe line, the time line and the forecast's origin")
        );
    }

    /// <summary>The origins that are whole periods before the last, and not before the first, in order.</summary>
    private static List<int> ListOrigins(int firstOrigin, int lastOrigin)
    {
        var count = Math.Max(0, (lastOrigin - firstOrigin) / TicksPerPeriod) + 1;
        return [.. Enumerable.Range(0, count).Select(back => lastOrigin - (TicksPerPeriod * back)).Reverse()];
    }

    /// <summary>The earliest origin whose errors the forecast from an origin learns from.</summary>
    private int FirstToLearnFrom(int origin) =>
        Math.Min(origin, Math.Max(origin - (TicksPerPeriod * Tuning.CalibrationOrigins), SettledTick));

    /// <summary>
    /// Each filter goes through the data once, on its own thread, and stops to forecast at each origin.
    /// </summary>
    private List<RawForecast> RunBothFilters(int firstOrigin, int lastOrigin, Action<long, long>? progress)
    {
        var origins = ListOrigins(FirstToLearnFrom(firstOrigin), lastOrigin);
        List<FilterForecast> RunFilter(long filterIndex)
        {
            var filter = new EnsembleKalmanFilter(context, Drifts[filterIndex]);
            var forecasts = new List<FilterForecast>();
            foreach (var origin in origins)
            {
                // The filters keep about the same pace, so the first one reports for both.
                if (filterIndex == 0)
                {
                    progress?.Invoke(1, origins.Count);
                }

                forecasts.Add(ForecastFrom(filter, origin, isWanted: origin >= firstOrigin, origin == lastOrigin));
            }

            return forecasts;
        }

        var forecastsOfFilters = ParallelWork
            .RunInOrder(0, Drifts.Length, execution.ThreadCount, () => 0, (_, filterIndex) => RunFilter(filterIndex))
            .ToList();
        RawForecast Gather(int origin, int k) => new(origin, forecastsOfFilters.ConvertAll(forecasts => forecasts[k]));

        return [.. origins.Select(Gather)];
    }

    /// <summary>
    /// The forecast from an origin with the values that are fitted up to it, after those that the same values give from
    /// earlier origins. These flatter the model, since the fit has seen their periods, and are never scored.
    /// </summary>
    private List<RawForecast> RunFittedFilter(int origin, bool isLast)
    {
        var filter = new EnsembleKalmanFilter(context, Tuning.SteadyDrift, DrawFromFit(origin));
        var rawForecasts = new List<RawForecast>();
        foreach (var tick in ListOrigins(FirstToLearnFrom(origin), origin))
        {
            var isWanted = tick == origin;
            rawForecasts.Add(new RawForecast(tick, [ForecastFrom(filter, tick, isWanted, isWanted && isLast)]));
        }

        return rawForecasts;
    }

    /// <summary>
    /// Draws of the parameters, from a fit to the rows up to an origin. With nothing to fit, one empty draw.
    /// </summary>
    private IReadOnlyList<Draw> DrawFromFit(int origin)
    {
        if (Study.FitLines.Count == 0)
        {
            return [new Draw(Values: [], Dispersions: [])];
        }

        // Rows that are not in yet would drag the fit down.
        var firstIncomplete = Targets.Min(target => target.Reports.StateAt(origin).FirstDoubtful?.EndTick);
        var lastTick = firstIncomplete is { } incomplete ? Math.Min(origin, incomplete - 1) : origin;

        // The half tick keeps a row whose time is off by rounding.
        var knownThen = Study.WithDataUntil((Calendar.TimeOf(lastTick) + Calendar.TimeOf(lastTick + 1)) / 2);
        var fit = knownThen.Fit(new FitSettings(FitMethod.Likelihood, execution));
        StudyWarnings = fit.Study.Diagnostics;
        return fit.Uncertainty.MakeDraws(fit).Draws;
    }

    /// <summary>A forecast that is made only to be learnt from looks no further ahead than that needs.</summary>
    private FilterForecast ForecastFrom(EnsembleKalmanFilter filter, int origin, bool isWanted, bool isLast)
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        filter.AssimilateUntil(origin);
        var count = isWanted ? periodCount : Math.Min(periodCount, Tuning.CalibrationHorizons);
        return filter.Project(ListScenarios(isLast), count);
    }

    /// <summary>
    /// Only the baseline can be scored against the data, so the other scenarios wait for the last origin.
    /// </summary>
    private IReadOnlyList<ScenarioModel> ListScenarios(bool isLastOrigin) =>
        isLastOrigin ? context.StudyWithInputs.Scenarios : [context.StudyWithInputs.Baseline];

    /// <summary>The forecasts from one origin: for each series, one for each scenario.</summary>
    private IEnumerable<Forecast> Calibrate(
        int origin,
        List<RawForecast> rawForecasts,
        List<Dictionary<int, StatisticalForecast>> statistical,
        IReadOnlyList<ScenarioModel> scenarios
    )
    {
        var present = rawForecasts.First(raw => raw.Origin == origin);
        var earlier = rawForecasts.FindAll(raw => raw.Origin >= FirstToLearnFrom(origin) && raw.Origin < origin);
        foreach (var (seriesIndex, target) in Targets.Index())
        {
            double? FindPaceByRt() => Targets.Count == 1 ? PresentTrend.Of(Study, Targets, origin).Pace : null;
            var calibration = new QuantileCalibration(
                target,
                seriesIndex,
                statistical[seriesIndex],
                present,
                earlier,
                FindPaceByRt
            );
            foreach (var (scenarioIndex, scenario) in scenarios.Index())
            {
                var periods = calibration
                    .Apply(scenarioIndex, periodCount)
                    .Select(
                        (quantiles, index) =>
                            new PeriodForecast(index + 1, origin + (TicksPerPeriod * (index + 1)), quantiles)
                    );
                yield return new Forecast(scenario, target, origin, [.. periods], calibration.ModelShare);
            }
        }
    }
}
