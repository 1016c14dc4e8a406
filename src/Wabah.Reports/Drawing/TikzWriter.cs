using System.Globalization;
using System.Text.RegularExpressions;
using Wabah.Reports.Text;

namespace Wabah.Reports.Drawing;

/// <summary>Writes a scene as a TikZ picture that needs nothing outside itself.</summary>
internal static class TikzWriter
{
    /// <summary>The width of the text on an A4 page with margins of 2.5 cm, in points.</summary>
    private const double PageWidth = 450;

    public static string Write(Scene scene)
    {
        var unit = Math.Min(0.66, Math.Min(PageWidth / scene.Width, 1.3 * PageWidth / scene.Height));
        string[] shapes = [.. scene.Shapes.Select(shape => Draw(shape, unit))];
        var colours = shapes
            .SelectMany(shape => Regex.Matches(shape, "(?<==rgb)[0-9A-F]{6}").Select(match => match.Value))
            .Distinct();
        return string.Join(
            '\n',
            [
                $@"\begin{{tikzpicture}}[x={Text(unit)}pt, y=-{Text(unit)}pt, line join=round, inner sep=0pt]",
                string.Concat(colours.Select(hex => $@"\definecolor{{rgb{hex}}}{{HTML}}{{{hex}}}")),
                $@"\clip (0,0) rectangle {Text(new ScenePoint(scene.Width, scene.Height))};",
                .. shapes,
                @"\end{tikzpicture}",
            ]
        );
    }

    private static string Draw(Shape shape, double unit) =>
        shape switch
        {
            Polyline polyline => $@"\path[{Style(polyline.Pen, polyline.Fill, unit)}] {Spots(polyline.Points, "--")}"
                + (polyline.Fill is null || polyline.Points.Count == 0 ? ";" : "--cycle;"),
            Box { Bounds: var rect } box => $@"\path[{Style(box.Pen, box.Fill, unit)}, "
                + $"rounded corners={Text(box.CornerRadius * unit)}pt] {Text(new ScenePoint(rect.Left, rect.Top))} "
                + $"rectangle {Text(new ScenePoint(rect.Right, rect.Bottom))};",
            Dots { Centres.Count: > 0 } dots => $@"\foreach \spot in {{{Spots(dots.Centres.DistinctBy(Pixel), ",")}}} "
                + $@"\path[fill={Colour(dots.Colour)}] \spot circle ({Text(dots.Radius * unit)}pt);",
            Label label => Write(label, unit),
            _ => "",
        };

    private static string Write(Label label, double unit)
    {
        var anchor = label.TextAnchor switch
        {
            TextAnchor.Start => " west",
            TextAnchor.End => " east",
            _ => "",
        };
        var more =
            (label.IsVertical ? ", rotate=90" : "")
            + (label.HasHalo ? ", fill=white, fill opacity=0.8, text opacity=1" : "");
        var size = Text(label.FontSize * unit);
        return $@"\node[anchor=base{anchor}, text={Colour(label.Colour)}, "
            + $@"font=\fontsize{{{size}}}{{{size}}}\sffamily{more}] at {Text(label.Position)} {{{LatexText.From(label.Text)}}};";
    }

    private static string Style(Pen? pen, string? fill, double unit) =>
        string.Join(
            ", ",
            new[]
            {
                fill is null or "none" ? null : $"fill={Colour(fill)}",
                pen is null ? null : $"draw={Colour(pen.Colour)}, line width={Text(pen.Width * unit)}pt",
                pen?.Dashes is { } dashes
                    ? "dash pattern="
                        + string.Join(
                            ' ',
                            dashes.Select((length, i) => $"{(i % 2 == 0 ? "on" : "off")} {Text(length * unit)}pt")
                        )
                    : null,
            }.OfType<string>()
        );

    private static string Colour(string hex) => "rgb" + hex[1..7].ToUpperInvariant();

    private static string Spots(IEnumerable<ScenePoint> spots, string separator) =>
        string.Join(separator + "%\n", spots.Select(Text).Chunk(8).Select(line => string.Join(separator, line)));

    private static string Text(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    private static string Text(ScenePoint scenePoint) => $"({Length(scenePoint.X)},{Length(scenePoint.Y)})";

    /// <summary>TeX has no lengths beyond about five metres.</summary>
    private static string Length(double value) => Text(Math.Round(Math.Clamp(value, -9000, 9000), 1));

    private static (double, double) Pixel(ScenePoint scenePoint) =>
        (Math.Round(scenePoint.X), Math.Round(scenePoint.Y));
}
