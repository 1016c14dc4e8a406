using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// How well some Markov chains have explored one parameter, by the checks of Vehtari et al. (2021). Each chain is split
/// in half, so that a chain that drifts disagrees with itself. The draws are replaced by the normal scores of their
/// ranks, so that heavy tails do no harm.
/// </summary>
/// <param name="RHat">The spread of all the draws over the spread within a chain. It is 1 if the chains agree.</param>
/// <param name="EffectiveSampleSize">The number of independent draws that would tell as much.</param>
internal readonly record struct ChainDiagnostics(double RHat, double EffectiveSampleSize)
{
    // The limits that Vehtari et al. recommend.
    private const double MaxRHat = 1.01;
    private const double MinEffectiveSampleSize = 400;

    public bool HasConverged => RHat <= MaxRHat && EffectiveSampleSize >= MinEffectiveSampleSize;

    /// <param name="chains">The parameter's value in each draw of each chain. The chains have one length.</param>
    public static ChainDiagnostics FromChains(IEnumerable<double[]> chains)
    {
        var halves = chains.SelectMany(SplitInHalf).ToList();
        var halfLength = halves[0].Length;
        var draws = halves.SelectMany(half => half).ToArray();
        var bulk = Measure([.. NormalScores(draws).Chunk(halfLength)]);

        // Chains may agree on the centre and differ in their spread, which the distances from the median reveal.
        var median = draws.Median();
        var distances = Array.ConvertAll(draws, draw => Math.Abs(draw - median));
        var tails = Measure([.. NormalScores(distances).Chunk(halfLength)]);
        return bulk with { RHat = Math.Max(bulk.RHat, tails.RHat) };
    }

    private static IEnumerable<double[]> SplitInHalf(double[] chain)
    {
        var halfLength = chain.Length / 2;
        return [chain[..halfLength], chain[^halfLength..]];
    }

    /// <summary>The normal quantile of each value's rank, with Blom's offsets.</summary>
    private static IEnumerable<double> NormalScores(double[] values) =>
        values.Ranks().Select(rank => Normal.InvCDF(0, 1, (rank - 0.375) / (values.Length + 0.25)));

    private static ChainDiagnostics Measure(List<double[]> chains)
    {
        var length = chains[0].Length;
        var withinVariance = chains.Average(chain => chain.Variance());
        var betweenVariance = chains.Select(chain => chain.Mean()).Variance();
        var totalVariance = (withinVariance * (length - 1) / length) + betweenVariance;
        var centredChains = chains.ConvertAll(Centre);

        double Autocorrelation(int lag)
        {
            var autocovariance = centredChains.Average(chain => Vectors.Dot(chain.AsSpan(lag), chain)) / length;
            return 1 - ((withinVariance - autocovariance) / totalVariance);
        }

        var rHat = Math.Sqrt(totalVariance / withinVariance);
        var drawsPerIndependentDraw = Math.Max(1, AutocorrelationTime(Autocorrelation, length));
        return new ChainDiagnostics(rHat, length * chains.Count / drawsPerIndependentDraw);
    }

    private static double[] Centre(double[] chain)
    {
        var mean = chain.Mean();
        return Array.ConvertAll(chain, value => value - mean);
    }

    /// <summary>
    /// Geyer's initial monotone sequence: the autocorrelations are added in pairs for as long as the pairs are
    /// positive, and no pair counts for more than the one before it.
    /// </summary>
    private static double AutocorrelationTime(Func<int, double> autocorrelation, int length)
    {
        var time = -1.0;
        var pair = double.PositiveInfinity;
        for (var lag = 0; lag + 1 < length; lag += 2)
        {
            pair = Math.Min(pair, autocorrelation(lag) + autocorrelation(lag + 1));
            if (pair <= 0 || double.IsNaN(pair))
            {
                break;
            }

            time += 2 * pair;
        }

        return time;
    }
}
