using Wabah.Numerics;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;
using Wabah.Sweeps;

namespace Wabah.Reports.Chapters;

/// <summary>The stochastic runs of each scenario.</summary>
internal sealed class StochasticChapter(SimulationReportBuilder report)
{
    private const int MostPanels = 6;
    private const int MostBars = 40;

    private readonly ReportText reportText = report.Text;
    private readonly IReadOnlyList<StochasticSummary> all = report.StochasticRuns;

    /// <summary>The times at which the runs must have been read.</summary>
    public static List<double> BandTimes(Wabah.Model.Timeline timeline) =>
        [
            .. Enumerable.Range(0, 200).Select(i => timeline.Start + ((timeline.End - timeline.Start) * i / 200)),
            timeline.End,
        ];

    public IEnumerable<RichText> ComposeFindings()
    {
        if (all is not [{ HasInfection: true } main, ..])
        {
            yield break;
        }

        var share = ReportText.Bold(Percent(main.EarlyExtinctionProbability.Value));
        var sizes = StochasticSummary.Quantiles(main.FinalSizes);
        var low = Percent(main.EarlyExtinctionProbability.Lower);
        var high = Percent(main.EarlyExtinctionProbability.Upper);
        yield return reportText.Say(
            $"""
            By chance, the outbreak{report.InBaseline} dies out before {main.MinorOutbreakLimit} new infections in {share} of
            {main.RunCount} runs ({95.0:%0} interval {low} to {high}).
            """
        )
            + reportText.Say(
                $"""
                 The number ever infected has a median of {sizes[2]}, and is from {sizes[0]} to {sizes[4]} in {95.0:%0}
                of the runs.
                """
            );
    }

    public IEnumerable<Block> Compose() =>
        all.Count == 0 ? []
        : all[0].HasInfection ? [new Paragraph(Method()), Bands(), Outcomes(), Sizes()]
        : [new Paragraph(Method()), Bands()];

    private string Percent(double share) => reportText.Locale.FormatPercent(100 * share, 1);

    private RichText Method()
    {
        var main = all[0];
        var method = main.Method.IsExact
            ? reportText.Word("event by event, by Gillespie's exact method")
            : reportText.Say($"in binomial steps of {reportText.Duration(main.StepSize)}");
        return reportText.Say(
                $"""
                Here each flow moves one individual at a time, at random and at its own rate. The model was run
                {main.RunCount} times {method}, from the seed {main.Seed}. The spread is that of chance alone: the
                parameters are taken as known.
                """
            ) + (all.Count > 1 ? reportText.Word(" The scenarios share their random numbers.") : "");
    }

    private string? Title(StochasticSummary own) =>
        all.Count > 1 ? reportText.ScenarioName(own.Deterministic.Scenario.Model) : null;

    /// <summary>A panel for each scenario, all on one scale.</summary>
    private ChartScene Panels(Func<StochasticSummary, Chart> draw, double height)
    {
        var charts = all.Take(MostPanels).Select(own => draw(own) with { Heading = Title(own) }).ToList();
        var points = charts.SelectMany(chart =>
            chart.Areas.SelectMany(chartArea => chartArea.Outline).Concat(chart.Series.SelectMany(line => line.Points))
        );
        var top = Axis.Covering(
            points.Select(curvePoint => curvePoint.Value).Append(0),
            (int)(height / 48),
            reportText.Locale
        ).High;
        return ChartPainter.Paint(
            reportText,
            charts.ConvertAll(chart => chart with { YMaximum = top }),
            Math.Min(2, charts.Count),
            height
        );
    }

    private Figure Bands()
    {
        var times = BandTimes(reportText.Timeline);
        var quantity = all[0].Deterministic.Quantity;
        Chart Draw(StochasticSummary own)
        {
            var bands = own.Bands(quantity, times);
            List<CurvePoint> Level(int level) =>
                [.. times.Zip(bands, (time, values) => new CurvePoint(time, values[level]))];
            return new Chart(
                report.HeadlineAxisTitle(),
                [
                    new ChartSeries("Median", Level(2), Palette.SeriesPen(0)),
                    SimulationReportBuilder.CurveSeries(
                        own.Deterministic.Scenario,
                        quantity,
                        reportText.Word("Deterministic"),
                        1
                    ),
                ]
            )
            {
                Areas =
                [
                    ChartArea.Band(Level(0), Level(4), Palette.OuterBand, reportText.Word("95 % of runs")),
                    ChartArea.Band(Level(1), Level(3), Palette.InnerBand, reportText.Word("50 % of runs")),
                ],
            };
        }

        return report.CreateFigure(
            "stochastic",
            reportText.Say(
                $"""
                {quantity} in the stochastic runs. The median and the bands are taken at each time, and count the runs
                that have died out.
                """
            ),
            Panels(Draw, 290)
        );
    }

    private Table Outcomes()
    {
        string Spread(double[] values) =>
            StochasticSummary.Quantiles(values) is var q
                ? $"{reportText.Number(q[2])}\n({reportText.Number(q[0])}–{reportText.Number(q[4])})"
                : "";
        string Averted(Estimate mean) =>
            $"{reportText.Number(mean.Value)} ± {reportText.Number(mean.Upper - mean.Value, 2)}";
        Column[] columns =
        [
            report.TextColumn("Scenario"),
            report.NumberColumn("Dies out early"),
            report.NumberColumn("Over by the end"),
            report.NumberColumn("Peak"),
            report.NumberColumn("Final size"),
            report.NumberColumn("Mean size"),
            report.NumberColumn("Mean averted"),
        ];
        var rows = all.Select(own =>
            new RichText[]
            {
                Title(own) ?? "",
                Percent(own.EarlyExtinctionProbability.Value),
                Percent(own.ExtinctionProbability.Value),
                Spread(own[own.PeakMeasure]),
                Spread(own.FinalSizes),
                reportText.Number(own.FinalSizes.Average()),
                own == all[0] ? "" : Averted(own.CasesAverted(all[0])),
            }
        );
        return report.CreateTable(reportText.Word("Outcomes of the stochastic runs."), columns, rows) with
        {
            Note = reportText.Word(
                "Medians, with the range of 95 % of the runs; ± is a 95 % interval. The final size counts all "
                    + "who were ever infected, the first cases too. To die out early is to end with under a tenth of "
                    + "the deterministic run's infections, or under 10."
            ),
        };
    }

    private Figure Sizes()
    {
        var largest = all.Take(MostPanels).Max(own => own.FinalSizes.Max());
        var width = Math.Ceiling((largest + 1) / MostBars);
        Chart Draw(StochasticSummary own) =>
            new(reportText.Word("Runs, %"), [])
            {
                XTitle = reportText.Word("Final size"),
                XRange = (0, width * (Math.Floor(largest / width) + 1)),
                Areas =
                [
                    .. own
                        .FinalSizes.CountBy(size => Math.Floor(size / width))
                        .Select(bar =>
                            ChartArea.Rectangle(
                                new((bar.Key + 0.06) * width, 0),
                                new((bar.Key + 0.94) * width, 100.0 * bar.Value / own.RunCount),
                                Palette.Blue
                            )
                        ),
                ],
            };
        return report.CreateFigure(
            "final-size",
            reportText.Word("The distribution of the final size."),
            Panels(Draw, 250)
        );
    }
}
