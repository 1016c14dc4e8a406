using SkiaSharp;
using Wabah.Reports.Text;

namespace Wabah.Reports.Drawing;

/// <summary>Paints a scene as a PNG with Skia, in one of the machine's own fonts.</summary>
internal static class PngWriter
{
    /// <summary>A figure the width of a page comes out at about 300 dots to the inch.</summary>
    private const float Scale = 3;

    private static readonly Lazy<List<string>> Sans = new(() =>
        Installed("Helvetica Neue", "Helvetica", "Arial", "Liberation Sans", "DejaVu Sans")
    );
    private static readonly Lazy<List<string>> Serif = new(() =>
        Installed("Times New Roman", "Liberation Serif", "DejaVu Serif")
    );

    /// <summary>Without a font, a PNG has no labels.</summary>
    public static bool HasFont => Sans.Value.Count > 0;

    public static byte[] Write(Scene scene)
    {
        using var surface = SKSurface.Create(new SKImageInfo((int)(scene.Width * Scale), (int)(scene.Height * Scale)));
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.Scale(Scale);
        foreach (var shape in scene.Shapes)
        {
            Draw(surface.Canvas, shape);
        }

        using var pixels = surface.PeekPixels();
        using var data = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Sub, 4))!;
        return data.ToArray();
    }

    /// <summary>The machine's font families, with the preferred ones first.</summary>
    private static List<string> Installed(params string[] preferred)
    {
        var all = SKFontManager.Default.FontFamilies.Where(name => name.Length > 0).ToList();
        return [.. preferred.Intersect(all).Union(all)];
    }

    private static void Draw(SKCanvas canvas, Shape shape)
    {
        using var path = new SKPath();
        switch (shape)
        {
            case Polyline polyline:
                path.AddPoly(
                    [.. polyline.Points.Select(scenePoint => new SKPoint((float)scenePoint.X, (float)scenePoint.Y))],
                    close: polyline.Fill is not null
                );
                Paint(polyline.Fill, polyline.Pen, paint => canvas.DrawPath(path, paint));
                break;
            case Box { Bounds: var rect } box:
                path.AddRoundRect(
                    SKRect.Create((float)rect.Left, (float)rect.Top, (float)rect.Width, (float)rect.Height),
                    (float)box.CornerRadius,
                    (float)box.CornerRadius
                );
                Paint(box.Fill, box.Pen, paint => canvas.DrawPath(path, paint));
                break;
            case Dots dots:
                foreach (var scenePoint in dots.Centres)
                {
                    path.AddCircle((float)scenePoint.X, (float)scenePoint.Y, (float)dots.Radius);
                }

                Paint(dots.Colour, null, paint => canvas.DrawPath(path, paint));
                break;
            case Label label:
                Write(canvas, label);
                break;
        }
    }

    private static void Paint(string? fill, Pen? pen, Action<SKPaint> draw)
    {
        using var paint = new SKPaint { IsAntialias = true, StrokeJoin = SKStrokeJoin.Round };
        if (fill is not null)
        {
            paint.Color = SKColor.Parse(fill);
            draw(paint);
        }

        if (pen is not null)
        {
            using var dashes = pen.Dashes is null
                ? null
                : SKPathEffect.CreateDash([.. pen.Dashes.Select(length => (float)length)], 0);
            paint.Color = SKColor.Parse(pen.Colour);
            paint.IsStroke = true;
            paint.StrokeWidth = (float)pen.Width;
            paint.PathEffect = dashes;
            draw(paint);
        }
    }

    private static void Write(SKCanvas canvas, Label label)
    {
        var runs = label.Text.Runs.Select(textRun => (Run: textRun, Font: FontFor(textRun, label.FontSize))).ToList();
        var width = runs.Sum(pair => pair.Font.MeasureText(pair.Run.Text));
        void DrawRuns(SKPaint paint)
        {
            var x = -width * (int)label.TextAnchor / 2;
            foreach (var (textRun, font) in runs)
            {
                canvas.DrawText(textRun.Text, x, (float)(label.FontSize * Label.BaselineShift(textRun)), font, paint);
                x += font.MeasureText(textRun.Text);
            }
        }

        canvas.Save();
        canvas.Translate((float)label.Position.X, (float)label.Position.Y);
        canvas.RotateDegrees(label.IsVertical ? -90 : 0);
        Paint(null, label.HasHalo ? new Pen(Palette.Background, 4) : null, DrawRuns);
        Paint(label.Colour, null, DrawRuns);
        canvas.Restore();
        runs.ForEach(pair => pair.Font.Dispose());
    }

    /// <summary>The preferred family, unless only another has all of a run's characters.</summary>
    private static SKFont FontFor(TextRun textRun, double size)
    {
        var bold = textRun.Style.HasFlag(TextStyle.Bold);
        var italic = textRun.Style.HasFlag(TextStyle.Italic);
        var style =
            bold && italic ? SKFontStyle.BoldItalic
            : bold ? SKFontStyle.Bold
            : italic ? SKFontStyle.Italic
            : SKFontStyle.Normal;
        var faces = (italic ? Serif : Sans).Value.Select(name =>
            SKTypeface.FromFamilyName(name, style) ?? SKTypeface.Default
        );
        var face = faces.FirstOrDefault(candidate => candidate.ContainsGlyphs(textRun.Text))
            ?? faces.FirstOrDefault(SKTypeface.Default);
        return new SKFont(face, (float)(size * Label.SizeFactor(textRun)))
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
            SkewX = italic && !face.IsItalic ? -0.2f : 0,
        };
    }
}
