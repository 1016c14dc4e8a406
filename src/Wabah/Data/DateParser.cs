using System.Globalization;
using System.Text.RegularExpressions;
using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>Recognises a date in one cell, in the ways that dates are written in English and Indonesian.</summary>
/// <remarks>
/// A text is split into numbers and words, and each gets a letter: Y for four digits, n for one or two digits, M for
/// the name of a month, and ? for anything else. So "31 Okt 2021" has the shape nMY.
/// The shape and the punctuation then tell which part is which.
/// </remarks>
internal static partial class DateParser
{
    private const int MinTextLength = 3;
    private const int MaxTextLength = 60;

    // A spreadsheet stores a date as a count of days. Counts are taken for dates only from 1954 to 2064.
    public const int MinDayCount = 20_000;
    private const int MaxDayCount = 60_000;
    private static readonly DateOnly DayCountOrigin = new(1899, 12, 30);

    // A date may also be written as one number, such as 20211031.
    private const int MinCompactDate = 1800_01_01;
    private const int MaxCompactDate = 2100_12_31;

    public static bool IsDate(object cell) => Parse(cell) is not null;

    /// <summary>The date in a cell, or null. A bare number is no date here: see <see cref="FromNumber"/>.</summary>
    public static WrittenDate? Parse(object cell) =>
        cell switch
        {
            DateOnly date => FromDate(date),
            ShownMonth month => FromDate(month.Date),
            string text when CouldBeDate(text) => ParseText(text),
            _ => null,
        };

    /// <summary>A number as a date, if it is a spreadsheet's count of days or is like 20211031.</summary>
    public static WrittenDate? FromNumber(double number)
    {
        if (number is >= MinDayCount and <= MaxDayCount)
        {
            return FromDate(DayCountOrigin.AddDays((int)number));
        }

        if (number is >= MinCompactDate and <= MaxCompactDate && double.IsInteger(number))
        {
            var digits = (int)number;
            return new(DateForm.Complete, Year: digits / 10_000, Day: digits % 100, Month: digits / 100 % 100);
        }

        return null;
    }

    private static WrittenDate FromDate(DateOnly date) => new(DateForm.Complete, date.Year, date.Day, date.Month);

    private static bool CouldBeDate(string text) =>
        text.Length is >= MinTextLength and <= MaxTextLength
        && text.Any(char.IsAsciiDigit)
        && !text.All(char.IsAsciiDigit);

    private static WrittenDate? ParseText(string cellText)
    {
        var text = IgnoredTextPattern().Replace(cellText.Trim(), "");
        var punctuation = PartPattern().Replace(text, "").Replace(" ", "", StringComparison.Ordinal);
        if (punctuation.Any(mark => mark is not ('-' or '/' or '.' or ',' or '\'')))
        {
            return null;
        }

        // The punctuation is what tells a date of digits alone from a number such as 3.4 or -3 4.
        var hasTwoSeparators = punctuation is "--" or "//" or "..";
        var hasOneSeparator = (punctuation is "-" or "/") && char.IsAsciiDigit(text[0]);

        var parts = PartPattern().Matches(text).Select(match => Classify(match.Value)).ToList();
        var shape = string.Concat(parts.Select(part => part.Letter));
        var values = parts.ConvertAll(part => part.Value);
        return (shape, values) switch
        {
            ("Ynn", [var year, var month, var day]) when hasTwoSeparators => new(DateForm.Complete, year, day, month),
            ("nnY" or "nnn", [var first, var second, var year]) when hasTwoSeparators => Unordered(first, second, year),
            ("nn", [var first, var second]) when hasOneSeparator && HasMonth(first, second) => Unordered(
                first,
                second,
                year: null
            ),

            ("nMY" or "nMn", [var day, var month, var year]) => new(DateForm.MonthName, year, day, month),
            ("MnY" or "Mnn", [var month, var day, var year]) => new(DateForm.MonthName, year, day, month),
            ("YMn", [var year, var month, var day]) => new(DateForm.MonthName, year, day, month),
            ("nM", [var day, var month]) => new(DateForm.MonthName, Year: null, day, month),
            ("Mn", [var month, var day]) => new(DateForm.MonthName, Year: null, day, month),

            _ => null,
        };
    }

    private static bool HasMonth(int first, int second) => Math.Min(first, second) <= TimeUnits.MonthsPerYear;

    private static WrittenDate Unordered(int first, int second, int? year) =>
        new(DateForm.UnorderedNumbers, year, first, second);

    private static Part Classify(string text)
    {
        if (char.IsAsciiDigit(text[0]))
        {
            return text.Length switch
            {
                1 or 2 => new Part('n', int.Parse(text, CultureInfo.InvariantCulture)),
                4 => new Part('Y', int.Parse(text, CultureInfo.InvariantCulture)),
                _ => new Part('?'),
            };
        }

        return MonthNames.Find(text) is { } month ? new Part('M', month) : new Part('?');
    }

    [GeneratedRegex("[0-9]+|[A-Za-z]+")]
    private static partial Regex PartPattern();

    /// <summary>A weekday before the date, a time of day after it, and the endings of 1st and 2nd.</summary>
    [GeneratedRegex(
        @"^(mon|tue|wed|thu|fri|sat|sun|sen|sel|rab|kam|jum|sab|min)[a-z']*[ ,.]+"
            + @"|(T|,? +)[0-9]{1,2}(:[0-9]{2}.*|\.[0-9]{2}(\.[0-9]{2})?( *WI.*)?)$"
            + @"|(?<=[0-9])(st|nd|rd|th)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IgnoredTextPattern();

    /// <summary>A number or a word of a date: its letter in the shape, and its value or its month's number.</summary>
    private readonly record struct Part(char Letter, int Value = 0);
}
