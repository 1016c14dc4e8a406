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
            case Trace trace:
                path.AddPoly(
                    [.. trace.Spots.Select(spot => new SKPoint((float)spot.X, (float)spot.Y))],
                    close: trace.Fill is not null
                );
                Paint(trace.Fill, trace.Pen, paint => canvas.DrawPath(path, paint));
                break;
            case Box { Frame: var frame } box:
                path.AddRoundRect(
                    SKRect.Create((float)frame.Left, (float)frame.Top, (float)frame.Width, (float)frame.Height),
                    (float)box.Rounding,
                    (float)box.Rounding
                );
                Paint(box.Fill, box.Pen, paint => canvas.DrawPath(path, paint));
                break;
            case Dots dots:
                foreach (var spot in dots.Spots)
                {
                    path.AddCircle((float)spot.X, (float)spot.Y, (float)dots.Radius);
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
        var runs = label.Text.Runs.Select(run => (Run: run, Font: FontFor(run, label.Size))).ToList();
        var width = runs.Sum(pair => pair.Font.MeasureText(pair.Run.Text));
        void DrawRuns(SKPaint paint)
        {
            var x = -width * (int)label.Anchor / 2;
            foreach (var (run, font) in runs)
            {
                canvas.DrawText(run.Text, x, (float)(label.Size * Label.Drop(run)), font, paint);
                x += font.MeasureText(run.Text);
            }
        }

        canvas.Save();
        canvas.Translate((float)label.At.X, (float)label.At.Y);
        canvas.RotateDegrees(label.IsUpright ? -90 : 0);
        Paint(null, label.HasHalo ? new Pen(Palette.Paper, 4) : null, DrawRuns);
        Paint(label.Colour, null, DrawRuns);
        canvas.Restore();
        runs.ForEach(pair => pair.Font.Dispose());
    }

    /// <summary>The preferred family, unless only another has all of a run's characters.</summary>
    private static SKFont FontFor(Run run, double size)
    {
        var bold = run.Face.HasFlag(Face.Bold);
        var italic = run.Face.HasFlag(Face.Italic);
        var style =
            bold && italic ? SKFontStyle.BoldItalic
            : bold ? SKFontStyle.Bold
            : italic ? SKFontStyle.Italic
            : SKFontStyle.Normal;
        var faces = (italic ? Serif : Sans).Value.Select(name =>
            SKTypeface.FromFamilyName(name, style) ?? SKTypeface.Default
        );
        var face = faces.FirstOrDefault(candidate => candidate.ContainsGlyphs(run.Text))
            ?? faces.FirstOrDefault(SKTypeface.Default);
        return new SKFont(face, (float)(size * Label.Scale(run)))
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
            SkewX = italic && !face.IsItalic ? -0.2f : 0,
        };
    }
}
