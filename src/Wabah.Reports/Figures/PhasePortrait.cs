using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Figures;

/// <summary>Draws a phase plane: its direction field, nullclines, trajectories and equilibria.</summary>
internal static class PhasePortrait
{
    private const int Columns = 22;
    private const int Rows = 13;

    public static Scene Paint(ReportText reportText, PhasePlane plane, Expr across, Expr up)
    {
        static CurvePoint Plot(PlanePoint point) => new(point.X, point.Y);
        PlanePoint Spot(double x, double y) => new(x * plane.Width, y * plane.Height);
        var grid = Enumerable
            .Range(0, Columns * Rows)
            .Select(k => Spot(((k % Columns) + 0.5) / Columns, ((k / Columns) + 0.5) / Rows));
        PlanePoint[] starts =
        [
            Spot(0.9, 0.02),
            Spot(0.78, 0.02),
            Spot(0.66, 0.02),
            Spot(0.95, 0.3),
            Spot(0.6, 0.9),
            Spot(0.3, 0.97),
        ];
        IEnumerable<ChartSeries> Nullcline(bool ofInfected, Expr quantity, Pen pen) =>
            Chain(plane.Nullcline(ofInfected))
                .Select(line => new ChartSeries(
                    "d"
                        + (quantity is Sum ? "(" + reportText.Formula(quantity) + ")" : reportText.Formula(quantity))
                        + "/d"
                        + reportText.Formula(Symbol.Time)
                        + " = 0",
                    [.. line.Select(Plot)],
                    pen
                ));
        List<ChartSeries> series =
        [
            .. starts.Select(start => new ChartSeries(
                reportText.Word("Other starts"),
                [.. plane.Trajectory(start).Select(Plot)],
                new Pen(Palette.Muted, 0.9)
            )),
            .. Nullcline(false, across, new Pen(Palette.Green, 1.8, [8, 4])),
            .. Nullcline(true, up, new Pen(Palette.Vermilion, 1.8, [2, 4])),
            .. plane.ProjectedRun.Count == 0
                ? []
                : new[]
                {
                    new ChartSeries(
                        reportText.Word("This study"),
                        [.. plane.ProjectedRun.Select(Plot)],
                        new Pen(Palette.Blue, 2.4)
                    ),
                },
        ];
        var chart = new Chart(reportText.Formula(up), series)
        {
            XTitle = reportText.Formula(across),
            XRange = (0, plane.Width),
            YMaximum = plane.Height,
            DirectionField =
            [
                .. grid.Select(point => (point, velocity: plane.Velocity(point)))
                    .Select(pair => (Plot(pair.point), pair.velocity.X, pair.velocity.Y)),
            ],
            Markers =
            [
                .. plane.Equilibria.Select(found => new Marker(
                    Plot(found.Point),
                    found.Stability == StabilityKind.Stable
                )),
            ],
        };
        return ChartPainter.Paint(reportText, [chart], panelHeight: 400);
    }

    /// <summary>Joins segments that meet into lines, so that their dashes run on.</summary>
    private static List<List<PlanePoint>> Chain(List<(PlanePoint From, PlanePoint To)> segments)
    {
        static bool Meet(PlanePoint a, PlanePoint b) =>
            Math.Abs(a.X - b.X) <= 1e-6 * a.X && Math.Abs(a.Y - b.Y) <= 1e-6 * a.Y;
        var lines = new List<List<PlanePoint>>();
        while (segments.Count > 0)
        {
            List<PlanePoint> line = [segments[^1].From];
            for (var end = 0; end < 2; end++, line.Reverse())
            {
                while (
                    segments.FindIndex(segment => Meet(segment.From, line[^1]) || Meet(segment.To, line[^1]))
                        is >= 0
                            and var next
                )
                {
                    line.Add(Meet(segments[next].From, line[^1]) ? segments[next].To : segments[next].From);
                    segments.RemoveAt(next);
                }
            }

            lines.Add(line);
        }

        return lines;
    }
}
