using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Wabah.Ensembles;

/// <summary>An estimate with its 95 % interval; NaN for what cannot be given.</summary>
internal readonly record struct Estimate(double Value, double Lower, double Upper)
{
    /// <summary>The normal distribution's 97.5 % point.</summary>
    public const double Z = 1.959963984540054;

    public static Estimate Around(double value, double standardError) =>
        new(value, value - (Z * standardError), value + (Z * standardError));

    public Estimate Map(Func<double, double> rising) => new(rising(Value), rising(Lower), rising(Upper));

    public static Estimate Mean(double[] values) =>
        Around(values.Mean(), values.StandardDeviation() / Math.Sqrt(values.Length));

    /// <summary>The share of runs in which something happened, with Wilson's interval.</summary>
    public static Estimate Share(int hits, int runs)
    {
        var centre = hits + (Z * Z / 2);
        var half = Z * Math.Sqrt(((double)hits * (runs - hits) / runs) + (Z * Z / 4));
        return new(
            (double)hits / runs,
            Math.Max(0, (centre - half) / (runs + (Z * Z))),
            Math.Min(1, (centre + half) / (runs + (Z * Z)))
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
