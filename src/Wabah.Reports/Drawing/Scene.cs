using Wabah.Reports.Text;

namespace Wabah.Reports.Drawing;

/// <summary>A position in a scene, in pixels from its top left corner.</summary>
internal readonly record struct ScenePoint(double X, double Y)
{
    public double Length => Math.Sqrt((X * X) + (Y * Y));

    public static ScenePoint operator +(ScenePoint a, ScenePoint b) => new(a.X + b.X, a.Y + b.Y);

    public static ScenePoint operator -(ScenePoint a, ScenePoint b) => new(a.X - b.X, a.Y - b.Y);

    public static ScenePoint operator *(double scale, ScenePoint a) => new(scale * a.X, scale * a.Y);
}

internal readonly record struct Rect(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public ScenePoint Centre => new(Left + (Width / 2), Top + (Height / 2));

    public static Rect Around(ScenePoint centre, double width, double height) =>
        new(centre.X - (width / 2), centre.Y - (height / 2), width, height);
}

internal sealed record Pen(string Colour, double Width = 1, double[]? Dashes = null);

internal enum TextAnchor
{
    Start,
    Middle,
    End,
}

internal abstract record Shape;

/// <summary>Straight lines through some spots. If it has a fill, it is closed.</summary>
internal sealed record Polyline(IReadOnlyList<ScenePoint> Points, Pen? Pen, string? Fill = null) : Shape;

/// <summary>A rectangle, whose corners may be rounded as far as a circle.</summary>
internal sealed record Box(Rect Bounds, string Fill, Pen? Pen = null, double CornerRadius = 0) : Shape;

internal sealed record Dots(IReadOnlyList<ScenePoint> Centres, string Colour, double Radius) : Shape;

/// <summary>Text whose baseline passes through a spot.</summary>
internal sealed record Label(
    ScenePoint Position,
    RichText Text,
    double FontSize,
    TextAnchor TextAnchor = TextAnchor.Start,
    string Colour = Palette.Foreground
) : Shape
{
    /// <summary>Whether it reads upwards.</summary>
    public bool IsVertical { get; init; }

    /// <summary>Whether it has a white edge, to stay legible over lines.</summary>
    public bool HasHalo { get; init; }

    /// <summary>How far a run is set below the baseline, as a share of the size.</summary>
    public static double BaselineShift(TextRun textRun) =>
        textRun.Style.HasFlag(TextStyle.Superscript) ? -0.38
        : textRun.Style.HasFlag(TextStyle.Subscript) ? 0.22
        : 0;

    /// <summary>
    /// Scripts are smaller. Symbols are set in a serif italic, where I cannot pass for a stroke; it runs small.
    /// </summary>
    public static double SizeFactor(TextRun textRun) =>
        (BaselineShift(textRun) == 0 ? 1 : 0.72) * (textRun.Style.HasFlag(TextStyle.Italic) ? 1.16 : 1);

    /// <summary>A generous guess, since the reader's machine chooses the font.</summary>
    public static double EstimateWidth(RichText text, double size) =>
        size
        * text.Runs.Sum(textRun =>
            SizeFactor(textRun)
            * textRun.Text.Sum(c =>
                "iljtfrI.,:;()/' \u00A0\u2009·".Contains(c, StringComparison.Ordinal) ? 0.35
                : c is 'm' or 'w' or 'M' or 'W' or > '\u2E7F' ? 0.95
                : char.IsUpper(c) ? 0.72
                : 0.6
            )
        );

    /// <summary>The text, cut short if it is wider than it may be.</summary>
    public static RichText Truncate(RichText text, double size, double width)
    {
        var excess = EstimateWidth(text, size) / width;
        return excess <= 1 ? text : text.ToString()[..Math.Max(0, (int)(text.ToString().Length / excess) - 2)] + "…";
    }
}

/// <summary>A drawing as plain shapes, from which both the SVG and the PNG are made.</summary>
internal record Scene(double Width, double Height, IReadOnlyList<Shape> Shapes);
