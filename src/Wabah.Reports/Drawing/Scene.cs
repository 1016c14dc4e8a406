using Wabah.Reports.Text;

namespace Wabah.Reports.Drawing;

/// <summary>A position in a scene, in pixels from its top left corner.</summary>
internal readonly record struct Spot(double X, double Y)
{
    public double Length => Math.Sqrt((X * X) + (Y * Y));

    public static Spot operator +(Spot a, Spot b) => new(a.X + b.X, a.Y + b.Y);

    public static Spot operator -(Spot a, Spot b) => new(a.X - b.X, a.Y - b.Y);

    public static Spot operator *(double scale, Spot a) => new(scale * a.X, scale * a.Y);
}

internal readonly record struct Frame(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public Spot Centre => new(Left + (Width / 2), Top + (Height / 2));

    public static Frame Around(Spot centre, double width, double height) =>
        new(centre.X - (width / 2), centre.Y - (height / 2), width, height);
}

internal sealed record Pen(string Colour, double Width = 1, double[]? Dashes = null);

internal enum Anchor
{
    Start,
    Middle,
    End,
}

internal abstract record Shape;

/// <summary>Straight lines through some spots. If it has a fill, it is closed.</summary>
internal sealed record Trace(IReadOnlyList<Spot> Spots, Pen? Pen, string? Fill = null) : Shape;

/// <summary>A rectangle, whose corners may be rounded as far as a circle.</summary>
internal sealed record Box(Frame Frame, string Fill, Pen? Pen = null, double Rounding = 0) : Shape;

internal sealed record Dots(IReadOnlyList<Spot> Spots, string Colour, double Radius) : Shape;

/// <summary>Text whose baseline passes through a spot.</summary>
internal sealed record Label(
    Spot At,
    RichText Text,
    double Size,
    Anchor Anchor = Anchor.Start,
    string Colour = Palette.Ink
) : Shape
{
    /// <summary>Whether it reads upwards.</summary>
    public bool IsUpright { get; init; }

    /// <summary>Whether it has a white edge, to stay legible over lines.</summary>
    public bool HasHalo { get; init; }

    /// <summary>How far a run is set below the baseline, as a share of the size.</summary>
    public static double Drop(Run run) =>
        run.Face.HasFlag(Face.Superscript) ? -0.38
        : run.Face.HasFlag(Face.Subscript) ? 0.22
        : 0;

    /// <summary>
    /// Scripts are smaller. Symbols are set in a serif italic, where I cannot pass for a stroke; it runs small.
    /// </summary>
    public static double Scale(Run run) => (Drop(run) == 0 ? 1 : 0.72) * (run.Face.HasFlag(Face.Italic) ? 1.16 : 1);

    /// <summary>A generous guess, since the reader's machine chooses the font.</summary>
    public static double WidthOf(RichText text, double size) =>
        size
        * text.Runs.Sum(run =>
            Scale(run)
            * run.Text.Sum(c =>
                "iljtfrI.,:;()/' \u00A0\u2009·".Contains(c, StringComparison.Ordinal) ? 0.35
                : c is 'm' or 'w' or 'M' or 'W' or > '\u2E7F' ? 0.95
                : char.IsUpper(c) ? 0.72
                : 0.6
            )
        );

    /// <summary>The text, cut short if it is wider than it may be.</summary>
    public static RichText Fit(RichText text, double size, double width)
    {
        var excess = WidthOf(text, size) / width;
        return excess <= 1 ? text : text.ToString()[..Math.Max(0, (int)(text.ToString().Length / excess) - 2)] + "…";
    }
}

/// <summary>A drawing as plain shapes, from which both the SVG and the PNG are made.</summary>
internal record Scene(double Width, double Height, IReadOnlyList<Shape> Shapes);
