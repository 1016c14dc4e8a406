using Wabah.Forecasting;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Figures;

/// <summary>Draws the latest forecast as a fan chart, or past forecasts against what then happened.</summary>
internal sealed class ForecastFigure(ReportText text, ForecastAnalysis analysis)
{
    private const double PanelHeight = 320;

    // How many weeks of data are shown before the latest origin, and before the first of a backtest.
    private const int WeeksBeforeFan = 14;
    private const int WeeksBeforeBacktest = 4;

    /// <summary>
    /// Of a backtest's weekly forecasts, only one in this many is drawn, or they would hide each other.
    /// </summary>
    private const int BacktestStride = 4;

    /// <summary>A panel for each series, with the baseline's ranges and the median of every scenario.</summary>
    public Scene PaintFanChart()
    {
        var baseline = analysis.LatestForecasts.Where(forecast => forecast.Scenario.IsBaseline);
        return ChartPainter.Paint(text, [.. baseline.Select(DrawFan)], panelHeight: PanelHeight);
    }

    public Scene PaintBacktest(Backtest backtest)
    {
        var target = backtest.Target;
        var all = analysis.Forecasts.Where(forecast => forecast.Target == target && forecast.Scenario.IsBaseline);
        var drawn = all.Where((_, i) => i % BacktestStride == 0).ToList();
        var firstDay = drawn[0].Origin - (Week.Days * WeeksBeforeBacktest);
        var lastDay = analysis.Origin + (Week.Days * drawn[0].Weeks.Count);

        var medians = drawn.Select(forecast => DrawMedian(forecast, text.Word("Forecast"), penIndex: 0));
        var chart = new Chart(NameAxis(target), [.. medians, DrawData(target, firstDay)])
        {
            Areas = drawn.ConvertAll(forecast => DrawRange(forecast, percent: 90, Palette.InnerBand)),
            XRange = (text.TimeOfDay(firstDay), text.TimeOfDay(lastDay)),
            LogScaleMinimum = target.Unit,
        };
        return ChartPainter.Paint(text, [chart], panelHeight: PanelHeight);
    }

    private Chart DrawFan(Forecast baseline)
    {
        var firstDay = Math.Max(0, baseline.Origin - (Week.Days * WeeksBeforeFan));
        List<ChartSeries> series = [DrawData(baseline.Target, firstDay)];
        foreach (var (i, forecast) in analysis.LatestForecasts.Where(other => other.Target == baseline.Target).Index())
        {
            var name = i == 0 ? text.Word("Forecast") : forecast.Scenario.Name;
            series.Add(DrawMedian(forecast, name, penIndex: i));
        }

        return new Chart(NameAxis(baseline.Target), series)
        {
            Areas =
            [
                DrawRange(baseline, percent: 90, Palette.OuterBand, text.Word("90 % range")),
                DrawRange(baseline, percent: 50, Palette.InnerBand, text.Word("50 % range")),
            ],
            XRange = (text.TimeOfDay(firstDay), text.TimeOfDay(baseline.Weeks[^1].EndDay)),
        };
    }

    private RichText NameAxis(ForecastTarget target) =>
        target.IsLevel ? text.Formula(target.Quantity) : text.Say($"{target.Quantity}, by week");

    private ChartSeries DrawData(ForecastTarget target, int firstDay) =>
        new("Data", ObservedWeeks(target, firstDay, analysis.Origin), Pen: null);

    private ChartSeries DrawMedian(Forecast forecast, string name, int penIndex) =>
        new(name, Line(forecast, quantiles => quantiles.Median), Palette.SeriesPen(penIndex));

    private ChartArea DrawRange(Forecast forecast, int percent, string colour, string? name = null)
    {
        var lower = Line(forecast, quantiles => quantiles.CentralInterval(percent).Low);
        var upper = Line(forecast, quantiles => quantiles.CentralInterval(percent).High);
        return ChartArea.Band(lower, upper, colour, name);
    }

    /// <summary>One quantile of a forecast, week by week. The line starts at the last week that was observed.</summary>
    private List<CurvePoint> Line(Forecast forecast, Func<ForecastQuantiles, double> pickQuantile)
    {
        var points = ObservedWeeks(forecast.Target, forecast.Origin, forecast.Origin);
        foreach (var week in forecast.Weeks)
        {
            points.Add(new CurvePoint(text.TimeOfDay(week.EndDay), pickQuantile(week.Quantiles)));
        }

        return points;
    }

    /// <summary>The weeks that have data, counted back from the last day.</summary>
    private List<CurvePoint> ObservedWeeks(ForecastTarget target, int firstDay, int lastDay)
    {
        var points = new List<CurvePoint>();
        for (var day = lastDay; day >= firstDay; day -= Week.Days)
        {
            var value = target.WeeklyValue(day);
            if (!double.IsNaN(value))
            {
                points.Add(new CurvePoint(text.TimeOfDay(day), value));
            }
        }

        points.Reverse();
        return points;
    }
}
