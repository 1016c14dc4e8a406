namespace Wabah.Data;

/// <summary>
/// When one row of a table is: in day numbers if it has dates, and otherwise in the table's own numbers.
/// </summary>
/// <param name="End">The last day of its period, or its number.</param>
/// <param name="Length">The length of its period, if the row itself tells it; otherwise NaN.</param>
/// <param name="Written">The time that the cell gives. It is before the end where a date begins its period.</param>
internal readonly record struct RowTime(double End, double Length, double Written)
{
    /// <summary>The days that it covers, if it has dates and tells their number.</summary>
    public Period? Period =>
        Length >= 1
            ? new Period(DateOnly.FromDayNumber((int)(End - Length + 1)), DateOnly.FromDayNumber((int)End))
            : null;

    /// <summary>A date or a number that does not tell how long its period is.</summary>
    public static RowTime At(double time) => new(time, double.NaN, time);

    public static RowTime Over(Period period) => new(period.Last.DayNumber, period.DayCount, period.Last.DayNumber);
}
