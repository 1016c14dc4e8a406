using Wabah.Ensembles;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Chapters;

/// <summary>The stochastic runs of each scenario.</summary>
internal sealed class ChanceChapter(RunManuscript report)
{
    private const int MostPanels = 6;
    private const int MostBars = 40;

    private readonly Voice voice = report.Voice;
    private readonly IReadOnlyList<StochasticSummary> all = report.Chance;

    /// <summary>The times at which the runs must have been read.</summary>
    public static List<double> Times(Models.Timeline timeline) =>
        [
            .. Enumerable.Range(0, 200).Select(i => timeline.Start + ((timeline.End - timeline.Start) * i / 200)),
            timeline.End,
        ];

    public IEnumerable<RichText> Findings()
    {
        if (all is not [{ HasInfection: true } main, ..])
        {
            yield break;
        }

        var share = Voice.Strong(Percent(main.DiesEarly.Value));
        var sizes = StochasticSummary.Quantiles(main.FinalSizes);
        var low = Percent(main.DiesEarly.Lower);
        var high = Percent(main.DiesEarly.Upper);
        yield return voice.Say(
            $"""
            By chance, the outbreak{report.InMain} dies out before {main.SmallOutbreak} new infections in {share} of
            {main.Runs} runs ({95.0:%0} interval {low} to {high}).
            """
        )
            + voice.Say(
                $"""
                 The number ever infected has a median of {sizes[2]}, and is from {sizes[0]} to {sizes[4]} in {95.0:%0}
                of the runs.
                """
            );
    }

    public IEnumerable<Block> Blocks() =>
        all.Count == 0 ? []
        : all[0].HasInfection ? [new Paragraph(Method()), Bands(), Outcomes(), Sizes()]
        : [new Paragraph(Method()), Bands()];

    private string Percent(double share) => voice.Locale.Percent(100 * share, 1);

    private RichText Method()
    {
        var main = all[0];
        var method = main.Method.IsExact
            ? voice.Word("event by event, by Gillespie's exact method")
            : voice.Say($"in binomial steps of {voice.Duration(main.Step)}");
        return voice.Say(
                $"""
                Here each flow moves one individual at a time, at random and at its own rate. The model was run
                {main.Runs} times {method}, from the seed {main.Seed}. The spread is that of chance alone: the
                parameters are taken as known.
                """
            ) + (all.Count > 1 ? voice.Word(" The scenarios share their random numbers.") : "");
    }

    private string? Title(StochasticSummary own) => all.Count > 1 ? voice.Scenario(own.Smooth.Run.Model) : null;

    /// <summary>A panel for each scenario, all on one scale.</summary>
    private ChartScene Panels(Func<StochasticSummary, Chart> draw, double height)
    {
        var charts = all.Take(MostPanels).Select(own => draw(own) with { Heading = Title(own) }).ToList();
        var points = charts.SelectMany(chart =>
            chart.Areas.SelectMany(area => area.Outline).Concat(chart.Series.SelectMany(line => line.Points))
        );
        var top = Axis.Covering(points.Select(point => point.Value).Append(0), (int)(height / 48), voice.Locale).High;
        return ChartPainter.Paint(
            voice,
            charts.ConvertAll(chart => chart with { Ceiling = top }),
            Math.Min(2, charts.Count),
            height
        );
    }

    private Figure Bands()
    {
        var times = Times(voice.Timeline);
        var quantity = all[0].Smooth.Quantity;
        Chart Draw(StochasticSummary own)
        {
            var bands = own.Bands(quantity, times);
            List<Point> Level(int level) => [.. times.Zip(bands, (time, values) => new Point(time, values[level]))];
            return new Chart(
                report.HeadlineTitle(),
                [
                    new Series("Median", Level(2), Palette.Line(0)),
                    RunManuscript.Line(own.Smooth.Run, quantity, voice.Word("Deterministic"), 1),
                ]
            )
            {
                Areas =
                [
                    Area.Band(Level(0), Level(4), Palette.OuterBand, voice.Word("95 % of runs")),
                    Area.Band(Level(1), Level(3), Palette.InnerBand, voice.Word("50 % of runs")),
                ],
            };
        }

        return report.Figure(
            "stochastic",
            voice.Say(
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
                ? $"{voice.Number(q[2])}\n({voice.Number(q[0])}–{voice.Number(q[4])})"
                : "";
        string Averted(Estimate mean) => $"{voice.Number(mean.Value)} ± {voice.Number(mean.Upper - mean.Value, 2)}";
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
                Percent(own.DiesEarly.Value),
                Percent(own.Extinct.Value),
                Spread(own[own.Peak]),
                Spread(own.FinalSizes),
                voice.Number(own.FinalSizes.Average()),
                own == all[0] ? "" : Averted(own.Averted(all[0])),
            }
        );
        return report.Table(voice.Word("Outcomes of the stochastic runs."), columns, rows) with
        {
            Note = voice.Word(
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
            new(voice.Word("Runs, %"), [])
            {
                Across = voice.Word("Final size"),
                Span = (0, width * (Math.Floor(largest / width) + 1)),
                Areas =
                [
                    .. own
                        .FinalSizes.CountBy(size => Math.Floor(size / width))
                        .Select(bar =>
                            Area.Block(
                                new((bar.Key + 0.06) * width, 0),
                                new((bar.Key + 0.94) * width, 100.0 * bar.Value / own.Runs),
                                Palette.Blue
                            )
                        ),
                ],
            };
        return report.Figure("final-size", voice.Word("The distribution of the final size."), Panels(Draw, 250));
    }
}
