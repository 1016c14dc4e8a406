using Wabah.Ensembles;
using Wabah.Inference;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Chapters;

/// <summary>The pictures of a fit.</summary>
internal sealed class FitFigures(Manuscript report, Fit fit)
{
    private const int MostTraces = 8;
    private const int MostPaired = 4;

    private readonly Voice voice = report.Voice;
    private readonly Problem problem = fit.Problem;

    /// <summary>Each rate that changes, as steps.</summary>
    public IEnumerable<Figure> Rates()
    {
        var charts = problem
            .Unknowns.Zip(fit.Estimates)
            .Where(pair => pair.First.Changes)
            .GroupBy(pair => pair.First.Line.Name)
            .Select(own =>
            {
                List<(double, Estimate)> steps =
                [
                    .. own.SelectMany(pair =>
                        new[] { pair.First.From, Math.Min(pair.First.Until, problem.LastTime) }.Select(time =>
                            (time, pair.Second)
                        )
                    ),
                ];
                return new Chart(voice.Name(own.Key), [Line("", steps)])
                {
                    Areas = [Band(steps, Palette.InnerBand)],
                    Span = (voice.Timeline.Start, problem.LastTime),
                };
            })
            .ToList();
        return charts.Count == 0
            ? []
            :
            [
                report.Figure(
                    "rates",
                    voice.Word("The fitted rates over time, with their 95 % intervals."),
                    ChartPainter.Paint(voice, charts, panelHeight: 230)
                ),
            ];
    }

    public IEnumerable<Figure> Data() =>
        problem.Series.Index().Where(pair => pair.Item.Rows.Length > 1).Select(pair => Data(pair.Item, pair.Index));

    public IEnumerable<Figure> Course()
    {
        List<(double, Estimate)> course = [.. fit.Projection.Times.Zip(fit.Projection.Outlooks[0].Course)];
        var quantity = report.Study.Structure.Total(report.Study.Roles.Headline);
        var chart = new Chart(voice.Math(quantity), [Line("", course)])
        {
            Areas = [Band(course, Palette.InnerBand)],
            Shaded = [(problem.LastTime, voice.Timeline.End)],
        };
        yield return report.Figure(
            "fitted-course",
            voice.Say($"{quantity} with its {95.0:%0} band. Any shading marks the time after the last fitted row."),
            ChartPainter.Paint(voice, [chart], panelHeight: 260)
        );
    }

    public IEnumerable<Figure> Chains()
    {
        if (fit.Chains.Count == 0)
        {
            yield break;
        }

        // The unknowns that mix worst are those worth looking at.
        var shown = Enumerable
            .Range(0, fit.Theta.Length)
            .OrderBy(j => fit.Mixing[j].EffectiveSize)
            .Take(MostTraces)
            .Order()
            .ToList();
        var stride = Math.Max(1, fit.Chains[0].Count / 150);
        var traces = shown.ConvertAll(j => new Chart(
            Name(j),
            [
                .. fit.Chains.Select(
                    (chain, k) =>
                        new Series(
                            "",
                            [
                                .. chain
                                    .Select((draw, i) => new Point(i, draw.Theta[j]))
                                    .Where((_, i) => i % stride == 0),
                            ],
                            new Pen(Palette.Line(k).Colour, 0.6)
                        )
                ),
            ]
        )
        {
            Across = voice.Word("Draw"),
            Span = (0, fit.Chains[0].Count),
            HugsValues = true,
        });
        yield return report.Figure(
            "traces",
            voice.Word("The chains, each in its own colour. If they have converged, they overlap in one level band."),
            ChartPainter.Paint(voice, traces, Math.Min(2, traces.Count), 200)
        );
        var pairs = shown
            .Take(MostPaired)
            .SelectMany((a, k) => shown.Take(MostPaired).Skip(k + 1).Select(b => Pair(a, b)))
            .ToList();
        if (pairs.Count > 0)
        {
            yield return report.Figure(
                "pairs",
                voice.Word(
                    "The draws, pair by pair. A narrow slanted cloud means that one value can make up for the other."
                ),
                ChartPainter.Paint(voice, pairs, Math.Min(2, pairs.Count), 260)
            );
        }
    }

    private static Series Line(string name, List<(double Time, Estimate At)> course) =>
        new(
            name,
            [
                .. course
                    .Select(point => new Point(point.Time, point.At.Value))
                    .Where(point => double.IsFinite(point.Value)),
            ],
            Palette.Line(0)
        );

    private static Area Band(List<(double Time, Estimate At)> course, string colour, string? name = null) =>
        Area.Band(
            course.Select(point => new Point(point.Time, point.At.Lower)),
            course.Select(point => new Point(point.Time, point.At.Upper)),
            colour,
            name
        );

    private RichText Name(int j) =>
        voice.Name(problem.Unknowns[j].Line.Name)
        + (problem.Unknowns[j].Changes ? $", {voice.Cell(problem.Unknowns[j].From)}" : "");

    private Chart Pair(int a, int b)
    {
        var across = Axis.Covering(fit.Draws.Select(draw => draw.Theta[a]), 5, voice.Locale);
        return new Chart(
            Name(b),
            [new Series("", [.. fit.Draws.Select(draw => new Point(draw.Theta[a], draw.Theta[b]))], null)]
        )
        {
            Across = Name(a),
            Span = (across.Low, across.High),
            HugsValues = true,
        };
    }

    private Figure Data(ObservedSeries series, int s)
    {
        var rows = fit.Projection.Bands[s];
        var observation = series.Observation;
        List<(double, Estimate)> means = [.. rows.Select(row => (row.Row.Time, row.Mean))];
        var span = (From: rows[0].Row.Time, Until: rows[^1].Row.Time);
        var above = new Chart(
            voice.Math(observation.Quantity),
            [Line("Model", means), new("Data", [.. rows.Select(row => new Point(row.Row.Time, row.Row.Value))], null)]
        )
        {
            Areas =
            [
                Band(
                    [.. rows.Select(row => (row.Row.Time, row.Observation))],
                    Palette.OuterBand,
                    voice.Word("95 % of observations")
                ),
                Band(means, Palette.InnerBand, voice.Word("95 % interval of the model")),
            ],
            Span = span,
            Shaded = rows[^1].IsHeldOut ? [(problem.LastTime, span.Until)] : [],
        };
        var below = new Chart(
            voice.Word("Residual"),
            [new("", [.. series.Rows.Zip(fit.Residuals(s), (row, residual) => new Point(row.Time, residual))], null)]
        )
        {
            Areas = [Area.Block(new(span.From, -2), new(span.Until, 2), Palette.OuterBand)],
            Span = span,
        };
        var caption = voice.Say(
            $"""
            The fit of {observation.Quantity} to {observation.Columns} (above), and its residuals in standard
            deviations (below), which should mostly lie within ±2 and show no pattern.
            """
        );
        return report.Figure(
            "fit",
            caption + (rows[^1].IsHeldOut ? voice.Word(" The shaded rows were held out.") : ""),
            ChartPainter.Paint(voice, [above, below], panelHeight: 250)
        );
    }
}
