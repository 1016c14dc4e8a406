using Wabah.Data;
using Wabah.Forecasting;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Syntax;
using static Wabah.Forecasting.ForecastCalendar;

namespace Wabah.Briefs;

/// <summary>All that a brief tells of a study. Reading it solves nothing.</summary>
internal sealed class BriefAnalysis
{
    /// <summary>The periods that a brief looks ahead, which are those of a forecast by default.</summary>
    public const int PeriodCount = 4;

    /// <param name="study">The study, which observes something.</param>
    /// <param name="forecast">Its forecast; null if it has too few rows for one.</param>
    public BriefAnalysis(Study study, ForecastAnalysis? forecast)
    {
        Study = study;
        Calendar = forecast?.Calendar ?? ForecastCalendar.Of(study);
        Origin = forecast?.Origin ?? Calendar.TickAt(study.Now());
        var outlook = forecast?.MainForecast;
        Target = outlook?.Target ?? new ForecastTarget(study, study.Observations[0], Calendar, Origin);
        History = new CaseHistory(Target, Origin);
        Trend = forecast?.Trend;
        DataWarnings = forecast?.DataWarnings ?? [];
        HaveReportsStopped = Target.Reports.StateAt(Origin).SilentSince is not null;

        // Less than a week of days has nothing in common with the weeks that would be forecast.
        var hasWholePeriod = Origin - Target.FirstTick + 1 >= TicksPerPeriod;
        Forecast = hasWholePeriod ? forecast : null;
        Outlook = Forecast is null || HaveReportsStopped ? null : outlook;
        Effects = Outlook is null || LacksTimeActive ? [] : ScenarioEffect.ListAll(Forecast!);
        Backtest = Forecast?.Backtests.FirstOrDefault(backtest => backtest.Target == Target);

        // The waves of COVID-19 have kept to no season.
        var hasSeason = !HaveReportsStopped && Disease?.Disease != Wabah.Disease.Covid19;
        Season = hasSeason ? EndemicChannel.Find(History, Calendar) : null;
    }

    public Study Study { get; }

    public ForecastCalendar Calendar { get; }

    /// <summary>The tick of the last row, which is the brief's "now".</summary>
    public int Origin { get; }

    /// <summary>The series that it is about: the first of counts, or else the first level.</summary>
    public ForecastTarget Target { get; }

    public CaseHistory History { get; }

    /// <summary>Null if there are too few rows.</summary>
    public PresentTrend? Trend { get; }

    /// <summary>Null if there are too few rows.</summary>
    public ForecastAnalysis? Forecast { get; }

    /// <summary>The baseline's forecast of the series; null if there is none, or the reports have stopped.</summary>
    public Forecast? Outlook { get; }

    public bool HaveReportsStopped { get; }

    public IReadOnlyList<Diagnostic> DataWarnings { get; }

    public IReadOnlyList<ScenarioEffect> Effects { get; }

    /// <summary>Null if no past forecast could be scored.</summary>
    public Backtest? Backtest { get; }

    /// <summary>Null unless the series has three years or more.</summary>
    public EndemicChannel? Season { get; }

    /// <summary>The columns of cases that were infected elsewhere.</summary>
    public List<Driver> Imported => RtInput.FindArrivals(Study, Target.Observation);

    /// <summary>Whether the model is the one that <see cref="BriefStudy"/> writes.</summary>
    public bool HasOwnModel =>
        Study.Baseline.Assumptions.Definitions.Any(line => line.Description == BriefStudy.LatencyComment)
        && ValueOf("sigma") is > 0
        && ValueOf("sigma") == ValueOf("gamma")
        && Study.Compartments.SequenceEqual(["S", "E", "I", "R"]);

    /// <summary>Whether the times are bare numbers that had to be taken as days.</summary>
    public bool AssumesDays =>
        Calendar.AssumesDays
        || Study.Source.Text.Contains("days   # " + BriefStudy.AssumedDaysComment, StringComparison.Ordinal);

    /// <summary>The mean days from one case to the next; null if the study does not say.</summary>
    public double? SerialDays
    {
        get
        {
            if (Study.SerialInterval is not null || !HasOwnModel)
            {
                return Study.SerialInterval?.Mean;
            }

            const int decimals = 6;
            return Math.Round(2 * (Study.TimeUnit?.InDays() ?? 1) / ValueOf("sigma")!.Value, decimals);
        }
    }

    /// <summary>The disease whose serial interval the study has; null if it has no known one's.</summary>
    public DiseaseProfile? Disease => DiseaseProfile.WithMean(SerialDays);

    /// <summary>Whether the pace of the infection is only the brief's own guess.</summary>
    public bool AssumesDisease =>
        HasOwnModel
        && Disease is null
        && (
            Study.SerialInterval is null
            || Study.SerialInterval == DiseaseProfile.Of(Wabah.Disease.Other).SerialInterval
        );

    /// <summary>The people in the model; null if they are not known, or the model counts none.</summary>
    public double? Population
    {
        get
        {
            var positions = Study.Groups is null ? Study.Roles.MainPopulation : Study.Roles.HostCompartments;
            var hosts = positions.Select(index => Study.Compartments[index]);
            var people = HasOwnModel
                ? ValueOf(BriefStudy.PopulationName)
                : hosts.Sum(name => Study.Baseline.StartValues[name]);
            var isKnown = Target.Unit == 1 && people is >= 1 and < BriefStudy.UnlimitedPopulation;
            return isKnown ? Math.Round(people!.Value) : null;
        }
    }

    public bool HasWaning => HasOwnModel && ValueOf(BriefStudy.WaningName) is not null;

    /// <summary>
    /// Whether the rows are so long that the model follows them, and knows nothing of the disease's pace.
    /// </summary>
    public bool HasRowsTooLongForTransmission =>
        HasOwnModel && Calendar.DaysPerPeriod > BriefStudy.MaxRowDaysOfTransmission;

    /// <summary>
    /// Whether the series is of active cases, and the model does not know how long a case counts as active.
    /// </summary>
    public bool LacksTimeActive => HasOwnModel && Target.IsLevel;

    /// <summary>Whether it makes sense to ask what a cut in transmission would do.</summary>
    public bool AllowsCut =>
        Outlook is not null
        && !HasRowsTooLongForTransmission
        && !LacksTimeActive
        && TransmissionRates.Find(Study).Count > 0;

    /// <summary>
    /// Whether daily counts that were rising end far below those of a week before, though not so far as to be left out.
    /// That may be a turn, or late reports.
    /// </summary>
    public bool EndsWithDip
    {
        get
        {
            const int LastDays = 2;
            const double ShareOfDip = 0.7;
            const double FewestCases = 20;

            var days = Target.Reports.LastRates(Origin, LastDays + (2 * Week.Days));
            var isUsedWhole = Target.Reports.StateAt(Origin) is { IsDeclared: false, FirstDoubtful: null };
            if (Target.IsLevel || !isUsedWhole || Target.Reports.RowSettledAt(Origin) is not { TickCount: 1 })
            {
                return false;
            }

            var wasRising = days[Week.Days..^LastDays].Sum() > days[..Week.Days].Sum();
            var weekBefore = days[^(Week.Days + LastDays)..^Week.Days].Sum();
            return wasRising && weekBefore >= FewestCases && days[^LastDays..].Sum() < ShareOfDip * weekBefore;
        }
    }

    /// <summary>
    /// Whether the series is taken for new cases though it has the shape of a running total, and its name does not
    /// tell.
    /// </summary>
    public bool CountsLookLikeTotal
    {
        get
        {
            var columns = Target.Observation.DataFormula.Nodes().OfType<ColumnSymbol>();
            var isKnown =
                Target.IsLevel
                || Target.IsRunningTotal
                || Study.DataCalendar is { IsCounted: true }
                || columns.Any(column => column.IsDifference || TimeSeries.CountNamePattern().IsMatch(column.Name));
            var shape = new RunningTotalCheck(Rows.Select(row => row.Value), isNamedAsTotal: false);
            return !isKnown && shape.Passes() && !shape.HasSteepFall;
        }
    }

    /// <summary>The rows of the series that have a value, up to the present.</summary>
    public List<DataPoint> Rows =>
        [.. ForecastTarget.ListCounts(Target.Observation, Study.Timeline, Target.IsRunningTotal)];

    /// <summary>The rows of the file that come after the study's time span, and so are not used.</summary>
    public int LaterRowCount => LaterRows.Count();

    /// <summary>Whether those rows are the zeros of a form that is still to be filled in.</summary>
    public bool EndsBeforeUnfilledRows =>
        HasOwnModel && !Target.IsLevel && LaterRows.Any() && LaterRows.All(row => row.Value <= 0);

    private IEnumerable<DataPoint> LaterRows =>
        Target.Observation.Rows.Where(row =>
            double.IsFinite(row.Value) && row.Time > Study.Timeline.End + Study.Timeline.Resolution
        );

    /// <summary>
    /// The median percentage by which past forecasts so many periods ahead were off; null if most counts were 0. A
    /// mean would be ruled by the one period that happened to have hardly any cases.
    /// </summary>
    public double? TypicalError(int horizon)
    {
        var errors = new List<double>();
        foreach (var past in Forecast!.Forecasts.Where(past => past.Target == Target && past.Scenario.IsBaseline))
        {
            var period = past.Periods[horizon - 1];
            var outcome = period.EndTick <= History.LastCompleteTick ? Target.PeriodValue(period.EndTick) : double.NaN;
            if (outcome > 0 && Backtest!.Origins.Contains(past.Origin))
            {
                errors.Add(100 * Math.Abs(period.Quantiles.Median - outcome) / outcome);
            }
        }

        var isTypical = errors.Count > (Backtest!.Origins.Count - horizon) / 2;
        return isTypical ? new SortedSample(errors).Quantile(0.5, QuantileRule.Linear) : null;
    }

    private double? ValueOf(string name) => Study.Baseline.StartValues.TryGetValue(name, out var value) ? value : null;
}
