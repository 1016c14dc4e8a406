using Wabah.Numerics;

namespace Wabah.Sweeps;

/// <summary>How a number varies from one stochastic run to another.</summary>
/// <param name="Lower95">The 2.5 % quantile.</param>
/// <param name="Lower50">The 25 % quantile.</param>
/// <param name="Median">The 50 % quantile.</param>
/// <param name="Upper50">The 75 % quantile.</param>
/// <param name="Upper95">The 97.5 % quantile.</param>
/// <param name="Mean">The mean; NaN if any run has no value.</param>
internal readonly record struct SampleSpread(
    double Lower95,
    double Lower50,
    double Median,
    double Upper50,
    double Upper95,
    double Mean
)
{
    /// <summary>
    /// Each quantile is one of the values. A NaN, such as an end that a run does not reach, counts as infinite.
    /// </summary>
    public static SampleSpread FromValues(double[] values)
    {
        var sample = SortedSample.WithNaNAsInfinity(values);
        double Quantile(double level) => sample.Quantile(level, QuantileRule.NoInterpolation);
        return new SampleSpread(
            Lower95: Quantile(0.025),
            Lower50: Quantile(0.25),
            Median: Quantile(0.5),
            Upper50: Quantile(0.75),
            Upper95: Quantile(0.975),
            Mean: values.Average()
        );
    }
}
