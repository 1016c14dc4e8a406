using System.Globalization;
using System.Text;

namespace Wabah.Data;

/// <summary>What a workbook's cell shows its number as.</summary>
internal enum ShownAs
{
    Number,
    Percentage,
    Date,
    Month,
    Time,
}

/// <summary>
/// A workbook stores a date or a percentage as a plain number, and only the cell's format tells what it is. The format
/// codes are those of ECMA-376, part 1, sections 18.8.30 and 18.8.31.
/// </summary>
internal static class NumberFormat
{
    /// <summary>A workbook from an old Mac counts its days from 1904, which is this many days later.</summary>
    private const int DaysFrom1900To1904 = 1462;

    /// <summary>A smaller number would be a day in 1900. It is a count or a time of day, whatever its format.</summary>
    private const int FirstDayOf1901 = 367;

    private const int LastDayOf9999 = 2_958_465;
    private const double SecondsInDay = 24 * 60 * 60;

    private static readonly DateOnly DayZero = new(1899, 12, 30);

    /// <summary>
    /// The formats that a workbook names by a number alone. Those from 27 on are East Asian and Thai.
    /// </summary>
    public static ShownAs FromId(int id) =>
        id switch
        {
            9 or 10 or 67 or 68 => ShownAs.Percentage,
            17 or 74 => ShownAs.Month,
            (>= 18 and <= 21) or 32 or 33 or (>= 45 and <= 47) or 75 or 76 or (>= 78 and <= 80) => ShownAs.Time,
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => ShownAs.Date,
            _ => ShownAs.Number,
        };

    /// <summary>A format that is written out, such as <c>[$-421]mmmm\ yyyy;@</c> or <c>0.0%</c>.</summary>
    public static ShownAs FromCode(string code)
    {
        var symbols = KeepSymbols(code);
        bool Has(string anyOf) => symbols.AsSpan().ContainsAny(anyOf);

        if (Has("%"))
        {
            return ShownAs.Percentage;
        }

        // Digits mark a number, whose letters are then a unit. Only fractions of a second have digits in a time.
        if (Has("#?") || (Has("0") && !symbols.Contains("s.0", StringComparison.Ordinal)))
        {
            return ShownAs.Number;
        }

        if (Has("d"))
        {
            return ShownAs.Date;
        }

        // Beside hours or seconds, m means minutes.
        if (Has("hs"))
        {
            return ShownAs.Time;
        }

        if (Has("m"))
        {
            return ShownAs.Month;
        }

        return Has("y") ? ShownAs.Date : ShownAs.Number;
    }

    /// <summary>The value for a <see cref="SheetBuilder"/> of a stored number.</summary>
    public static object ToCell(double number, ShownAs shownAs, bool countsFrom1904 = false)
    {
        if (shownAs == ShownAs.Percentage)
        {
            return new ShownPercentage(number);
        }

        if (shownAs == ShownAs.Number || number is not (>= 0 and < LastDayOf9999 - DaysFrom1900To1904))
        {
            return number;
        }

        if (number < FirstDayOf1901)
        {
            return shownAs == ShownAs.Time ? FormatTime(number) : number;
        }

        // The half second keeps a midnight that rounding has put a little early on its own day.
        var dayCount = (int)(number + (0.5 / SecondsInDay)) + (countsFrom1904 ? DaysFrom1900To1904 : 0);
        return ToCell(DayZero.AddDays(dayCount), shownAs);
    }

    public static object ToCell(DateOnly date, ShownAs shownAs) =>
        shownAs == ShownAs.Month ? new ShownMonth(date) : date;

    /// <summary>The value of a date that is stored as text, such as 2021-10-31T00:00:00. Its zone is ignored.</summary>
    public static object IsoDateToCell(string text, ShownAs shownAs)
    {
        var parts = text.Trim().Split('T', ' ');
        var culture = CultureInfo.InvariantCulture;
        if (!DateOnly.TryParseExact(parts[0], "yyyy-MM-dd", culture, DateTimeStyles.None, out var date))
        {
            return text;
        }

        // A time of day alone is stored with the day from which days are counted.
        var isTimeAlone = parts.Length > 1 && date.Year == DayZero.Year;
        if (isTimeAlone)
        {
            return parts[1];
        }

        var isRoundedMidnight = parts.Length > 1 && parts[1].StartsWith("23:59:59.99", StringComparison.Ordinal);
        return ToCell(isRoundedMidnight && date < DateOnly.MaxValue ? date.AddDays(1) : date, shownAs);
    }

    /// <summary>A number as every format stores it, with a decimal point; null if the text is none.</summary>
    public static double? ParseStored(string? text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    private static string FormatTime(double days) =>
        TimeSpan.FromSeconds(Math.Round(days * SecondsInDay)).ToString("c", CultureInfo.InvariantCulture);

    /// <summary>
    /// The part of a code that is for positive numbers, in small letters, less its words and colours.
    /// </summary>
    private static string KeepSymbols(string code)
    {
        var symbols = new StringBuilder();
        code = code.ToLowerInvariant();
        for (var i = 0; i < code.Length && code[i] != ';'; i++)
        {
            if (code[i] is '\\' or '_' or '*')
            {
                i++;
            }
            else if (code[i] is '"' or '[')
            {
                var end = code.IndexOf(code[i] == '[' ? ']' : '"', i + 1);
                end = end < 0 ? code.Length : end;
                var isElapsedTime = code[i..end] is "[h" or "[hh" or "[m" or "[mm" or "[s" or "[ss";
                if (isElapsedTime)
                {
                    symbols.Append('h');
                }

                i = end;
            }
            else
            {
                symbols.Append(code[i]);
            }
        }

        return symbols.Replace("standard", "").ToString();
    }
}
