using System.Globalization;
using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>
/// A cell's value under each decimal mark. 1.234 is a little over one with a decimal point, and over a thousand with a
/// decimal comma. <see cref="NumberColumnReader"/> chooses between the two for a whole column.
/// </summary>
/// <param name="WithDecimalPoint">NaN if the value is missing, and null if the cell is no number this way.</param>
/// <param name="WithDecimalComma">NaN if the value is missing, and null if the cell is no number this way.</param>
internal readonly partial record struct WrittenNumber(double? WithDecimalPoint, double? WithDecimalComma)
{
    private const int MaxTextLength = 60;

    private static readonly WrittenNumber Missing = new(double.NaN, double.NaN);
    private static readonly WrittenNumber Unreadable = new(null, null);

    /// <summary>What people write for a missing value. TAD is the Indonesian "tidak ada data".</summary>
    private static readonly HashSet<string> MissingValueTexts = new(StringComparer.OrdinalIgnoreCase)
    {
        "",
        "-",
        "--",
        "–",
        "—",
        ".",
        "..",
        "...",
        "…",
        "?",
        "NA",
        "N/A",
        "N.A.",
        "NaN",
        "null",
        "None",
        "TAD",
    };

    public bool IsMissing => WithDecimalPoint is double.NaN;

    /// <summary>Whether the cell is a number with at least one of the decimal marks.</summary>
    public bool IsNumber => !IsMissing && (WithDecimalPoint ?? WithDecimalComma) is not null;

    /// <summary>Whether the two decimal marks give two different numbers, as they do for 1.234.</summary>
    public bool IsAmbiguous => WithDecimalPoint is { } point && WithDecimalComma is { } comma && !point.Equals(comma);

    public static WrittenNumber Parse(object cell) =>
        cell switch
        {
            double number => new WrittenNumber(number, number),
            string text => ParseText(text),
            _ => Unreadable,
        };

    /// <summary>A cell as a count, which is whole, so that 1.234 and 1,234 are both over a thousand.</summary>
    public static double FigureIn(object cell)
    {
        var number = Parse(cell);
        var withPoint = number.WithDecimalPoint ?? double.NaN;
        return double.IsInteger(withPoint) ? withPoint : number.WithDecimalComma ?? withPoint;
    }

    private static WrittenNumber ParseText(string text)
    {
        // Most cells are plain counts, and a large file has millions.
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count))
        {
            return new WrittenNumber(count, count);
        }

        if (MissingValueTexts.Contains(text) || IsSpreadsheetError(text))
        {
            return Missing;
        }

        // The WHO gives an estimate with its range, as in 120 [90-150].
        var estimate =
            text.EndsWith(']') && text.IndexOf('[', StringComparison.Ordinal) is > 0 and var bracket
                ? text[..bracket]
                : text;
        var withoutPercent = estimate.Replace('−', '-').TrimEnd('%').TrimEnd();
        var numeral = ThousandsSpacePattern().Replace(withoutPercent, "");
        if (numeral.Length > MaxTextLength)
        {
            return Unreadable;
        }

        var withMarksExchanged = string.Concat(numeral.Select(ExchangePointAndComma));
        return new WrittenNumber(ParseWithDecimalPoint(numeral), ParseWithDecimalPoint(withMarksExchanged));
    }

    /// <summary>Whether a text is like #DIV/0!, #NAME? or #N/A.</summary>
    private static bool IsSpreadsheetError(string text) => text is ['#', >= 'A' and <= 'Z', .., '!' or '?' or 'A'];

    private static char ExchangePointAndComma(char character) =>
        character switch
        {
            '.' => ',',
            ',' => '.',
            _ => character,
        };

    private static double? ParseWithDecimalPoint(string text)
    {
        if (!NumberPattern().IsMatch(text))
        {
            return null;
        }

        var value = double.Parse(text, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>A number with a decimal point. Unlike .NET's parser, it allows commas only between thousands.</summary>
    [GeneratedRegex(@"^[-+]?(([0-9]+|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,3})?$")]
    private static partial Regex NumberPattern();

    /// <summary>A space or an apostrophe between thousands, as in 1 200.</summary>
    [GeneratedRegex(@"(?<=[0-9])[ '’\u00A0\u202F\u2009](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex ThousandsSpacePattern();
}
