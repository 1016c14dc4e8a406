using System.Globalization;

namespace Wabah.Language;

/// <summary>How numbers and dates are written for a reader. It never depends on the system's culture.</summary>
internal sealed class Locale : IFormatProvider, ICustomFormatter
{
    public static readonly Locale English = new(
        "en",
        ".",
        ",",
        "January February March April May June July August September October November December"
    );

    public static readonly Locale Indonesian = new(
        "id",
        ",",
        ".",
        "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember"
    );

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private readonly NumberFormatInfo numbers;
    private readonly string[] months;

    private Locale(string tag, string point, string group, string months)
    {
        Tag = tag;
        numbers = new()
        {
            NumberDecimalSeparator = point,
            NumberGroupSeparator = group,
            NegativeSign = "−",
        };
        this.months = months.Split(' ');
    }

    public string Tag { get; }

    public static Locale Of(string? tag) => tag == Indonesian.Tag ? Indonesian : English;

    public static string Iso(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>A number to so many significant digits, but with all the digits of its whole part.</summary>
    public string Number(double value, int digits = 4)
    {
        var size = Math.Abs(value);
        if (value == 0 || !double.IsFinite(value))
        {
            return value == 0 ? "0"
                : double.IsNaN(value) ? "NaN"
                : value > 0 ? "∞"
                : "−∞";
        }

        if (size is >= 1e-4 and < 1e13)
        {
            var decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
            return value.ToString("#,0." + new string('#', decimals), numbers);
        }

        var parts = value.ToString("0." + new string('#', digits - 1) + "e0", numbers).Split('e');
        var exponent = string.Concat(parts[1].Select(c => char.IsAsciiDigit(c) ? Superscripts[c - '0'] : '⁻'));
        return $"{parts[0]}\u00A0×\u00A010{exponent}";
    }

    /// <summary>A number as this locale writes it, with or without a per cent sign; null for any other text.</summary>
    public double? Parse(string text)
    {
        var plain = string.Concat(
            text.Replace("\u00A0×\u00A010", "e", StringComparison.Ordinal)
                .TrimEnd('%', '\u00A0')
                .Select(c =>
                    Superscripts.IndexOf(c, StringComparison.Ordinal) is >= 0 and var digit ? (char)('0' + digit)
                    : c == '⁻' ? '−'
                    : c
                )
        );
        return double.TryParse(plain, NumberStyles.Float | NumberStyles.AllowThousands, numbers, out var value)
            ? value
            : null;
    }

    public string Fixed(double value, int decimals) =>
        Math.Abs(value) < 1e13
            ? (Math.Round(value, Math.Min(decimals, 15)) + 0.0).ToString($"N{decimals}", numbers)
            : Number(value);

    public string Percent(double value, int decimals = 2) => Fixed(value, decimals) + "\u00A0%";

    public string Month(int month) => months[month - 1];

    public string ShortMonth(int month) => months[month - 1][..3];

    public string Date(DateOnly date) => $"{date.Day}\u00A0{Month(date.Month)} {date.Year}";

    public string ShortDate(DateOnly date) => $"{date.Day}\u00A0{ShortMonth(date.Month)}\u00A0{date.Year}";

    /// <summary>Joins words as a sentence does: "a, b and c".</summary>
    public string List(IReadOnlyList<string> items) =>
        items.Count < 2
            ? string.Concat(items)
            : string.Join(", ", items.SkipLast(1)) + (this == English ? " and " : " dan ") + items[^1];

    public object? GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    /// <summary>
    /// Fills a hole in a sentence. A number's format is its count of digits, or % and a count of decimals.
    /// </summary>
    public string Format(string? format, object? arg, IFormatProvider? formatProvider) =>
        (arg, format) switch
        {
            (double value, ['%', var decimals]) => Percent(value, decimals - '0'),
            (double value, not null) => Number(value, int.Parse(format, CultureInfo.InvariantCulture)),
            (double value, _) => Number(value),
            (int count, _) => Fixed(count, 0),
            (DateOnly date, _) => Date(date),
            (Phrase phrase, _) => phrase.In(this),
            (IEnumerable<string> items, _) => List([.. items]),
            _ => arg?.ToString() ?? "",
        };
}
