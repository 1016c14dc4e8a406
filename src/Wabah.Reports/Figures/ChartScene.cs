using Wabah.Reports.Drawing;
using Wabah.Reports.Text;

namespace Wabah.Reports.Figures;

/// <summary>A chart with the place and the axes that it was drawn with.</summary>
internal sealed record ChartPanel(Chart Chart, Rect Bounds, Axis XAxis, Axis YAxis);

/// <summary>
/// A scene of charts. It remembers them, so that a live page can read values off it and draw it otherwise.
/// </summary>
internal sealed record ChartScene(
    double Height,
    IReadOnlyList<Shape> Shapes,
    ReportText ReportText,
    IReadOnlyList<ChartPanel> Panels,
    int ColumnCount,
    double PanelHeight
) : Scene(ChartPainter.Width, Height, Shapes)
{
    private const int MostRead = 8;

    public IEnumerable<string> SeriesNames =>
        Panels
            .SelectMany(chartPanel => chartPanel.Chart.Series)
            .Select(chartSeries => chartSeries.Name.ToString())
            .Where(name => name.Length > 0)
            .Distinct();

    public bool AllowsLogScale => Panels.Any(chartPanel => IsPositive(chartPanel.Chart));

    /// <summary>The same without some series, and perhaps on a logarithmic scale of up to six decades.</summary>
    public ChartScene Redraw(IReadOnlySet<string> hidden, bool isLogarithmic)
    {
        Chart Change(Chart chart)
        {
            var shown = chart.Series.Where(chartSeries => !hidden.Contains(chartSeries.Name.ToString())).ToList();
            var top = shown
                .SelectMany(chartSeries => chartSeries.Points)
                .Select(curvePoint => curvePoint.Value)
                .DefaultIfEmpty()
                .Max();
            var kept = chart with { Series = shown, Callouts = shown.Count < chart.Series.Count ? [] : chart.Callouts };
            return isLogarithmic && IsPositive(chart) && top > 1e-290
                ? kept with
                {
                    YMaximum = null,
                    LogScaleMinimum = chart.LogScaleMinimum ?? Math.Pow(10, Math.Ceiling(Math.Log10(top)) - 6),
                }
                : kept;
        }

        return hidden.Count == 0 && !isLogarithmic
            ? this
            : ChartPainter.Paint(
                ReportText,
                [.. Panels.Select(chartPanel => Change(chartPanel.Chart))],
                ColumnCount,
                PanelHeight
            );
    }

    /// <summary>The place under a spot, and each series' value there; nothing outside the plots.</summary>
    public List<string> DescribePoint(ScenePoint scenePoint)
    {
        if (
            Panels.FirstOrDefault(own =>
                scenePoint.X >= own.Bounds.Left
                && scenePoint.X <= own.Bounds.Right
                && scenePoint.Y >= own.Bounds.Top
                && scenePoint.Y <= own.Bounds.Bottom
            )
            is not var (chart, rect, across, up)
        )
        {
            return [];
        }

        var x = across.ValueAt((scenePoint.X - rect.Left) / rect.Width);
        var y = up.ValueAt((rect.Bottom - scenePoint.Y) / rect.Height);
        var place = chart.XTitle is null ? ReportText.Time(x).ToString() : $"{chart.XTitle} = {ReportText.Number(x)}";
        var lines = chart
            .Series.Where(chartSeries =>
                chart.ColourScale is null
                && chartSeries.Points.Zip(chartSeries.Points.Skip(1)).All(pair => pair.First.Time <= pair.Second.Time)
            )
            .Select(chartSeries =>
                (
                    Name: chartSeries.Name.IsEmpty ? chart.YTitle : chartSeries.Name,
                    Value: ValueOf(chartSeries, x, 6 * (across.High - across.Low) / rect.Width)
                )
            )
            .Where(pair => !double.IsNaN(pair.Value))
            .DistinctBy(pair => pair.Name.ToString())
            .Take(MostRead)
            .ToList();
        var cell = chart.Areas.FirstOrDefault(chartArea =>
            chartArea is { Value: not null, Outline: [var a, _, var b, _] }
            && (x - a.Time) * (x - b.Time) <= 0
            && (y - a.Value) * (y - b.Value) <= 0
        );
        lines =
            lines.Count > 0 && chart.DirectionField.Count == 0
                ? lines
                :
                [
                    (chart.YTitle, y),
                    .. cell is null ? [] : new[] { (chart.ColourScale!.Value.Title, cell.Value!.Value) },
                ];
        return [place, .. lines.Select(pair => $"{pair.Name}: {ReportText.Number(pair.Value)}")];
    }

    private static bool IsPositive(Chart chart) =>
        chart is { ColourScale: null, DirectionField.Count: 0, Series.Count: > 0 }
        && chart
            .Series.SelectMany(chartSeries => chartSeries.Points)
            .Select(curvePoint => curvePoint.Value)
            .DefaultIfEmpty()
            .ToList()
            is var values
        && values.Max() > 0
        && values.Min() > -1e-9 * values.Max();

    /// <summary>A line between its points, or a dot if one is within reach.</summary>
    private static double ValueOf(ChartSeries chartSeries, double x, double reach) =>
        chartSeries.Pen is null
            ? chartSeries
                .Points.Where(curvePoint => Math.Abs(curvePoint.Time - x) <= reach)
                .OrderBy(curvePoint => Math.Abs(curvePoint.Time - x))
                .Select(curvePoint => curvePoint.Value)
                .FirstOrDefault(double.NaN)
            : chartSeries
                .Points.Zip(chartSeries.Points.Skip(1))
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
