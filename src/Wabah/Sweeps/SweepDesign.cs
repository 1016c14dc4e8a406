using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Sweeps;

/// <summary>Writes the factors' values for a run, given only that run's number.</summary>
internal delegate void DesignSampler(long run, Span<double> values);

/// <summary>
/// The points at which a sweep runs the model. They are never stored: each is computed from its run's number, so a
/// design of any size takes no memory, and any thread can begin anywhere in it.
/// </summary>
internal sealed record SweepDesign(IReadOnlyList<SweepFactor> Factors, long RunCount, DesignSampler Sample)
{
    // The Feistel network in Permute: its number of rounds, the smallest count that it is sized for, and where the
    // round's number is put in the key, above the bits of the half that is being mixed.
    private const ulong FeistelRoundCount = 6;
    private const int SmallestFeistelCount = 16;
    private const int RoundShift = 40;

    /// <summary>Every combination of the factors' grid points, with the last factor changing fastest.</summary>
    /// <exception cref="StudyException">There are too many combinations.</exception>
    public static SweepDesign Grid(IReadOnlyList<SweepFactor> factors)
    {
        var combinationCount = factors.Aggregate(1.0, (product, factor) => product * factor.PointCount!.Value);
        return new SweepDesign(factors, CheckRunCount(combinationCount), Sample);

        // The run's number is split into digits, one for each factor, in the base of that factor's point count.
        void Sample(long run, Span<double> values)
        {
            var remaining = run;
            for (var i = factors.Count - 1; i >= 0; i--)
            {
                var (quotient, pointIndex) = Math.DivRem(remaining, factors[i].PointCount!.Value);
                values[i] = factors[i].GridPoint(pointIndex);
                remaining = quotient;
            }
        }
    }

    /// <summary>
    /// A Latin hypercube sample. Each factor's range is cut into as many equal strata as there are runs, and each
    /// stratum gets one run, at a random place within it.
    /// </summary>
    /// <exception cref="StudyException">There are too many runs.</exception>
    public static SweepDesign LatinHypercube(IReadOnlyList<SweepFactor> factors, long count, ulong seed)
    {
        return new SweepDesign(factors, CheckRunCount(count), Sample);

        void Sample(long run, Span<double> values)
        {
            var random = new RandomStream(seed, (ulong)run);
            for (var i = 0; i < factors.Count; i++)
            {
                var factorKey = RandomStream.SplitMix(RandomStream.SplitMix(seed) + (ulong)i);
                var stratum = Permute(run, count, factorKey);
                values[i] = factors[i].ValueAt((stratum + random.Uniform()) / count);
            }
        }
    }

    /// <summary>The same design with each point repeated several times in a row.</summary>
    /// <exception cref="StudyException">There are too many runs.</exception>
    public SweepDesign Repeat(int times) =>
        new(Factors, CheckRunCount((double)RunCount * times), (run, values) => Sample(run / times, values));

    private static long CheckRunCount(double count)
    {
        if (count > Limits.Runs)
        {
            throw DiagnosticBag.LimitFailure(
                null,
                LocalizedText.Of("this would take more than"),
                Limits.Runs,
                LocalizedText.Of("runs"),
                LocalizedText.Of("ask for fewer points")
            );
        }

        return (long)count;
    }

    /// <summary>
    /// Where an index goes in a random permutation of 0 to count − 1, without storing the permutation. A Feistel
    /// network permutes all numbers of a fixed number of bits, and is applied again until the result is below the
    /// count.
    /// </summary>
    private static long Permute(long index, long count, ulong key)
    {
        var halfBitCount = ((int)long.Log2(Math.Max(SmallestFeistelCount, count)) / 2) + 1;
        var halfMask = (1L << halfBitCount) - 1;
        do
        {
            var left = index >> halfBitCount;
            var right = index & halfMask;
            for (var round = 0UL; round < FeistelRoundCount; round++)
            {
                var hash = RandomStream.SplitMix(key + (round << RoundShift) + (ulong)right);
                var mixed = left ^ (long)(hash & (ulong)halfMask);
                left = right;
                right = mixed;
            }

            index = (left << halfBitCount) | right;
        } while (index >= count);
        return index;
    }
}
