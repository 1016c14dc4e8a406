using Wabah.Reports;
using Wabah.Reports.Drawing;

namespace Wabah;

/// <summary>A finished figure.</summary>
public sealed record FigureResult
{
    private readonly Scene scene;

    internal FigureResult(string name, string caption, Scene scene)
    {
        Name = name;
        Caption = caption;
        this.scene = scene;
    }

    /// <summary>A name for its file, without an ending.</summary>
    public string Name { get; }

    /// <summary>What it shows.</summary>
    public string Caption { get; }

    /// <summary>The figure as SVG.</summary>
    public string ToSvg() => SvgWriter.Write(scene, Caption);

    /// <summary>The figure as a PNG file. On a machine with no font at all, it has no labels.</summary>
    public byte[] ToPng() => PngWriter.Write(scene);

    internal static FigureResult From(Figure figure) => new(figure.Name, figure.Caption.ToString(), figure.Scene);
}
