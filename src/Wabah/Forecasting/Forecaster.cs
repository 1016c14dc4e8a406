using Wabah.Diagnostics;
using Wabah.Inference;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Sweeps;

namespace Wabah.Forecasting;

/// <summary>The quantiles of one series in one scenario, for each week after an origin.</summary>
internal sealed record Forecast(
    ScenarioModel Scenario,
    ForecastTarget Target,
    int Origin,
    IReadOnlyList<double[]> WeeklyQuantiles
);

/// <summary>
/// Forecasts a study's series from origins a week apart. Two filters run through the data, one that expects waves and
/// one that expects the rates to stay; their quantiles are mixed and widened according to how they have lately done. A
/// forecast uses nothing after its origin, so it is the same alone as within a backtest.
/// </summary>
internal sealed class Forecaster
{
    /// <summary>The past origins by which a forecast is adjusted.</summary>
    private const int Memory = 30;

    /// <summary>
    /// Waves, and a rate that all but stays. The filters' constants were tuned as docs/forecasts.md tells.
    /// </summary>
    private static readonly RateDrift[] Drifts =
    [
        new(
            StepDeviation: 0.07,
            TrendDeviation: 0.006,
            Reversion: 0.006,
            TrendReversion: 0.002,
            IncidenceFeedback: 0.17
        ),
        new(0.004, 0, 0, 0, 0),
    ];

    private readonly ForecastContext forecastContext;
    private readonly EnsembleSettings options;
    private readonly int weeks;

    /// <param name="study">The study.</param>
    /// <param name="until">The last time whose data may be used; by default, that of the last row.</param>
    /// <param name="weeks">How far to look ahead.</param>
    /// <param name="options">The seed and the threads.</param>
    /// <exception cref="StudyException">The study has no rows by then.</exception>
    public Forecaster(Study study, double? until, int weeks, EnsembleSettings options)
    {
        var times = study
            .Observations.SelectMany(observation => observation.Rows)
            .Where(row => double.IsFinite(row.Value) && study.Timeline.Contains(row.Time))
            .Select(row => row.Time)
            .ToList();
        if (
            times.Count(time => !(time > until)) < 3
            || until > study.Timeline.End
            || times.Max() - study.Timeline.Start > Limits.ForecastDays
        )
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.CannotForecast,
                study.Timeline.Place,
                LocalizedText.Of(
                    $"""
                    a forecast needs an origin within the time span, with at least 3 rows and at most
                    {Limits.ForecastDays} days before it
                    """
                ),
                LocalizedText.Of("check the observe line, the time line and the forecast's origin")
            );
        }

        this.weeks = weeks;
        this.options = options;
        forecastContext = new ForecastContext(
            study,
            until ?? times.Max(),
            7 * weeks,
            options.Seed,
            options.Cancellation
        );
        FirstDay = (int)(times.Min() - study.Timeline.Start);
        LastDay = (int)((until ?? times.Max()) - study.Timeline.Start);
    }

    public Study Study => forecastContext.Study;

    public IReadOnlyList<ForecastTarget> Targets => forecastContext.Targets;

    /// <summary>The day of the first row.</summary>
    public int FirstDay { get; }

    /// <summary>The day after which nothing is known.</summary>
    public int LastDay { get; }

    /// <summary>The warnings of the study, and of its last fit.</summary>
    public IReadOnlyList<Diagnostic> StudyWarnings
    {
        get => field ?? Study.Diagnostics;
        private set;
    }

    /// <summary>If not, the rates are fitted anew at each origin and kept as they are.</summary>
    public bool RatesChange => Study.FitLines.Any(line => line.IsTimeVarying);

    /// <summary>The baseline's forecasts from each origin, and from the last one the other scenarios' too.</summary>
    public List<Forecast> Run(int firstOrigin, int lastOrigin, Action<long, long>? progress = null)
    {
        var earliest = RatesChange ? Math.Max(firstOrigin - (7 * Memory), FirstDay + 14) : firstOrigin;
        var origins = Enumerable
            .Range(0, Math.Max(0, (lastOrigin - Math.Min(earliest, firstOrigin)) / 7) + 1)
            .Select(k => lastOrigin - (7 * k))
            .Reverse()
            .ToList();
        IReadOnlyList<ScenarioModel> Scenarios(int origin) =>
            origin == lastOrigin
                ? forecastContext.StudyWithInputs.Scenarios
                : [forecastContext.StudyWithInputs.Baseline];
        Raw From(EnsembleKalmanFilter ensembleKalmanFilter, int origin, bool isFirst)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            (isFirst ? progress : null)?.Invoke(1, origins.Count);
            return Project(ensembleKalmanFilter, origin, Scenarios(origin));
        }

        List<Raw> Follow(RateDrift rateDrift)
        {
            var ensembleKalmanFilter = new EnsembleKalmanFilter(forecastContext, rateDrift);
            return origins.ConvertAll(origin => From(ensembleKalmanFilter, origin, rateDrift == Drifts[0]));
        }

        List<List<Raw>> raw = RatesChange
            ? [.. ParallelWork.RunInOrder(0, Drifts.Length, options.ThreadCount, () => 0, (_, k) => Follow(Drifts[k]))]
            :
            [
                origins.ConvertAll(origin =>
                    From(new EnsembleKalmanFilter(forecastContext, Drifts[1], Fitted(origin)), origin, isFirst: true)
                ),
            ];
        return
        [
            .. from k in Enumerable.Range(0, origins.Count)
            where origins[k] >= firstOrigin
            from s in Enumerable.Range(0, Targets.Count)
            let past = Enumerable
                .Range(0, k)
                .Where(j => RatesChange && j >= k - Memory && origins[j] >= FirstDay + 14)
                .Select(j => (origins[j], raw.ConvertAll(own => own[j].Logs[0][s])))
                .ToList()
            let blend = new QuantileCalibration(Targets[s], origins[k], past, raw.Count)
            from scenario in Scenarios(origins[k]).Index()
            select new Forecast(
                scenario.Item,
                Targets[s],
                origins[k],
                blend.Apply(raw.ConvertAll(own => own[k].Logs[scenario.Index][s]))
            ),
        ];
    }

    private List<Draw> Fitted(int origin)
    {
        var fit =
            Study.FitLines.Count == 0
                ? null
                : Estimator.Fit(
                    new FitProblem(
                        Study.WithDataUntil(Study.Timeline.Start + origin),
                        cancellation: options.Cancellation
                    ),
                    new FitSettings(FitMethod.Likelihood, options)
                );
        StudyWarnings = fit?.Study.Diagnostics ?? StudyWarnings;
        return fit?.Draws ?? [new Draw([], [])];
    }

    private Raw Project(EnsembleKalmanFilter ensembleKalmanFilter, int origin, IReadOnlyList<ScenarioModel> scenarios)
    {
        ensembleKalmanFilter.AssimilateUntil(origin);
        return new(
            ensembleKalmanFilter
                .Project(scenarios, weeks)
                .ConvertAll(own =>
                    own.Select(
                            (series, s) =>
                                series
                                    .Select(week =>
                                        ForecastQuantiles
                                            .FromSample(week)
                                            .Select(value => Math.Log(value + Targets[s].Unit))
                                            .ToArray()
                                    )
                                    .ToArray()
                        )
                        .ToArray()
                )
        );
    }

    /// <summary>One filter's quantiles as logarithms, by scenario, series and week.</summary>
    private sealed record Raw(List<double[][][]> Logs);
}
