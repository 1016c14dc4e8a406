using MathNet.Numerics.Statistics;

namespace Wabah.Forecasting;

/// <summary>The 23 quantiles in which the forecast hubs take a forecast, and the score that they give it.</summary>
internal static class ForecastQuantiles
{
    public const int MedianIndex = 11;

    public static readonly double[] Levels =
    [
        0.01,
        0.025,
        .. Enumerable.Range(1, 19).Select(k => k / 20.0),
        0.975,
        0.99,
    ];

    public static double[] FromSample(IEnumerable<double> sample)
    {
        var sorted = sample.ToArray();
        Array.Sort(sorted);
        return Array.ConvertAll(Levels, level =>
            SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R7)
        );
    }

    /// <summary>The ends of the central interval that holds 50 % or 90 %.</summary>
    public static (double Low, double High) CentralInterval(double[] quantiles, int percent) =>
        (quantiles[MedianIndex - (percent / 10)], quantiles[MedianIndex + (percent / 10)]);

    /// <summary>The weighted interval score of Bracher et al. (2021), which is twice the mean quantile loss.</summary>
    public static double WeightedIntervalScore(IEnumerable<double> quantiles, double truth) =>
        2
        * quantiles
            .Zip(Levels, (quantile, level) => (truth - quantile) * (truth < quantile ? level - 1 : level))
            .Average();
}
