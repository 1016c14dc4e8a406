namespace Wabah.Reports.Drawing;

/// <summary>
/// A finished drawing, as a list of plain shapes. Later shapes cover earlier ones. Every figure is laid out once as a
/// scene, which is then written as SVG, PNG or TikZ. Sizes are in pixels, and colours are written as <c>#rrggbb</c>.
/// </summary>
internal record Scene(double Width, double Height, IReadOnlyList<Shape> Shapes);

/// <summary>
/// One element of a scene: a <see cref="Polyline"/>, a <see cref="Box"/>, <see cref="Dots"/> or a <see cref="Label"/>.
/// </summary>
internal abstract record Shape;

/// <summary>Straight lines from each point to the next. With a fill, it is a closed polygon.</summary>
internal sealed record Polyline(IReadOnlyList<ScenePoint> Points, Pen? Pen, string? Fill = null) : Shape
{
    /// <summary>A single straight line.</summary>
    public static Polyline Between(ScenePoint from, ScenePoint to, Pen pen) => new([from, to], pen);
}

/// <summary>A filled rectangle, whose corners may be rounded.</summary>
internal sealed record Box(Rect Bounds, string Fill, Pen? Pen = null, double CornerRadius = 0) : Shape
{
    /// <summary>A circle with an outline: a square whose corners are rounded all the way.</summary>
    public static Box Circle(ScenePoint centre, double radius, string fill, Pen pen) =>
        new(Rect.Around(centre, 2 * radius, 2 * radius), fill, pen, radius);
}

/// <summary>Filled circles of one size and colour, such as the points of some data.</summary>
internal sealed record Dots(IReadOnlyList<ScenePoint> Centres, string Colour, double Radius) : Shape;

/// <summary>How a line is drawn.</summary>
/// <param name="Colour">Its colour.</param>
/// <param name="Width">Its thickness.</param>
/// <param name="Dashes">The lengths of its dashes and gaps in turn; null for a solid line.</param>
internal sealed record Pen(string Colour, double Width = 1, double[]? Dashes = null);
