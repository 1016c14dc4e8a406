using MathNet.Numerics.Statistics;

namespace Wabah.Forecasts;

/// <summary>The 23 quantiles in which the forecast hubs take a forecast, and the score that they give it.</summary>
internal static class Quantiles
{
    public const int Median = 11;

    public static readonly double[] Levels =
    [
        0.01,
        0.025,
        .. Enumerable.Range(1, 19).Select(k => k / 20.0),
        0.975,
        0.99,
    ];

    public static double[] Of(IEnumerable<double> sample)
    {
        var sorted = sample.ToArray();
        Array.Sort(sorted);
        return Array.ConvertAll(Levels, level =>
            SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R7)
        );
    }

    /// <summary>The ends of the central interval that holds 50 % or 90 %.</summary>
    public static (double Low, double High) Central(double[] quantiles, int percent) =>
        (quantiles[Median - (percent / 10)], quantiles[Median + (percent / 10)]);

    /// <summary>The weighted interval score of Bracher et al. (2021), which is twice the mean quantile loss.</summary>
    public static double Score(IEnumerable<double> quantiles, double truth) =>
        2
        * quantiles
            .Zip(Levels, (quantile, level) => (truth - quantile) * (truth < quantile ? level - 1 : level))
            .Average();
}
