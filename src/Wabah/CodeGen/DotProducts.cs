using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wabah.Numerics;

namespace Wabah.CodeGen;

/// <summary>
/// The dot products of some lists of factors with one list of vectors. Every sum adds its terms in order, each with one
/// rounding, so the width of the processor's vectors changes no result. The public methods take the same arguments,
/// each by itself, so that those which are constants in <see cref="JoinedLoops"/> are compiled as such.
/// </summary>
/// <typeparam name="TLanes">The operations on the processor's vectors.</typeparam>
/// <typeparam name="TVector">Their type.</typeparam>
internal static class DotProducts<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
{
    /// <summary>So many sums are added up side by side, since each addition must wait for the one before.</summary>
    private const int SumsAtOnce = 8;

    /// <summary>For factors that are single numbers.</summary>
    /// <param name="factors">The first factor of the first list.</param>
    /// <param name="vectors">The first number of the first vector.</param>
    /// <param name="sums">The first number of the first sum.</param>
    /// <param name="count">The number of lists of factors, and so of sums.</param>
    /// <param name="listStep">The step from one of those lists to the next.</param>
    /// <param name="factorStep">The step from one factor of a list to the next.</param>
    /// <param name="vectorStep">The step from one vector to the next.</param>
    /// <param name="width">The numbers in a vector and in a sum: at least as many as the processor's hold.</param>
    /// <param name="sumStep">The step from one sum to the next.</param>
    /// <param name="length">The number of terms in a sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void OfNumbersAndVectors(
        ref double factors,
        ref double vectors,
        ref double sums,
        int count,
        int listStep,
        int factorStep,
        int vectorStep,
        int width,
        int sumStep,
        int length
    )
    {
        // The last part of a vector, and the last set of lists, may overlap the one before.
        var listsAtOnce = count >= SumsAtOnce ? SumsAtOnce : 1;
        for (var i = 0; i < count; i += listsAtOnce)
        {
            var list = Math.Min(i, count - listsAtOnce);
            ref var factor = ref Unsafe.Add(ref factors, list * listStep);
            for (var j = 0; j < width; j += TLanes.Count)
            {
                var column = Math.Min(j, width - TLanes.Count);
                ref var vector = ref Unsafe.Add(ref vectors, column);
                ref var sum = ref Unsafe.Add(ref sums, (list * sumStep) + column);
                if (listsAtOnce == 1)
                {
                    AddOne(ref factor, factorStep, ref vector, vectorStep, length, ref sum);
                }
                else
                {
                    AddEight(ref factor, listStep, factorStep, ref vector, vectorStep, length, ref sum, sumStep);
                }
            }
        }
    }

    /// <summary>For a batch whose factors differ from lane to lane too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void OfVectorsAndVectors(
        ref double factors,
        ref double vectors,
        ref double sums,
        int count,
        int listStep,
        int factorStep,
        int vectorStep,
        int width,
        int sumStep,
        int length
    )
    {
        for (var list = 0; list < count; list++)
        {
            for (var lane = 0; lane < width; lane += TLanes.Count)
            {
                ref var firstFactor = ref Unsafe.Add(ref factors, (list * listStep) + lane);
                ref var firstVector = ref Unsafe.Add(ref vectors, lane);
                var sum = TLanes.Repeat(0);
                for (nint k = 0; k < length; k++)
                {
                    var factor = TLanes.Load(ref Unsafe.Add(ref firstFactor, k * factorStep));
                    sum = TLanes.MultiplyAdd(factor, TLanes.Load(ref Unsafe.Add(ref firstVector, k * vectorStep)), sum);
                }

                TLanes.Store(sum, ref Unsafe.Add(ref sums, (list * sumStep) + lane));
            }
        }
    }

    /// <summary>For the few sums of a single run, and for those that are the same in all lanes of a batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void OfNumbersAndNumbers(
        ref double factors,
        ref double vectors,
        ref double sums,
        int count,
        int listStep,
        int factorStep,
        int vectorStep,
        int width,
        int sumStep,
        int length
    )
    {
        for (var list = 0; list < count; list++)
        {
            ref var firstFactor = ref Unsafe.Add(ref factors, list * listStep);
            var sum = 0.0;
            for (nint k = 0; k < length; k++)
            {
                var factor = Unsafe.Add(ref firstFactor, k * factorStep);
                sum = Math.FusedMultiplyAdd(factor, Unsafe.Add(ref vectors, k * vectorStep), sum);
            }

            MemoryMarshal.CreateSpan(ref Unsafe.Add(ref sums, list * sumStep), width).Fill(sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddOne(
        ref double factor,
        nint factorStep,
        ref double vector,
        nint vectorStep,
        int length,
        ref double target
    )
    {
        var sum = TLanes.Repeat(0);
        for (nint k = 0; k < length; k++)
        {
            var term = TLanes.Load(ref Unsafe.Add(ref vector, k * vectorStep));
            sum = TLanes.MultiplyAdd(TLanes.Repeat(Unsafe.Add(ref factor, k * factorStep)), term, sum);
        }

        TLanes.Store(sum, ref target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddEight(
        ref double factors,
        nint rowStep,
        nint factorStep,
        ref double vectors,
        nint vectorStep,
        int length,
        ref double target,
        nint sumStep
    )
    {
        var sum0 = TLanes.Repeat(0);
        var sum1 = sum0;
        var sum2 = sum0;
        var sum3 = sum0;
        var sum4 = sum0;
        var sum5 = sum0;
        var sum6 = sum0;
        var sum7 = sum0;
        var twoRows = 2 * rowStep;
        var threeRows = 3 * rowStep;
        ref var upper = ref factors;
        ref var lower = ref Unsafe.Add(ref factors, 4 * rowStep);
        ref var vector = ref vectors;
        for (var termsLeft = length; ; )
        {
            var term = TLanes.Load(ref vector);
            sum0 = TLanes.MultiplyAdd(term, TLanes.Repeat(upper), sum0);
            sum1 = TLanes.MultiplyAdd(term, TLanes.Repeat(Unsafe.Add(ref upper, rowStep)), sum1);
            sum2 = TLanes.MultiplyAdd(term, TLanes.Repeat(Unsafe.Add(ref upper, twoRows)), sum2);
            sum3 = TLanes.MultiplyAdd(term, TLanes.Repeat(Unsafe.Add(ref upper, threeRows)), sum3);
            sum4 = TLanes.MultiplyAdd(term, TLanes.Repeat(lower), sum4);
            sum5 = TLanes.MultiplyAdd(term, TLanes.Repeat(Unsafe.Add(ref lower, rowStep)), sum5);
            sum6 = TLanes.MultiplyAdd(term, TLanes.Repeat(Unsafe.Add(ref lower, twoRows)), sum6);
            sum7 = TLanes.MultiplyAdd(term, TLanes.Repeat(Unsafe.Add(ref lower, threeRows)), sum7);

            // No reference may point past its array, so they do not move after the last term.
            termsLeft--;
            if (termsLeft == 0)
            {
                break;
            }

            upper = ref Unsafe.Add(ref upper, factorStep);
            lower = ref Unsafe.Add(ref lower, factorStep);
            vector = ref Unsafe.Add(ref vector, vectorStep);
        }

        TLanes.Store(sum0, ref target);
        TLanes.Store(sum1, ref Unsafe.Add(ref target, sumStep));
        TLanes.Store(sum2, ref Unsafe.Add(ref target, 2 * sumStep));
        TLanes.Store(sum3, ref Unsafe.Add(ref target, 3 * sumStep));
        TLanes.Store(sum4, ref Unsafe.Add(ref target, 4 * sumStep));
        TLanes.Store(sum5, ref Unsafe.Add(ref target, 5 * sumStep));
        TLanes.Store(sum6, ref Unsafe.Add(ref target, 6 * sumStep));
        TLanes.Store(sum7, ref Unsafe.Add(ref target, 7 * sumStep));
    }
}
