using Wabah.Forecasting;
using Wabah.Reports.Text;

namespace Wabah.Reports.Findings;

/// <summary>
/// What a forecast adds to a report's opening findings: what to expect, and how such forecasts did before.
/// </summary>
internal sealed class ForecastFindings(ReportText text, ForecastAnalysis analysis)
{
    /// <summary>A rise or a fall is called likely if more than this share of the quantiles show it.</summary>
    private const double LikelyShare = 0.75;

    public IEnumerable<RichText> Compose()
    {
        var baseline = analysis.LatestForecasts.Where(forecast => forecast.Scenario.IsBaseline);
        return [.. baseline.Select(DescribeForecast), .. analysis.Backtests.Select(DescribeBacktest)];
    }

    public RichText DescribeBacktest(Backtest backtest)
    {
        var model = backtest.OverallScore(Backtest.ModelMethod);
        var flat = backtest.OverallScore(Backtest.FlatMethod);
        var trend = backtest.OverallScore(Backtest.TrendMethod);
        var ratioToFlat = text.Locale.FormatFixed(model.LogWis / flat.LogWis, decimals: 2);
        var ratioToTrend = text.Locale.FormatFixed(model.LogWis / trend.LogWis, decimals: 2);
        var coverage = 100 * model.Coverage90;
        return text.Say(
            $"""
            From {backtest.Origins.Count} past origins, such forecasts of {backtest.Target.Quantity} had {ratioToFlat}
            times the error of a flat baseline and {ratioToTrend} times that of a damped trend, on the log scale. Their
            {90.0:%0} ranges held {coverage:%0} of what happened.
            """
        );
    }

    private RichText DescribeForecast(Forecast forecast)
    {
        var target = forecast.Target;
        var subject = text.Formula(target.Observation.DataFormula);
        if (target.IsRunningTotal)
        {
            subject = text.Word("the rise in ") + subject;
        }

        WeeklyForecast[] firstAndLastWeek = [forecast.Weeks[0], forecast.Weeks[^1]];
        var weeks = text.List(firstAndLastWeek.Distinct().Select(week => DescribeWeek(week, target)));
        var description = text.Say($"For {subject}, expect {weeks}; each range should hold 9 outcomes in 10.");

        var latest = target.WeeklyValue(forecast.Origin);
        if (!double.IsNaN(latest))
        {
            description += text.Say($" Against the latest {text.Number(latest)}, {DescribeTrend(forecast, latest)}.");
        }

        return description;
    }

    private RichText DescribeWeek(WeeklyForecast week, ForecastTarget target)
    {
        var median = ReportText.Bold(text.ForecastValue(week.Quantiles.Median, target));
        var range = text.ForecastRange(week.Quantiles, percent: 90, target);
        var end = text.Time(text.TimeOfDay(week.EndDay));
        return target.IsLevel
            ? text.Say($"about {median} ({range}) on {end}")
            : text.Say($"about {median} ({range}) in the week to {end}");
    }

    /// <summary>Compares the forecast's last week with the latest that was observed.</summary>
    private string DescribeTrend(Forecast forecast, double latest)
    {
        var lastWeek = forecast.Weeks[^1].Quantiles.Values;
        var quantiles = lastWeek.Select(value => ForecastText.RoundIfPeople(value, forecast.Target)).ToList();
        var neededCount = LikelyShare * quantiles.Count;
        if (quantiles.Count(value => value > latest) > neededCount)
        {
            return text.Word("a rise is likely");
        }

        if (quantiles.Count(value => value < latest) > neededCount)
        {
            return text.Word("a fall is likely");
        }

        return latest == 0 ? text.Word("it may stay there") : text.Word("it could go either way");
    }
}
