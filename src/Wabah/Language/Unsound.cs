namespace Wabah.Language;

/// <summary>Words for a value that is not a finite number.</summary>
internal static class Unsound
{
    public static readonly Phrase Help = new(
        "look for a division by 0, or the root or logarithm of a negative number",
        "periksa apakah ada pembagian dengan 0, atau akar atau logaritma dari bilangan negatif"
    );

    public static Phrase Kind(double value) =>
        double.IsNaN(value) ? new("not a number", "bukan bilangan") : new("infinite", "bernilai tak hingga");
}
