namespace Wabah.Data;

/// <summary>
/// How a series is spaced, and so what stretch of time each row of counts covers. That ends at the row's own time.
/// </summary>
internal sealed class RowSpacing
{
    private readonly IReadOnlyList<double> times;
    private readonly bool isDated;
    private readonly HashSet<int> coarser = [];

    /// <param name="times">Rising and distinct.</param>
    /// <param name="isDated">Whether they are day numbers.</param>
    /// <param name="period">The spacing, if the way that the dates are written gives it.</param>
    public RowSpacing(IReadOnlyList<double> times, bool isDated, double? period = null)
    {
        this.times = times;
        this.isDated = isDated;
        var gaps = times.Skip(1).Zip(times, (later, earlier) => Math.Round(later - earlier, 9)).Order().ToList();
        bool Share(Func<double, bool> test, double share) => gaps.Count(test) >= share * gaps.Count;
        var median = gaps.Count == 0 ? 1 : gaps[(gaps.Count - 1) / 2];

        // A daily series stays daily even with most of its days missing.
        var isDaily = median > 1 && median < 7 && gaps[0] == 1 && Share(gap => gap == 1, 0.25);
        UsualPeriod = period ?? (isDaily ? 1 : median);
        IsMonthly =
            period is null
            && isDated
            && median is >= 28 and <= 31
            && gaps[0] >= 28
            && gaps.Exists(gap => gap % 28 != 0);
        IsRegular =
            period is not null
            || isDaily
            || IsMonthly
            || Share(gap => Math.Abs((gap / median) - Math.Round(gap / median)) < 1e-6, 0.75);
        if (period is null && IsRegular && !IsMonthly)
        {
            FindCoarser();
        }
    }

    /// <summary>
    /// The rows where reporting has become rarer, as from daily to weekly. Each reaches back to the one before.
    /// </summary>
    public IReadOnlySet<int> LessFrequentRows => coarser;

    /// <summary>The usual time from one row to the next.</summary>
    public double UsualPeriod { get; }

    public bool IsRegular { get; }

    public string Description =>
        !IsRegular || coarser.Count > 0 ? "irregular"
        : !isDated ? "regular"
        : IsMonthly ? "monthly"
        : UsualPeriod == 1 ? "daily"
        : UsualPeriod == 7 ? "weekly"
        : "regular";

    private bool IsMonthly { get; }

    /// <summary>How many rows a regular series lacks before a row.</summary>
    public int MissingCountBefore(int row) =>
        IsRegular && !coarser.Contains(row)
            ? (int)Math.Clamp(Math.Round((times[row] - times[row - 1]) / UsualPeriod) - 1, 0, 1e6)
            : 0;

    /// <summary>
    /// A missing day does not make its neighbour a two-day count; only irregular rows reach back to the one before.
    /// </summary>
    public double PeriodOf(int row)
    {
        if (!IsMonthly)
        {
            return row == 0 || MissingCountBefore(row) > 0 ? UsualPeriod : Math.Round(times[row] - times[row - 1], 9);
        }

        var day = DateOnly.FromDayNumber((int)times[row]);
        return day.Day == DateTime.DaysInMonth(day.Year, day.Month) || day.DayNumber < 31
            ? day.Day
            : day.DayNumber - day.AddMonths(-1).DayNumber;
    }

    /// <summary>
    /// Three weekly gaps running are no accident, nor eight of another length. A shorter one beside them is the change.
    /// </summary>
    private void FindCoarser()
    {
        double Gap(int row) => row >= 1 && row < times.Count ? Math.Round(times[row] - times[row - 1], 9) : 0;
        for (var row = 1; row < times.Count; row++)
        {
            var run = Gap(row) == 7 * UsualPeriod ? 3 : 8;
            if (Gap(row) > 1.5 * UsualPeriod && Enumerable.Range(row, run).All(next => Gap(next) == Gap(row)))
            {
                coarser.UnionWith(
                    Enumerable.Range(row - 1, run + 2).Where(near => Gap(near) > UsualPeriod && Gap(near) <= Gap(row))
                );
            }
        }
    }
}
