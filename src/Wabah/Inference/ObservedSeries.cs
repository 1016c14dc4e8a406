using MathNet.Numerics;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// The rows of one <c>observe</c> line that are fitted, and their likelihood. Its scale is the standard deviation of a
/// normal series, and k of a negative binomial one, whose variance is μ + μ²/k.
/// </summary>
/// <param name="Observation">The line.</param>
/// <param name="Rows">Its rows.</param>
/// <param name="FirstRowIndex">The place of the first among all the series' rows.</param>
internal sealed record ObservedSeries(Observation Observation, DataPoint[] Rows, int FirstRowIndex)
{
    /// <summary>
    /// A count's mean is held above this, so that a search can find its way out of a hopeless corner.
    /// </summary>
    public const double MinMean = 1e-30;
    public const double MinK = 1e-3;
    public const double MaxK = 1e6;

    private readonly double constant = Rows.Sum(row => row.Value >= 0 ? SpecialFunctions.GammaLn(row.Value + 1) : 0);
    private readonly double leastSigma =
        1e-8 * Math.Max(1e-100, Rows.Select(row => Math.Abs(row.Value)).DefaultIfEmpty().Max());

    public bool IsNormal { get; } = Observation.Distribution == "normal";

    public bool IsPoisson { get; } = Observation.Distribution == "poisson";

    public double Variance(double mean, double scale) =>
        IsNormal ? scale * scale : Floor(mean) * (IsPoisson ? 1 : 1 + (Floor(mean) / scale));

    /// <summary>The likeliest scale, given the means of all the rows; NaN for a Poisson series.</summary>
    public double EstimateDispersion(double[] means)
    {
        if (IsNormal)
        {
            var squares = 0.0;
            for (var i = 0; i < Rows.Length; i++)
            {
                squares += (Rows[i].Value - means[FirstRowIndex + i]) * (Rows[i].Value - means[FirstRowIndex + i]);
            }

            return Math.Max(leastSigma, Math.Sqrt(squares / Math.Max(1, Rows.Length)));
        }

        return IsPoisson ? double.NaN
            : !(Score(means, MaxK) < 0) ? MaxK
            : MathNet.Numerics.RootFinding.Brent.TryFindRoot(
                x => Score(means, Math.Exp(x)),
                Math.Log(MinK),
                Math.Log(MaxK),
                1e-7,
                100,
                out var root
            )
                ? Math.Exp(root)
            : MinK;
    }

    public double LogLikelihood(double[] means, double scale)
    {
        var sum = IsNormal
            ? -Rows.Length * Math.Log(Math.Sqrt(Math.Tau) * scale)
            : -constant - (IsPoisson ? 0 : Rows.Length * SpecialFunctions.GammaLn(scale));
        for (var i = 0; i < Rows.Length; i++)
        {
            var y = Rows[i].Value;
            var mean = IsNormal ? means[FirstRowIndex + i] : Floor(means[FirstRowIndex + i]);
            sum +=
                IsNormal ? -0.5 * ((y - mean) / scale) * ((y - mean) / scale)
                : IsPoisson ? (y * Math.Log(mean)) - mean
                : SpecialFunctions.GammaLn(y + scale)
                    + (y * Math.Log(mean / (mean + scale)))
                    - (scale * SpecialFunctions.Log1p(mean / scale));
        }

        return sum;
    }

    /// <summary>
    /// The slope of a row's log-likelihood in its mean, and a curvature for a search. That is Fisher's near the datum,
    /// and far from it makes a step aim at the datum's logarithm.
    /// </summary>
    public (double Slope, double Curvature) RowDerivatives(int row, double mean, double scale)
    {
        var y = Rows[row].Value;
        var weight = 1 / Variance(mean, scale);
        return IsNormal || y == 0 || Math.Abs(y - mean) < 1e-6 * y || mean < MinMean
            ? !IsNormal && mean < MinMean
                ? (0, 0)
                : ((y - mean) * weight, weight)
            : ((y - mean) * weight, weight * (y - mean) / (mean * Math.Log(y / mean)));
    }

    /// <summary>Whether the means match the rows but for rounding.</summary>
    public bool IsMatchedExactly(double[] means) =>
        Rows.Index().All(row => Math.Abs(row.Item.Value - means[FirstRowIndex + row.Index]) < 1e3 * leastSigma);

    public double SimulateValue(double mean, double scale, ref RandomStream random) =>
        IsNormal
            ? mean + (scale * random.Normal())
            : random.Poisson(Floor(mean) * (IsPoisson ? 1 : random.Gamma(scale) / scale));

    private static double Floor(double mean) => Math.Max(MinMean, mean);

    private double Score(double[] means, double k)
    {
        var sum = 0.0;
        var offset = SpecialFunctions.DiGamma(k);
        for (var i = 0; i < Rows.Length; i++)
        {
            var y = Rows[i].Value;
            var mean = Floor(means[FirstRowIndex + i]);
            sum +=
                (y == 0 ? 0 : SpecialFunctions.DiGamma(y + k) - offset)
                - SpecialFunctions.Log1p(mean / k)
                + ((mean - y) / (k + mean));
        }

        return k * sum;
    }
}
