using System.Globalization;
using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>Reads the text of one cell.</summary>
internal static partial class Cell
{
    private static readonly HashSet<string> Missing = new(StringComparer.OrdinalIgnoreCase)
    {
        "",
        "-",
        "–",
        "—",
        "NA",
        "N/A",
        "NaN",
        "null",
        "#N/A",
        "#DIV/0!",
        "#VALUE!",
    };

    /// <summary>A plain number; NaN if the cell is marked as missing; null if it is neither.</summary>
    public static double? Number(string text) =>
        Missing.Contains(text) ? double.NaN
        : double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
        : null;

    /// <summary>
    /// The day number of an ISO date. A time of day after it is ignored: the row belongs to that day.
    /// </summary>
    public static double? Day(string text) =>
        IsoDate().Match(text) is { Success: true } match
        && DateOnly.TryParseExact(
            match.Groups[1].ValueSpan,
            "yyyy-M-d",
            CultureInfo.InvariantCulture,
            default,
            out var day
        )
            ? day.DayNumber
            : null;

    /// <summary>
    /// Whether a cell such as 90.169 could as well be a whole number with a point between its thousands.
    /// </summary>
    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}\.[0-9]{3}$")]
    public static partial Regex GroupedByPoint();

    /// <summary>Three numbers or words with marks between them: a date in some other form than ISO's.</summary>
    [GeneratedRegex(@"^\w+[-/. ]\w+[-/. ,]+[0-9]+")]
    public static partial Regex OtherDate();

    [GeneratedRegex(@"^([0-9]{4}-[0-9]{1,2}-[0-9]{1,2})([T ][0-9]{1,2}:[0-9]{2}\S*)?$")]
    private static partial Regex IsoDate();
}
