using Wabah.Algebra;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Figures;

/// <summary>Lays out charts as a scene: a key at the top, and the panels in a grid below it.</summary>
internal sealed class ChartPainter(Voice voice)
{
    public const double Width = 720;

    private const double TickSize = 12;
    private const double TitleSize = 13;

    private readonly List<Shape> shapes = [];
    private readonly List<Plot> plots = [];

    public static ChartScene Paint(
        Voice voice,
        IReadOnlyList<Chart> charts,
        int columns = 1,
        double panelHeight = 330
    ) => new ChartPainter(voice).Lay(charts, columns, panelHeight);

    private ChartScene Lay(IReadOnlyList<Chart> charts, int columns, double panelHeight)
    {
        var top = Key([
            .. charts
                .SelectMany(chart => chart.Series)
                .Where(series => !series.Name.IsEmpty)
                .DistinctBy(series => (series.Name.ToString(), series.Pen?.Colour)),
            .. charts
                .SelectMany(chart => chart.Areas)
                .Where(area => area.Name is not null)
                .DistinctBy(area => area.Name)
                .Select(area => new Series(area.Name!, [], new Pen(area.Colour, 11))),
        ]);
        var axes = charts.Select(chart => ValueAxis(chart, panelHeight)).ToList();
        foreach (var (i, chart) in charts.Index())
        {
            // Panels one above another share a margin, so that their times line up.
            var margin =
                34
                + axes.Where((_, j) => j % columns == i % columns)
                    .SelectMany(axis => axis.Ticks)
                    .Max(tick => Label.WidthOf(tick.Text, TickSize));
            var left = i % columns * Width / columns;
            var cell = new Frame(
                left,
                top + (i / columns * panelHeight),
                i == charts.Count - 1 ? Width - left : Width / columns,
                panelHeight
            );
            if (chart.Heading is { } heading)
            {
                shapes.Add(
                    new Label(
                        new Spot(cell.Left + margin, cell.Top + 20),
                        Label.Fit(Voice.Strong(heading), TitleSize, cell.Width - margin),
                        TitleSize
                    )
                );
                cell = cell with { Top = cell.Top + 20, Height = cell.Height - 20 };
            }

            Panel(
                chart,
                axes[i],
                cell,
                new Frame(
                    cell.Left + margin,
                    cell.Top + 14,
                    cell.Width - margin - (chart.Scale is null ? 26 : 120),
                    cell.Height - 60
                )
            );
        }

        return new ChartScene(
            top + (Math.Ceiling((double)charts.Count / columns) * panelHeight),
            shapes,
            voice,
            plots,
            columns,
            panelHeight
        );
    }

    /// <summary>Draws the key if there is more than one series, and gives its height.</summary>
    private double Key(List<Series> series)
    {
        const double left = 34;
        var at = new Spot(left, 14);
        foreach (var item in series.Count > 1 ? series : [])
        {
            var name = Label.Fit(item.Name, TitleSize, 400);
            var width = 52 + Label.WidthOf(name, TitleSize);
            at = at.X + width > Width ? new Spot(left, at.Y + 20) : at;
            shapes.Add(
                item.Pen is null
                    ? new Dots([at + new Spot(18, -4)], Palette.Ink, 2.6)
                    : new Trace([at + new Spot(0, -4), at + new Spot(28, -4)], item.Pen)
            );
            shapes.Add(new Label(at + new Spot(34, 0), name, TitleSize));
            at += new Spot(width, 0);
        }

        return series.Count > 1 ? at.Y + 10 : 0;
    }

    /// <summary>The axis starts at zero, unless that would flatten the curve.</summary>
    private Axis ValueAxis(Chart chart, double height)
    {
        if (chart.Ceiling is { } ceiling)
        {
            return Axis.Spanning(chart.Floor, ceiling, (int)(height / 48), voice.Locale);
        }

        var values = chart
            .Series.SelectMany(series => series.Points)
            .Concat(chart.Areas.SelectMany(area => area.Outline))
            .Select(point => point.Value)
            .DefaultIfEmpty()
            .ToList();
        if (chart.LogUnit is { } unit)
        {
            return Axis.Logarithmic(values, unit, voice.Locale);
        }

        var low = values.Min();
        var high = values.Max();
        double[] headroom = chart.Callouts.Count > 0 ? [high + (0.04 * (high - Math.Min(low, 0)))] : [];
        return Axis.Covering(
            [low, high, .. headroom, chart.HugsValues || low > 0.75 * high ? low : 0],
            Math.Max(chart.HugsValues ? 4 : 5, (int)(height / 48)),
            voice.Locale
        );
    }

    private void Panel(Chart chart, Axis values, Frame cell, Frame plot)
    {
        var (from, until) = chart.Span ?? (voice.Timeline.Start, voice.Timeline.End);
        var times =
            chart.Across is null && voice.Timeline.Origin is { } origin
                ? Axis.Dated(from, until, origin, Math.Max(4, (int)(plot.Width / 66)), voice.Locale)
                : Axis.Spanning(from, until, (int)(plot.Width / 55), voice.Locale);
        plots.Add(new Plot(chart, plot, times, values));
        double X(double time) => plot.Left + (plot.Width * Math.Clamp(times.Share(time), 0, 1));
        double Y(double value) => plot.Bottom - (plot.Height * Math.Clamp(values.Share(value), 0, 1));
        Spot Place(Point point) => new(X(point.Time), Y(point.Value));

        shapes.AddRange(
            chart.Shaded.Select(span => new Box(
                new Frame(X(span.From), plot.Top, X(span.Until) - X(span.From), plot.Height),
                Palette.Shade
            ))
        );
        foreach (var (value, text) in values.Ticks)
        {
            shapes.Add(
                new Trace(
                    [new(plot.Left, Y(value)), new(plot.Right, Y(value))],
                    new Pen(value == 0 ? Palette.Muted : Palette.Grid)
                )
            );
            shapes.Add(new Label(new Spot(plot.Left - 7, Y(value) + 4), text, TickSize, Anchor.End, Palette.Muted));
        }

        foreach (var (time, text) in times.Ticks)
        {
            shapes.Add(new Trace([new(X(time), plot.Bottom), new(X(time), plot.Bottom + 5)], new Pen(Palette.Muted)));
            shapes.Add(new Label(new Spot(X(time), plot.Bottom + 19), text, TickSize, Anchor.Middle, Palette.Muted));
        }

        // A cell's edge in its own colour closes the seam that smoothing would leave.
        shapes.AddRange(
            chart.Areas.Select(area => new Trace(
                [.. area.Outline.Select(Place)],
                chart.Scale is null ? null : new Pen(area.Colour),
                area.Colour
            ))
        );
        if (values.Low < 0 && values.High > 0 && chart is { Areas.Count: > 0, Scale: null })
        {
            shapes.Add(new Trace([new(plot.Left, Y(0)), new(plot.Right, Y(0))], new Pen(Palette.Muted)));
        }

        if (chart.Scale is var (title, scale))
        {
            ColourBar(title, scale, plot with { Left = plot.Right + 18, Width = 14 });
        }

        shapes.Add(new Trace([new(plot.Left, plot.Bottom), new(plot.Right, plot.Bottom)], new Pen(Palette.Muted)));
        shapes.Add(
            new Label(
                new Spot(plot.Centre.X, plot.Bottom + 38),
                chart.Across ?? TimeTitle(from, until),
                TitleSize,
                Anchor.Middle
            )
        );
        shapes.Add(
            Label.WidthOf(chart.Quantity, TitleSize) < 20
                ? new Label(new Spot(cell.Left + 12, plot.Centre.Y + 5), chart.Quantity, TitleSize + 2, Anchor.Middle)
                : new Label(
                    new Spot(cell.Left + 14, plot.Centre.Y),
                    Label.Fit(chart.Quantity, TitleSize, plot.Height + 50),
                    TitleSize,
                    Anchor.Middle
                )
                {
                    IsUpright = true,
                }
        );
        foreach (var (at, right, up) in chart.Field)
        {
            var heading = new Spot(right * plot.Width, -up * plot.Height);
            var along = 7 / heading.Length * heading;
            shapes.AddRange(
                double.IsFinite(along.Length)
                    ? Arrows.Along([Place(at) - along, Place(at) + along], new Pen(Palette.Faint), 5)
                    : []
            );
        }

        foreach (var series in chart.Series.OrderBy(series => series.Pen is not null))
        {
            var spots = series.Points.Select(Place).ToList();
            shapes.Add(
                series.Pen is null
                    ? new Dots(spots, Palette.Ink, spots.Count > 120 ? 1.3 : 2.6)
                    : new Trace(spots, series.Pen)
            );
        }

        shapes.AddRange(
            chart.Marks.Select(mark => new Box(
                Frame.Around(Place(mark.Point), 10, 10),
                mark.IsFilled ? Palette.Ink : Palette.Paper,
                new Pen(Palette.Ink, 1.6),
                5
            ))
        );
        foreach (var callout in chart.Callouts)
        {
            var spot = Place(callout.Point);
            var half = Label.WidthOf(callout.Text, TickSize) / 2;
            var x = Math.Max(plot.Left + half, Math.Min(spot.X, plot.Right - half));
            shapes.Add(new Box(Frame.Around(spot, 8, 8), Palette.Paper, new Pen(callout.Colour, 2), 4));
            shapes.Add(new Label(new Spot(x, spot.Y - 11), callout.Text, TickSize, Anchor.Middle) { HasHalo = true });
        }
    }

    private void ColourBar(RichText title, Axis scale, Frame bar)
    {
        const int steps = 64;
        for (var k = 0; k < steps; k++)
        {
            var colour = Palette.Heat((k + 0.5) / steps);
            shapes.Add(
                new Box(
                    bar with
                    {
                        Top = bar.Bottom - (bar.Height * (k + 1) / steps),
                        Height = bar.Height / steps,
                    },
                    colour,
                    new Pen(colour)
                )
            );
        }

        shapes.AddRange(
            scale.Ticks.Select(tick => new Label(
                new Spot(bar.Right + 6, bar.Bottom - (bar.Height * scale.Share(tick.Value)) + 4),
                tick.Text,
                TickSize,
                Anchor.Start,
                Palette.Muted
            ))
        );
        var right = bar.Right + 26 + Math.Min(56, scale.Ticks.Max(tick => Label.WidthOf(tick.Text, TickSize)));
        shapes.Add(
            new Label(new Spot(right, bar.Centre.Y), Label.Fit(title, TitleSize, bar.Height), TitleSize, Anchor.Middle)
            {
                IsUpright = true,
            }
        );
    }

    /// <summary>Ticks on single days have no room for the year, so the title gives it.</summary>
    private RichText TimeTitle(double from, double until)
    {
        var years = new[] { from, until }.Select(time => voice.Timeline.DateOf(time)?.Year).Distinct();
        return voice.IsDated
            ? voice.Word("Date") + (until - from < 100 ? $" ({string.Join('–', years)})" : "")
            : voice.Say($"Time, {Symbol.Time}");
    }
}
