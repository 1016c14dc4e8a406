using MathNet.Numerics.Distributions;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>How far a 95 % interval reaches from its estimate.</summary>
/// <param name="StandardErrors">For an interval from the curvature: how many standard errors.</param>
/// <param name="ProfileZ">For a profile: the value of √(2 × fall in log-likelihood) at its ends.</param>
internal readonly record struct CriticalValues(double StandardErrors, double ProfileZ);

/// <summary>
/// Widens intervals to allow for σ or k being estimated from the same rows. The likeliest spread is too small, since
/// the model has been bent towards the rows, and it is uncertain too. Poisson counts need no correction.
/// </summary>
/// <remarks>
/// For one normal series of n rows and p parameters, this is Student's t with n − p degrees of freedom, and a profile
/// is cut at n·log(1 + t²/(n − p)). Both are exact for a linear model. Several series are combined by Satterthwaite's
/// rule, each by its share in the variance of the quantity. A negative binomial series is treated as a normal one
/// whose spread cannot be less than Poisson's.
/// </remarks>
internal sealed class SmallSampleCorrection
{
    /// <summary>Student's t with more degrees of freedom than this is taken to be normal.</summary>
    private const double MaxDegreesOfFreedom = 1e6;

    /// <summary>A series with fewer is given this many, so that the intervals stay finite.</summary>
    private const double MinDegreesOfFreedom = 1;

    /// <summary>The degrees of freedom may fall short of a whole number by this much through rounding.</summary>
    private const double Rounding = 0.01;

    private static readonly CriticalValues Uncorrected = new(Estimate.Z95, Estimate.Z95);

    private readonly LikelihoodEvaluation maximum;
    private readonly NormalApproximation approximation;

    /// <summary>One for each series; or none, if no series has a spread that is estimated.</summary>
    private readonly List<SeriesSpread> spreads = [];

    public SmallSampleCorrection(Likelihood likelihood, LikelihoodEvaluation maximum, NormalApproximation approximation)
    {
        this.maximum = maximum;
        this.approximation = approximation;
        if (!likelihood.Series.Any(series => series.HasDispersion))
        {
            return;
        }

        foreach (var (s, series) in likelihood.Series.Index())
        {
            var information = likelihood.FisherInformationOf(s, maximum);
            var spareRows = series.Rows.Length - approximation.CountParametersFixedBy(information);
            spreads.Add(new SeriesSpread(series, information, spareRows, VarianceRatio(series, s)));
        }
    }

    /// <summary>
    /// The series whose rows are all used up by the parameters, so that none is left to tell its spread.
    /// </summary>
    public IEnumerable<ObservedSeries> SeriesWithoutSpareRows =>
        spreads
            .Where(spread => spread.Series.HasDispersion && spread.SpareRows < MinDegreesOfFreedom - Rounding)
            .Select(spread => spread.Series);

    /// <summary>The critical values for a function of the coordinates.</summary>
    public CriticalValues CriticalValuesFor(Func<double[], double> function)
    {
        if (spreads.Count == 0)
        {
            return Uncorrected;
        }

        var shares = SharesOfVariance(function);
        var standardErrors = Math.Max(Estimate.Z95, StudentStandardErrors(shares));
        var deviance = 0.0;
        var varianceFactor = 1.0;
        foreach (var (spread, share) in spreads.Zip(shares))
        {
            deviance += spread.DevianceAt(share.Variance * standardErrors * standardErrors);

            // Series are weighted by spreads that are uncertain. A profile sees that for itself, but the curvature
            // does not, and gets the term of Kenward and Roger (1997).
            if (spread.Series.HasDispersion)
            {
                varianceFactor += 4 * share.Contested / spread.DegreesOfFreedom;
            }
        }

        return new CriticalValues(standardErrors * Math.Sqrt(varianceFactor), Math.Sqrt(deviance));
    }

    /// <summary>
    /// A plausible σ or k for each series. The sum of the squared errors, over the true variance, is distributed as χ².
    /// </summary>
    public double[] DrawDispersions(ref RandomStream random)
    {
        var dispersions = maximum.Dispersions.ToArray();
        foreach (var (s, spread) in spreads.Index().Where(item => item.Item.Series.HasDispersion))
        {
            var chiSquared = 2 * random.Gamma(spread.DegreesOfFreedom / 2);
            var factor = spread.VarianceRatio * spread.RowCount / chiSquared;
            dispersions[s] = spread.Series.DispersionWithVarianceTimes(factor, maximum.Means, dispersions[s]);
        }

        return dispersions;
    }

    private static double StudentQuantile(double degreesOfFreedom) =>
        degreesOfFreedom < MaxDegreesOfFreedom ? StudentT.InvCDF(0, 1, degreesOfFreedom, 0.975) : Estimate.Z95;

    private double VarianceRatio(ObservedSeries series, int seriesIndex)
    {
        var dispersion = maximum.Dispersions[seriesIndex];
        if (series.IsNormal || !series.HasDispersion || dispersion < ObservedSeries.MaxK)
        {
            return 1;
        }

        var residuals = series.StandardizedResiduals(maximum.Means, dispersion);
        return Math.Min(1, residuals.Average(residual => residual * residual));
    }

    /// <summary>
    /// How much of the variance of a function comes from the errors of each series. They add up to 1.
    /// </summary>
    private List<VariancePart> SharesOfVariance(Func<double[], double> function)
    {
        if (spreads.Count == 1)
        {
            return [new VariancePart(Variance: 1, Contested: 0)];
        }

        var gradient = approximation.GradientOf(function);
        var parts = spreads.ConvertAll(spread => approximation.VarianceFrom(gradient, spread.Information));
        var total = parts.Sum(part => part.Variance);
        if (total > 0)
        {
            return parts.ConvertAll(part => new VariancePart(part.Variance / total, part.Contested / total));
        }

        // The data say nothing about the function, so no series counts for more than its rows.
        var rowCount = spreads.Sum(spread => spread.RowCount);
        return spreads.ConvertAll(spread => new VariancePart(spread.RowCount / rowCount, Contested: 0));
    }

    /// <summary>Student's t, times the factor by which an unbiased standard error exceeds the likeliest one.</summary>
    private double StudentStandardErrors(List<VariancePart> shares)
    {
        var variance = 0.0;
        var uncertaintyOfVariance = 0.0;
        foreach (var (spread, share) in spreads.Zip(shares))
        {
            if (!spread.Series.HasDispersion)
            {
                variance += share.Variance;
                continue;
            }

            var unbiased = share.Variance * spread.VarianceRatio * spread.RowCount / spread.DegreesOfFreedom;
            variance += unbiased;
            uncertaintyOfVariance += unbiased * unbiased / spread.DegreesOfFreedom;
        }

        return Math.Sqrt(variance) * StudentQuantile(variance * variance / uncertaintyOfVariance);
    }

    /// <summary>What one series knows of its own spread.</summary>
    /// <param name="Series">The series.</param>
    /// <param name="Information">Its part of Fisher's information.</param>
    /// <param name="SpareRows">Its rows, less its share of the parameters.</param>
    /// <param name="VarianceRatio">
    /// The variance of its errors over the fitted one. It is 1, unless counts vary less than any k allows.
    /// </param>
    private sealed record SeriesSpread(
        ObservedSeries Series,
        double[] Information,
        double SpareRows,
        double VarianceRatio
    )
    {
        public double RowCount => Series.Rows.Length;

        public double DegreesOfFreedom => Math.Max(MinDegreesOfFreedom, SpareRows);

        /// <summary>
        /// Twice the fall in its log-likelihood when its squared standardized errors grow by a given sum. The fall is
        /// less than that sum, since the fitted spread grows too.
        /// </summary>
        public double DevianceAt(double addedSquares)
        {
            var newRatio = VarianceRatio + (addedSquares / RowCount);
            var spreadGrows = Series.HasDispersion && newRatio > 1;
            return spreadGrows ? RowCount * (Math.Log(newRatio) + 1 - VarianceRatio) : addedSquares;
        }
    }
}
