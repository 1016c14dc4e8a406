namespace Wabah.Data;

/// <summary>Which part of a date such as 03/04/20 is written first.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>Chooses the order of day, month and year by comparing what each order makes of a whole column.</summary>
internal static class DateOrderChooser
{
    // Both ratios are rules of thumb.

    /// <summary>Year first is chosen only if it brings the dates this many times closer together.</summary>
    private const long YearFirstSpanRatio = 20;

    /// <summary>A reading loses if it has more than this many times the other's steps out of order.</summary>
    private const int OutOfOrderRatio = 3;

    /// <summary>
    /// Whether the year comes first. If it does, the other readings mistake the day for the year, and so spread a
    /// month of rows over decades.
    /// </summary>
    public static bool IsYearFirst(DateReading yearFirst, DateReading dayFirst, DateReading monthFirst)
    {
        var otherUnreadableCount = Math.Min(dayFirst.CountUnreadable(), monthFirst.CountUnreadable());
        var otherSpan = Math.Min(dayFirst.SpanInDays(), monthFirst.SpanInDays());
        return yearFirst.CountUnreadable() <= otherUnreadableCount
            && YearFirstSpanRatio * yearFirst.SpanInDays() < otherSpan;
    }

    /// <summary>Tries the evidence from the strongest to the weakest. Returns null if none of it decides.</summary>
    public static DateOrder? ChooseDayOrMonthFirst(DateReading dayFirst, DateReading monthFirst)
    {
        // Several cells such as 13/04, which are dates in only one order, settle it.
        var dayFirstUnreadable = dayFirst.CountUnreadable();
        var monthFirstUnreadable = monthFirst.CountUnreadable();
        if (Math.Abs(dayFirstUnreadable - monthFirstUnreadable) > 1)
        {
            return OrderWithFewer(dayFirstUnreadable, monthFirstUnreadable);
        }

        // A single such cell may be a slip of typing, so it counts for less than a column in perfect order.
        var dayFirstOutOfOrder = dayFirst.CountStepsOutOfOrder();
        var monthFirstOutOfOrder = monthFirst.CountStepsOutOfOrder();
        var fewerOutOfOrder = Math.Min(dayFirstOutOfOrder, monthFirstOutOfOrder);
        var moreOutOfOrder = Math.Max(dayFirstOutOfOrder, monthFirstOutOfOrder);
        if (fewerOutOfOrder == 0 && moreOutOfOrder > 0)
        {
            return OrderWithFewer(dayFirstOutOfOrder, monthFirstOutOfOrder);
        }

        if (dayFirstUnreadable != monthFirstUnreadable)
        {
            return OrderWithFewer(dayFirstUnreadable, monthFirstUnreadable);
        }

        if (moreOutOfOrder > OutOfOrderRatio * fewerOutOfOrder)
        {
            return OrderWithFewer(dayFirstOutOfOrder, monthFirstOutOfOrder);
        }

        // If every date is like 04/04, the order makes no difference.
        return dayFirst.Dates.SequenceEqual(monthFirst.Dates) ? DateOrder.DayFirst : null;
    }

    private static DateOrder OrderWithFewer(int dayFirstFaults, int monthFirstFaults) =>
        dayFirstFaults < monthFirstFaults ? DateOrder.DayFirst : DateOrder.MonthFirst;
}
