using Wabah.Diagnostics;
using Wabah.Inference;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Sweeps;

namespace Wabah.Forecasting;

/// <summary>
/// Forecasts a study's series from origins a week apart. A forecast uses no data after its origin, so it is the same
/// alone as within a backtest. Days are counted from the start of the study.
/// </summary>
/// <remarks>
/// If a fitted rate changes, Wabah does not know how it will go on, so it mixes two guesses. In one
/// <see cref="EnsembleKalmanFilter"/> the present trend fades and then reverses, as waves do. In the other, the rate
/// stays as it is. A <see cref="QuantileCalibration"/> combines them. If no rate changes, the study is fitted anew up
/// to each origin, and a single filter keeps those values.
/// </remarks>
internal sealed class Forecaster
{
    private const int MinRowCount = 3;

    private static readonly RateDrift[] Drifts = [Tuning.WaveDrift, Tuning.SteadyDrift];

    private readonly ForecastContext context;
    private readonly EnsembleSettings execution;
    private readonly int weekCount;

    /// <param name="study">The study.</param>
    /// <param name="dataUntil">The last time whose data may be used; null for that of the last row.</param>
    /// <param name="weekCount">The number of weeks to look ahead.</param>
    /// <param name="execution">The seed, the threads and the cancellation.</param>
    /// <exception cref="StudyException">The study has too few rows by then.</exception>
    public Forecaster(Study study, double? dataUntil, int weekCount, EnsembleSettings execution)
    {
        var rowTimes = study
            .Observations.SelectMany(observation => observation.Rows)
            .Where(row => double.IsFinite(row.Value) && study.Timeline.Contains(row.Time))
            .Select(row => row.Time)
            .ToList();
        ThrowIfUnsuitable(study.Timeline, rowTimes, dataUntil);

        this.weekCount = weekCount;
        this.execution = execution;
        var lastTime = dataUntil ?? rowTimes.Max();
        context = new ForecastContext(study, lastTime, Week.Days * weekCount, execution.Seed, execution.Cancellation);
        FirstDay = (int)(rowTimes.Min() - study.Timeline.Start);
        LastDay = (int)(lastTime - study.Timeline.Start);
        StudyWarnings = study.Diagnostics;
    }

    public Study Study => context.Study;

    public IReadOnlyList<ForecastTarget> Targets => context.Targets;

    /// <summary>The day of the first row.</summary>
    public int FirstDay { get; }

    /// <summary>The last day whose data may be used.</summary>
    public int LastDay { get; }

    /// <summary>The warnings of the study, with those of the last fit that <see cref="Run"/> has made.</summary>
    public IReadOnlyList<Diagnostic> StudyWarnings { get; private set; }

    /// <summary>Whether any fit line says that its rate changes.</summary>
    public bool RatesChange => Study.FitLines.Any(line => line.IsTimeVarying);

    /// <summary>The first day on which the filters have seen enough data for their errors to be learnt from.</summary>
    private int SettledDay => FirstDay + Tuning.SettlingDays;

    /// <summary>
    /// The baseline's forecasts from each origin, and from the last origin those of the other scenarios too.
    /// </summary>
    /// <param name="firstOrigin">No origin is earlier than this day.</param>
    /// <param name="lastOrigin">The last origin. The others are whole weeks before it.</param>
    /// <param name="progress">Told of each origin that is reached, and of how many there are.</param>
    public List<Forecast> Run(int firstOrigin, int lastOrigin, Action<long, long>? progress)
    {
        var origins = ListOrigins(firstOrigin, lastOrigin);
        var rawForecasts = RatesChange ? RunBothFilters(origins, progress) : RefitAtEachOrigin(origins, progress);

        var forecasts = new List<Forecast>();
        foreach (var raw in rawForecasts.Where(raw => raw.Origin >= firstOrigin))
        {
            var earlier = RatesChange ? SelectForCalibration(rawForecasts, raw.Origin) : [];
            forecasts.AddRange(Calibrate(raw, earlier, ScenariosAt(raw.Origin, origins)));
        }

        return forecasts;
    }

    private static void ThrowIfUnsuitable(Timeline timeline, List<double> rowTimes, double? dataUntil)
    {
        var hasEnoughRows = rowTimes.Count(time => dataUntil is null || time <= dataUntil) >= MinRowCount;
        var endsTooLate = dataUntil > timeline.End;
        if (hasEnoughRows && !endsTooLate && rowTimes.Max() - timeline.Start <= Limits.ForecastDays)
        {
            return;
        }

        throw DiagnosticBag.Failure(
            DiagnosticCode.CannotForecast,
            timeline.Place,
            LocalizedText.Of(
                $"""
                a forecast needs an origin within the time span, with at least 3 rows and at most
                {Limits.ForecastDays} days before it
                """
            ),
            LocalizedText.Of("check the observe line, the time line and the forecast's origin")
        );
    }

    /// <summary>The origins that are wanted, in order, after any earlier ones that their calibration needs.</summary>
    private List<int> ListOrigins(int firstOrigin, int lastOrigin)
    {
        var earliest = firstOrigin;
        if (RatesChange)
        {
            var firstForCalibration = Math.Max(firstOrigin - (Week.Days * Tuning.CalibrationOrigins), SettledDay);
            earliest = Math.Min(firstOrigin, firstForCalibration);
        }

        var weeksBack = Math.Max(0, (lastOrigin - earliest) / Week.Days);
        return [.. Enumerable.Range(0, weeksBack + 1).Select(week => lastOrigin - (Week.Days * (weeksBack - week)))];
    }

    /// <summary>
    /// Each filter goes through the data once, on its own thread, and stops to forecast at each origin.
    /// </summary>
    private List<RawForecast> RunBothFilters(List<int> origins, Action<long, long>? progress)
    {
        List<FilterForecast> RunFilter(long filterIndex)
        {
            // The filters keep about the same pace, so the first one reports for both.
            var filter = new EnsembleKalmanFilter(context, Drifts[filterIndex]);
            return origins.ConvertAll(origin =>
                ForecastFrom(filter, origin, origins, filterIndex == 0 ? progress : null)
            );
        }

        var forecastsOfFilters = ParallelWork
            .RunInOrder(0, Drifts.Length, execution.ThreadCount, () => 0, (_, filterIndex) => RunFilter(filterIndex))
            .ToList();
        RawForecast Gather(int origin, int k) => new(origin, forecastsOfFilters.ConvertAll(forecasts => forecasts[k]));

        return [.. origins.Select(Gather)];
    }

    private List<RawForecast> RefitAtEachOrigin(List<int> origins, Action<long, long>? progress)
    {
        var rawForecasts = new List<RawForecast>();
        foreach (var origin in origins)
        {
            var filter = new EnsembleKalmanFilter(context, Tuning.SteadyDrift, DrawFromFit(origin));
            rawForecasts.Add(new RawForecast(origin, [ForecastFrom(filter, origin, origins, progress)]));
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

        var knownThen = Study.WithDataUntil(Study.Timeline.Start + origin);
        var fit = knownThen.Fit(new FitSettings(FitMethod.Likelihood, execution));
        StudyWarnings = fit.Study.Diagnostics;
        return fit.Uncertainty.MakeDraws(fit).Draws;
    }

    private FilterForecast ForecastFrom(
        EnsembleKalmanFilter filter,
        int origin,
        List<int> allOrigins,
        Action<long, long>? progress
    )
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        progress?.Invoke(1, allOrigins.Count);
        filter.AssimilateUntil(origin);
        return filter.Project(ScenariosAt(origin, allOrigins), weekCount);
    }

    /// <summary>
    /// Only the baseline can be scored against the data, so the other scenarios wait for the last origin.
    /// </summary>
    private IReadOnlyList<ScenarioModel> ScenariosAt(int origin, List<int> allOrigins) =>
        origin == allOrigins[^1] ? context.StudyWithInputs.Scenarios : [context.StudyWithInputs.Baseline];

    /// <summary>The recent forecasts before an origin, whose errors its calibration learns from.</summary>
    private List<RawForecast> SelectForCalibration(List<RawForecast> all, int origin)
    {
        var earliest = Math.Max(origin - (Week.Days * Tuning.CalibrationOrigins), SettledDay);
        return all.FindAll(raw => raw.Origin >= earliest && raw.Origin < origin);
    }

    /// <summary>The forecasts from one origin: for each series, one for each scenario.</summary>
    private IEnumerable<Forecast> Calibrate(
        RawForecast raw,
        List<RawForecast> earlier,
        IReadOnlyList<ScenarioModel> scenarios
    )
    {
        foreach (var (seriesIndex, target) in Targets.Index())
        {
            var calibration = QuantileCalibration.Learn(target, seriesIndex, raw, earlier);
            foreach (var (scenarioIndex, scenario) in scenarios.Index())
            {
                var weeks = new List<WeeklyForecast>();
                for (var week = 0; week < weekCount; week++)
                {
                    var horizon = week + 1;
                    var quantiles = calibration.Apply(raw.OfEachFilter(scenarioIndex, seriesIndex, week), week);
                    weeks.Add(new WeeklyForecast(horizon, raw.Origin + (Week.Days * horizon), quantiles));
                }

                yield return new Forecast(scenario, target, raw.Origin, weeks);
            }
        }
    }
}
