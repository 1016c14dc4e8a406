using Wabah.Reports.Drawing;
using Wabah.Reports.Text;

namespace Wabah.Reports.Figures;

/// <summary>A chart with the place and the axes that it was drawn with.</summary>
internal sealed record Plot(Chart Chart, Frame Frame, Axis Across, Axis Up);

/// <summary>
/// A scene of charts. It remembers them, so that a live page can read values off it and draw it otherwise.
/// </summary>
internal sealed record ChartScene(
    double Height,
    IReadOnlyList<Shape> Shapes,
    Voice Voice,
    IReadOnlyList<Plot> Plots,
    int Columns,
    double PanelHeight
) : Scene(ChartPainter.Width, Height, Shapes)
{
    private const int MostRead = 8;

    public IEnumerable<string> Names =>
        Plots
            .SelectMany(plot => plot.Chart.Series)
            .Select(series => series.Name.ToString())
            .Where(name => name.Length > 0)
            .Distinct();

    public bool AllowsLogarithm => Plots.Any(plot => IsPositive(plot.Chart));

    /// <summary>The same without some series, and perhaps on a logarithmic scale of up to six decades.</summary>
    public ChartScene With(IReadOnlySet<string> hidden, bool isLogarithmic)
    {
        Chart Change(Chart chart)
        {
            var shown = chart.Series.Where(series => !hidden.Contains(series.Name.ToString())).ToList();
            var top = shown.SelectMany(series => series.Points).Select(point => point.Value).DefaultIfEmpty().Max();
            var kept = chart with { Series = shown, Callouts = shown.Count < chart.Series.Count ? [] : chart.Callouts };
            return isLogarithmic && IsPositive(chart) && top > 1e-290
                ? kept with
                {
                    Ceiling = null,
                    LogUnit = chart.LogUnit ?? Math.Pow(10, Math.Ceiling(Math.Log10(top)) - 6),
                }
                : kept;
        }

        return hidden.Count == 0 && !isLogarithmic
            ? this
            : ChartPainter.Paint(Voice, [.. Plots.Select(plot => Change(plot.Chart))], Columns, PanelHeight);
    }

    /// <summary>The place under a spot, and each series' value there; nothing outside the plots.</summary>
    public List<string> Read(Spot spot)
    {
        if (
            Plots.FirstOrDefault(own =>
                spot.X >= own.Frame.Left
                && spot.X <= own.Frame.Right
                && spot.Y >= own.Frame.Top
                && spot.Y <= own.Frame.Bottom
            )
            is not var (chart, frame, across, up)
        )
        {
            return [];
        }

        var x = across.At((spot.X - frame.Left) / frame.Width);
        var y = up.At((frame.Bottom - spot.Y) / frame.Height);
        var place = chart.Across is null ? Voice.Moment(x).ToString() : $"{chart.Across} = {Voice.Number(x)}";
        var lines = chart
            .Series.Where(series =>
                chart.Scale is null
                && series.Points.Zip(series.Points.Skip(1)).All(pair => pair.First.Time <= pair.Second.Time)
            )
            .Select(series =>
                (
                    Name: series.Name.IsEmpty ? chart.Quantity : series.Name,
                    Value: ValueOf(series, x, 6 * (across.High - across.Low) / frame.Width)
                )
            )
            .Where(pair => !double.IsNaN(pair.Value))
            .DistinctBy(pair => pair.Name.ToString())
            .Take(MostRead)
            .ToList();
        var cell = chart.Areas.FirstOrDefault(area =>
            area is { Value: not null, Outline: [var a, _, var b, _] }
            && (x - a.Time) * (x - b.Time) <= 0
            && (y - a.Value) * (y - b.Value) <= 0
        );
        lines =
            lines.Count > 0 && chart.Field.Count == 0
                ? lines
                : [(chart.Quantity, y), .. cell is null ? [] : new[] { (chart.Scale!.Value.Title, cell.Value!.Value) }];
        return [place, .. lines.Select(pair => $"{pair.Name}: {Voice.Number(pair.Value)}")];
    }

    private static bool IsPositive(Chart chart) =>
        chart is { Scale: null, Field.Count: 0, Series.Count: > 0 }
        && chart.Series.SelectMany(series => series.Points).Select(point => point.Value).DefaultIfEmpty().ToList()
            is var values
        && values.Max() > 0
        && values.Min() > -1e-9 * values.Max();

    /// <summary>A line between its points, or a dot if one is within reach.</summary>
    private static double ValueOf(Series series, double x, double reach) =>
        series.Pen is null
            ? series
                .Points.Where(point => Math.Abs(point.Time - x) <= reach)
                .OrderBy(point => Math.Abs(point.Time - x))
                .Select(point => point.Value)
                .FirstOrDefault(double.NaN)
            : series
                .Points.Zip(series.Points.Skip(1))
                .Where(pair => pair.First.Time <= x && x < pair.Second.Time)
                .Select(pair =>
                    pair.First.Value
                    + (
                        (pair.Second.Value - pair.First.Value)
                        * (x - pair.First.Time)
                        / (pair.Second.Time - pair.First.Time)
                    )
                )
                .FirstOrDefault(double.NaN);
}
