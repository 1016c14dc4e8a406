using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Wabah.Numerics;

namespace Wabah.Sweeps;

/// <summary>
/// Partial rank correlation coefficients, or PRCC (Marino et al. 2008): how steadily an outcome rises or falls with
/// each factor, once the other factors are allowed for.
/// </summary>
/// <remarks>
/// Every factor and the outcome are replaced by their ranks. A factor and the outcome are each regressed on the other
/// factors, and the coefficient is the correlation of the two residuals. Its interval uses Fisher's transformation.
/// </remarks>
internal static class PartialRankCorrelation
{
    /// <summary>How much more Fisher's z varies for ranks than for normal values (Fieller et al. 1957).</summary>
    private const double RankVarianceFactor = 1.06;

    /// <summary>A residual below this share of the outcome's own size is rounding error.</summary>
    private const double NegligibleResidual = 1e-9;

    // The test of monotonicity cuts a factor's range into this many bins, and believes a difference between two bins
    // if it is more than this many standard errors.
    private const int BinCount = 8;
    private const int SignificantStandardErrors = 5;

    /// <summary>Each factor's coefficient. Runs in which the outcome is blank are left out.</summary>
    public static SensitivityIndices Compute(IReadOnlyList<SampledRun> runs, int factorCount)
    {
        var usable = runs.Where(run => double.IsFinite(run.Outcome)).ToList();
        var outcomeRanks = CentredRanks(usable.Select(run => run.Outcome));
        var factorRanks = Enumerable
            .Range(0, factorCount)
            .Select(factor => CentredRanks(usable.Select(run => run.FactorValues[factor])))
            .ToList();

        var degreesOfFreedom = usable.Count - factorCount - 2;
        var canEstimate = degreesOfFreedom > 1 && outcomeRanks.L2Norm() > 0;
        var estimates = new List<Estimate>();
        for (var factor = 0; factor < factorCount; factor++)
        {
            var coefficient = canEstimate ? Correlate(factor, factorRanks, outcomeRanks) : double.NaN;
            estimates.Add(WithFisherInterval(coefficient, degreesOfFreedom));
        }

        return new SensitivityIndices(SensitivityIndexKind.Prcc, estimates);
    }

    /// <summary>
    /// Whether the outcome clearly both rises and falls along a factor's range. If so, the coefficient understates
    /// that factor's effect.
    /// </summary>
    public static bool IsNonMonotonic(IReadOnlyList<SampledRun> runs, int factor)
    {
        var ranks = runs.Where(run => double.IsFinite(run.Outcome))
            .OrderBy(run => run.FactorValues[factor])
            .Select(run => run.Outcome)
            .Ranks();
        var binSize = Math.Max(1, (ranks.Length + BinCount - 1) / BinCount);
        var binMeans = ranks.Chunk(binSize).Select(bin => bin.Average() / ranks.Length).ToList();

        // Ranks that are scaled to lie between 0 and 1 have the variance 1/12.
        var standardError = Math.Sqrt(2.0 * BinCount / 12 / ranks.Length);
        var threshold = SignificantStandardErrors * standardError;
        var rises = false;
        var falls = false;
        for (var later = 1; later < binMeans.Count; later++)
        {
            for (var earlier = 0; earlier < later; earlier++)
            {
                var change = binMeans[later] - binMeans[earlier];
                rises |= change > threshold;
                falls |= change < -threshold;
            }
        }

        return rises && falls;
    }

    private static Vector<double> CentredRanks(IEnumerable<double> values)
    {
        var ranks = values.Ranks();
        return Vector<double>.Build.Dense(ranks) - ((ranks.Length + 1) / 2.0);
    }

    private static double Correlate(int factor, List<Vector<double>> factorRanks, Vector<double> outcomeRanks)
    {
        var otherFactors = factorRanks.Where((_, other) => other != factor).ToList();
        var x = Residual(factorRanks[factor], otherFactors);
        var y = Residual(outcomeRanks, otherFactors);

        // If the other factors explain the outcome's order entirely, nothing is left for this one.
        if (y.L2Norm() < NegligibleResidual * outcomeRanks.L2Norm())
        {
            return 0;
        }

        return Math.Clamp(x * y / x.L2Norm() / y.L2Norm(), -1, 1);
    }

    /// <summary>What is left of a vector after its least-squares regression on some others.</summary>
    private static Vector<double> Residual(Vector<double> response, List<Vector<double>> predictors)
    {
        if (predictors.Count == 0)
        {
            return response;
        }

        var design = Matrix<double>.Build.DenseOfColumnVectors(predictors);
        var coefficients = design.TransposeThisAndMultiply(design).Solve(design.TransposeThisAndMultiply(response));
        return response - (design * coefficients);
    }

    private static Estimate WithFisherInterval(double coefficient, int degreesOfFreedom)
    {
        var z = Math.Atanh(coefficient);
        var halfWidth = Estimate.Z95 * Math.Sqrt(RankVarianceFactor / degreesOfFreedom);
        return new Estimate(coefficient, Math.Tanh(z - halfWidth), Math.Tanh(z + halfWidth));
    }
}
