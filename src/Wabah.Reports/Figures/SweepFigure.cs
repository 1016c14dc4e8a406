using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;
using Wabah.Sweeps;

namespace Wabah.Reports.Figures;

/// <summary>A panel for each outcome of a sweep: a curve for one factor, and a heat map for two.</summary>
internal static class SweepFigure
{
    public static Scene Paint(ReportText reportText, SweepMap map, bool isMean)
    {
        var threshold = map.FindThresholdContour();
        var charts = map.Outcomes.Select(
            (outcome, k) =>
            {
                var title = isMean ? reportText.Say($"Mean of {outcome.Text}") : outcome.Text;
                var chart =
                    map.Factors.Count == 1
                        ? Curve(reportText, map, k, title, threshold)
                        : HeatMap(reportText, map, k, title, threshold);
                return chart with { XTitle = reportText.Name(map.Factors[0].Name), XRange = Ends(map.Factors[0]) };
            }
        );
        return ChartPainter.Paint(reportText, [.. charts], panelHeight: map.Factors.Count == 1 ? 320 : 460);
    }

    private static (double Low, double High) Ends(SweepFactor sweepFactor) =>
        (Math.Min(sweepFactor.Low, sweepFactor.High), Math.Max(sweepFactor.Low, sweepFactor.High));

    private static RichText Name(ReportText reportText) => reportText.Formula(EquationBuilder.R0) + "\u00A0=\u00A01";

    private static Chart Curve(
        ReportText reportText,
        SweepMap map,
        int outcome,
        RichText title,
        List<(CurvePoint From, CurvePoint To)> threshold
    )
    {
        // The line breaks wherever the outcome has no value.
        var points = Enumerable
            .Range(0, map.CellCounts[0])
            .Select(i => new CurvePoint(map.FactorValueAt(0, i + 0.5), map[outcome, i, 0]))
            .ToList();
        var gaps = 0;
        var stretches = points
            .GroupBy(curvePoint => double.IsNaN(curvePoint.Value) ? -++gaps : gaps)
            .Where(stretch => stretch.Key >= 0);
        var line = points.FindAll(curvePoint => !double.IsNaN(curvePoint.Value));
        var marks = threshold.SelectMany(piece =>
            line.Zip(line.Skip(1))
                .Select(pair =>
                    (
                        pair.First,
                        pair.Second,
                        Share: (piece.From.Time - pair.First.Time) / (pair.Second.Time - pair.First.Time)
                    )
                )
                .Where(pair => pair.Share is >= 0 and <= 1)
                .Take(1)
                .Select(pair => new CurvePoint(
                    piece.From.Time,
                    pair.First.Value + (pair.Share * (pair.Second.Value - pair.First.Value))
                ))
        );
        return new Chart(
            title,
            [
                .. stretches.Select(stretch => new ChartSeries(
                    "",
                    [.. stretch],
                    stretch.Count() > 1 ? Palette.SeriesPen(0) : null
                )),
            ]
        )
        {
            Callouts =
            [
                .. marks.Select(at => new Callout(
                    at,
                    Name(reportText) + reportText.Say($" at {at.Time:3}"),
                    Palette.Vermilion
                )),
            ],
        };
    }

    private static Chart HeatMap(
        ReportText reportText,
        SweepMap map,
        int outcome,
        RichText title,
        List<(CurvePoint From, CurvePoint To)> threshold
    )
    {
        var cells = Enumerable
            .Range(0, map.CellCounts[0])
            .SelectMany(i =>
                Enumerable.Range(0, map.CellCounts[1]).Select(j => (I: i, J: j, Value: map[outcome, i, j]))
            )
            .Where(cell => !double.IsNaN(cell.Value))
            .ToList();
        var scale = Axis.Covering(cells.Select(cell => cell.Value), 7, reportText.Locale);
        CurvePoint Corner(int i, int j) => new(map.FactorValueAt(0, i), map.FactorValueAt(1, j));
        IEnumerable<ChartSeries> Line(Pen pen) =>
            threshold.Select(piece => new ChartSeries("", [piece.From, piece.To], pen));
        return new Chart(
            reportText.Name(map.Factors[1].Name),
            [.. Line(new Pen(Palette.Background, 4.5)), .. Line(new Pen(Palette.Vermilion, 2.2))]
        )
        {
            YMinimum = Ends(map.Factors[1]).Low,
            YMaximum = Ends(map.Factors[1]).High,
            ColourScale = (title, scale),
            Areas =
            [
                .. cells.Select(cell =>
                    ChartArea.Rectangle(
                        Corner(cell.I, cell.J),
                        Corner(cell.I + 1, cell.J + 1),
                        Palette.HeatColour(scale.FractionOf(cell.Value))
                    ) with
                    {
                        Value = cell.Value,
                    }
                ),
            ],
            Callouts =
                threshold.Count == 0
                    ? []
                    : [new Callout(threshold[threshold.Count / 2].From, Name(reportText), Palette.Vermilion)],
        };
    }
}
