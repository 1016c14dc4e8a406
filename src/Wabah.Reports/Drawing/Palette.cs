namespace Wabah.Reports.Drawing;

/// <summary>
/// The colours of Okabe and Ito, which readers with any common colour blindness can tell apart. Lines differ in their
/// dashes too, so that a figure survives a black-and-white printer.
/// </summary>
internal static class Palette
{
    public const string Foreground = "#1f2328";
    public const string Muted = "#59616b";
    public const string Faint = "#aab1b9";
    public const string Green = "#009e73";
    public const string Grid = "#e4e7eb";
    public const string Shade = "#f3f0e8";
    public const string Background = "#ffffff";
    public const string Blue = "#0072b2";
    public const string PaleBlue = "#e6f1f8";
    public const string OuterBand = "#d3e6f3";
    public const string InnerBand = "#9cc7e4";
    public const string Vermilion = "#d55e00";
    public const string PaleVermilion = "#fcede2";

    private static readonly string[] Colours = [Blue, Vermilion, Green, "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
    private static readonly double[]?[] Dashes = [null, [8, 4], [2, 4], [10, 4, 2, 4], [14, 5]];

    public static Pen SeriesPen(int index) => new(Colours[index % Colours.Length], 2, Dashes[index % Dashes.Length]);

    /// <summary>
    /// A share from 0 to 1 as a colour that darkens steadily, from pale yellow through green to deep blue.
    /// </summary>
    public static string HeatColour(double share)
    {
        (int R, int G, int B)[] stops =
        [
            (253, 250, 214),
            (178, 223, 170),
            (74, 178, 184),
            (32, 112, 176),
            (20, 38, 104),
        ];
        var place = Math.Clamp(share, 0, 1) * (stops.Length - 1);
        var from = stops[(int)place];
        var to = stops[(int)Math.Ceiling(place)];
        var part = place % 1;
        int Mix(int a, int b) => (int)Math.Round(a + (part * (b - a)));
        return $"#{Mix(from.R, to.R):x2}{Mix(from.G, to.G):x2}{Mix(from.B, to.B):x2}";
    }
}
