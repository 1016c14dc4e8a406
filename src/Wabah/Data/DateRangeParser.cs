using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>The two dates of a cell that gives a period by its first and last day.</summary>
internal readonly record struct WrittenRange(WrittenDate First, WrittenDate Last);

/// <summary>
/// Recognises a range of dates in one cell: 2024-01-01/2024-01-07, 1-7 Januari 2024, 1/1/24 s.d. 7/1/24.
/// </summary>
internal static partial class DateRangeParser
{
    private const int MinTextLength = 7;
    private const int MaxTextLength = 70;

    public static WrittenRange? Parse(object cell)
    {
        if (
            cell is not string { Length: >= MinTextLength and <= MaxTextLength } text
            || !char.IsAsciiDigit(text[^1]) && !char.IsAsciiDigit(text[0])
        )
        {
            return null;
        }

        // A dash or a slash may also stand within each date, so every one is tried.
        foreach (Match separator in SeparatorPattern().Matches(text))
        {
            var before = text[..separator.Index].Trim();
            var after = text[(separator.Index + separator.Length)..].Trim();
            if (Join(before, after) is { } range)
            {
                return range;
            }
        }

        return null;
    }

    /// <summary>The first date may leave its year, or its month too, to the last.</summary>
    private static WrittenRange? Join(string before, string after)
    {
        if (DateParser.Parse(after) is not { } last || (last.Year is null && last.Form != DateForm.MonthName))
        {
            return null;
        }

        if (
            last.Form == DateForm.MonthName
            && PeriodLabelParser.WholeNumberIn(before) is { } day and <= Period.LongestMonth
        )
        {
            return day <= last.Day ? new WrittenRange(last with { Day = day }, last) : null;
        }

        if (DateParser.Parse(before) is not { } first || first.Form != last.Form)
        {
            return null;
        }

        if (first.Year is null && first.Form == DateForm.MonthName)
        {
            first = first with { Year = first.Month > last.Month ? last.Year - 1 : last.Year };
        }

        return (first.Year is null) == (last.Year is null) ? new WrittenRange(first, last) : null;
    }

    [GeneratedRegex(
        @" (to|until|sampai( dengan)?|hingga|s\.? ?d\.?|s/d) |[-–—/~]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SeparatorPattern();
}
