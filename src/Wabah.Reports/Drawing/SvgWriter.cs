using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Wabah.Reports.Text;

namespace Wabah.Reports.Drawing;

/// <summary>Writes a scene as SVG whose text stays text. It needs no font and no native library.</summary>
internal static class SvgWriter
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string Write(Scene scene, string title) =>
        Element(
                "svg",
                [
                    ("viewBox", $"0 0 {Text(scene.Width)} {Text(scene.Height)}"),
                    ("width", scene.Width),
                    ("height", scene.Height),
                    ("role", "img"),
                    ("aria-label", Legal(title)),
                    ("stroke-linejoin", "round"),
                    ("font-family", "'Helvetica Neue', Helvetica, Arial, 'Liberation Sans', sans-serif"),
                ],
                scene.Shapes.Prepend(new Box(new Frame(0, 0, scene.Width, scene.Height), Palette.Paper)).Select(Draw)
            )
            .ToString(SaveOptions.DisableFormatting);

    private static XElement Draw(Shape shape) =>
        shape switch
        {
            Trace trace => Element(
                trace.Fill is null ? "polyline" : "polygon",
                [
                    ("points", string.Join(' ', trace.Spots.Select(Text))),
                    ("fill", trace.Fill ?? "none"),
                    .. Stroke(trace.Pen),
                ]
            ),
            Box { Frame: var frame } box => Element(
                "rect",
                [
                    ("x", frame.Left),
                    ("y", frame.Top),
                    ("width", frame.Width),
                    ("height", frame.Height),
                    ("rx", box.Rounding),
                    ("fill", box.Fill),
                    .. Stroke(box.Pen),
                ]
            ),
            Dots dots => Element(
                "g",
                [("fill", dots.Colour)],
                dots.Spots.Select(Text)
                    .Distinct()
                    .Select(spot => spot.Split(','))
                    .Select(xy => Element("circle", [("cx", xy[0]), ("cy", xy[1]), ("r", dots.Radius)]))
            ),
            _ => Write((Label)shape),
        };

    private static XElement Write(Label label)
    {
        var runs = label.Text.Runs.Where(run => run.Text.Length > 0).ToList();
        var spans = runs.Select(
            (run, i) =>
            {
                var shift = label.Size * (Label.Drop(run) - (i == 0 ? 0 : Label.Drop(runs[i - 1])));
                return Element(
                    "tspan",
                    [
                        ("dy", shift == 0 ? null : shift),
                        ("font-size", Label.Scale(run) == 1 ? null : label.Size * Label.Scale(run)),
                        (
                            "font-family",
                            run.Face.HasFlag(Face.Italic) ? "'Times New Roman', 'Liberation Serif', serif" : null
                        ),
                        ("font-style", run.Face.HasFlag(Face.Italic) ? "italic" : null),
                        ("font-weight", run.Face.HasFlag(Face.Bold) ? "bold" : null),
                    ],
                    Legal(run.Text).Replace(' ', runs.Count > 1 ? '\u00A0' : ' ')
                );
            }
        );
        return Element(
            "text",
            [
                ("x", label.At.X),
                ("y", label.At.Y),
                ("font-size", label.Size),
                ("fill", label.Colour),
                (
                    "text-anchor",
                    label.Anchor switch
                    {
                        Anchor.Middle => "middle",
                        Anchor.End => "end",
                        _ => null,
                    }
                ),
                ("transform", label.IsUpright ? $"rotate(-90,{Text(label.At)})" : null),
                ("paint-order", label.HasHalo ? "stroke" : null),
                .. Stroke(label.HasHalo ? new Pen(Palette.Paper, 4) : null),
            ],
            spans
        );
    }

    private static (string, object?)[] Stroke(Pen? pen) =>
        [
            ("stroke", pen?.Colour),
            ("stroke-width", pen?.Width),
            ("stroke-dasharray", pen?.Dashes is { } dashes ? string.Join(' ', dashes.Select(Text)) : null),
        ];

    private static XElement Element(string name, (string Name, object? Value)[] attributes, object? content = null) =>
        new(
            Svg + name,
            attributes
                .Where(pair => pair.Value is not null)
                .Select(pair => new XAttribute(pair.Name, pair.Value is double number ? Text(number) : pair.Value!)),
            content
        );

    private static string Text(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);

    private static string Text(Spot spot) => $"{Text(spot.X)},{Text(spot.Y)}";

    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));
}
