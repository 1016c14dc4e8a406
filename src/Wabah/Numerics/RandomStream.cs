using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Wabah.Numerics;

/// <summary>
/// A stream of random numbers from Blackman and Vigna's generator xoshiro256++, with draws from the usual
/// distributions. Each run has a stream of its own, made from the seed and the run's number, so the order in which runs
/// are made never changes them. The constants in each method are those of the paper that it names.
/// </summary>
internal struct RandomStream
{
    /// <summary>Counts with a smaller mean are drawn by inversion. Hörmann's methods need at least this mean.</summary>
    private const double LeastMeanForRejection = 10;

    /// <summary>A binomial count of this many trials cannot be told from a Poisson count.</summary>
    private const double PoissonTrials = 1e15;

    private const int ZigguratLayerCount = 256;

    /// <summary>Where the tail begins, for that number of layers.</summary>
    private const double ZigguratTailStart = 7.69711747013104972;

    /// <summary>
    /// The right edges of the layers of equal area under the exponential density, from the bottom up.
    /// </summary>
    private static readonly double[] ZigguratEdges = ComputeZigguratEdges();

    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    public RandomStream(ulong seed, ulong streamNumber)
    {
        s0 = SplitMix(SplitMix(seed) + streamNumber);
        s1 = SplitMix(s0 ^ seed);
        s2 = SplitMix(s1 + streamNumber);
        s3 = SplitMix(s2);
    }

    /// <summary>
    /// Scrambles a number, as the generator SplitMix64 does, so that near numbers give unrelated ones.
    /// </summary>
    public static ulong SplitMix(ulong value)
    {
        var z = value + 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>A uniform draw, strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => ToUniform(NextBits());

    /// <summary>
    /// An exponential draw with a mean of 1, by the ziggurat method of Marsaglia and Tsang (2000). It picks a point in
    /// one of the layers that cover the density. Nearly always that point is plainly under the density, and is taken.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential()
    {
        while (true)
        {
            var bits = NextBits();
            var layer = (int)(bits & (ZigguratLayerCount - 1));
            var x = ToUniform(bits) * ZigguratEdges[layer];
            if (x < ZigguratEdges[layer + 1])
            {
                return x;
            }

            x = DrawAtZigguratEdge(layer, x, Uniform());
            if (!double.IsNaN(x))
            {
                return x;
            }
        }
    }

    /// <summary>A standard normal draw, by the method of Box and Muller.</summary>
    public double Normal() => Math.Sqrt(2 * Exponential()) * Math.Cos(Math.Tau * Uniform());

    public double[] Normals(int count)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = Normal();
        }

        return values;
    }

    /// <summary>A gamma draw with a scale of 1, by the method of Marsaglia and Tsang (2000).</summary>
    public double Gamma(double shape)
    {
        if (shape < 1)
        {
            return Gamma(shape + 1) * Math.Exp(-Exponential() / shape);
        }

        var d = shape - (1.0 / 3);
        while (true)
        {
            var x = Normal();
            var v = Math.Pow(1 + (x / Math.Sqrt(9 * d)), 3);
            if (v > 0)
            {
                var logUniform = -Exponential();
                var isRejected = logUniform >= (x * x / 2) + (d * (1 - v + Math.Log(v)));
                if (!isRejected)
                {
                    return d * v;
                }
            }
        }
    }

    /// <summary>The number of successes in n trials, each with the chance p.</summary>
    public double Binomial(double n, double p)
    {
        if (p > 0.5)
        {
            return n > 0 ? n - Binomial(n, 1 - p) : 0;
        }

        if (n <= 0 || p <= 0)
        {
            return 0;
        }

        return n * p < LeastMeanForRejection ? BinomialByInversion(n, p) : BinomialByRejection(n, p);
    }

    /// <summary>A Poisson count.</summary>
    public double Poisson(double mean) =>
        mean < LeastMeanForRejection ? Binomial(PoissonTrials, mean / PoissonTrials) : PoissonByRejection(mean);

    private static double[] ComputeZigguratEdges()
    {
        var layerArea = (ZigguratTailStart + 1) * Math.Exp(-ZigguratTailStart);
        var edges = new double[ZigguratLayerCount + 1];
        edges[0] = ZigguratTailStart + 1;
        edges[1] = ZigguratTailStart;
        for (var i = 2; i < ZigguratLayerCount; i++)
        {
            edges[i] = -Math.Log(Math.Exp(-edges[i - 1]) + (layerArea / edges[i - 1]));
        }

        return edges;
    }

    /// <summary>The draw for a point in the tail, or at the end of a layer; NaN if it is above the density.</summary>
    private static double DrawAtZigguratEdge(int layer, double x, double uniform)
    {
        if (layer == 0)
        {
            return ZigguratTailStart - Math.Log(uniform);
        }

        var bottom = Math.Exp(-ZigguratEdges[layer]);
        var top = Math.Exp(-ZigguratEdges[layer + 1]);
        var height = (uniform * bottom) + ((1 - uniform) * top);
        return height < Math.Exp(-x) ? x : double.NaN;
    }

    /// <summary>Takes the top 52 bits, and the middle of the interval that they stand for.</summary>
    private static double ToUniform(ulong bits) => ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));

    private static double LogFactorial(double k) => SpecialFunctions.GammaLn(k + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        var result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Subtracts the chances of 0, 1, 2, … successes from a uniform draw until it is used up.</summary>
    private double BinomialByInversion(double n, double p)
    {
        // 1 − p loses the digits of a very small p, so the logarithm is then taken from its series.
        const double smallChance = 1e-5;
        var logOfFailure = p < smallChance ? -p * (1 + (p / 2)) : Math.Log(1 - p);
        var odds = p / (1 - p);

        var remaining = Uniform();
        var count = 0.0;
        var chanceOfCount = Math.Exp(n * logOfFailure);
        while (remaining > chanceOfCount && count < n && chanceOfCount > 0)
        {
            remaining -= chanceOfCount;
            chanceOfCount = chanceOfCount * odds * (n - count) / (count + 1);
            count++;
        }

        return count;
    }

    /// <summary>Hörmann's transformed rejection, BTRS (1993).</summary>
    private double BinomialByRejection(double n, double p)
    {
        var odds = p / (1 - p);
        var deviation = Math.Sqrt(n * p * (1 - p));
        var mode = Math.Floor((n + 1) * p);
        var b = 1.15 + (2.53 * deviation);
        var a = -0.0873 + (0.0248 * b) + (0.01 * p);
        var squeeze = 0.92 - (4.2 / b);
        while (true)
        {
            var (k, height) = ProposeCount(a, b, (n * p) + 0.5, squeeze);
            if (!(k >= 0 && k <= n))
            {
                continue;
            }

            if (height == 0)
            {
                return k;
            }

            var logFactorials = LogFactorial(mode) + LogFactorial(n - mode) - LogFactorial(k) - LogFactorial(n - k);
            var logRatioToMode = logFactorials + ((k - mode) * Math.Log(odds));
            if (Math.Log(height * (2.83 + (5.1 / b)) * deviation) <= logRatioToMode)
            {
                return k;
            }
        }
    }

    /// <summary>Hörmann's transformed rejection, PTRS (1993).</summary>
    private double PoissonByRejection(double mean)
    {
        var b = 0.931 + (2.53 * Math.Sqrt(mean));
        var a = -0.059 + (0.02483 * b);
        var squeeze = 0.9277 - (3.6224 / (b - 2));
        while (true)
        {
            var (k, height) = ProposeCount(a, b, mean + 0.43, squeeze);
            if (!(k >= 0))
            {
                continue;
            }

            if (height == 0)
            {
                return k;
            }

            var logChance = (k * Math.Log(mean)) - mean - LogFactorial(k);
            if (Math.Log(height * (1.1239 + (1.1328 / (b - 3.4)))) <= logChance)
            {
                return k;
            }
        }
    }

    /// <summary>
    /// The proposal that Hörmann's two methods share: a count, and a random height to compare with its chance. The
    /// height is 0 in the region where every proposal is accepted, which he calls the squeeze.
    /// </summary>
    private (double Count, double Height) ProposeCount(double a, double b, double centre, double squeeze)
    {
        var u = Uniform() - 0.5;
        var v = Uniform();
        var distanceToEdge = 0.5 - Math.Abs(u);
        var count = Math.Floor((((2 * a / distanceToEdge) + b) * u) + centre);
        var isInSqueeze = distanceToEdge >= 0.07 && v <= squeeze;
        var height = isInSqueeze ? 0 : v / ((a / (distanceToEdge * distanceToEdge)) + b);
        return (count, height);
    }
}
