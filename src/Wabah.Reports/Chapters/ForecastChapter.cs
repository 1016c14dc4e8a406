using Wabah.Forecasting;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Chapters;

/// <summary>The weeks ahead, and how the same method has done before.</summary>
internal sealed class ForecastChapter(ReportBuilder report, ForecastAnalysis forecastAnalysis)
{
    private const int WeeksShown = 14;

    private readonly ReportText reportText = report.Text;
    private readonly List<Forecast> baseline =
    [
        .. forecastAnalysis.LatestForecasts.Where(forecast => forecast.Scenario.IsBaseline),
    ];

    public IEnumerable<RichText> ComposeFindings() =>
        baseline.Select(Outlook).Concat(forecastAnalysis.Backtests.Select(DescribeBacktest));

    public IEnumerable<Block> Compose(bool withFigures)
    {
        yield return new Paragraph(Method());
        if (withFigures)
        {
            yield return report.CreateFigure(
                "forecast",
                reportText.Word(
                    "The last weeks, and the forecast with the ranges in which it expects 50 % and 90 % of outcomes."
                ),
                DrawFanChart()
            );
        }

        yield return Weeks();
        foreach (var backtest in forecastAnalysis.Backtests)
        {
            yield return TabulateScores(backtest);
            if (withFigures)
            {
                yield return report.CreateFigure(
                    "backtest",
                    reportText.Word(
                        "Past forecasts from every fourth origin, each with its 90 % range, against what "
                            + "happened. The scale is logarithmic."
                    ),
                    DrawBacktest(backtest)
                );
            }
        }
    }

    public Scene DrawFanChart() => ChartPainter.Paint(reportText, baseline.ConvertAll(DrawFanChart), panelHeight: 320);

    public Scene DrawBacktest(Backtest backtest)
    {
        var forecastTarget = backtest.Target;
        var past = forecastAnalysis
            .Forecasts.Where(own => own.Target == backtest.Target && own.Scenario.IsBaseline)
            .Where((_, i) => i % 4 == 0)
            .ToList();
        var seen = Seen(forecastTarget, past[0].Origin - 28, forecastAnalysis.Origin);
        var chart = new Chart(
            Title(forecastTarget),
            [
                .. past.Select(own => new ChartSeries(
                    reportText.Word("Forecast"),
                    Line(own, ForecastQuantiles.MedianIndex),
                    Palette.SeriesPen(0)
                )),
                new("Data", seen, null),
            ]
        )
        {
            Areas = [.. past.Select(own => ChartArea.Band(Line(own, 2), Line(own, 20), Palette.InnerBand))],
            XRange = (Time(past[0].Origin - 28), Time(forecastAnalysis.Origin + (7 * past[0].WeeklyQuantiles.Count))),
            LogScaleMinimum = forecastTarget.Unit,
        };
        return ChartPainter.Paint(reportText, [chart], panelHeight: 320);
    }

    public Table TabulateScores(Backtest backtest)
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
        var rows = backtest.Scores.Select(forecastScore =>
            new RichText[]
            {
                forecastScore.Method != Backtest.ModelMethod ? ""
                : forecastScore.Horizon == 0 ? reportText.Word("all")
                : $"{forecastScore.Horizon}",
                forecastScore.Method switch
                {
                    Backtest.ModelMethod => "Model",
                    Backtest.FlatMethod => reportText.Word("Flat"),
                    _ => reportText.Word("Damped trend"),
                },
                reportText.Number(forecastScore.Wis),
                reportText.Locale.FormatFixed(forecastScore.LogWis, 3),
                double.IsNaN(forecastScore.Mape)
                    ? ReportText.NoValue
                    : reportText.Locale.FormatPercent(forecastScore.Mape, 0),
                reportText.Locale.FormatPercent(100 * forecastScore.Coverage50, 0),
                reportText.Locale.FormatPercent(100 * forecastScore.Coverage90, 0),
            }
        );
        var count = backtest.Origins.Count;
        var first = reportText.Time(Time(backtest.Origins[0]));
        return report.CreateTable(
            reportText.Say(
                $"""
                Forecasts of {backtest.Target.Quantity} from {count} past origins since {first}, each made without
                later data.
                """
            ),
            columns,
            rows
        ) with
        {
            Note = reportText.Word(
                "WIS is the weighted interval score, on counts and on log(1 + count); lower is better. The "
                    + "flat baseline repeats the last week, and the damped trend carries on its growth."
            ),
        };
    }

    public RichText DescribeBacktest(Backtest backtest)
    {
        var model = backtest.OverallScore(Backtest.ModelMethod);
        var flat = backtest.OverallScore(Backtest.FlatMethod);
        var trend = backtest.OverallScore(Backtest.TrendMethod);
        var ofFlat = reportText.Locale.FormatFixed(model.LogWis / flat.LogWis, 2);
        var ofTrend = reportText.Locale.FormatFixed(model.LogWis / trend.LogWis, 2);
        var count = backtest.Origins.Count;
        var covered = 100 * model.Coverage90;
        var quantity = backtest.Target.Quantity;
        return reportText.Say(
            $"""
            From {count} past origins, such forecasts of {quantity} had {ofFlat} times the error of a flat baseline and
            {ofTrend} times that of a damped trend, on the log scale. Their {90.0:%0} ranges held {covered:%0} of what
            happened.
            """
        );
    }

    private double Time(int day) => reportText.Timeline.Start + day;

    /// <summary>Two digits, since more would claim too much.</summary>
    private string Roughly(double value, ForecastTarget forecastTarget) =>
        reportText.Number(
            value >= 100
                    ? Math.Round(value / Math.Pow(10, Math.Floor(Math.Log10(value)) - 1))
                        * Math.Pow(10, Math.Floor(Math.Log10(value)) - 1)
                : forecastTarget.Unit == 1 ? Math.Round(value)
                : value,
            2
        );

    private string Range(double[] quantiles, int percent, ForecastTarget forecastTarget)
    {
        var (low, high) = ForecastQuantiles.CentralInterval(quantiles, percent);
        return $"{Roughly(low, forecastTarget)} {reportText.Word("to")} {Roughly(high, forecastTarget)}";
    }

    private RichText Title(ForecastTarget forecastTarget) =>
        forecastTarget.IsLevel
            ? reportText.Formula(forecastTarget.Quantity)
            : reportText.Say($"{forecastTarget.Quantity}, by week");

    private RichText Outlook(Forecast forecast)
    {
        var forecastTarget = forecast.Target;
        var last = forecast.Target.WeeklyValue(forecast.Origin);
        RichText Week(int ahead)
        {
            var quantiles = forecast.WeeklyQuantiles[ahead - 1];
            var end = reportText.Time(Time(forecast.Origin + (7 * ahead)));
            var middle = ReportText.Bold(Roughly(quantiles[ForecastQuantiles.MedianIndex], forecastTarget));
            var range = Range(quantiles, 90, forecastTarget);
            return forecastTarget.IsLevel
                ? reportText.Say($"about {middle} ({range}) on {end}")
                : reportText.Say($"about {middle} ({range}) in the week to {end}");
        }

        var weeks = reportText.List(new[] { 1, forecast.WeeklyQuantiles.Count }.Distinct().Select(Week));
        var subject =
            (forecastTarget.IsRunningTotal ? reportText.Word("the rise in ") : "")
            + reportText.Formula(forecastTarget.Observation.DataFormula);
        var latest = reportText.Number(last);
        var change = forecast
            .WeeklyQuantiles[^1]
            .Select(value => (forecastTarget.Unit == 1 ? Math.Round(value) : value) - last)
            .ToList();
        var course =
            change.Count(value => value > 0) > 0.75 * change.Count ? reportText.Word("a rise is likely")
            : change.Count(value => value < 0) > 0.75 * change.Count ? reportText.Word("a fall is likely")
            : last == 0 ? reportText.Word("it may stay there")
            : reportText.Word("it could go either way");
        return reportText.Say($"For {subject}, expect {weeks}; each range should hold 9 outcomes in 10.")
            + (double.IsNaN(last) ? "" : reportText.Say($" Against the latest {latest}, {course}."));
    }

    private RichText Method() =>
        reportText.Say(
            $"""
            The forecast uses the data up to {reportText.Time(
                Time(forecastAnalysis.Origin)
            )}. An ensemble filter keeps a thousand
            runs of the model in step with them, allowing for weekday patterns and late reports.
            """
        )
        + (
            forecastAnalysis.RatesChange
                ? reportText.Word(
                    " The future of the changing rate is a statistical trend, not part of the model: it is a "
                        + "mix of one that fades and turns as waves do, and one that stays. The mix, and the width "
                        + "of the ranges, follow the recent forecasts' errors."
                )
                : reportText.Word(
                    " The rates are taken to stay as they are, so the ranges allow for no change in behaviour "
                        + "or policy."
                )
        )
        + (
            forecastAnalysis.LatestForecasts.Any(own => !own.Scenario.IsBaseline)
                ? reportText.Word(" Each scenario sets out from the same present state.")
                : ""
        );

    private Table Weeks()
    {
        var all = forecastAnalysis.LatestForecasts.ToList();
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
            own.WeeklyQuantiles.Select(
                (quantiles, k) =>
                    new[]
                    {
                        k == 0 && all.Count > baseline.Count ? reportText.ScenarioName(own.Scenario) : "",
                        k == 0 && baseline.Count > 1 ? reportText.Formula(own.Target.Quantity) : "",
                        reportText.TimeCell(Time(own.Origin + (7 * (k + 1)))),
                        Roughly(quantiles[ForecastQuantiles.MedianIndex], own.Target),
                        Range(quantiles, 50, own.Target),
                        Range(quantiles, 90, own.Target),
                    }
            )
        );
        return report.CreateTable(reportText.Word("The forecast."), columns, rows);
    }

    private List<CurvePoint> Seen(ForecastTarget forecastTarget, int from, int until) =>
        [
            .. Enumerable
                .Range(0, ((until - from) / 7) + 1)
                .Select(k => until - (7 * k))
                .Reverse()
                .Select(day => new CurvePoint(Time(day), forecastTarget.WeeklyValue(day)))
                .Where(curvePoint => !double.IsNaN(curvePoint.Value)),
        ];

    /// <summary>One quantile, week by week from the last week that is known.</summary>
    private List<CurvePoint> Line(Forecast forecast, int level) =>
        [
            .. Seen(forecast.Target, forecast.Origin, forecast.Origin),
            .. forecast.WeeklyQuantiles.Select(
                (quantiles, k) => new CurvePoint(Time(forecast.Origin + (7 * (k + 1))), quantiles[level])
            ),
        ];

    private Chart DrawFanChart(Forecast forecast)
    {
        var since = Math.Max(0, forecast.Origin - (7 * WeeksShown));
        var medians = forecastAnalysis
            .LatestForecasts.Where(own => own.Target == forecast.Target)
            .Select(
                (own, i) =>
                    new ChartSeries(
                        i == 0 ? reportText.Word("Forecast") : own.Scenario.Name,
                        Line(own, ForecastQuantiles.MedianIndex),
                        Palette.SeriesPen(i)
                    )
            );
        return new Chart(
            Title(forecast.Target),
            [new("Data", Seen(forecast.Target, since, forecast.Origin), null), .. medians]
        )
        {
            Areas =
            [
                ChartArea.Band(Line(forecast, 2), Line(forecast, 20), Palette.OuterBand, reportText.Word("90 % range")),
                ChartArea.Band(Line(forecast, 6), Line(forecast, 16), Palette.InnerBand, reportText.Word("50 % range")),
            ],
            XRange = (Time(since), Time(forecast.Origin + (7 * forecast.WeeklyQuantiles.Count))),
        };
    }
}
