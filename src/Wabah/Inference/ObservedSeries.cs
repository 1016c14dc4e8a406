using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Some rows of one <c>observe</c> line, and how they are distributed about the model's values: normally, as Poisson
/// counts, or as negative binomial counts.
/// </summary>
/// <remarks>
/// The <em>dispersion</em> of a normal series is its standard deviation σ. That of a negative binomial series is k,
/// where a mean μ has the variance μ + μ²/k. A Poisson series has none. Every array of means that is passed here covers
/// the rows of all the series.
/// </remarks>
/// <param name="Observation">The observe line.</param>
/// <param name="Rows">The rows.</param>
/// <param name="FirstRowIndex">The index of the first of them among the rows of all the series.</param>
internal sealed record ObservedSeries(Observation Observation, DataPoint[] Rows, int FirstRowIndex)
{
    /// <summary>
    /// The mean of a count is raised to this, so that the likelihood stays finite where the model has no cases.
    /// </summary>
    public const double MinMean = 1e-30;

    /// <summary>With the largest k, a negative binomial distribution is all but a Poisson one.</summary>
    public const double MaxK = 1e6;
    private const double MinK = 1e-3;

    // The search for the logarithm of k.
    private const double LogKAccuracy = 1e-7;
    private const int MaxLogKIterations = 100;

    /// <summary>σ is at least this share of the largest row, so that a perfect fit has a finite likelihood.</summary>
    private const double MinSigmaShare = 1e-8;

    /// <summary>Stands for the largest row if all of them are 0.</summary>
    private const double MinLargestRow = 1e-100;

    /// <summary>A mean that is within this many of the smallest σ from its row matches it but for rounding.</summary>
    private const double ExactMatchSigmas = 1e3;

    /// <summary>
    /// A mean that is within this share of its row is too close for the logarithm of their ratio to be divided by.
    /// </summary>
    private const double CloseShare = 1e-6;

    private const double WholeNumberTolerance = 1e-6;

    private readonly double sumOfLogFactorials = Rows.Sum(row =>
        row.Value >= 0 ? SpecialFunctions.GammaLn(row.Value + 1) : 0
    );

    private readonly double minSigma = MinSigmaShare * Math.Max(MinLargestRow, LargestSize(Rows));

    public bool IsNormal { get; } = Observation.Distribution == "normal";

    public bool IsPoisson { get; } = Observation.Distribution == "poisson";

    /// <summary>Whether the series has a dispersion, and rows to estimate it from.</summary>
    public bool HasDispersion => !IsPoisson && Rows.Length > 0;

    /// <summary>Whether the series is taken for counts, though some row is no whole number.</summary>
    public bool IsCountWithFractions =>
        !IsNormal && Rows.Any(row => Math.Abs(row.Value - Math.Round(row.Value)) > WholeNumberTolerance);

    /// <summary>The variance of a row about its mean.</summary>
    public double Variance(double mean, double dispersion)
    {
        if (IsNormal)
        {
            return dispersion * dispersion;
        }

        var countMean = CountMean(mean);
        return IsPoisson ? countMean : countMean * (1 + (countMean / dispersion));
    }

    /// <summary>The likeliest dispersion, given the means. It is NaN for a Poisson series.</summary>
    public double EstimateDispersion(double[] means)
    {
        if (IsPoisson)
        {
            return double.NaN;
        }

        return IsNormal ? EstimateSigma(means) : EstimateK(means);
    }

    /// <summary>
    /// The dispersion with which the rows vary so many times as much as with a given one. For counts that holds on
    /// average over the rows, and they never vary less than Poisson counts.
    /// </summary>
    public double DispersionWithVarianceTimes(double factor, double[] means, double dispersion)
    {
        if (IsNormal)
        {
            return dispersion * Math.Sqrt(factor);
        }

        // With another k, a row's variance is multiplied by (μ + μ²/k)/variance. Those add up to factor × rows.
        var poissonPart = 0.0;
        var extraPartTimesK = 0.0;
        for (var i = 0; i < Rows.Length; i++)
        {
            var mean = CountMean(means[FirstRowIndex + i]);
            var poissonShare = mean / Variance(mean, dispersion);
            poissonPart += poissonShare;
            extraPartTimesK += mean * poissonShare;
        }

        var extraPart = (factor * Rows.Length) - poissonPart;
        return extraPart > 0 ? Math.Clamp(extraPartTimesK / extraPart, MinK, MaxK) : MaxK;
    }

    public double LogLikelihood(double[] means, double dispersion)
    {
        if (IsPoisson)
        {
            return PoissonLogLikelihood(means);
        }

        return IsNormal ? NormalLogLikelihood(means, dispersion) : NegativeBinomialLogLikelihood(means, dispersion);
    }

    /// <summary>
    /// The derivative of one row's log-likelihood in its mean, and the weight that the row has in a search. Near the
    /// row the weight is Fisher's, one over the variance. Far from a count, it is chosen so that a full step would
    /// bring the logarithm of the mean to that of the count, which suits exponential growth.
    /// </summary>
    public (double Slope, double Weight) RowDerivatives(int row, double mean, double dispersion)
    {
        if (!IsNormal && mean < MinMean)
        {
            return (0, 0);
        }

        var observed = Rows[row].Value;
        var error = observed - mean;
        var fisherWeight = 1 / Variance(mean, dispersion);
        var slope = error * fisherWeight;
        if (IsNormal || observed == 0 || Math.Abs(error) < CloseShare * observed)
        {
            return (slope, fisherWeight);
        }

        return (slope, slope / (mean * Math.Log(observed / mean)));
    }

    /// <summary>The error of each row, in standard deviations.</summary>
    public double[] StandardizedResiduals(double[] means, double dispersion)
    {
        var residuals = new double[Rows.Length];
        for (var i = 0; i < Rows.Length; i++)
        {
            residuals[i] = ErrorOf(i, means) / Math.Sqrt(Variance(means[FirstRowIndex + i], dispersion));
        }

        return residuals;
    }

    /// <summary>The observed value of a row, less its mean.</summary>
    public double ErrorOf(int row, double[] means) => Rows[row].Value - means[FirstRowIndex + row];

    /// <summary>Whether the means match the rows but for rounding.</summary>
    public bool IsMatchedExactly(double[] means) =>
        Enumerable.Range(0, Rows.Length).All(i => Math.Abs(ErrorOf(i, means)) < ExactMatchSigmas * minSigma);

    /// <summary>
    /// A random observation with a given mean. A negative binomial count is a Poisson one whose mean varies.
    /// </summary>
    public double SimulateValue(double mean, double dispersion, ref RandomStream random)
    {
        if (IsNormal)
        {
            return mean + (dispersion * random.Normal());
        }

        var factor = IsPoisson ? 1 : random.Gamma(dispersion) / dispersion;
        return random.Poisson(CountMean(mean) * factor);
    }

    /// <summary>The series with a random observation in the place of each row's value.</summary>
    public ObservedSeries WithSimulatedRows(double[] means, double dispersion, ref RandomStream random)
    {
        var simulated = new DataPoint[Rows.Length];
        for (var i = 0; i < Rows.Length; i++)
        {
            simulated[i] = Rows[i] with { Value = SimulateValue(means[FirstRowIndex + i], dispersion, ref random) };
        }

        return new ObservedSeries(Observation, simulated, FirstRowIndex);
    }

    /// <summary>The series with the model's mean in the place of each row's value.</summary>
    public ObservedSeries WithMeansAsRows(double[] means) =>
        new(Observation, [.. Rows.Select((row, i) => row with { Value = means[FirstRowIndex + i] })], FirstRowIndex);

    /// <summary>The series without its rows after a time.</summary>
    public ObservedSeries WithRowsUntil(double time) =>
        new(Observation, [.. Rows.Where(row => row.Time <= time)], FirstRowIndex);

    private static double LargestSize(DataPoint[] rows) =>
        rows.Select(row => Math.Abs(row.Value)).DefaultIfEmpty().Max();

    private static double CountMean(double mean) => Math.Max(MinMean, mean);

    private double NormalLogLikelihood(double[] means, double sigma)
    {
        var sum = -Rows.Length * Math.Log(Math.Sqrt(Math.Tau) * sigma);
        for (var i = 0; i < Rows.Length; i++)
        {
            var z = ErrorOf(i, means) / sigma;
            sum += -0.5 * z * z;
        }

        return sum;
    }

    private double PoissonLogLikelihood(double[] means)
    {
        var sum = -sumOfLogFactorials;
        for (var i = 0; i < Rows.Length; i++)
        {
            var mean = CountMean(means[FirstRowIndex + i]);
            sum += (Rows[i].Value * Math.Log(mean)) - mean;
        }

        return sum;
    }

    private double NegativeBinomialLogLikelihood(double[] means, double k)
    {
        var sum = -sumOfLogFactorials - (Rows.Length * SpecialFunctions.GammaLn(k));
        for (var i = 0; i < Rows.Length; i++)
        {
            var count = Rows[i].Value;
            var mean = CountMean(means[FirstRowIndex + i]);
            sum +=
                SpecialFunctions.GammaLn(count + k)
                + (count * Math.Log(mean / (mean + k)))
                - (k * SpecialFunctions.Log1p(mean / k));
        }

        return sum;
    }

    /// <summary>The root mean square of the errors.</summary>
    private double EstimateSigma(double[] means)
    {
        var sumOfSquares = 0.0;
        for (var i = 0; i < Rows.Length; i++)
        {
            var error = ErrorOf(i, means);
            sumOfSquares += error * error;
        }

        return Math.Max(minSigma, Math.Sqrt(sumOfSquares / Math.Max(1, Rows.Length)));
    }

    /// <summary>Finds where the log-likelihood stops rising with k, by Brent's method.</summary>
    private double EstimateK(double[] means)
    {
        var isFallingAtMaxK = SlopeInLogK(means, MaxK) < 0;
        if (!isFallingAtMaxK)
        {
            return MaxK;
        }

        var hasRoot = Brent.TryFindRoot(
            logK => SlopeInLogK(means, Math.Exp(logK)),
            Math.Log(MinK),
            Math.Log(MaxK),
            LogKAccuracy,
            MaxLogKIterations,
            out var root
        );
        return hasRoot ? Math.Exp(root) : MinK;
    }

    /// <summary>The derivative of the negative binomial log-likelihood in the logarithm of k.</summary>
    private double SlopeInLogK(double[] means, double k)
    {
        var digammaOfK = SpecialFunctions.DiGamma(k);
        var slopeInK = 0.0;
        for (var i = 0; i < Rows.Length; i++)
        {
            var count = Rows[i].Value;
            var mean = CountMean(means[FirstRowIndex + i]);
            var digammaRise = count == 0 ? 0 : SpecialFunctions.DiGamma(count + k) - digammaOfK;
            slopeInK += digammaRise - SpecialFunctions.Log1p(mean / k) + ((mean - count) / (k + mean));
        }

        return k * slopeInK;
    }
}
