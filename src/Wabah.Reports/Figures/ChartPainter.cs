using Wabah.Algebra;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Figures;

/// <summary>Lays out charts as a scene: a key at the top, and the panels in a grid below it.</summary>
internal sealed class ChartPainter(ReportText reportText)
{
    public const double Width = 720;

    private const double TickSize = 12;
    private const double TitleSize = 13;

    private readonly List<Shape> shapes = [];
    private readonly List<ChartPanel> plots = [];

    public static ChartScene Paint(
        ReportText reportText,
        IReadOnlyList<Chart> charts,
        int columnCount = 1,
        double panelHeight = 330
    ) => new ChartPainter(reportText).Lay(charts, columnCount, panelHeight);

    private ChartScene Lay(IReadOnlyList<Chart> charts, int columnCount, double panelHeight)
    {
        var top = Key([
            .. charts
                .SelectMany(chart => chart.Series)
                .Where(chartSeries => !chartSeries.Name.IsEmpty)
                .DistinctBy(chartSeries => (chartSeries.Name.ToString(), chartSeries.Pen?.Colour)),
            .. charts
                .SelectMany(chart => chart.Areas)
                .Where(chartArea => chartArea.Name is not null)
                .DistinctBy(chartArea => chartArea.Name)
                .Select(chartArea => new ChartSeries(chartArea.Name!, [], new Pen(chartArea.Colour, 11))),
        ]);
        var axes = charts.Select(chart => ValueAxis(chart, panelHeight)).ToList();
        foreach (var (i, chart) in charts.Index())
        {
            // Panels one above another share a margin, so that their times line up.
            var margin =
                34
                + axes.Where((_, j) => j % columnCount == i % columnCount)
                    .SelectMany(axis => axis.Ticks)
                    .Max(tick => Label.EstimateWidth(tick.Text, TickSize));
            var left = i % columnCount * Width / columnCount;
            var cell = new Rect(
                left,
                top + (i / columnCount * panelHeight),
                i == charts.Count - 1 ? Width - left : Width / columnCount,
                panelHeight
            );
            if (chart.Heading is { } heading)
            {
                shapes.Add(
                    new Label(
                        new ScenePoint(cell.Left + margin, cell.Top + 20),
                        Label.Truncate(ReportText.Bold(heading), TitleSize, cell.Width - margin),
                        TitleSize
                    )
                );
                cell = cell with { Top = cell.Top + 20, Height = cell.Height - 20 };
            }

            Panel(
                chart,
                axes[i],
                cell,
                new Rect(
                    cell.Left + margin,
                    cell.Top + 14,
                    cell.Width - margin - (chart.ColourScale is null ? 26 : 120),
                    cell.Height - 60
                )
            );
        }

        return new ChartScene(
            top + (Math.Ceiling((double)charts.Count / columnCount) * panelHeight),
            shapes,
            reportText,
            plots,
            columnCount,
            panelHeight
        );
    }

    /// <summary>Draws the key if there is more than one series, and gives its height.</summary>
    private double Key(List<ChartSeries> series)
    {
        const double left = 34;
        var at = new ScenePoint(left, 14);
        foreach (var item in series.Count > 1 ? series : [])
        {
            var name = Label.Truncate(item.Name, TitleSize, 400);
            var width = 52 + Label.EstimateWidth(name, TitleSize);
            at = at.X + width > Width ? new ScenePoint(left, at.Y + 20) : at;
            shapes.Add(
                item.Pen is null
                    ? new Dots([at + new ScenePoint(18, -4)], Palette.Foreground, 2.6)
                    : new Polyline([at + new ScenePoint(0, -4), at + new ScenePoint(28, -4)], item.Pen)
            );
            shapes.Add(new Label(at + new ScenePoint(34, 0), name, TitleSize));
            at += new ScenePoint(width, 0);
        }

        return series.Count > 1 ? at.Y + 10 : 0;
    }

    /// <summary>The axis starts at zero, unless that would flatten the curve.</summary>
    private Axis ValueAxis(Chart chart, double height)
    {
        if (chart.YMaximum is { } ceiling)
        {
            return Axis.Spanning(chart.YMinimum, ceiling, (int)(height / 48), reportText.Locale);
        }

        var values = chart
            .Series.SelectMany(chartSeries => chartSeries.Points)
            .Concat(chart.Areas.SelectMany(chartArea => chartArea.Outline))
            .Select(curvePoint => curvePoint.Value)
            .DefaultIfEmpty()
            .ToList();
        if (chart.LogScaleMinimum is { } unit)
        {
            return Axis.Logarithmic(values, unit, reportText.Locale);
        }

        var low = values.Min();
        var high = values.Max();
        double[] headroom = chart.Callouts.Count > 0 ? [high + (0.04 * (high - Math.Min(low, 0)))] : [];
        return Axis.Covering(
            [low, high, .. headroom, chart.MayOmitZero || low > 0.75 * high ? low : 0],
            Math.Max(chart.MayOmitZero ? 4 : 5, (int)(height / 48)),
            reportText.Locale
        );
    }

    private void Panel(Chart chart, Axis values, Rect cell, Rect plot)
    {
        var (from, until) = chart.XRange ?? (reportText.Timeline.Start, reportText.Timeline.End);
        var times =
            chart.XTitle is null && reportText.Timeline.ZeroDate is { } origin
                ? Axis.Dated(from, until, origin, Math.Max(4, (int)(plot.Width / 66)), reportText.Locale)
                : Axis.Spanning(from, until, (int)(plot.Width / 55), reportText.Locale);
        plots.Add(new ChartPanel(chart, plot, times, values));
        double X(double time) => plot.Left + (plot.Width * Math.Clamp(times.FractionOf(time), 0, 1));
        double Y(double value) => plot.Bottom - (plot.Height * Math.Clamp(values.FractionOf(value), 0, 1));
        ScenePoint Place(CurvePoint curvePoint) => new(X(curvePoint.Time), Y(curvePoint.Value));

        shapes.AddRange(
            chart.ShadedRanges.Select(span => new Box(
                new Rect(X(span.From), plot.Top, X(span.Until) - X(span.From), plot.Height),
                Palette.Shade
            ))
        );
        foreach (var (value, text) in values.Ticks)
        {
            shapes.Add(
                new Polyline(
                    [new(plot.Left, Y(value)), new(plot.Right, Y(value))],
                    new Pen(value == 0 ? Palette.Muted : Palette.Grid)
                )
            );
            shapes.Add(
                new Label(new ScenePoint(plot.Left - 7, Y(value) + 4), text, TickSize, TextAnchor.End, Palette.Muted)
            );
        }

        foreach (var (time, text) in times.Ticks)
        {
            shapes.Add(
                new Polyline([new(X(time), plot.Bottom), new(X(time), plot.Bottom + 5)], new Pen(Palette.Muted))
            );
            shapes.Add(
                new Label(new ScenePoint(X(time), plot.Bottom + 19), text, TickSize, TextAnchor.Middle, Palette.Muted)
            );
        }

        // A cell's edge in its own colour closes the seam that smoothing would leave.
        shapes.AddRange(
            chart.Areas.Select(chartArea => new Polyline(
                [.. chartArea.Outline.Select(Place)],
                chart.ColourScale is null ? null : new Pen(chartArea.Colour),
                chartArea.Colour
            ))
        );
        if (values.Low < 0 && values.High > 0 && chart is { Areas.Count: > 0, ColourScale: null })
        {
            shapes.Add(new Polyline([new(plot.Left, Y(0)), new(plot.Right, Y(0))], new Pen(Palette.Muted)));
        }

        if (chart.ColourScale is var (title, scale))
        {
            ColourBar(title, scale, plot with { Left = plot.Right + 18, Width = 14 });
        }

        shapes.Add(new Polyline([new(plot.Left, plot.Bottom), new(plot.Right, plot.Bottom)], new Pen(Palette.Muted)));
        shapes.Add(
            new Label(
                new ScenePoint(plot.Centre.X, plot.Bottom + 38),
                chart.XTitle ?? TimeTitle(from, until),
                TitleSize,
                TextAnchor.Middle
            )
        );
        shapes.Add(
            Label.EstimateWidth(chart.YTitle, TitleSize) < 20
                ? new Label(
                    new ScenePoint(cell.Left + 12, plot.Centre.Y + 5),
                    chart.YTitle,
                    TitleSize + 2,
                    TextAnchor.Middle
                )
                : new Label(
                    new ScenePoint(cell.Left + 14, plot.Centre.Y),
                    Label.Truncate(chart.YTitle, TitleSize, plot.Height + 50),
                    TitleSize,
                    TextAnchor.Middle
                )
                {
                    IsVertical = true,
                }
        );
        foreach (var (at, right, up) in chart.DirectionField)
        {
            var heading = new ScenePoint(right * plot.Width, -up * plot.Height);
            var along = 7 / heading.Length * heading;
            shapes.AddRange(
                double.IsFinite(along.Length)
                    ? Arrows.AlongPath([Place(at) - along, Place(at) + along], new Pen(Palette.Faint), 5)
                    : []
            );
        }

        foreach (var chartSeries in chart.Series.OrderBy(chartSeries => chartSeries.Pen is not null))
        {
            var spots = chartSeries.Points.Select(Place).ToList();
            shapes.Add(
                chartSeries.Pen is null
                    ? new Dots(spots, Palette.Foreground, spots.Count > 120 ? 1.3 : 2.6)
                    : new Polyline(spots, chartSeries.Pen)
            );
        }

        shapes.AddRange(
            chart.Markers.Select(marker => new Box(
                Rect.Around(Place(marker.CurvePoint), 10, 10),
                marker.IsFilled ? Palette.Foreground : Palette.Background,
                new Pen(Palette.Foreground, 1.6),
                5
            ))
        );
        foreach (var callout in chart.Callouts)
        {
            var scenePoint = Place(callout.CurvePoint);
            var half = Label.EstimateWidth(callout.Text, TickSize) / 2;
            var x = Math.Max(plot.Left + half, Math.Min(scenePoint.X, plot.Right - half));
            shapes.Add(new Box(Rect.Around(scenePoint, 8, 8), Palette.Background, new Pen(callout.Colour, 2), 4));
            shapes.Add(
                new Label(new ScenePoint(x, scenePoint.Y - 11), callout.Text, TickSize, TextAnchor.Middle)
                {
                    HasHalo = true,
                }
            );
        }
    }

    private void ColourBar(RichText title, Axis scale, Rect bar)
    {
        const int steps = 64;
        for (var k = 0; k < steps; k++)
        {
            var colour = Palette.HeatColour((k + 0.5) / steps);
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
                new ScenePoint(bar.Right + 6, bar.Bottom - (bar.Height * scale.FractionOf(tick.Value)) + 4),
                tick.Text,
                TickSize,
                TextAnchor.Start,
                Palette.Muted
            ))
        );
        var right = bar.Right + 26 + Math.Min(56, scale.Ticks.Max(tick => Label.EstimateWidth(tick.Text, TickSize)));
        shapes.Add(
            new Label(
                new ScenePoint(right, bar.Centre.Y),
                Label.Truncate(title, TitleSize, bar.Height),
                TitleSize,
                TextAnchor.Middle
            )
            {
                IsVertical = true,
            }
        );
    }

    /// <summary>Ticks on single days have no room for the year, so the title gives it.</summary>
    private RichText TimeTitle(double from, double until)
    {
        var years = new[] { from, until }.Select(time => reportText.Timeline.DateOf(time)?.Year).Distinct();
        return reportText.HasDates
            ? reportText.Word("Date") + (until - from < 100 ? $" ({string.Join('–', years)})" : "")
            : reportText.Say($"Time, {Symbol.Time}");
    }
}
