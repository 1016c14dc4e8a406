using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Wabah.Numerics;

/// <summary>
/// Blackman and Vigna's xoshiro256++. Each run has a stream of its own, made from the seed and the run's number, so the
/// order in which runs are made never changes them.
/// </summary>
internal struct RandomStream
{
    /// <summary>
    /// The right edges of 256 layers of equal area under the exponential density, from the bottom up.
    /// </summary>
    private static readonly double[] Edges = Layers();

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

    /// <summary>SplitMix64's scrambling of one number.</summary>
    public static ulong SplitMix(ulong value)
    {
        var z = value + 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>Strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => ToUniform(Next());

    /// <summary>By the ziggurat of Marsaglia and Tsang (2000), which seldom needs a logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential()
    {
        while (true)
        {
            var bits = Next();
            var layer = (int)(bits & 255);
            var x = ToUniform(bits) * Edges[layer];
            if (x < Edges[layer + 1] || !double.IsNaN(x = Overhang(layer, x, Uniform())))
            {
                return x;
            }
        }
    }

    /// <summary>By the method of Box and Muller.</summary>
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

    /// <summary>With a scale of 1, by the method of Marsaglia and Tsang (2000).</summary>
    public double Gamma(double shape)
    {
        if (shape < 1)
        {
            return Gamma(shape + 1) * Math.Exp(-Exponential() / shape);
        }

        for (var d = shape - (1.0 / 3); ; )
        {
            var x = Normal();
            var v = Math.Pow(1 + (x / Math.Sqrt(9 * d)), 3);
            if (v > 0 && !(-Exponential() >= (x * x / 2) + (d * (1 - v + Math.Log(v)))))
            {
                return d * v;
            }
        }
    }

    /// <summary>By inversion for a small mean, and otherwise by Hörmann's transformed rejection, BTRS (1993).</summary>
    public double Binomial(double n, double p)
    {
        if (n <= 0 || p <= 0 || p > 0.5)
        {
            return p > 0.5 && n > 0 ? n - Binomial(n, 1 - p) : 0;
        }

        var q = 1 - p;
        var odds = p / (1 - p);
        if (n * p < 10)
        {
            var u = Uniform();
            var k = 0.0;
            for (
                var mass = Math.Exp(n * (p < 1e-5 ? -p * (1 + (p / 2)) : Math.Log(q)));
                u > mass && k < n && mass > 0;
                k++
            )
            {
                u = u - mass;
                mass = mass * odds * (n - k) / (k + 1);
            }

            return k;
        }

        var spread = Math.Sqrt(n * p * q);
        var mode = Math.Floor((n + 1) * p);
        var b = 1.15 + (2.53 * spread);
        var a = -0.0873 + (0.0248 * b) + (0.01 * p);
        while (true)
        {
            var (k, height) = Propose(a, b, (n * p) + 0.5, 0.92 - (4.2 / b));
            if (
                k >= 0
                && k <= n
                && (
                    height == 0
                    || Math.Log(height * (2.83 + (5.1 / b)) * spread)
                        <= LogFactorial(mode)
                            + LogFactorial(n - mode)
                            - LogFactorial(k)
                            - LogFactorial(n - k)
                            + ((k - mode) * Math.Log(odds))
                )
            )
            {
                return k;
            }
        }
    }

    /// <summary>By inversion for a small mean, and otherwise by Hörmann's PTRS (1993).</summary>
    public double Poisson(double mean)
    {
        if (mean < 10)
        {
            return Binomial(1e15, mean / 1e15);
        }

        var b = 0.931 + (2.53 * Math.Sqrt(mean));
        while (true)
        {
            var (k, height) = Propose(-0.059 + (0.02483 * b), b, mean + 0.43, 0.9277 - (3.6224 / (b - 2)));
            if (
                k >= 0
                && (
                    height == 0
                    || Math.Log(height * (1.1239 + (1.1328 / (b - 3.4))))
                        <= (k * Math.Log(mean)) - mean - LogFactorial(k)
                )
            )
            {
                return k;
            }
        }
    }

    private static double[] Layers()
    {
        const double tail = 7.69711747013104972;
        var edges = new double[257];
        edges[0] = tail + 1;
        edges[1] = tail;
        for (var i = 2; i < 256; i++)
        {
            edges[i] = -Math.Log(Math.Exp(-edges[i - 1]) + ((tail + 1) * Math.Exp(-tail) / edges[i - 1]));
        }

        return edges;
    }

    /// <summary>The draw for a point in a layer's overhang or in the tail; NaN if it is rejected.</summary>
    private static double Overhang(int layer, double x, double u) =>
        layer == 0 ? Edges[1] - Math.Log(u)
        : (u * Math.Exp(-Edges[layer])) + ((1 - u) * Math.Exp(-Edges[layer + 1])) < Math.Exp(-x) ? x
        : double.NaN;

    private static double ToUniform(ulong bits) => ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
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

    private static double LogFactorial(double k) => SpecialFunctions.GammaLn(k + 1);

    /// <summary>A candidate and its height under the hat, which is 0 if it lies where all are accepted.</summary>
    private (double K, double Height) Propose(double a, double b, double centre, double squeeze)
    {
        var u = Uniform() - 0.5;
        var v = Uniform();
        var edge = 0.5 - Math.Abs(u);
        return (
            Math.Floor((((2 * a / edge) + b) * u) + centre),
            edge >= 0.07 && v <= squeeze ? 0 : v / ((a / (edge * edge)) + b)
        );
    }
}
