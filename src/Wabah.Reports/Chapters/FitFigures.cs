using Wabah.Inference;
using Wabah.Numerics;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Chapters;

/// <summary>The pictures of a fit.</summary>
internal sealed class FitFigures(ReportBuilder report, Fit fit)
{
    private const int MostTraces = 8;
    private const int MostPaired = 4;

    private readonly ReportText reportText = report.Text;
    private readonly FitProblem fitProblem = fit.Problem;

    /// <summary>Each rate that changes, as steps.</summary>
    public IEnumerable<Figure> DrawChangingRates()
    {
        var charts = fitProblem
            .Parameters.Zip(fit.Estimates)
            .Where(pair => pair.First.ChangesOverTime)
            .GroupBy(pair => pair.First.Line.Name)
            .Select(own =>
            {
                List<(double, Estimate)> steps =
                [
                    .. own.SelectMany(pair =>
                        new[] { pair.First.From, Math.Min(pair.First.Until, fitProblem.LastFittedTime) }.Select(time =>
                            (time, pair.Second)
                        )
                    ),
                ];
                return new Chart(reportText.Name(own.Key), [Line("", steps)])
                {
                    Areas = [Band(steps, Palette.InnerBand)],
                    XRange = (reportText.Timeline.Start, fitProblem.LastFittedTime),
                };
            })
            .ToList();
        return charts.Count == 0
            ? []
            :
            [
                report.CreateFigure(
                    "rates",
                    reportText.Word("The fitted rates over time, with their 95 % intervals."),
                    ChartPainter.Paint(reportText, charts, panelHeight: 230)
                ),
            ];
    }

    public IEnumerable<Figure> DrawFitToData() =>
        fitProblem
            .Series.Index()
            .Where(pair => pair.Item.Rows.Length > 1)
            .Select(pair => DrawFitToData(pair.Item, pair.Index));

    public IEnumerable<Figure> DrawProjection()
    {
        List<(double, Estimate)> course = [.. fit.Projection.Times.Zip(fit.Projection.Scenarios[0].Trajectory)];
        var quantity = report.Study.Structure.SumOf(report.Study.Roles.Infectious);
        var chart = new Chart(reportText.Formula(quantity), [Line("", course)])
        {
            Areas = [Band(course, Palette.InnerBand)],
            ShadedRanges = [(fitProblem.LastFittedTime, reportText.Timeline.End)],
        };
        yield return report.CreateFigure(
            "fitted-course",
            reportText.Say(
                $"{quantity} with its {95.0:%0} band. Any shading marks the time after the last fitted row."
            ),
            ChartPainter.Paint(reportText, [chart], panelHeight: 260)
        );
    }

    public IEnumerable<Figure> DrawChains()
    {
        if (fit.Chains.Count == 0)
        {
            yield break;
        }

        // The unknowns that mix worst are those worth looking at.
        var shown = Enumerable
            .Range(0, fit.Values.Length)
            .OrderBy(j => fit.ChainDiagnostics[j].EffectiveSampleSize)
            .Take(MostTraces)
            .Order()
            .ToList();
        var stride = Math.Max(1, fit.Chains[0].Count / 150);
        var traces = shown.ConvertAll(j => new Chart(
            Name(j),
            [
                .. fit.Chains.Select(
                    (chain, k) =>
                        new ChartSeries(
                            "",
                            [
                                .. chain
                                    .Select((draw, i) => new CurvePoint(i, draw.Values[j]))
                                    .Where((_, i) => i % stride == 0),
                            ],
                            new Pen(Palette.SeriesPen(k).Colour, 0.6)
                        )
                ),
            ]
        )
        {
            XTitle = reportText.Word("Draw"),
            XRange = (0, fit.Chains[0].Count),
            MayOmitZero = true,
        });
        yield return report.CreateFigure(
            "traces",
            reportText.Word(
                "The chains, each in its own colour. If they have converged, they overlap in one level band."
            ),
            ChartPainter.Paint(reportText, traces, Math.Min(2, traces.Count), 200)
        );
        var pairs = shown
            .Take(MostPaired)
            .SelectMany((a, k) => shown.Take(MostPaired).Skip(k + 1).Select(b => Pair(a, b)))
            .ToList();
        if (pairs.Count > 0)
        {
            yield return report.CreateFigure(
                "pairs",
                reportText.Word(
                    "The draws, pair by pair. A narrow slanted cloud means that one value can make up for the other."
                ),
                ChartPainter.Paint(reportText, pairs, Math.Min(2, pairs.Count), 260)
            );
        }
    }

    private static ChartSeries Line(string name, List<(double Time, Estimate At)> course) =>
        new(
            name,
            [
                .. course
                    .Select(point => new CurvePoint(point.Time, point.At.Value))
                    .Where(curvePoint => double.IsFinite(curvePoint.Value)),
            ],
            Palette.SeriesPen(0)
        );

    private static ChartArea Band(List<(double Time, Estimate At)> course, string colour, string? name = null) =>
        ChartArea.Band(
            course.Select(point => new CurvePoint(point.Time, point.At.Lower)),
            course.Select(point => new CurvePoint(point.Time, point.At.Upper)),
            colour,
            name
        );

    private RichText Name(int j) =>
        reportText.Name(fitProblem.Parameters[j].Line.Name)
        + (fitProblem.Parameters[j].ChangesOverTime ? $", {reportText.TimeCell(fitProblem.Parameters[j].From)}" : "");

    private Chart Pair(int a, int b)
    {
        var across = Axis.Covering(fit.Draws.Select(draw => draw.Values[a]), 5, reportText.Locale);
        return new Chart(
            Name(b),
            [new ChartSeries("", [.. fit.Draws.Select(draw => new CurvePoint(draw.Values[a], draw.Values[b]))], null)]
        )
        {
            XTitle = Name(a),
            XRange = (across.Low, across.High),
            MayOmitZero = true,
        };
    }

    private Figure DrawFitToData(ObservedSeries series, int s)
    {
        var rows = fit.Projection.PredictedRows[s];
        var observation = series.Observation;
        List<(double, Estimate)> means = [.. rows.Select(row => (row.Row.Time, row.Mean))];
        var span = (From: rows[0].Row.Time, Until: rows[^1].Row.Time);
        var above = new Chart(
            reportText.Formula(observation.Quantity),
            [
                Line("Model", means),
                new("Data", [.. rows.Select(row => new CurvePoint(row.Row.Time, row.Row.Value))], null),
            ]
        )
        {
            Areas =
            [
                Band(
                    [.. rows.Select(row => (row.Row.Time, row.NewObservation))],
                    Palette.OuterBand,
                    reportText.Word("95 % of observations")
                ),
                Band(means, Palette.InnerBand, reportText.Word("95 % interval of the model")),
            ],
            XRange = span,
            ShadedRanges = rows[^1].IsHeldOut ? [(fitProblem.LastFittedTime, span.Until)] : [],
        };
        var below = new Chart(
            reportText.Word("Residual"),
            [
                new(
                    "",
                    [
                        .. series.Rows.Zip(fit.StandardizedResiduals(s), (row, residual) =>
                            new CurvePoint(row.Time, residual)
                        ),
                    ],
                    null
                ),
            ]
        )
        {
            Areas = [ChartArea.Rectangle(new(span.From, -2), new(span.Until, 2), Palette.OuterBand)],
            XRange = span,
        };
        var caption = reportText.Say(
            $"""
            The fit of {observation.Quantity} to {observation.DataFormula} (above), and its residuals in standard
            deviations (below), which should mostly lie within ±2 and show no pattern.
            """
        );
        return report.CreateFigure(
            "fit",
            caption + (rows[^1].IsHeldOut ? reportText.Word(" The shaded rows were held out.") : ""),
            ChartPainter.Paint(reportText, [above, below], panelHeight: 250)
        );
    }
}
