using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using static Wabah.Reports.Figures.ChartPainter;

namespace Wabah.Reports.Figures;

/// <summary>The bar on the right of a heat map, which shows the value that each colour stands for.</summary>
internal static class ColourBar
{
    /// <summary>A scene has no gradients, so the bar is made of this many stripes.</summary>
    private const int StripeCount = 64;

    // From left to right, in pixels: the plot, the bar, its tick labels and its title.
    private const double GapAfterPlot = 18;
    private const double BarWidth = 14;
    private const double GapBeforeTicks = 6;
    private const double MaxTickWidth = 56;
    private const double RoomForTitle = 26;

    private const double BaselineBelowTick = 4;

    /// <summary>Adds the bar to some shapes, beside a plot and as tall as it.</summary>
    public static void Draw(RichText title, Axis scale, Rect plot, List<Shape> shapes)
    {
        var bar = plot with { Left = plot.Right + GapAfterPlot, Width = BarWidth };
        for (var stripe = 0; stripe < StripeCount; stripe++)
        {
            var colour = Palette.HeatColour((stripe + 0.5) / StripeCount);
            var top = bar.Bottom - (bar.Height * (stripe + 1) / StripeCount);
            var bounds = bar with { Top = top, Height = bar.Height / StripeCount };
            shapes.Add(new Box(bounds, colour, new Pen(colour)));
        }

        foreach (var tick in scale.Ticks)
        {
            var y = bar.Bottom - (bar.Height * scale.FractionOf(tick.Value));
            var position = new ScenePoint(bar.Right + GapBeforeTicks, y + BaselineBelowTick);
            shapes.Add(new Label(position, tick.Text, TickSize, TextAnchor.Start, Palette.Muted));
        }

        var tickWidth = Math.Min(MaxTickWidth, scale.Ticks.Max(tick => Label.EstimateWidth(tick.Text, TickSize)));
        var titlePosition = new ScenePoint(bar.Right + RoomForTitle + tickWidth, bar.Centre.Y);
        var shortTitle = Label.Truncate(title, TitleSize, bar.Height);
        shapes.Add(new Label(titlePosition, shortTitle, TitleSize, TextAnchor.Middle) { IsVertical = true });
    }
}
