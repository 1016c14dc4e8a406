using System.Globalization;

namespace Wabah.Syntax;

/// <summary>Reads a number that a user typed outside a study: after an option, or in a field of the page.</summary>
internal static class TypedNumber
{
    /// <summary>A number as a study writes it, or a fraction such as 1/7. Anything else gives NaN.</summary>
    public static double Parse(string text)
    {
        if (text.Split('/') is [var numerator, var denominator])
        {
            return Parse(numerator) / Parse(denominator);
        }

        var digits = text.Replace("_", "", StringComparison.Ordinal);
        var isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber ? value : double.NaN;
    }
}
