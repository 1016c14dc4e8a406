namespace Wabah.Data;

/// <summary>The stretch of time that each row of counts covers, which ends at the row's own time.</summary>
internal static class Cadence
{
    /// <summary>
    /// Regular rows each cover their usual spacing, so a missing day does not make its neighbour a two-day count.
    /// Irregular rows each cover the time since the row before.
    /// </summary>
    public static double[] Periods(IReadOnlyList<double> times, bool isDated)
    {
        var gaps = times.Skip(1).Zip(times, (later, earlier) => later - earlier).ToArray();
        if (gaps.Length == 0)
        {
            return [1];
        }

        var usual = gaps.Order().ElementAt((gaps.Length - 1) / 2);
        if (isDated && usual is >= 28 and <= 31 && gaps.Any(gap => gap % 28 != 0) && gaps.Min() >= 28)
        {
            return [.. times.Select(day => MonthEndingOn(DateOnly.FromDayNumber((int)day)))];
        }

        var regular = gaps.All(gap => Math.Abs((gap / usual) - Math.Round(gap / usual)) < 1e-6 && gap > usual / 2);
        return regular ? [.. times.Select(_ => usual)] : [usual, .. gaps];
    }

    private static double MonthEndingOn(DateOnly day) =>
        day.Day == DateTime.DaysInMonth(day.Year, day.Month) || day.DayNumber < 31
            ? day.Day
            : day.DayNumber - day.AddMonths(-1).DayNumber;
}
