using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wabah.Numerics;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Finds the largest of the errors of a step, without a branch.
/// With its sign bit cleared and its bits read as a whole number, a double keeps its order among others, and NaN comes
/// after them all.
/// </summary>
internal static class BatchErrors
{
    private const int LanesPerVector = 8;

    /// <summary>The largest error of any run; NaN if any is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(ReadOnlySpan<double> errors)
    {
        if (errors.Length < LanesPerVector)
        {
            return errors.Length == 1 ? errors[0] : Vectors.MaxNorm(errors);
        }

        // The vectors may leave a few values over at the end.
        var largest = LargestByVectors(errors);
        return errors.Length % LanesPerVector == 0
            ? largest
            : Math.Max(largest, Vectors.MaxNorm(errors[^LanesPerVector..]));
    }

    /// <summary>Corrects each run's largest error by its own largest rough error.</summary>
    /// <param name="errors">A number for each run of a batch, or several for a single run.</param>
    /// <param name="roughErrors">The same of the rough errors.</param>
    /// <param name="corrected">Takes one number for each run.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Correct(ReadOnlySpan<double> errors, ReadOnlySpan<double> roughErrors, Span<double> corrected)
    {
        if (corrected.Length == 1)
        {
            corrected[0] = Correct(Vector512.Create(Largest(errors)), Vector512.Create(Largest(roughErrors)))[0];
            return;
        }

        for (var first = 0; first < corrected.Length; first += LanesPerVector)
        {
            Correct(Vector512.Create(errors[first..]), Vector512.Create(roughErrors[first..]))
                .CopyTo(corrected[first..]);
        }
    }

    /// <summary>
    /// Hairer's e²/√(e² + r²/100), which shrinks with the step faster than e does. It is written so that a huge e
    /// stays huge, and an e of zero gives zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Correct(Vector512<double> error, Vector512<double> roughError)
    {
        const double RoughShare = 0.1;
        const double NearlyZero = 1e-300;

        var ratio = RoughShare * roughError / (error + Vector512.Create(NearlyZero));
        return error / Vector512.Sqrt(Vector512<double>.One + (ratio * ratio));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LargestByVectors(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector512<long>>(values);
        var allButSign = Vector512.Create(long.MaxValue);
        var ofEight = Vector512<long>.Zero;
        for (var i = 0; i < vectors.Length; i += 2)
        {
            var first = vectors[i] & allButSign;
            var second = vectors[Math.Min(i + 1, vectors.Length - 1)] & allButSign;
            ofEight = Vector512.Max(ofEight, Vector512.Max(first, second));
        }

        var ofFour = Vector256.Max(ofEight.GetLower(), ofEight.GetUpper());
        var ofTwo = Vector128.Max(ofFour.GetLower(), ofFour.GetUpper());
        var swapped = Vector128.Shuffle(ofTwo, Vector128.Create(1L, 0L));
        return Vector128.Max(ofTwo, swapped).AsDouble().ToScalar();
    }
}
