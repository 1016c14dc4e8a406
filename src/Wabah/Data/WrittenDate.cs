using System.Globalization;

namespace Wabah.Data;

/// <summary>How a cell writes its date, which determines what the rest of the column must still decide.</summary>
internal enum DateForm
{
    /// <summary>2021-10-31, 20211031, or a workbook's own date. Nothing is left to decide.</summary>
    Complete,

    /// <summary>31 Oct 2021. The year may be missing.</summary>
    MonthName,

    /// <summary>03/04/2021. The day or the month may come first, and the year may be missing.</summary>
    UnorderedNumbers,

    /// <summary>2021-W43.</summary>
    IsoWeek,

    /// <summary>2021-07, which may be the seventh week or the seventh month.</summary>
    WeekOrMonth,
}

/// <summary>
/// The parts of a date as one cell gives them. <see cref="DateColumn"/> makes a calendar date of them. Unordered
/// numbers are kept as if the day came first, until <see cref="InOrder"/> says otherwise.
/// </summary>
/// <param name="Form">How it is written.</param>
/// <param name="Year">As written, so perhaps two digits; null if there is none.</param>
/// <param name="DayOrPeriod">The day of the month; or in 2021-W43 and 2021-07, the number after the year.</param>
/// <param name="Month">The month; or 0 in 2021-W43 and 2021-07.</param>
internal readonly record struct WrittenDate(DateForm Form, int? Year, int DayOrPeriod, int Month = 0)
{
    private const int LastYear = 9999;

    public bool HasTwoDigitYear => Year < 100;

    /// <summary>The date with its numbers put in their places. Only unordered numbers can change.</summary>
    public WrittenDate InOrder(DateOrder order) =>
        (Form, order) switch
        {
            (DateForm.UnorderedNumbers, DateOrder.MonthFirst) => this with { DayOrPeriod = Month, Month = DayOrPeriod },
            (DateForm.UnorderedNumbers, DateOrder.YearFirst) => this with
            {
                Year = DayOrPeriod,
                DayOrPeriod = Year ?? 0,
            },
            _ => this,
        };

    /// <summary>This day and month in a given year; null if there is no such date.</summary>
    public DateOnly? InYear(int year)
    {
        if (year is < 1 or > LastYear || Month is < 1 or > 12)
        {
            return null;
        }

        var dayExists = DayOrPeriod >= 1 && DayOrPeriod <= DateTime.DaysInMonth(year, Month);
        return dayExists ? new DateOnly(year, Month, DayOrPeriod) : null;
    }

    /// <summary>The Sunday that ends the ISO week of this number; null if the year has no such week.</summary>
    public DateOnly? EndOfWeek()
    {
        if (PeriodYear is not { } year || DayOrPeriod < 1 || DayOrPeriod > ISOWeek.GetWeeksInYear(year))
        {
            return null;
        }

        return DateOnly.FromDateTime(ISOWeek.ToDateTime(year, week: DayOrPeriod, DayOfWeek.Sunday));
    }

    /// <summary>The last day of the month of this number; null if there is no such month.</summary>
    public DateOnly? EndOfMonth()
    {
        if (PeriodYear is not { } year || DayOrPeriod is < 1 or > 12)
        {
            return null;
        }

        return new DateOnly(year, month: DayOrPeriod, DateTime.DaysInMonth(year, DayOrPeriod));
    }

    /// <summary>The year, if the calendar holds all its periods. A year's last week may end in the next year.</summary>
    private int? PeriodYear => Year is >= 1 and < LastYear ? Year : null;
}
