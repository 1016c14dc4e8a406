using Wabah.Ensembles;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;

namespace Wabah.Reports.Figures;

/// <summary>A bar, with whiskers if its interval has any width.</summary>
internal sealed record Bar(RichText Name, Estimate Estimate, string? Colour = null);

/// <summary>Named values as level bars on either side of zero.</summary>
internal static class BarChart
{
    private const double Pitch = 24;
    private const double Width = 600;

    public static Scene Paint(Voice voice, RichText quantity, IReadOnlyList<(RichText Name, double Value)> bars) =>
        Paint(voice, quantity, [.. bars.Select(bar => new Bar(bar.Name, Estimate.Around(bar.Value, 0)))]);

    public static Scene Paint(Voice voice, RichText quantity, IReadOnlyList<Bar> bars)
    {
        static double End(Estimate bar) => bar.Value < 0 ? bar.Lower : bar.Upper;
        var largest = bars.Max(bar => Math.Abs(End(bar.Estimate)));
        var ends = bars.Select(bar => bar.Estimate)
            .SelectMany(bar => new[] { bar.Lower, bar.Upper, End(bar) + (0.18 * largest * Math.Sign(bar.Value)) });
        var axis = Axis.Covering([0, .. ends], 8, voice.Locale);
        var left = 20 + Math.Min(160, bars.Max(bar => Label.WidthOf(bar.Name, 14)));
        var plot = new Frame(left, 4, Width - left - 24, bars.Count * Pitch);
        double X(double value) => plot.Left + (plot.Width * axis.Share(value));
        var shapes = new List<Shape>();
        foreach (var (value, text) in axis.Ticks)
        {
            shapes.Add(
                new Trace(
                    [new(X(value), plot.Top), new(X(value), plot.Bottom)],
                    new Pen(value == 0 ? Palette.Muted : Palette.Grid)
                )
            );
            shapes.Add(new Label(new Spot(X(value), plot.Bottom + 16), text, 12, Anchor.Middle, Palette.Muted));
        }

        foreach (var (i, (name, estimate, colour)) in bars.Index())
        {
            var middle = plot.Top + ((i + 0.5) * Pitch);
            var value = estimate.Value;
            shapes.Add(
                new Box(
                    new Frame(Math.Min(X(0), X(value)), middle - 7, Math.Abs(X(value) - X(0)), 14),
                    colour ?? (value > 0 ? Palette.Vermilion : Palette.Blue)
                )
            );
            if (estimate.Upper > estimate.Lower)
            {
                var low = X(estimate.Lower);
                var high = X(estimate.Upper);
                shapes.Add(
                    new Trace(
                        [
                            new(low, middle - 4),
                            new(low, middle + 4),
                            new(low, middle),
                            new(high, middle),
                            new(high, middle - 4),
                            new(high, middle + 4),
                        ],
                        new Pen(Palette.Ink)
                    )
                );
            }

            shapes.Add(new Label(new Spot(plot.Left - 10, middle + 4), Label.Fit(name, 14, 160), 14, Anchor.End));
            shapes.Add(
                new Label(
                    new Spot(X(End(estimate)) + (value < 0 ? -5 : 5), middle + 4),
                    estimate.Upper > estimate.Lower ? voice.Locale.Fixed(value, 2) : voice.Number(value, 3),
                    12,
                    value < 0 ? Anchor.End : Anchor.Start
                )
                {
                    HasHalo = true,
                }
            );
        }

        shapes.Add(new Label(new Spot(plot.Centre.X, plot.Bottom + 37), quantity, 13, Anchor.Middle));
        return new Scene(Width, plot.Bottom + 46, shapes);
    }
}
