using System.Globalization;
using Wabah.Reports.Text;

namespace Wabah.Reports.Drawing;

/// <summary>
/// Writes a scene as a TikZ picture for LaTeX. The picture defines its own colours, so it can be pasted anywhere.
/// </summary>
internal sealed class TikzWriter
{
    // The most room that a picture may take, in points. The width is that of the text on A4 with margins of 2.5 cm.
    private const double MaxWidth = 450;
    private const double MaxHeight = 1.3 * MaxWidth;

    /// <summary>
    /// A small scene is not enlarged beyond this, so that its labels stay smaller than the document's text.
    /// </summary>
    private const double MaxPointsPerPixel = 0.66;

    /// <summary>
    /// Coordinates are kept within this many pixels, since TeX has no lengths beyond about five metres.
    /// </summary>
    private const double MaxCoordinate = 9000;

    private const int CoordinatesPerLine = 8;

    private readonly double pointsPerPixel;

    /// <summary>The colours that the shapes have used so far, as six hexadecimal digits.</summary>
    private readonly List<string> usedColours = [];

    private TikzWriter(Scene scene)
    {
        var largestThatFits = Math.Min(MaxWidth / scene.Width, MaxHeight / scene.Height);
        pointsPerPixel = Math.Min(MaxPointsPerPixel, largestThatFits);
    }

    public static string Write(Scene scene) => new TikzWriter(scene).WritePicture(scene);

    private static string Format(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    private static string FormatCoordinate(double value) =>
        Format(Math.Round(Math.Clamp(value, -MaxCoordinate, MaxCoordinate), 1));

    private static string FormatPoint(ScenePoint point) => $"({FormatCoordinate(point.X)},{FormatCoordinate(point.Y)})";

    /// <summary>
    /// A list of points over several lines. The % at the end of a line keeps TeX from reading a space there.
    /// </summary>
    private static string FormatPoints(IEnumerable<ScenePoint> points, string separator)
    {
        var lines = points.Select(FormatPoint).Chunk(CoordinatesPerLine).Select(line => string.Join(separator, line));
        return string.Join(separator + "%\n", lines);
    }

    private static ScenePoint NearestPixel(ScenePoint point) => new(Math.Round(point.X), Math.Round(point.Y));

    private string WritePicture(Scene scene)
    {
        var commands = scene.Shapes.Select(WriteShape).ToList();
        var colourDefinitions = usedColours.Select(hex => $@"\definecolor{{rgb{hex}}}{{HTML}}{{{hex}}}");
        var unit = FormatLength(1);
        var farCorner = FormatPoint(new ScenePoint(scene.Width, scene.Height));
        string[] lines =
        [
            $@"\begin{{tikzpicture}}[x={unit}, y=-{unit}, line join=round, inner sep=0pt]",
            string.Concat(colourDefinitions),
            $@"\clip (0,0) rectangle {farCorner};",
            .. commands,
            @"\end{tikzpicture}",
        ];
        return string.Join('\n', lines);
    }

    private string WriteShape(Shape shape) =>
        shape switch
        {
            Polyline polyline => WritePolyline(polyline),
            Box box => WriteBox(box),
            Dots { Centres.Count: > 0 } dots => WriteDots(dots),
            Label label => WriteLabel(label),
            _ => "",
        };

    private string WritePolyline(Polyline polyline)
    {
        var options = PathOptions(polyline.Fill, polyline.Pen);
        var points = FormatPoints(polyline.Points, "--");
        var isClosed = polyline.Fill is not null && polyline.Points.Count > 0;
        var ending = isClosed ? "--cycle" : "";
        return $@"\path[{options}] {points}{ending};";
    }

    private string WriteBox(Box box)
    {
        var options = PathOptions(box.Fill, box.Pen);
        var radius = FormatLength(box.CornerRadius);
        var topLeft = FormatPoint(new ScenePoint(box.Bounds.Left, box.Bounds.Top));
        var bottomRight = FormatPoint(new ScenePoint(box.Bounds.Right, box.Bounds.Bottom));
        return $@"\path[{options}, rounded corners={radius}] {topLeft} rectangle {bottomRight};";
    }

    /// <summary>Dots that fall on the same pixel are written once.</summary>
    private string WriteDots(Dots dots)
    {
        var centres = FormatPoints(dots.Centres.DistinctBy(NearestPixel), ",");
        var colour = UseColour(dots.Colour);
        var radius = FormatLength(dots.Radius);
        return $@"\foreach \spot in {{{centres}}} \path[fill={colour}] \spot circle ({radius});";
    }

    private string WriteLabel(Label label)
    {
        var anchor = label.Anchor switch
        {
            TextAnchor.Start => "base west",
            TextAnchor.End => "base east",
            _ => "base",
        };
        var size = Format(label.FontSize * pointsPerPixel);
        var options = $@"anchor={anchor}, text={UseColour(label.Colour)}, font=\fontsize{{{size}}}{{{size}}}\sffamily";
        if (label.IsVertical)
        {
            options += ", rotate=90";
        }

        if (label.HasHalo)
        {
            options += ", fill=white, fill opacity=0.8, text opacity=1";
        }

        var text = LatexText.From(label.Text);
        return $@"\node[{options}] at {FormatPoint(label.Position)} {{{text}}};";
    }

    private string PathOptions(string? fill, Pen? pen)
    {
        List<string> options = [];
        if (fill is not (null or "none"))
        {
            options.Add($"fill={UseColour(fill)}");
        }

        if (pen is not null)
        {
            options.Add($"draw={UseColour(pen.Colour)}");
            options.Add($"line width={FormatLength(pen.Width)}");
        }

        if (pen?.Dashes is { } dashes)
        {
            var pattern = dashes.Select((length, i) => (i % 2 == 0 ? "on " : "off ") + FormatLength(length));
            options.Add("dash pattern=" + string.Join(' ', pattern));
        }

        return string.Join(", ", options);
    }

    /// <summary>Gives the picture's name for a colour, and notes that it must be defined.</summary>
    private string UseColour(string colour)
    {
        var hex = colour[1..7].ToUpperInvariant();
        if (!usedColours.Contains(hex))
        {
            usedColours.Add(hex);
        }

        return "rgb" + hex;
    }

    private string FormatLength(double pixels) => Format(pixels * pointsPerPixel) + "pt";
}
