using MathNet.Numerics.Statistics;
using Wabah.Numerics;

namespace Wabah.Sweeps;

/// <summary>
/// Sobol's indices, which share out the variance of an outcome among the factors. A factor's first-order index is the
/// share that it explains alone, and its total index includes what it does together with others.
/// </summary>
/// <remarks>
/// Each sample has two independent points, A and B. The model is run at both, and then at A with each factor in turn
/// taken from B. The first-order indices use the estimator of Saltelli (2010), and the total ones that of Jansen
/// (1999). Their standard errors come from a bootstrap of the samples.
/// </remarks>
internal static class SobolIndices
{
    // The order of a sample's runs: A, B, and then one mixed point for each factor.
    private const int RunAtA = 0;
    private const int RunAtB = 1;
    private const int FirstMixedRun = 2;

    private const int ResampleCount = 400;

    /// <summary>The bootstrap's random stream. The design's streams are numbered from 0, and never reach it.</summary>
    private const ulong BootstrapStream = ulong.MaxValue;

    /// <summary>A variance below this share of the squared mean is numerical error, and gives no indices.</summary>
    private const double NegligibleVariance = 1e-18;

    /// <summary>Saltelli's design, which takes two more runs for each sample than there are factors.</summary>
    /// <exception cref="StudyException">There are too many runs.</exception>
    public static SweepDesign CreateDesign(IReadOnlyList<SweepFactor> factors, int sampleCount, ulong seed)
    {
        var factorCount = factors.Count;
        var runsPerSample = FirstMixedRun + factorCount;
        var pointPairs = SweepDesign.LatinHypercube([.. factors, .. factors], sampleCount, seed);
        return new SweepDesign(factors, pointPairs.Repeat(runsPerSample).RunCount, Sample);

        void Sample(long run, Span<double> values)
        {
            var (sample, runInSample) = Math.DivRem(run, runsPerSample);
            Span<double> pair = stackalloc double[2 * factorCount];
            pointPairs.Sample(sample, pair);
            var pointA = pair[..factorCount];
            var pointB = pair[factorCount..];
            for (var i = 0; i < factorCount; i++)
            {
                var isFromB = runInSample == RunAtB || runInSample == FirstMixedRun + i;
                values[i] = isFromB ? pointB[i] : pointA[i];
            }
        }
    }

    /// <summary>The first-order and the total indices. A sample with a blank run is left out.</summary>
    /// <param name="outcomes">The outcome of each run of the design, in order.</param>
    /// <param name="factorCount">The number of factors.</param>
    /// <param name="seed">The seed of the bootstrap.</param>
    public static List<SensitivityIndices> Compute(IEnumerable<double> outcomes, int factorCount, ulong seed)
    {
        var samples = outcomes
            .Chunk(FirstMixedRun + factorCount)
            .Where(runs => runs.All(double.IsFinite))
            .Select(runs => new SampleOutcomes(runs))
            .ToArray();
        var mean = samples.Select(sample => (sample.AtA + sample.AtB) / 2).DefaultIfEmpty().Average();
        var indices = EstimateIndices(samples, factorCount, mean);
        var replicates = Bootstrap(samples, factorCount, mean, seed);

        List<Estimate> WithIntervals(Func<PointEstimates, double[]> kind)
        {
            var estimates = new List<Estimate>();
            for (var factor = 0; factor < factorCount; factor++)
            {
                var standardError = replicates.Select(replicate => kind(replicate)[factor]).StandardDeviation();
                estimates.Add(Estimate.FromStandardError(kind(indices)[factor], standardError));
            }

            return estimates;
        }

        return
        [
            new(SensitivityIndexKind.FirstOrder, WithIntervals(estimates => estimates.FirstOrder)),
            new(SensitivityIndexKind.Total, WithIntervals(estimates => estimates.Total)),
        ];
    }

    private static List<PointEstimates> Bootstrap(SampleOutcomes[] samples, int factorCount, double mean, ulong seed)
    {
        var random = new RandomStream(seed, BootstrapStream);
        var resample = new SampleOutcomes[samples.Length];
        var replicates = new List<PointEstimates>();
        while (replicates.Count < ResampleCount)
        {
            for (var i = 0; i < resample.Length; i++)
            {
                resample[i] = samples[(int)(random.Uniform() * samples.Length)];
            }

            replicates.Add(EstimateIndices(resample, factorCount, mean));
        }

        return replicates;
    }

    private static PointEstimates EstimateIndices(SampleOutcomes[] samples, int factorCount, double mean)
    {
        var firstOrderSums = new double[factorCount];
        var totalSums = new double[factorCount];
        var sumOfSquares = 0.0;
        foreach (var sample in samples)
        {
            var deviationAtA = sample.AtA - mean;
            var deviationAtB = sample.AtB - mean;
            sumOfSquares += ((deviationAtA * deviationAtA) + (deviationAtB * deviationAtB)) / 2;
            for (var factor = 0; factor < factorCount; factor++)
            {
                var change = sample.AtMixedPoint(factor) - sample.AtA;
                firstOrderSums[factor] += deviationAtB * change;
                totalSums[factor] += change * change / 2;
            }
        }

        var varies = sumOfSquares > NegligibleVariance * samples.Length * mean * mean;
        double ShareOfVariance(double sum) => varies ? sum / sumOfSquares : double.NaN;
        return new PointEstimates(
            Array.ConvertAll(firstOrderSums, ShareOfVariance),
            Array.ConvertAll(totalSums, ShareOfVariance)
        );
    }

    /// <summary>The outcomes of one sample's runs.</summary>
    private readonly struct SampleOutcomes(double[] runs)
    {
        public double AtA => runs[RunAtA];

        public double AtB => runs[RunAtB];

        /// <summary>The outcome at A with one factor taken from B.</summary>
        public double AtMixedPoint(int factor) => runs[FirstMixedRun + factor];
    }

    /// <summary>Each factor's two indices, without intervals.</summary>
    private sealed record PointEstimates(double[] FirstOrder, double[] Total);
}
