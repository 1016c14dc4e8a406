using Wabah.Forecasts;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Simulation;

namespace Wabah.Reports.Chapters;

/// <summary>The weeks ahead, and how the same method has done before.</summary>
internal sealed class ForecastChapter(Manuscript report, Prospect prospect)
{
    private const int WeeksShown = 14;

    private readonly Voice voice = report.Voice;
    private readonly List<Forecast> baseline = [.. prospect.Latest.Where(forecast => forecast.Scenario.IsBaseline)];

    public IEnumerable<RichText> Findings() => baseline.Select(Outlook).Concat(prospect.Backtests.Select(Record));

    public IEnumerable<Block> Blocks(bool withFigures)
    {
        yield return new Paragraph(Method());
        if (withFigures)
        {
            yield return report.Figure(
                "forecast",
                voice.Word(
                    "The last weeks, and the forecast with the ranges in which it expects 50 % and 90 % of outcomes."
                ),
                Fan()
            );
        }

        yield return Weeks();
        foreach (var backtest in prospect.Backtests)
        {
            yield return Scores(backtest);
            if (withFigures)
            {
                yield return report.Figure(
                    "backtest",
                    voice.Word(
                        "Past forecasts from every fourth origin, each with its 90 % range, against what "
                            + "happened. The scale is logarithmic."
                    ),
                    History(backtest)
                );
            }
        }
    }

    public Scene Fan() => ChartPainter.Paint(voice, baseline.ConvertAll(Fan), panelHeight: 320);

    public Scene History(Backtest backtest)
    {
        var target = backtest.Target;
        var past = prospect
            .All.Where(own => own.Target == backtest.Target && own.Scenario.IsBaseline)
            .Where((_, i) => i % 4 == 0)
            .ToList();
        var seen = Seen(target, past[0].Origin - 28, prospect.Origin);
        var chart = new Chart(
            Title(target),
            [
                .. past.Select(own => new Series(voice.Word("Forecast"), Line(own, Quantiles.Median), Palette.Line(0))),
                new("Data", seen, null),
            ]
        )
        {
            Areas = [.. past.Select(own => Area.Band(Line(own, 2), Line(own, 20), Palette.InnerBand))],
            Span = (Time(past[0].Origin - 28), Time(prospect.Origin + (7 * past[0].Weeks.Count))),
            LogUnit = target.Unit,
        };
        return ChartPainter.Paint(voice, [chart], panelHeight: 320);
    }

    public Table Scores(Backtest backtest)
    {
        Column[] columns =
        [
            report.TextColumn("Weeks ahead"),
            report.TextColumn("Forecast"),
            new("WIS", true),
            report.NumberColumn("WIS of log"),
            new("MAPE", true),
            report.NumberColumn("In 50 % range"),
            report.NumberColumn("In 90 % range"),
        ];
        var rows = backtest.Scores.Select(score =>
            new RichText[]
            {
                score.Forecaster != Backtest.Model ? ""
                : score.Horizon == 0 ? voice.Word("all")
                : $"{score.Horizon}",
                score.Forecaster switch
                {
                    Backtest.Model => "Model",
                    Backtest.Flat => voice.Word("Flat"),
                    _ => voice.Word("Damped trend"),
                },
                voice.Number(score.Wis),
                voice.Locale.Fixed(score.LogWis, 3),
                double.IsNaN(score.Mape) ? Voice.None : voice.Locale.Percent(score.Mape, 0),
                voice.Locale.Percent(100 * score.Covered50, 0),
                voice.Locale.Percent(100 * score.Covered90, 0),
            }
        );
        var count = backtest.Origins.Count;
        var first = voice.Moment(Time(backtest.Origins[0]));
        return report.Table(
            voice.Say(
                $"""
                Forecasts of {backtest.Target.Quantity} from {count} past origins since {first}, each made without
                later data.
                """
            ),
            columns,
            rows
        ) with
        {
            Note = voice.Word(
                "WIS is the weighted interval score, on counts and on log(1 + count); lower is better. The "
                    + "flat baseline repeats the last week, and the damped trend carries on its growth."
            ),
        };
    }

    public RichText Record(Backtest backtest)
    {
        var model = backtest.Overall(Backtest.Model);
        var flat = backtest.Overall(Backtest.Flat);
        var trend = backtest.Overall(Backtest.Trend);
        var ofFlat = voice.Locale.Fixed(model.LogWis / flat.LogWis, 2);
        var ofTrend = voice.Locale.Fixed(model.LogWis / trend.LogWis, 2);
        var count = backtest.Origins.Count;
        var covered = 100 * model.Covered90;
        var quantity = backtest.Target.Quantity;
        return voice.Say(
            $"""
            From {count} past origins, such forecasts of {quantity} had {ofFlat} times the error of a flat baseline and
            {ofTrend} times that of a damped trend, on the log scale. Their {90.0:%0} ranges held {covered:%0} of what
            happened.
            """
        );
    }

    private double Time(int day) => voice.Timeline.Start + day;

    /// <summary>Two digits, since more would claim too much.</summary>
    private string Roughly(double value, Target target) =>
        voice.Number(
            value >= 100
                    ? Math.Round(value / Math.Pow(10, Math.Floor(Math.Log10(value)) - 1))
                        * Math.Pow(10, Math.Floor(Math.Log10(value)) - 1)
                : target.Unit == 1 ? Math.Round(value)
                : value,
            2
        );

    private string Range(double[] quantiles, int percent, Target target)
    {
        var (low, high) = Quantiles.Central(quantiles, percent);
        return $"{Roughly(low, target)} {voice.Word("to")} {Roughly(high, target)}";
    }

    private RichText Title(Target target) =>
        target.IsLevel ? voice.Math(target.Quantity) : voice.Say($"{target.Quantity}, by week");

    private RichText Outlook(Forecast forecast)
    {
        var target = forecast.Target;
        var last = forecast.Target.Week(forecast.Origin);
        RichText Week(int ahead)
        {
            var quantiles = forecast.Weeks[ahead - 1];
            var end = voice.Moment(Time(forecast.Origin + (7 * ahead)));
            var middle = Voice.Strong(Roughly(quantiles[Quantiles.Median], target));
            var range = Range(quantiles, 90, target);
            return target.IsLevel
                ? voice.Say($"about {middle} ({range}) on {end}")
                : voice.Say($"about {middle} ({range}) in the week to {end}");
        }

        var weeks = voice.List(new[] { 1, forecast.Weeks.Count }.Distinct().Select(Week));
        var subject = (target.IsTotal ? voice.Word("the rise in ") : "") + voice.Math(target.Observation.Columns);
        var latest = voice.Number(last);
        var change = forecast.Weeks[^1].Select(value => (target.Unit == 1 ? Math.Round(value) : value) - last).ToList();
        var course =
            change.Count(value => value > 0) > 0.75 * change.Count ? voice.Word("a rise is likely")
            : change.Count(value => value < 0) > 0.75 * change.Count ? voice.Word("a fall is likely")
            : last == 0 ? voice.Word("it may stay there")
            : voice.Word("it could go either way");
        return voice.Say($"For {subject}, expect {weeks}; each range should hold 9 outcomes in 10.")
            + (double.IsNaN(last) ? "" : voice.Say($" Against the latest {latest}, {course}."));
    }

    private RichText Method() =>
        voice.Say(
            $"""
            The forecast uses the data up to {voice.Moment(Time(prospect.Origin))}. An ensemble filter keeps a thousand
            runs of the model in step with them, allowing for weekday patterns and late reports.
            """
        )
        + (
            prospect.RatesChange
                ? voice.Word(
                    " The future of the changing rate is a statistical trend, not part of the model: it is a "
                        + "mix of one that fades and turns as waves do, and one that stays. The mix, and the width "
                        + "of the ranges, follow the recent forecasts' errors."
                )
                : voice.Word(
                    " The rates are taken to stay as they are, so the ranges allow for no change in behaviour "
                        + "or policy."
                )
        )
        + (
            prospect.Latest.Any(own => !own.Scenario.IsBaseline)
                ? voice.Word(" Each scenario sets out from the same present state.")
                : ""
        );

    private Table Weeks()
    {
        var all = prospect.Latest.ToList();
        Column[] columns =
        [
            report.TextColumn("Scenario"),
            report.TextColumn("Series"),
            report.NumberColumn("Week to"),
            new("Median", true),
            report.NumberColumn("50 % range"),
            report.NumberColumn("90 % range"),
        ];
        var rows = all.SelectMany(own =>
            own.Weeks.Select(
                (quantiles, k) =>
                    new[]
                    {
                        k == 0 && all.Count > baseline.Count ? voice.Scenario(own.Scenario) : "",
                        k == 0 && baseline.Count > 1 ? voice.Math(own.Target.Quantity) : "",
                        voice.Cell(Time(own.Origin + (7 * (k + 1)))),
                        Roughly(quantiles[Quantiles.Median], own.Target),
                        Range(quantiles, 50, own.Target),
                        Range(quantiles, 90, own.Target),
                    }
            )
        );
        return report.Table(voice.Word("The forecast."), columns, rows);
    }

    private List<Point> Seen(Target target, int from, int until) =>
        [
            .. Enumerable
                .Range(0, ((until - from) / 7) + 1)
                .Select(k => until - (7 * k))
                .Reverse()
                .Select(day => new Point(Time(day), target.Week(day)))
                .Where(point => !double.IsNaN(point.Value)),
        ];

    /// <summary>One quantile, week by week from the last week that is known.</summary>
    private List<Point> Line(Forecast forecast, int level) =>
        [
            .. Seen(forecast.Target, forecast.Origin, forecast.Origin),
            .. forecast.Weeks.Select(
                (quantiles, k) => new Point(Time(forecast.Origin + (7 * (k + 1))), quantiles[level])
            ),
        ];

    private Chart Fan(Forecast forecast)
    {
        var since = Math.Max(0, forecast.Origin - (7 * WeeksShown));
        var medians = prospect
            .Latest.Where(own => own.Target == forecast.Target)
            .Select(
                (own, i) =>
                    new Series(
                        i == 0 ? voice.Word("Forecast") : own.Scenario.Name,
                        Line(own, Quantiles.Median),
                        Palette.Line(i)
                    )
            );
        return new Chart(
            Title(forecast.Target),
            [new("Data", Seen(forecast.Target, since, forecast.Origin), null), .. medians]
        )
        {
            Areas =
            [
                Area.Band(Line(forecast, 2), Line(forecast, 20), Palette.OuterBand, voice.Word("90 % range")),
                Area.Band(Line(forecast, 6), Line(forecast, 16), Palette.InnerBand, voice.Word("50 % range")),
            ],
            Span = (Time(since), Time(forecast.Origin + (7 * forecast.Weeks.Count))),
        };
    }
}
