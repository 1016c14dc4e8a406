using Wabah.Numerics;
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

    public static Scene Paint(
        ReportText reportText,
        RichText quantity,
        IReadOnlyList<(RichText Name, double Value)> bars
    ) =>
        Paint(
            reportText,
            quantity,
            [.. bars.Select(bar => new Bar(bar.Name, Estimate.FromStandardError(bar.Value, 0)))]
        );

    public static Scene Paint(ReportText reportText, RichText quantity, IReadOnlyList<Bar> bars)
    {
        static double End(Estimate bar) => bar.Value < 0 ? bar.Lower : bar.Upper;
        var largest = bars.Max(bar => Math.Abs(End(bar.Estimate)));
        var ends = bars.Select(bar => bar.Estimate)
            .SelectMany(bar => new[] { bar.Lower, bar.Upper, End(bar) + (0.18 * largest * Math.Sign(bar.Value)) });
        var axis = Axis.Covering([0, .. ends], 8, reportText.Locale);
        var left = 20 + Math.Min(160, bars.Max(bar => Label.EstimateWidth(bar.Name, 14)));
        var plot = new Rect(left, 4, Width - left - 24, bars.Count * Pitch);
        double X(double value) => plot.Left + (plot.Width * axis.FractionOf(value));
        var shapes = new List<Shape>();
        foreach (var (value, text) in axis.Ticks)
        {
            shapes.Add(
                new Polyline(
                    [new(X(value), plot.Top), new(X(value), plot.Bottom)],
                    new Pen(value == 0 ? Palette.Muted : Palette.Grid)
                )
            );
            shapes.Add(
                new Label(new ScenePoint(X(value), plot.Bottom + 16), text, 12, TextAnchor.Middle, Palette.Muted)
            );
        }

        foreach (var (i, (name, estimate, colour)) in bars.Index())
        {
            var middle = plot.Top + ((i + 0.5) * Pitch);
            var value = estimate.Value;
            shapes.Add(
                new Box(
                    new Rect(Math.Min(X(0), X(value)), middle - 7, Math.Abs(X(value) - X(0)), 14),
                    colour ?? (value > 0 ? Palette.Vermilion : Palette.Blue)
                )
            );
            if (estimate.Upper > estimate.Lower)
            {
                var low = X(estimate.Lower);
                var high = X(estimate.Upper);
                shapes.Add(
                    new Polyline(
                        [
                            new(low, middle - 4),
                            new(low, middle + 4),
                            new(low, middle),
                            new(high, middle),
                            new(high, middle - 4),
                            new(high, middle + 4),
                        ],
                        new Pen(Palette.Foreground)
                    )
                );
            }

            shapes.Add(
                new Label(new ScenePoint(plot.Left - 10, middle + 4), Label.Truncate(name, 14, 160), 14, TextAnchor.End)
            );
            shapes.Add(
                new Label(
                    new ScenePoint(X(End(estimate)) + (value < 0 ? -5 : 5), middle + 4),
                    estimate.Upper > estimate.Lower
                        ? reportText.Locale.FormatFixed(value, 2)
                        : reportText.Number(value, 3),
                    12,
                    value < 0 ? TextAnchor.End : TextAnchor.Start
                )
                {
                    HasHalo = true,
                }
            );
        }

        shapes.Add(new Label(new ScenePoint(plot.Centre.X, plot.Bottom + 37), quantity, 13, TextAnchor.Middle));
        return new Scene(Width, plot.Bottom + 46, shapes);
    }
}
