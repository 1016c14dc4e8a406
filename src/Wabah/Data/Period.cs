using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>A run of whole days, such as a week or a month.</summary>
/// <param name="First">Its first day.</param>
/// <param name="Last">Its last day.</param>
internal readonly record struct Period(DateOnly First, DateOnly Last)
{
    public const int MonthsPerQuarter = 3;

    // The days of a month
    public const int ShortestMonth = 28;
    public const int LongestMonth = 31;

    /// <summary>Periods are made only within these years, so that their neighbours are in the calendar too.</summary>
    public const int FirstYear = 2;
    public const int LastYear = 9997;

    private const int ThursdayAfterMonday = 3;

    public int DayCount => Last.DayNumber - First.DayNumber + 1;

    /// <summary>What kind of period this is, going by its days.</summary>
    public PeriodKind Kind =>
        DayCount switch
        {
            1 => PeriodKind.Day,
            TimeUnits.DaysPerWeek => PeriodKind.Week,
            _ when Spans(1) => PeriodKind.Month,
            _ when Spans(MonthsPerQuarter) => PeriodKind.Quarter,
            _ when Spans(TimeUnits.MonthsPerYear) => PeriodKind.Year,
            _ => PeriodKind.Other,
        };

    /// <summary>How many months a kind of period has; 0 if it is not made of months.</summary>
    public static int MonthsIn(PeriodKind kind) =>
        kind switch
        {
            PeriodKind.Month => 1,
            PeriodKind.Quarter => MonthsPerQuarter,
            PeriodKind.Year => TimeUnits.MonthsPerYear,
            _ => 0,
        };

    public static bool IsInCalendar(DateOnly date) => date.Year is >= FirstYear and <= LastYear;

    public static bool EndsItsMonth(DateOnly date) => date.Day == DateTime.DaysInMonth(date.Year, date.Month);

    /// <summary>The number of months from each month that has one of some dates to the next that has one.</summary>
    public static List<int> MonthSteps(IEnumerable<DateOnly> dates)
    {
        var months = dates
            .Select(date => (date.Year * TimeUnits.MonthsPerYear) + date.Month)
            .Distinct()
            .Order()
            .ToList();
        return [.. months.Zip(months.Skip(1), (month, next) => next - month)];
    }

    /// <summary>Some whole months from a given day.</summary>
    public static Period OfMonths(DateOnly first, int count) => new(first, first.AddMonths(count).AddDays(-1));

    /// <summary>
    /// A numbered week, or null if the year has none of that number. Week 1 is the first with four days in the year,
    /// both by ISO 8601, whose weeks begin on Monday, and by the CDC's MMWR, whose weeks begin on Sunday.
    /// </summary>
    public static Period? OfWeek(int year, int number, DayOfWeek firstWeekday)
    {
        if (year is < FirstYear or > LastYear || number < 1)
        {
            return null;
        }

        var firstWeek = Around(new DateOnly(year, 1, 4), PeriodKind.Week, firstWeekday);
        var first = firstWeek.First.AddDays(TimeUnits.DaysPerWeek * (number - 1));
        var fourthDay = first.AddDays(ThursdayAfterMonday);
        return fourthDay.Year == year ? new Period(first, first.AddDays(TimeUnits.DaysPerWeek - 1)) : null;
    }

    /// <summary>The period of the calendar that holds a day.</summary>
    public static Period Around(DateOnly day, PeriodKind kind, DayOfWeek firstWeekday = DayOfWeek.Monday)
    {
        if (kind == PeriodKind.Week)
        {
            var daysIntoWeek = (day.DayOfWeek - firstWeekday + TimeUnits.DaysPerWeek) % TimeUnits.DaysPerWeek;
            var first = day.AddDays(-daysIntoWeek);
            return new Period(first, first.AddDays(TimeUnits.DaysPerWeek - 1));
        }

        var monthCount = MonthsIn(kind);
        if (monthCount == 0)
        {
            return new Period(day, day);
        }

        var firstMonth = day.Month - ((day.Month - 1) % monthCount);
        return OfMonths(new DateOnly(day.Year, firstMonth, 1), monthCount);
    }

    private bool Spans(int monthCount) => First.Day == 1 && IsInCalendar(First) && this == OfMonths(First, monthCount);
}
