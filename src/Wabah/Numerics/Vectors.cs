using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Wabah.Numerics;

/// <summary>
/// Arithmetic on arrays of numbers. A long loop takes as many entries at once as the processor can, and then the few
/// that are left over one by one.
/// </summary>
internal static class Vectors
{
    /// <summary>Some vectors of the same length, filled with zeros.</summary>
    public static double[][] Allocate(int count, int length) =>
        [.. Enumerable.Range(0, count).Select(_ => new double[length])];

    public static bool AreFinite(ReadOnlySpan<double> values) => double.IsFinite(MaxNorm(values));

    /// <summary>The largest absolute value; NaN if any value is NaN.</summary>
    public static double MaxNorm(ReadOnlySpan<double> values)
    {
        // Without its sign, and read as a whole number, a double keeps its order among others. NaN comes after them
        // all.
        var vectors = MemoryMarshal.Cast<double, Vector<long>>(values);
        var largestByLane = Vector<long>.Zero;
        foreach (var vector in vectors)
        {
            largestByLane = Vector.Max(largestByLane, vector & new Vector<long>(long.MaxValue));
        }

        var largest = 0.0;
        for (var lane = 0; lane < Vector<long>.Count && vectors.Length > 0; lane++)
        {
            largest = Math.Max(largest, BitConverter.Int64BitsToDouble(largestByLane[lane]));
        }

        foreach (var value in values[(vectors.Length * Vector<long>.Count)..])
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>The largest lane; NaN if any is NaN.</summary>
    public static double LargestIn(Vector<double> vector)
    {
        var largest = vector[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, vector[lane]);
        }

        return largest;
    }

    /// <summary>The dot product, over the length of the first vector.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sums = Vector<double>.Zero;
        var i = 0;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        }

        var sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Adds factor × source to the target.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source) =>
        SubtractScaled(target, -factor, source);

    /// <summary>Subtracts factor × source from the target.</summary>
    public static void SubtractScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var difference = new Vector<double>(target[i..]) - (factor * new Vector<double>(source[i..]));
            difference.CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] -= factor * source[i];
        }
    }

    /// <summary>Sets the result to origin + scale × Σ weights[j] × terms[j]. An empty origin is zero.</summary>
    public static void Combine(
        Span<double> result,
        ReadOnlySpan<double> origin,
        double scale,
        ReadOnlySpan<double> weights,
        double[][] terms
    )
    {
        const int LeastLengthInPasses = 64;

        var i = result.Length < LeastLengthInPasses ? 0 : CombineFourAtOnce(result, origin, scale, weights, terms);
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var sums = Vector<double>.Zero;
            for (var j = 0; j < weights.Length; j++)
            {
                sums += weights[j] * new Vector<double>(terms[j], i);
            }

            var start = origin.IsEmpty ? Vector<double>.Zero : new Vector<double>(origin[i..]);
            (start + (scale * sums)).CopyTo(result[i..]);
        }

        for (; i < result.Length; i++)
        {
            var sum = 0.0;
            for (var j = 0; j < weights.Length; j++)
            {
                sum += weights[j] * terms[j][i];
            }

            result[i] = (origin.IsEmpty ? 0 : origin[i]) + (scale * sum);
        }
    }

    /// <summary>Scales a vector to the length 1, unless it is zero, and gives the length that it had.</summary>
    public static double Normalize(Span<double> vector)
    {
        var length = Math.Sqrt(Dot(vector, vector));
        var factor = length > 0 ? 1 / length : 0;
        foreach (ref var value in vector)
        {
            value *= factor;
        }

        return length;
    }

    /// <summary>A vector of zeros, with a 1 at one position.</summary>
    public static double[] Unit(int length, int position)
    {
        var unit = new double[length];
        unit[position] = 1;
        return unit;
    }

    /// <summary>Does as much of <see cref="Combine"/> as fills whole passes. Gives the entries done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CombineFourAtOnce(
        Span<double> result,
        ReadOnlySpan<double> origin,
        double scale,
        ReadOnlySpan<double> weights,
        double[][] terms
    )
    {
        const int PerPass = 4;

        var results = MemoryMarshal.Cast<double, Vector512<double>>(result);
        var origins = MemoryMarshal.Cast<double, Vector512<double>>(origin);
        ReadOnlySpan<Vector512<double>> zeros = [default, default, default, default];
        var done = 0;
        for (; done <= results.Length - PerPass; done += PerPass)
        {
            var first = Vector512<double>.Zero;
            var second = Vector512<double>.Zero;
            var third = Vector512<double>.Zero;
            var fourth = Vector512<double>.Zero;
            for (var j = 0; j < weights.Length; j++)
            {
                if (weights[j] == 0)
                {
                    continue;
                }

                var weight = Vector512.Create(weights[j]);
                var term = MemoryMarshal.Cast<double, Vector512<double>>(terms[j].AsSpan()).Slice(done, PerPass);
                first += weight * term[0];
                second += weight * term[1];
                third += weight * term[2];
                fourth += weight * term[3];
            }

            var starts = origin.IsEmpty ? zeros : origins.Slice(done, PerPass);
            results[done] = starts[0] + (scale * first);
            results[done + 1] = starts[1] + (scale * second);
            results[done + 2] = starts[2] + (scale * third);
            results[done + 3] = starts[3] + (scale * fourth);
        }

        return done * Vector512<double>.Count;
    }
}
