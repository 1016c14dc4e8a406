using Wabah.Localization;

namespace Wabah.Data;

/// <summary>Names a period as a sentence does.</summary>
internal static class PeriodNames
{
    /// <summary>The days of a period, as in "from 1 to 31 January 2022" or "on 3 May 2022".</summary>
    public static LocalizedText Span(Period period)
    {
        var (first, last) = period;
        if (first == last)
        {
            return LocalizedText.Of($"on {Date(last)}", context: "a date");
        }

        var start = Date(first);
        if (first.Year == last.Year)
        {
            var month = LocalizedText.PerLocale(locale =>
                first.Month == last.Month ? "" : " " + locale.MonthName(first.Month)
            );
            start = LocalizedText.Verbatim($"{first.Day}{month}");
        }

        return LocalizedText.Of($"from {start} to {Date(last)}", context: "dates");
    }

    /// <summary>A period of the calendar, which is given by its last day.</summary>
    public static LocalizedText Of(PeriodKind kind, DateOnly lastDay)
    {
        var month = LocalizedText.PerLocale(locale => locale.MonthName(lastDay.Month));
        var quarter = ((lastDay.Month - 1) / Period.MonthsPerQuarter) + 1;
        var endsMonth = Period.EndsItsMonth(lastDay);
        return kind switch
        {
            PeriodKind.Day => LocalizedText.Verbatim($"{lastDay}"),
            PeriodKind.Week => LocalizedText.Of($"the week to {lastDay}"),
            PeriodKind.Month when endsMonth => LocalizedText.Verbatim($"{month} {lastDay.Year:plain}"),
            PeriodKind.Quarter when endsMonth && lastDay.Month % Period.MonthsPerQuarter == 0 => LocalizedText.Of(
                $"quarter {quarter} of {lastDay.Year:plain}"
            ),
            PeriodKind.Year when lastDay is { Month: 12, Day: 31 } => LocalizedText.Verbatim($"{lastDay.Year:plain}"),
            _ => LocalizedText.Of($"the period to {lastDay}"),
        };
    }

    /// <summary>A period that has only a number.</summary>
    public static LocalizedText Of(PeriodKind kind, long number) =>
        kind switch
        {
            PeriodKind.Day => LocalizedText.Of($"day {number:plain}"),
            PeriodKind.Week => LocalizedText.Of($"week {number:plain}"),
            PeriodKind.Month => LocalizedText.Of($"month {number:plain}"),
            PeriodKind.Quarter => LocalizedText.Of($"quarter {number:plain}"),
            PeriodKind.Year when number >= 1000 => LocalizedText.Verbatim($"{number:plain}"),
            PeriodKind.Year => LocalizedText.Of($"year {number:plain}"),
            _ => LocalizedText.Of($"period {number:plain}"),
        };

    /// <summary>A date with plain spaces, since these words are also written to a terminal and to JSON.</summary>
    public static LocalizedText Date(DateOnly date) =>
        LocalizedText.PerLocale(locale => $"{date.Day} {locale.MonthName(date.Month)} {date.Year}");
}
