using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Wabah.Numerics;

namespace Wabah.Sweeps;

/// <summary>One kind of index, for every factor.</summary>
internal sealed record SensitivityIndices(string Kind, IReadOnlyList<Estimate> Estimates);

/// <summary>
/// Which factors an outcome depends on, over their whole ranges. Rows are the factors' values and then the outcome.
/// </summary>
internal static class GlobalSensitivity
{
    private const int ResampleCount = 400;

    /// <summary>
    /// Saltelli's design: for each sample, two points A and B, and then A with each factor in turn taken from B.
    /// </summary>
    public static SweepDesign SobolDesign(IReadOnlyList<SweepFactor> factors, int samples, ulong seed)
    {
        var pairs = SweepDesign.LatinHypercube([.. factors, .. factors], samples, seed);
        var k = factors.Count;
        return new SweepDesign(factors, pairs.Repeat(k + 2).RunCount, (run, values) =>
        {
            Span<double> both = stackalloc double[2 * k];
            var (sample, member) = Math.DivRem(run, k + 2);
            pairs.Sample(sample, both);
            for (var i = 0; i < k; i++)
            {
                values[i] = both[member == 1 || member == i + 2 ? k + i : i];
            }
        });
    }

    /// <summary>
    /// First-order indices by Saltelli (2010) and total ones by Jansen (1999), with bootstrap intervals.
    /// </summary>
    public static List<SensitivityIndices> Sobol(IReadOnlyList<double[]> rows, int factors, ulong seed)
    {
        var groups = rows.Select(row => row[^1])
            .Chunk(factors + 2)
            .Where(group => group.All(double.IsFinite))
            .ToArray();
        var mean = groups.Select(group => (group[0] + group[1]) / 2).DefaultIfEmpty().Average();
        double[] Once(Func<int, int> pick)
        {
            var sums = new double[2 * factors];
            var variance = 0.0;
            for (var n = 0; n < groups.Length; n++)
            {
                var f = groups[pick(n)];
                variance += (((f[0] - mean) * (f[0] - mean)) + ((f[1] - mean) * (f[1] - mean))) / 2;
                for (var i = 0; i < factors; i++)
                {
                    sums[i] += (f[1] - mean) * (f[i + 2] - f[0]);
                    sums[factors + i] += (f[i + 2] - f[0]) * (f[i + 2] - f[0]) / 2;
                }
            }

            return Array.ConvertAll(sums, sum =>
                variance > 1e-18 * groups.Length * mean * mean ? sum / variance : double.NaN
            );
        }

        var random = new RandomStream(seed, ulong.MaxValue);
        var resampled = Enumerable
            .Range(0, ResampleCount)
            .Select(_ => Once(_ => (int)(random.Uniform() * groups.Length)))
            .ToList();
        var estimates = Once(n => n)
            .Select(
                (value, i) => Estimate.FromStandardError(value, resampled.Select(again => again[i]).StandardDeviation())
            )
            .ToList();
        return [new("first_order", estimates[..factors]), new("total", estimates[factors..])];
    }

    /// <summary>
    /// Partial rank correlation coefficients (Marino et al. 2008), with intervals by Fisher's transformation.
    /// </summary>
    public static List<SensitivityIndices> Prcc(IReadOnlyList<double[]> rows, int factors)
    {
        var kept = rows.Where(row => double.IsFinite(row[^1])).ToList();
        var ranks = Enumerable
            .Range(0, factors + 1)
            .Select(i => Vector<double>.Build.Dense(kept.Select(row => row[i]).Ranks()) - ((kept.Count + 1) / 2.0))
            .ToList();
        Estimate Partial(int factor)
        {
            var others = ranks.Take(factors).Where((_, i) => i != factor).ToList();
            var basis = others.Count == 0 ? null : Matrix<double>.Build.DenseOfColumnVectors(others);
            Vector<double> Residual(Vector<double> column) =>
                basis is null
                    ? column
                    : column
                        - (basis * basis.TransposeThisAndMultiply(basis).Solve(basis.TransposeThisAndMultiply(column)));
            var x = Residual(ranks[factor]);
            var y = Residual(ranks[^1]);

            // If the others explain the outcome's order entirely, nothing is left for this one.
            var r = y.L2Norm() < 1e-9 * ranks[^1].L2Norm() ? 0 : Math.Clamp(x * y / x.L2Norm() / y.L2Norm(), -1, 1);
            var half = Estimate.Z95 * Math.Sqrt(1.06 / (kept.Count - factors - 2));
            return new Estimate(r, Math.Tanh(Math.Atanh(r) - half), Math.Tanh(Math.Atanh(r) + half));
        }

        return
        [
            new(
                "prcc",
                [
                    .. Enumerable
                        .Range(0, factors)
                        .Select(i =>
                            kept.Count > factors + 3 && ranks[^1].L2Norm() > 0
                                ? Partial(i)
                                : new Estimate(double.NaN, double.NaN, double.NaN)
                        ),
                ]
            ),
        ];
    }

    /// <summary>Whether the outcome's mean rank clearly goes both up and down along a factor's range.</summary>
    public static bool IsNonMonotonic(IReadOnlyList<double[]> rows, int factor)
    {
        const int parts = 8;
        var ranks = rows.Where(row => double.IsFinite(row[^1]))
            .OrderBy(row => row[factor])
            .Select(row => row[^1])
            .Ranks();
        var means = ranks
            .Chunk(Math.Max(1, (ranks.Length + parts - 1) / parts))
            .Select(part => part.Average() / ranks.Length)
            .ToList();

        // Five standard errors of a difference between two parts' means.
        var noise = 5 * Math.Sqrt(2.0 * parts / 12 / ranks.Length);
        bool Moves(int sign) =>
            means.Where((mean, i) => means.Take(i).Any(earlier => sign * (mean - earlier) > noise)).Any();
        return Moves(1) && Moves(-1);
    }
}
