using Wabah.Forecasting;

namespace Wabah.Tests.Forecasting;

/// <summary>The score and the baselines by which forecasts are judged, checked against their definitions.</summary>
public sealed class ScoringTests
{
    [Theory]
    [InlineData(-3)]
    [InlineData(20)]
    [InlineData(60)]
    [InlineData(140)]
    public void The_score_is_the_weighted_interval_score(double truth)
    {
        // Bracher et al. define it by the median and the 11 central intervals, where Wabah uses the 23 quantiles.
        const int intervalCount = 11;
        var quantiles = new ForecastQuantiles(ForecastQuantiles.Levels.Select(level => 100 * level * level));
        var sum = Math.Abs(truth - quantiles.Median) / 2;
        for (var k = 0; k < intervalCount; k++)
        {
            var alpha = 2 * ForecastQuantiles.Levels[k];
            var lower = quantiles.Values[k];
            var upper = quantiles.Values[^(k + 1)];
            var miss = Math.Max(0, lower - truth) + Math.Max(0, truth - upper);
            var intervalScore = upper - lower + (2 / alpha * miss);
            sum += alpha / 2 * intervalScore;
        }

        AssertNear(sum / (intervalCount + 0.5), quantiles.WeightedIntervalScore(truth));
    }

    [Fact]
    public void The_flat_baseline_repeats_the_last_week_and_spreads_by_past_changes()
    {
        var flat = BaselineForecasts.Flat([10, 20, 30, 40], horizon: 2)!;

        Assert.Equal((20, 40, 60), (flat.Values[0], flat.Median, flat.Values[^1]));
    }

    [Fact]
    public void The_damped_trend_carries_on_the_last_growth_and_lets_it_fade()
    {
        // 1 + count has doubled each week, up to 80.
        var trend = BaselineForecasts.DampedTrend([4, 9, 19, 39, 79], horizon: 2)!;

        AssertNear((80 * Math.Pow(2, 0.7 + 0.49)) - 1, trend.Median);
    }
}
