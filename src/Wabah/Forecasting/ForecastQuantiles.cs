using Wabah.Numerics;

namespace Wabah.Forecasting;

/// <summary>
/// The forecast of one number, given as the 23 quantiles that forecast hubs use: 1 %, 2.5 %, 5 %, 10 %, …, 95 %,
/// 97.5 % and 99 %.
/// </summary>
internal sealed class ForecastQuantiles
{
    private const int MedianIndex = 11;

    /// <summary>The probability that the number is below each quantile.</summary>
    public static readonly IReadOnlyList<double> Levels =
    [
        0.01,
        0.025,
        .. Enumerable.Range(1, 19).Select(twentieths => twentieths / 20.0),
        0.975,
        0.99,
    ];

    private readonly double[] values;

    /// <param name="values">The quantile at each of the <see cref="Levels"/>.</param>
    public ForecastQuantiles(IEnumerable<double> values) => this.values = [.. values];

    /// <summary>The quantile at each of the <see cref="Levels"/>.</summary>
    public IReadOnlyList<double> Values => values;

    public double Median => values[MedianIndex];

    public static ForecastQuantiles FromSample(IEnumerable<double> sample)
    {
        var sorted = new SortedSample(sample);
        return new ForecastQuantiles(Levels.Select(level => sorted.Quantile(level, QuantileRule.Linear)));
    }

    /// <summary>The range around the median that should hold a given percentage of outcomes: 10, 20, … or 90.</summary>
    public (double Low, double High) CentralInterval(int percent)
    {
        // The levels are 5 % apart, so each step to both sides adds 10 %.
        var steps = percent / 10;
        return (values[MedianIndex - steps], values[MedianIndex + steps]);
    }

    /// <summary>The quantiles of a function of the number. The function must never fall.</summary>
    public ForecastQuantiles Map(Func<double, double> function) => new(values.Select(function));

    /// <summary>
    /// The weighted interval score of Bracher et al. (2021), which is twice the mean of the quantiles' pinball losses.
    /// A lower score is better.
    /// </summary>
    public double WeightedIntervalScore(double truth)
    {
        double PinballLoss(double quantile, double level) =>
            (truth - quantile) * (truth < quantile ? level - 1 : level);

        return 2 * values.Zip(Levels, PinballLoss).Average();
    }
}
