namespace Wabah.Language;

/// <summary>Words for a value that is not a finite number.</summary>
internal static class Unsound
{
    public static readonly LocalizedText Help = LocalizedText.Of(
        "look for a division by 0, or the root or logarithm of a negative number"
    );

    public static LocalizedText Kind(double value) =>
        double.IsNaN(value) ? LocalizedText.Of("not a number") : LocalizedText.Of("infinite");
}
