using Wabah.Ensembles;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Figures;

/// <summary>A panel for each outcome of a sweep: a curve for one factor, and a heat map for two.</summary>
internal static class SweepFigure
{
    public static Scene Paint(Voice voice, SweepMap map, bool isMean)
    {
        var threshold = map.Threshold();
        var charts = map.Outcomes.Select(
            (outcome, k) =>
            {
                var title = isMean ? voice.Say($"Mean of {outcome.Text}") : outcome.Text;
                var chart =
                    map.Factors.Count == 1
                        ? Curve(voice, map, k, title, threshold)
                        : HeatMap(voice, map, k, title, threshold);
                return chart with { Across = voice.Name(map.Factors[0].Name), Span = Ends(map.Factors[0]) };
            }
        );
        return ChartPainter.Paint(voice, [.. charts], panelHeight: map.Factors.Count == 1 ? 320 : 460);
    }

    private static (double Low, double High) Ends(Factor factor) =>
        (Math.Min(factor.Low, factor.High), Math.Max(factor.Low, factor.High));

    private static RichText Name(Voice voice) => voice.Math(Display.R0) + "\u00A0=\u00A01";

    private static Chart Curve(
        Voice voice,
        SweepMap map,
        int outcome,
        RichText title,
        List<(Point From, Point To)> threshold
    )
    {
        // The line breaks wherever the outcome has no value.
        var points = Enumerable
            .Range(0, map.Cells[0])
            .Select(i => new Point(map.Along(0, i + 0.5), map[outcome, i, 0]))
            .ToList();
        var gaps = 0;
        var stretches = points
            .GroupBy(point => double.IsNaN(point.Value) ? -++gaps : gaps)
            .Where(stretch => stretch.Key >= 0);
        var line = points.FindAll(point => !double.IsNaN(point.Value));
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
                .Select(pair => new Point(
                    piece.From.Time,
                    pair.First.Value + (pair.Share * (pair.Second.Value - pair.First.Value))
                ))
        );
        return new Chart(
            title,
            [.. stretches.Select(stretch => new Series("", [.. stretch], stretch.Count() > 1 ? Palette.Line(0) : null))]
        )
        {
            Callouts =
            [
                .. marks.Select(at => new Callout(at, Name(voice) + voice.Say($" at {at.Time:3}"), Palette.Vermilion)),
            ],
        };
    }

    private static Chart HeatMap(
        Voice voice,
        SweepMap map,
        int outcome,
        RichText title,
        List<(Point From, Point To)> threshold
    )
    {
        var cells = Enumerable
            .Range(0, map.Cells[0])
            .SelectMany(i => Enumerable.Range(0, map.Cells[1]).Select(j => (I: i, J: j, Value: map[outcome, i, j])))
            .Where(cell => !double.IsNaN(cell.Value))
            .ToList();
        var scale = Axis.Covering(cells.Select(cell => cell.Value), 7, voice.Locale);
        Point Corner(int i, int j) => new(map.Along(0, i), map.Along(1, j));
        IEnumerable<Series> Line(Pen pen) => threshold.Select(piece => new Series("", [piece.From, piece.To], pen));
        return new Chart(
            voice.Name(map.Factors[1].Name),
            [.. Line(new Pen(Palette.Paper, 4.5)), .. Line(new Pen(Palette.Vermilion, 2.2))]
        )
        {
            Floor = Ends(map.Factors[1]).Low,
            Ceiling = Ends(map.Factors[1]).High,
            Scale = (title, scale),
            Areas =
            [
                .. cells.Select(cell =>
                    Area.Block(
                        Corner(cell.I, cell.J),
                        Corner(cell.I + 1, cell.J + 1),
                        Palette.Heat(scale.Share(cell.Value))
                    ) with
                    {
                        Value = cell.Value,
                    }
                ),
            ],
            Callouts =
                threshold.Count == 0
                    ? []
                    : [new Callout(threshold[threshold.Count / 2].From, Name(voice), Palette.Vermilion)],
        };
    }
}
