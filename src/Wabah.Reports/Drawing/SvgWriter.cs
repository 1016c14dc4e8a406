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
                scene
                    .Shapes.Prepend(new Box(new Rect(0, 0, scene.Width, scene.Height), Palette.Background))
                    .Select(Draw)
            )
            .ToString(SaveOptions.DisableFormatting);

    private static XElement Draw(Shape shape) =>
        shape switch
        {
            Polyline polyline => Element(
                polyline.Fill is null ? "polyline" : "polygon",
                [
                    ("points", string.Join(' ', polyline.Points.Select(Text))),
                    ("fill", polyline.Fill ?? "none"),
                    .. Stroke(polyline.Pen),
                ]
            ),
            Box { Bounds: var rect } box => Element(
                "rect",
                [
                    ("x", rect.Left),
                    ("y", rect.Top),
                    ("width", rect.Width),
                    ("height", rect.Height),
                    ("rx", box.CornerRadius),
                    ("fill", box.Fill),
                    .. Stroke(box.Pen),
                ]
            ),
            Dots dots => Element(
                "g",
                [("fill", dots.Colour)],
                dots.Centres.Select(Text)
                    .Distinct()
                    .Select(spot => spot.Split(','))
                    .Select(xy => Element("circle", [("cx", xy[0]), ("cy", xy[1]), ("r", dots.Radius)]))
            ),
            _ => Write((Label)shape),
        };

    private static XElement Write(Label label)
    {
        var runs = label.Text.Runs.Where(textRun => textRun.Text.Length > 0).ToList();
        var spans = runs.Select(
            (textRun, i) =>
            {
                var shift =
                    label.FontSize * (Label.BaselineShift(textRun) - (i == 0 ? 0 : Label.BaselineShift(runs[i - 1])));
                return Element(
                    "tspan",
                    [
                        ("dy", shift == 0 ? null : shift),
                        (
                            "font-size",
                            Label.SizeFactor(textRun) == 1 ? null : label.FontSize * Label.SizeFactor(textRun)
                        ),
                        (
                            "font-family",
                            textRun.Style.HasFlag(TextStyle.Italic)
                                ? "'Times New Roman', 'Liberation Serif', serif"
                                : null
                        ),
                        ("font-style", textRun.Style.HasFlag(TextStyle.Italic) ? "italic" : null),
                        ("font-weight", textRun.Style.HasFlag(TextStyle.Bold) ? "bold" : null),
                    ],
                    Legal(textRun.Text).Replace(' ', runs.Count > 1 ? '\u00A0' : ' ')
                );
            }
        );
        return Element(
            "text",
            [
                ("x", label.Position.X),
                ("y", label.Position.Y),
                ("font-size", label.FontSize),
                ("fill", label.Colour),
                (
                    "text-anchor",
                    label.TextAnchor switch
                    {
                        TextAnchor.Middle => "middle",
                        TextAnchor.End => "end",
                        _ => null,
                    }
                ),
                ("transform", label.IsVertical ? $"rotate(-90,{Text(label.Position)})" : null),
                ("paint-order", label.HasHalo ? "stroke" : null),
                .. Stroke(label.HasHalo ? new Pen(Palette.Background, 4) : null),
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

    private static string Text(ScenePoint scenePoint) => $"{Text(scenePoint.X)},{Text(scenePoint.Y)}";

    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));
}
