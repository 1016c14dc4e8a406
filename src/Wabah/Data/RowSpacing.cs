using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>
/// How the rows of a series are spaced in time, and so what period each row of counts covers, which ends at the row's
/// own time. Rows that name their periods say that themselves. Otherwise a long gap in a regular series means that rows
/// are missing, and in an irregular one each row covers all the time since the row before.
/// </summary>
internal sealed class RowSpacing
{
    private const int DaysPerWeek = 7;

    /// <summary>Gaps are rounded to this many decimals, so that 0.3 − 0.2 and 0.2 − 0.1 are the same gap.</summary>
    public const int GapDecimals = 9;

    private const double WholeMultipleTolerance = 1e-6;
    private const double MaxMissingCount = 1e6;

    // The rest are rules of thumb.

    /// <summary>A series stays daily with most of its days missing, if this share of its gaps are one day.</summary>
    private const double MinShareOfDailyGaps = 0.25;

    /// <summary>A series is regular if this share of its gaps are whole multiples of the median gap.</summary>
    private const double MinShareOfRegularGaps = 0.75;

    // Reporting has become less frequent where equal gaps of over one and a half periods follow each other. A change
    // from daily to weekly is believed after fewer such gaps than any other.
    private const double MinLongGapInPeriods = 1.5;
    private const int MinWeeklyGapCount = 3;
    private const int MinOtherGapCount = 8;

    private readonly IReadOnlyList<double> times;
    private readonly bool isDated;

    /// <summary>The months in each period, where the dates are a whole number of months apart; otherwise 0.</summary>
    private readonly int monthCount;

    /// <summary>The length of each row's period, where the rows tell it.</summary>
    private readonly List<double>? lengths;

    /// <param name="rows">The rows in order, with distinct times.</param>
    /// <param name="reading">Whether they have dates, or else the unit of their numbers.</param>
    public RowSpacing(IReadOnlyList<RowTime> rows, TimeReading reading)
    {
        times = [.. rows.Select(row => row.End)];
        isDated = reading.IsDated;
        if (rows.All(row => row.Period is not null))
        {
            lengths = [.. rows.Select(row => row.Length)];
            var kinds = rows.Select(row => row.Period!.Value.Kind).ToList();
            Kind = kinds.CountBy(kind => kind).MaxBy(count => count.Value).Key;
            var usualLengths = lengths.Where((_, row) => kinds[row] == Kind).Order().ToList();
            UsualPeriod = usualLengths[(usualLengths.Count - 1) / 2];
            IsRegular =
                kinds.TrueForAll(kind => kind == Kind)
                && (Kind != PeriodKind.Other || usualLengths[0] == usualLengths[^1]);
            return;
        }

        if (reading.RowLength is { } length && times.All(double.IsInteger))
        {
            UsualPeriod = length;
            IsRegular = true;
            Kind = FindKind(reading.Unit);
            return;
        }

        var sortedGaps = Enumerable.Range(1, times.Count - 1).Select(GapBefore).Order().ToList();
        var medianGap = sortedGaps.Count == 0 ? 1 : sortedGaps[(sortedGaps.Count - 1) / 2];
        var isSparseDaily = AreDaysWithManyMissing(sortedGaps, medianGap);
        monthCount = isDated ? CountMonths(sortedGaps, medianGap) : 0;
        UsualPeriod = isSparseDaily ? 1 : medianGap;
        IsRegular = isSparseDaily || monthCount > 0 || AreMostlyMultiples(sortedGaps, medianGap);
        Kind = FindKind(isDated ? TimeUnit.Days : reading.Unit);
        if (IsRegular && monthCount == 0)
        {
            LessFrequentRows = FindLessFrequentRows();
        }
    }

    /// <summary>The usual time from one row to the next.</summary>
    public double UsualPeriod { get; }

    public bool IsRegular { get; }

    /// <summary>
    /// The rows where reporting has become less frequent, as from daily to weekly. Nothing is missing before them: each
    /// covers all the time since the row before.
    /// </summary>
    public IReadOnlySet<int> LessFrequentRows { get; } = new HashSet<int>();

    /// <summary>What a row usually covers.</summary>
    public PeriodKind Kind { get; }

    /// <summary>One of "daily", "weekly", "monthly", "quarterly", "yearly", "regular" and "irregular".</summary>
    public string Description
    {
        get
        {
            if (!IsRegular || LessFrequentRows.Count > 0)
            {
                return "irregular";
            }

            return Kind switch
            {
                PeriodKind.Day => "daily",
                PeriodKind.Week => "weekly",
                PeriodKind.Month => "monthly",
                PeriodKind.Quarter => "quarterly",
                PeriodKind.Year => "yearly",
                _ => "regular",
            };
        }
    }

    /// <summary>How many rows a regular series lacks between a row and the one before it.</summary>
    public int MissingCountBefore(int row)
    {
        if (lengths is not null)
        {
            var uncovered = times[row] - lengths[row] - times[row - 1];
            return (int)
                Math.Clamp(Math.Round(uncovered / (IsRegular ? UsualPeriod : lengths[row])), 0, MaxMissingCount);
        }

        if (!IsRegular || LessFrequentRows.Contains(row))
        {
            return 0;
        }

        var periodCount = Math.Round((times[row] - times[row - 1]) / UsualPeriod);
        return (int)Math.Clamp(periodCount - 1, 0, MaxMissingCount);
    }

    /// <summary>The length of time that a row covers. A missing day does not make the next a two-day count.</summary>
    public double PeriodOf(int row)
    {
        if (lengths is not null)
        {
            return lengths[row];
        }

        if (monthCount > 0)
        {
            return DaysInMonthsEndingOn(DateOnly.FromDayNumber((int)times[row]));
        }

        return row == 0 || MissingCountBefore(row) > 0 ? UsualPeriod : GapBefore(row);
    }

    private int DaysInMonthsEndingOn(DateOnly date)
    {
        // The calendar has nothing before the year 1.
        if (date.Year < Period.FirstYear)
        {
            return date.Day;
        }

        var before = date.AddMonths(-monthCount);
        var start = Period.EndsItsMonth(date) ? Period.Around(before, PeriodKind.Month).Last : before;
        return date.DayNumber - start.DayNumber;
    }

    /// <summary>1 for monthly dates, 3 for quarterly and 12 for yearly ones, and otherwise 0.</summary>
    private int CountMonths(List<double> sortedGaps, double medianGap)
    {
        if (AreCalendarMonths(sortedGaps, medianGap))
        {
            return 1;
        }

        var dates = times.Select(time => DateOnly.FromDayNumber((int)time)).ToList();
        if (
            medianGap < Period.LongestMonth
            || !(dates.TrueForAll(Period.EndsItsMonth) || dates.TrueForAll(date => date.Day == dates[0].Day))
        )
        {
            return 0;
        }

        var steps = Period.MonthSteps(dates);
        var shortest = steps.Min();
        var isQuarterOrYear = shortest is Period.MonthsPerQuarter or TimeUnits.MonthsPerYear;
        return isQuarterOrYear && steps.TrueForAll(step => step % shortest == 0) ? shortest : 0;
    }

    private PeriodKind FindKind(TimeUnit? unit) =>
        (monthCount > 0 ? (TimeUnit.Months, monthCount) : (unit, UsualPeriod)) switch
        {
            (TimeUnit.Days, 1) => PeriodKind.Day,
            (TimeUnit.Days, DaysPerWeek) when isDated => PeriodKind.Week,
            (TimeUnit.Weeks, 1) => PeriodKind.Week,
            (TimeUnit.Months, 1) => PeriodKind.Month,
            (TimeUnit.Months, Period.MonthsPerQuarter) when times[0] % Period.MonthsPerQuarter == 0 || isDated =>
                PeriodKind.Quarter,
            (TimeUnit.Months, TimeUnits.MonthsPerYear) when isDated => PeriodKind.Year,
            (TimeUnit.Years, 1) => PeriodKind.Year,
            _ => PeriodKind.Other,
        };

    private static bool AreDaysWithManyMissing(List<double> sortedGaps, double medianGap) =>
        medianGap is > 1 and < DaysPerWeek
        && sortedGaps[0] == 1
        && sortedGaps.Count(gap => gap == 1) >= MinShareOfDailyGaps * sortedGaps.Count;

    /// <summary>Gaps that are all multiples of 28 days are periods of four weeks, and not months.</summary>
    private static bool AreCalendarMonths(List<double> sortedGaps, double medianGap) =>
        medianGap is >= Period.ShortestMonth and <= Period.LongestMonth
        && sortedGaps[0] >= Period.ShortestMonth
        && sortedGaps.Exists(gap => gap % Period.ShortestMonth != 0);

    private static bool AreMostlyMultiples(List<double> gaps, double medianGap)
    {
        var multiples = gaps.Select(gap => gap / medianGap);
        var wholeCount = multiples.Count(multiple =>
            Math.Abs(multiple - Math.Round(multiple)) < WholeMultipleTolerance
        );
        return wholeCount >= MinShareOfRegularGaps * gaps.Count;
    }

    /// <summary>The time since the row before; 0 for the first row, and beyond the last.</summary>
    private double GapBefore(int row) =>
        row >= 1 && row < times.Count ? Math.Round(times[row] - times[row - 1], GapDecimals) : 0;

    private HashSet<int> FindLessFrequentRows()
    {
        var rows = new HashSet<int>();
        for (var first = 1; first < times.Count; first++)
        {
            var gap = GapBefore(first);
            var count = gap == DaysPerWeek * UsualPeriod ? MinWeeklyGapCount : MinOtherGapCount;
            var isLong = gap > MinLongGapInPeriods * UsualPeriod;
            if (isLong && Enumerable.Range(first, count).All(row => GapBefore(row) == gap))
            {
                // The row on either side belongs too if its gap is in between, as when the change comes in midweek.
                var withNeighbours = Enumerable.Range(first - 1, count + 2);
                rows.UnionWith(withNeighbours.Where(row => GapBefore(row) > UsualPeriod && GapBefore(row) <= gap));
            }
        }

        return rows;
    }
}
