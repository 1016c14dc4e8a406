using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Wabah.Numerics;

/// <summary>An estimate with its 95 % interval; NaN for what cannot be given.</summary>
internal readonly record struct Estimate(double Value, double Lower, double Upper)
{
    /// <summary>The normal distribution's 97.5 % point.</summary>
    public const double Z95 = 1.959963984540054;

    public static Estimate FromStandardError(double value, double standardError) =>
        new(value, value - (Z95 * standardError), value + (Z95 * standardError));

    public Estimate Map(Func<double, double> rising) => new(rising(Value), rising(Lower), rising(Upper));

    public static Estimate OfMean(double[] values) =>
        FromStandardError(values.Mean(), values.StandardDeviation() / Math.Sqrt(values.Length));

    /// <summary>The share of runs in which something happened, with Wilson's interval.</summary>
    public static Estimate OfProportion(int hits, int runs)
    {
        var centre = hits + (Z95 * Z95 / 2);
        var half = Z95 * Math.Sqrt(((double)hits * (runs - hits) / runs) + (Z95 * Z95 / 4));
        return new(
            (double)hits / runs,
            Math.Max(0, (centre - half) / (runs + (Z95 * Z95))),
            Math.Min(1, (centre + half) / (runs + (Z95 * Z95)))
        );
    }

    /// <summary>
    /// With a scale of 1. For a large shape Wilson and Hilferty's cube is good to nine digits, and the inversion is
    /// not.
    /// </summary>
    public static double GammaQuantile(double shape, double level) =>
        shape < 2e4
            ? Gamma.InvCDF(shape, 1, level)
            : shape * Math.Pow(1 - (1 / (9 * shape)) + (Normal.InvCDF(0, 1, level) / (3 * Math.Sqrt(shape))), 3);
}
