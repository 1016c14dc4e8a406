using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;
using Wabah.Localization;
using Wabah.Reports;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using static Wabah.Tests.Reports.ReportSetup;

namespace Wabah.Tests.Reports;

/// <summary>How a report's figures are laid out and drawn.</summary>
public sealed class FigureTests
{
    /// <summary>A PNG has this many pixels for each unit of the SVG.</summary>
    private const int PngScale = 3;

    [Fact]
    public void A_small_compartment_fills_a_panel_of_its_own()
    {
        var scene = FindFigure(Study.Load(ExamplePath("papua-barat")), "curves").Scene;

        // Axes and grid lines are polylines too, but have few points.
        var curves = scene.Shapes.OfType<Polyline>().Where(line => line.Points.Count > 100).ToList();
        Assert.Equal(3, curves.Count);
        foreach (var curve in curves)
        {
            var height = curve.Points.Max(point => point.Y) - curve.Points.Min(point => point.Y);
            Assert.InRange(height, 70, 200);
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    [InlineData(60)]
    public void A_flow_diagram_of_any_length_keeps_its_boxes_apart(int count)
    {
        // The compartments form a ring, and each also flows into one of two more.
        var flows = Enumerable
            .Range(0, count)
            .Select(i => $"x{i} -> x{(i + 1) % count} : x{i}\nx{i} -> y{i % 2} : 1\n");
        var scene = FindFigure(Study.Parse(string.Concat(flows)), "flows").Scene;

        var boxes = scene.Shapes.OfType<Box>().Select(box => box.Bounds).ToList();
        Assert.Equal(count + 2, boxes.Count);
        foreach (var box in boxes)
        {
            // The only box that it overlaps is itself.
            Assert.Single(boxes, other =>
                box.Left < other.Right && other.Left < box.Right && box.Top < other.Bottom && other.Top < box.Bottom
            );
            Assert.True(box.Left >= 0 && box.Top >= 0 && box.Right <= scene.Width && box.Bottom <= scene.Height);
        }
    }

    [Fact]
    public void A_figure_is_the_same_picture_as_SVG_and_as_PNG()
    {
        var figure = FindFigure(Study.Parse(Sir), "overview");
        var svg = XDocument.Parse(SvgWriter.Write(figure.Scene, figure.Caption.ToString()));
        using var png = SKBitmap.Decode(PngWriter.Write(figure.Scene));

        var curve = svg.Descendants().Last(element => element.Name.LocalName == "polyline");
        var pointOnCurve = curve.Attribute("points")!.Value.Split(' ')[100].Split(',');
        var x = ToPixel(pointOnCurve[0]);
        var y = ToPixel(pointOnCurve[1]);
        Assert.Equal(SKColor.Parse(curve.Attribute("stroke")!.Value), png.GetPixel(x, y));
    }

    [Theory]
    [InlineData(0, 129_303, "0 50,000 100,000 150,000")]
    [InlineData(-1e-20, 0.19, "0 0.05 0.10 0.15 0.20")]
    [InlineData(-3, 4, "−4 −2 0 2 4")]
    [InlineData(0, 0, "0 0.2 0.4 0.6 0.8 1.0")]
    public void An_axis_has_round_ticks(double low, double high, string ticks)
    {
        var axis = Axis.Covering([low, high], 5, Locale.English);
        Assert.Equal(ticks, string.Join(' ', axis.Ticks.Select(tick => tick.Text)));
    }

    private static Figure FindFigure(Study study, string name) =>
        ComposeReport(study, Locale.English)
            .Figures.First(figure => figure.Name.EndsWith(name, StringComparison.Ordinal));

    private static int ToPixel(string coordinate) =>
        (int)(PngScale * double.Parse(coordinate, CultureInfo.InvariantCulture));
}
