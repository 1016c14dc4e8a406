using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Figures;

/// <summary>
/// Draws a phase portrait: the direction field, the nullclines, some trajectories and the equilibria.
/// </summary>
internal static class PhasePortrait
{
    private const double PanelHeight = 400;

    private static readonly Pen TrajectoryPen = new(Palette.Muted, Width: 0.9);
    private static readonly Pen XNullclinePen = new(Palette.Green, Width: 1.8, Dashes: [8, 4]);
    private static readonly Pen YNullclinePen = new(Palette.Vermilion, Width: 1.8, Dashes: [2, 4]);
    private static readonly Pen RunPen = new(Palette.Blue, Width: 2.4);

    public static Scene Paint(ReportText text, PhaseDiagram diagram)
    {
        List<ChartSeries> series =
        [
            .. DrawLines(diagram.Trajectories, text.Word("Other starts"), TrajectoryPen),
            .. DrawLines(diagram.XNullclines, NameNullcline(text, diagram.XQuantity), XNullclinePen),
            .. DrawLines(diagram.YNullclines, NameNullcline(text, diagram.YQuantity), YNullclinePen),
        ];
        if (diagram.Run.Points.Count > 0)
        {
            series.AddRange(DrawLines([diagram.Run], text.Word("This study"), RunPen));
        }

        var arrows = diagram.DirectionField.Select(arrow => (ToChart(arrow.At), arrow.Velocity.X, arrow.Velocity.Y));
        var markers = diagram.Equilibria.Select(point => new Marker(ToChart(point.At), IsFilled: point.IsStable));
        var chart = new Chart(text.Formula(diagram.YQuantity), series)
        {
            XTitle = text.Formula(diagram.XQuantity),
            XRange = (0, diagram.Width),
            YMaximum = diagram.Height,
            DirectionField = [.. arrows],
            Markers = [.. markers],
        };
        return ChartPainter.Paint(text, [chart], panelHeight: PanelHeight);
    }

    private static IEnumerable<ChartSeries> DrawLines(IEnumerable<PlaneLine> lines, RichText name, Pen pen) =>
        lines.Select(line => new ChartSeries(name, [.. line.Points.Select(ToChart)], pen));

    private static CurvePoint ToChart(PlanePoint point) => new(point.X, point.Y);

    /// <summary>Such as "dS/dt = 0", or "d(E + I)/dt = 0".</summary>
    private static RichText NameNullcline(ReportText text, Expr quantity)
    {
        var name = quantity is Sum ? "(" + text.Formula(quantity) + ")" : text.Formula(quantity);
        return "d" + name + "/d" + text.Formula(Symbol.Time) + " = 0";
    }
}
