using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Wabah.Numerics;

/// <summary>An estimate with its 95 % interval. A number that cannot be given is NaN.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Lower">The lower end of the interval.</param>
/// <param name="Upper">The upper end of the interval.</param>
internal readonly record struct Estimate(double Value, double Lower, double Upper)
{
    /// <summary>The normal distribution's 97.5 % point: a 95 % interval reaches this many standard errors.</summary>
    public const double Z95 = 1.959963984540054;

    /// <summary>
    /// From this shape on, the Wilson–Hilferty approximation of a gamma quantile is good to nine digits, which is
    /// better than inverting the distribution function.
    /// </summary>
    private const double LargeGammaShape = 2e4;

    /// <summary>An estimate whose error is normally distributed.</summary>
    public static Estimate FromStandardError(double value, double standardError) =>
        new(value, value - (Z95 * standardError), value + (Z95 * standardError));

    /// <summary>The mean of a large sample.</summary>
    public static Estimate OfMean(double[] values) =>
        FromStandardError(values.Mean(), values.StandardDeviation() / Math.Sqrt(values.Length));

    /// <summary>The share of trials in which something happened, with Wilson's score interval.</summary>
    public static Estimate OfProportion(int successCount, int trialCount)
    {
        var variance = (double)successCount * (trialCount - successCount) / trialCount;
        var centre = successCount + (Z95 * Z95 / 2);
        var halfWidth = Z95 * Math.Sqrt(variance + (Z95 * Z95 / 4));
        var denominator = trialCount + (Z95 * Z95);
        var lower = Math.Max(0, (centre - halfWidth) / denominator);
        var upper = Math.Min(1, (centre + halfWidth) / denominator);
        return new Estimate((double)successCount / trialCount, lower, upper);
    }

    /// <summary>A quantile of the gamma distribution with scale 1, which gives the intervals of counts.</summary>
    public static double GammaQuantile(double shape, double level)
    {
        if (shape < LargeGammaShape)
        {
            return Gamma.InvCDF(shape, 1, level);
        }

        var z = Normal.InvCDF(0, 1, level);
        return shape * Math.Pow(1 - (1 / (9 * shape)) + (z / (3 * Math.Sqrt(shape))), 3);
    }

    /// <summary>The estimate of an increasing function of the same quantity.</summary>
    public Estimate Map(Func<double, double> increasing) =>
        new(increasing(Value), increasing(Lower), increasing(Upper));
}
