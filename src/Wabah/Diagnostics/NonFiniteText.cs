using Wabah.Localization;

namespace Wabah.Diagnostics;

/// <summary>Words for a value that is not a finite number.</summary>
internal static class NonFiniteText
{
    public static readonly LocalizedText Help = LocalizedText.Of(
        "look for a division by 0, or the root or logarithm of a negative number"
    );

    public static LocalizedText Describe(double value) =>
        double.IsNaN(value) ? LocalizedText.Of("not a number") : LocalizedText.Of("infinite");
}
