using MathNet.Numerics.Statistics;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// How well some chains have explored one unknown: split R-hat and the effective sample size (Vehtari et al. 2021).
/// </summary>
internal readonly record struct ChainDiagnostics(double RHat, double EffectiveSampleSize)
{
    public bool HasConverged => RHat <= 1.01 && EffectiveSampleSize >= 400;

    public static ChainDiagnostics FromChains(IEnumerable<double[]> chains)
    {
        var halves = chains
            .SelectMany(chain => new[] { chain[..(chain.Length / 2)], chain[^(chain.Length / 2)..] })
            .ToList();
        var n = halves[0].Length;
        var all = halves.SelectMany(half => half).ToArray();
        var median = all.Median();
        List<double[]> Normalised(IEnumerable<double> values) =>
            [
                .. values
                    .Ranks()
                    .Select(rank =>
                        MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (rank - 0.375) / (all.Length + 0.25))
                    )
                    .Chunk(n),
            ];
        var bulk = Measure(Normalised(all));
        var tails = Measure(Normalised(all.Select(value => Math.Abs(value - median))));
        return bulk with { RHat = Math.Max(bulk.RHat, tails.RHat) };
    }

    private static ChainDiagnostics Measure(List<double[]> chains)
    {
        var n = chains[0].Length;
        var within = chains.Average(chain => chain.Variance());
        var overall = (within * (n - 1) / n) + chains.Select(chain => chain.Mean()).Variance();
        var centred = chains
            .Zip(chains.Select(chain => chain.Mean()), (chain, mean) => Array.ConvertAll(chain, value => value - mean))
            .ToList();
        double Correlation(int lag) =>
            1 - ((within - (centred.Average(chain => Vectors.Dot(chain.AsSpan(lag), chain)) / n)) / overall);

        // Geyer's rule: add up pairs of correlations while they stay positive, and let none rise.
        var time = -1.0;
        var last = double.PositiveInfinity;
        for (var lag = 0; lag + 1 < n && (last = Math.Min(last, Correlation(lag) + Correlation(lag + 1))) > 0; lag += 2)
        {
            time += 2 * last;
        }

        return new ChainDiagnostics(Math.Sqrt(overall / within), n * chains.Count / Math.Max(1, time));
    }
}
