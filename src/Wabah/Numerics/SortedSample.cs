using MathNet.Numerics.Statistics;

namespace Wabah.Numerics;

/// <summary>
/// How a quantile is read from a sample of n values. The type numbers are those of Hyndman and Fan (1996), which R's
/// <c>quantile</c> uses too.
/// </summary>
internal enum QuantileRule
{
    /// <summary>Type 1: always one of the values, so that a quantile of whole numbers is a whole number.</summary>
    NoInterpolation,

    /// <summary>Type 6: interpolates, with the k-th value at the level k/(n + 1). It gives wider intervals.</summary>
    Weibull,

    /// <summary>Type 7: interpolates, with the k-th value at the level (k − 1)/(n − 1). It is R's default.</summary>
    Linear,
}

/// <summary>A sample that is sorted once, so that any number of quantiles can be read from it.</summary>
internal sealed class SortedSample
{
    private readonly double[] sorted;

    public SortedSample(IEnumerable<double> values)
    {
        sorted = [.. values];
        Array.Sort(sorted);
    }

    /// <summary>
    /// A sample in which NaN counts as infinitely large. This suits times: an end that a run does not reach is later
    /// than any that is reached.
    /// </summary>
    public static SortedSample WithNaNAsInfinity(IEnumerable<double> values) =>
        new(values.Select(value => double.IsNaN(value) ? double.PositiveInfinity : value));

    /// <summary>The quantile at a level between 0 and 1.</summary>
    public double Quantile(double level, QuantileRule rule)
    {
        var definition = rule switch
        {
            QuantileRule.NoInterpolation => QuantileDefinition.R1,
            QuantileRule.Weibull => QuantileDefinition.R6,
            _ => QuantileDefinition.R7,
        };
        return SortedArrayStatistics.QuantileCustom(sorted, level, definition);
    }
}
