using System.Globalization;
using System.Text.RegularExpressions;

namespace Wabah.Data;

internal enum DateForm
{
    /// <summary>A workbook's date cell, or a year, month and day in that order.</summary>
    Plain,

    /// <summary>The month is a word.</summary>
    Named,

    /// <summary>Day and month are numbers, in an order that only the whole column can tell.</summary>
    Numeric,

    /// <summary>An ISO week, marked W.</summary>
    Week,

    /// <summary>A year and one number, as in 2020-07: a week or a month.</summary>
    Period,
}

/// <summary>The parts of a date as one cell gives them, before the column has been heard.</summary>
/// <param name="Form">How it is written.</param>
/// <param name="Year">As written, so perhaps two digits; null if there is none.</param>
/// <param name="First">The day; for a numeric date, its first number; for a week or a period, its number.</param>
/// <param name="Second">The month; for a numeric date, its second number.</param>
internal readonly partial record struct WrittenDate(DateForm Form, int? Year, int First, int Second = 0)
{
    private static readonly string[] Months =
    [
        "january januari",
        "february februari pebruari",
        "march maret mrt",
        "april",
        "may mei",
        "june juni",
        "july juli",
        "august agustus agt ags agst",
        "september",
        "october oktober",
        "november nopember",
        "december desember",
    ];

    public static WrittenDate? Parse(object cell) =>
        cell switch
        {
            DateOnly date => new WrittenDate(DateForm.Plain, date.Year, date.Day, date.Month),
            string { Length: >= 3 and <= 60 } text when text.Any(char.IsAsciiDigit) && !text.All(char.IsAsciiDigit) =>
                Parse(text),
            _ => null,
        };

    /// <summary>
    /// A number as a date: 20200301, or a spreadsheet's count of days since 1899 if that falls in 1954 to 2064.
    /// </summary>
    public static WrittenDate? FromNumber(double number) =>
        number switch
        {
            >= 20_000 and <= 60_000 => Parse(new DateOnly(1899, 12, 30).AddDays((int)number)),
            >= 1800_01_01 and <= 2100_12_31 when double.IsInteger(number) => new(
                DateForm.Plain,
                (int)number / 10_000,
                (int)number % 100,
                (int)number / 100 % 100
            ),
            _ => null,
        };

    public static DateOnly? Day(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    /// <summary>The last day of the ISO week, or of the month, that this numbers.</summary>
    public DateOnly? EndOfPeriod(bool isWeek) =>
        Year is not (>= 1 and < 9999 and var year) ? null
        : isWeek
            ? First >= 1 && First <= ISOWeek.GetWeeksInYear(year)
                    ? DateOnly.FromDateTime(ISOWeek.ToDateTime(year, First, DayOfWeek.Sunday))
                : null
        : Day(year, First, 1)?.AddMonths(1).AddDays(-1);

    private static WrittenDate? Parse(string text)
    {
        var date = Trimmings().Replace(text.Trim(), "");
        var parts = Part().Matches(date).Select(match => match.Value).ToList();
        var numbers = parts.ConvertAll(part =>
            part.Length <= 4 && char.IsAsciiDigit(part[0]) ? int.Parse(part, CultureInfo.InvariantCulture) : -1
        );
        int Month(int i) =>
            parts[i].Length < 3
                ? 0
                : 1
                    + Array.FindIndex(Months, names =>
                        names.Split(' ').Any(name => name.StartsWith(parts[i], StringComparison.OrdinalIgnoreCase))
                    );
        var shape = string.Concat(
            parts.Select(
                (part, i) =>
                    numbers[i] >= 0
                        ? part.Length == 4
                            ? 'Y'
                            : part.Length <= 2
                                ? 'n'
                                : '?'
                        : part is "W" or "w"
                            ? 'W'
                            : Month(i) > 0
                                ? 'M'
                                : '?'
            )
        );

        // With points or commas between them, numbers could as well be one number.
        var marks = Part().Replace(date, "").Replace(" ", "", StringComparison.Ordinal);
        return shape switch
        {
            _ when marks.Any(mark => mark is not ('-' or '/' or '.' or ',' or '\'')) => null,
            "Ynn" when marks is "--" or "//" or ".." => new(DateForm.Plain, numbers[0], numbers[2], numbers[1]),
            "nnY" or "nnn" when marks is "--" or "//" or ".." => new(
                DateForm.Numeric,
                numbers[2],
                numbers[0],
                numbers[1]
            ),
            "nn" when marks is "/" or "-" && char.IsAsciiDigit(date[0]) => new(
                DateForm.Numeric,
                null,
                numbers[0],
                numbers[1]
            ),
            "nM" or "nMY" or "nMn" => new(DateForm.Named, shape.Length > 2 ? numbers[2] : null, numbers[0], Month(1)),
            "Mn" or "MnY" or "Mnn" => new(DateForm.Named, shape.Length > 2 ? numbers[2] : null, numbers[1], Month(0)),
            "YMn" => new(DateForm.Named, numbers[0], numbers[2], Month(1)),
            "MY" when numbers[1] > 0 => new(
                DateForm.Named,
                numbers[1],
                DateTime.DaysInMonth(numbers[1], Month(0)),
                Month(0)
            ),
            "YWn" => new(DateForm.Week, numbers[0], numbers[2]),
            "WnY" => new(DateForm.Week, numbers[2], numbers[1]),
            "Yn" when marks is "-" or "/" && char.IsAsciiDigit(date[0]) => new(DateForm.Period, numbers[0], numbers[1]),
            _ => null,
        };
    }

    [GeneratedRegex("[0-9]+|[A-Za-z]+")]
    private static partial Regex Part();

    /// <summary>A weekday before the date, a time of day after it, and the endings of 1st and 2nd.</summary>
    [GeneratedRegex(
        @"^(mon|tue|wed|thu|fri|sat|sun|sen|sel|rab|kam|jum|sab|min)[a-z']*[ ,.]+"
            + @"|(T|,? +)[0-9]{1,2}(:[0-9]{2}.*|\.[0-9]{2}(\.[0-9]{2})?( *WI.*)?)$|(?<=[0-9])(st|nd|rd|th)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Trimmings();
}
