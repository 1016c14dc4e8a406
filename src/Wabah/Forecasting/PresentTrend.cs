using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Numerics;

namespace Wabah.Forecasting;

/// <summary>Why the direction of a trend is not clear.</summary>
internal enum TrendDoubt
{
    /// <summary>It is clear.</summary>
    None,

    /// <summary>The change is no larger than the noise, or the last rows disagree.</summary>
    WithinNoise,

    TooFewCases,

    TooFewRows,

    /// <summary>The cases dropped to 0 all at once.</summary>
    ReportsStopped,

    /// <summary>The last day is far above the others. It may be a batch of old cases, or a surge of new ones.</summary>
    SuddenJump,

    /// <summary>But for one day in the last two weeks, there would be little change.</summary>
    OneDay,

    /// <summary>The counts dropped overnight to a small part of what they were, as they do in a holiday.</summary>
    SuddenDrop,

    /// <summary>But for the last week or month, which may not be complete, there would be little or no fall.</summary>
    LastRow,
}

/// <summary>
/// Whether the cases are growing now, for rows of any length. It rests on the settled counts: on their recent growth,
/// and on Rt as well where that can be had. A direction is given only if the two agree.
/// </summary>
internal sealed class PresentTrend
{
    /// <summary>Less scatter than this is not told from a Poisson count's, and leaves Rt's interval as it is.</summary>
    private const double MinDispersion = 1.5;

    /// <summary>A pace is called rough if its 95 % interval reaches down to less than this share of it.</summary>
    private const double MinShareOfFirmPace = 0.5;

    private const int QuietTicks = 2 * ForecastCalendar.TicksPerPeriod;

    private readonly bool hasRecentBatch;

    private PresentTrend(
        SettledReports reports,
        ForecastCalendar calendar,
        int tick,
        RenewalEquation? renewal,
        bool hasImports
    )
    {
        HasImports = hasImports;
        Calendar = calendar;
        var state = reports.StateAt(tick);
        LastTick = state.SettledUntil < 0 ? tick : state.SettledUntil;
        Growth = RecentGrowth.Measure(reports, calendar, tick);

        var sums = renewal?.HasWindow(LastTick) == true ? renewal.SumWithEarlierCases(LastTick) : null;
        if (sums is { } window && state.SilentSince is null)
        {
            Rt = window.ToEstimate(Growth?.Dispersion > MinDispersion ? Growth.Dispersion : 1);
            GuessesEarlierCases = RtAnalysis.Differ(window, renewal!.SumWindow(LastTick));
        }

        Longer = LongerTrend.Find(reports, tick);
        var lastWithCases = reports.RowsUntil(tick).FindLast(row => row.Value > 0);
        var isQuiet = lastWithCases.Value > 0 && LastTick - lastWithCases.EndTick >= QuietTicks;
        LastCaseTick = isQuiet ? lastWithCases.EndTick : null;

        hasRecentBatch = reports.FindBatch(tick, dayCount: 2 * Week.Days) is not null;
        var hasJumped = reports.FindBatch(tick, dayCount: 1) is not null;
        var hasTooFewCases = sums?.HasTooFewCases ?? Growth?.Cases < WindowSums.MinCases;
        Doubt = SuddenDrop.Find(reports, tick) is null
            ? FindDoubt(state, hasJumped, hasTooFewCases)
            : TrendDoubt.SuddenDrop;
        if (Direction == TrendDirection.Falling && LastRowFall.IsFound(reports, tick))
        {
            Doubt = TrendDoubt.LastRow;
        }

        // Where only Rt is clear, the change from week to week is too rough to give a pace.
        if (Doubt == TrendDoubt.None)
        {
            var estimate = Growth!.IsClear ? Growth.PerPeriod : Rt!.Value;
            double PaceAt(double value) =>
                Growth.IsClear ? value : calendar.DaysPerPeriod * renewal!.GrowthRateOf(value);

            Pace = PaceAt(estimate.Value);
            var slowest = PaceAt(Pace > 0 ? estimate.Lower : estimate.Upper);
            MayBeMuchSlower = slowest / Pace < MinShareOfFirmPace;
        }
    }

    public ForecastCalendar Calendar { get; }

    /// <summary>
    /// The end of the last row that is used. It is before the data end if their last rows are not in.
    /// </summary>
    public int LastTick { get; }

    public TrendDirection Direction =>
        Doubt switch
        {
            TrendDoubt.None when Growth!.PerPeriod.Value > 0 => TrendDirection.Growing,
            TrendDoubt.None => TrendDirection.Falling,
            _ => TrendDirection.Unclear,
        };

    public TrendDoubt Doubt { get; }

    /// <summary>
    /// Rt in the window that ends at <see cref="LastTick"/>, corrected, with an interval that allows for the scatter of
    /// the counts. Null without a serial interval, for rows that are too long or too few, and if the reports stopped.
    /// </summary>
    public Estimate? Rt { get; }

    /// <summary>Whether imported cases add to the local ones, which may then hold or grow with Rt below 1.</summary>
    public bool HasImports { get; }

    /// <summary>The days in that window.</summary>
    public int WindowDays { get; private init; } = RtAnalysis.DefaultWindowDays;

    /// <summary>Whether <see cref="Rt"/> rests noticeably on cases that are guessed to precede the series.</summary>
    public bool GuessesEarlierCases { get; }

    /// <summary>Null unless the last several periods have risen or fallen steadily.</summary>
    public LongerTrend? Longer { get; }

    /// <summary>
    /// The end of the last row with a case, if two periods or more have passed since; otherwise null.
    /// </summary>
    public int? LastCaseTick { get; }

    /// <summary>Null if there are too few rows.</summary>
    public RecentGrowth? Growth { get; }

    /// <summary>
    /// The days in which the cases double if they are growing, or halve if they are falling; null if that is unclear.
    /// </summary>
    public double? DoublingDays => Pace is { } pace ? Calendar.DaysPerPeriod * Math.Log(2) / Math.Abs(pace) : null;

    /// <summary>The change in the logarithm over one period; null if the trend is unclear.</summary>
    public double? Pace { get; }

    /// <summary>Whether the counts are so rough that the true pace could be under half of that.</summary>
    public bool MayBeMuchSlower { get; }

    /// <summary>The series that it is about, as the study writes it.</summary>
    public Expr? Series { get; private init; }

    /// <summary>The trend of counts from which Rt has been estimated.</summary>
    public static PresentTrend Of(RtInput input, RenewalEquation? corrected, int windowDays) =>
        new(input.Reports, input.Calendar, input.LastTick, corrected, input.HasImports) { WindowDays = windowDays };

    /// <summary>The trend at a tick of a study's first series of counts, or else of its first level.</summary>
    public static PresentTrend Of(Study study, IReadOnlyList<ForecastTarget> targets, int tick)
    {
        var target = targets.FirstOrDefault(series => !series.IsLevel) ?? targets[0];
        var series = target.Observation.DataFormula;
        var until = target.Calendar.TimeOf(tick);
        if (study.SerialInterval is { } serialInterval)
        {
            // The refusal is not shown here, since the trend does without Rt.
            if (new DiagnosticBag().TryRun(() => RtInput.FromStudy(study, until)) is { } input)
            {
                var corrected = RtAnalysis.SolveCorrected(input, serialInterval, RtAnalysis.DefaultWindowDays);
                return new PresentTrend(input.Reports, input.Calendar, input.LastTick, corrected, input.HasImports)
                {
                    Series = series,
                };
            }
        }

        return new PresentTrend(target.Reports, target.Calendar, tick, renewal: null, hasImports: false)
        {
            Series = series,
        };
    }

    private TrendDoubt FindDoubt(ReportingState state, bool hasJumped, bool hasTooFewCases)
    {
        if (state.SilentSince is not null)
        {
            return TrendDoubt.ReportsStopped;
        }

        if (hasJumped)
        {
            return TrendDoubt.SuddenJump;
        }

        if (hasTooFewCases)
        {
            return TrendDoubt.TooFewCases;
        }

        if (Growth is null)
        {
            return TrendDoubt.TooFewRows;
        }

        if (!IsClear(Growth))
        {
            return TrendDoubt.WithinNoise;
        }

        return Growth.RestsOnOneDay ? TrendDoubt.OneDay : TrendDoubt.None;
    }

    private bool IsClear(RecentGrowth recent)
    {
        var growth = recent.PerPeriod;
        if (HasImports || Rt is not { } rt)
        {
            return recent.IsClear;
        }

        // Rt's interval allows for no guess at earlier cases or at a batch, so the growth must then be clear as well.
        var agree = growth.Value > 0 ? rt.Lower > 1 : rt.Upper < 1 && growth.Value < 0;
        return agree && !recent.HasTurned && (recent.IsClear || !(GuessesEarlierCases || hasRecentBatch));
    }
}
