using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>The 95 % interval of a quantity, taken from the values that it has in a sample of draws.</summary>
internal static class PercentileInterval
{
    /// <summary>An estimate with the 2.5 % and 97.5 % points of the sample. An end that is not finite is NaN.</summary>
    public static Estimate Around(double estimate, IEnumerable<double> sample)
    {
        var sorted = SortedSample.WithNaNAsInfinity(sample);
        return new Estimate(estimate, Percentile(sorted, 0.025), Percentile(sorted, 0.975));
    }

    private static double Percentile(SortedSample sample, double level)
    {
        var value = sample.Quantile(level, QuantileRule.Weibull);
        return double.IsFinite(value) ? value : double.NaN;
    }
}
