using System.Globalization;
using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>
/// What a cell is worth with each decimal mark: NaN if it is missing, and null if it is no number that way.
/// </summary>
internal readonly partial record struct WrittenNumber(double? WithDecimalPoint, double? WithDecimalComma)
{
    private static readonly HashSet<string> Missing = new(StringComparer.OrdinalIgnoreCase)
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

    public bool IsNumber => !IsMissing && (WithDecimalPoint ?? WithDecimalComma) is not null;

    /// <summary>Such as 1.234, which has two different readings.</summary>
    public bool IsAmbiguous => WithDecimalPoint is { } point && WithDecimalComma is { } comma && !point.Equals(comma);

    /// <summary>
    /// 1 if only a decimal point makes sense of it, −1 if only a decimal comma does, and otherwise 0.
    /// </summary>
    public int Evidence => (WithDecimalPoint is null ? 0 : 1) - (WithDecimalComma is null ? 0 : 1);

    public static WrittenNumber Parse(object cell)
    {
        if (cell is not string text)
        {
            return cell is double number ? new(number, number) : default;
        }

        if (Missing.Contains(text) || text is ['#', >= 'A' and <= 'Z', .., '!' or '?' or 'A'])
        {
            return new(double.NaN, double.NaN);
        }

        var plain = SpacedGroup().Replace(text.Replace('−', '-').TrimEnd('%').TrimEnd(), "");
        return plain.Length > 60
            ? default
            : new(
                Read(plain),
                Read(
                    string.Concat(
                        plain.Select(c =>
                            c == '.' ? ','
                            : c == ',' ? '.'
                            : c
                        )
                    )
                )
            );
    }

    private static double? Read(string text) =>
        Decimal().IsMatch(text)
        && double.Parse(text, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture)
            is var value
        && double.IsFinite(value)
            ? value
            : null;

    [GeneratedRegex(@"^[-+]?(([0-9]+|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,3})?$")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"(?<=[0-9])[ '’\u00A0\u202F\u2009](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex SpacedGroup();
}
