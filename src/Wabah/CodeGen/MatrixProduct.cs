using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using UsualProducts = Wabah.CodeGen.DotProducts<Wabah.Numerics.UsualLanes, System.Numerics.Vector<double>>;
using WideProducts = Wabah.CodeGen.DotProducts<Wabah.Numerics.WideLanes, System.Runtime.Intrinsics.Vector512<double>>;

namespace Wabah.CodeGen;

/// <summary>Some lists of the same length, whose entries lie in even steps.</summary>
/// <param name="Area">Where they are kept.</param>
/// <param name="Start">The position of the first entry of the first list.</param>
/// <param name="Count">The number of lists.</param>
/// <param name="ListStep">The step from one list to the next.</param>
/// <param name="EntryStep">The step from one entry of a list to the next.</param>
internal readonly record struct LoopMatrix(Area Area, int Start, int Count, int ListStep, int EntryStep)
{
    public int PositionOf(int list, int entry) => Start + (list * ListStep) + (entry * EntryStep);

    /// <summary>The same, with its positions counted in numbers, and not in rows of lanes.</summary>
    public LoopMatrix InLanes(int laneCount) =>
        LoopOperand.IsShared(Area)
            ? this
            : new(Area, Start * laneCount, Count, ListStep * laneCount, EntryStep * laneCount);
}

/// <summary>
/// The dot product of each of some lists with each of some others. It chooses which of them to read as vectors, and
/// leaves the arithmetic to <see cref="DotProducts{TLanes, TVector}"/>.
/// </summary>
internal sealed class MatrixProduct : Loop
{
    /// <summary>The code for one list of vectors is about as long as a formula with so many nodes.</summary>
    private const int NodesPerList = 100;

    // The positions in these count numbers, and not rows of lanes. The sums have a list for each list of vectors.
    private readonly LoopMatrix factors;
    private readonly LoopMatrix vectors;
    private readonly LoopMatrix sums;

    private readonly int width;
    private readonly int length;
    private readonly Products products;

    /// <param name="rows">The first lists.</param>
    /// <param name="columns">The second lists.</param>
    /// <param name="length">The number of terms in a sum.</param>
    /// <param name="target">Where the sums go in the scratch area, row by row.</param>
    /// <param name="laneCount">The number of runs in the batch.</param>
    public MatrixProduct(LoopMatrix rows, LoopMatrix columns, int length, int target, int laneCount)
    {
        this.length = length;
        width = laneCount;
        factors = rows.InLanes(laneCount);
        vectors = columns.InLanes(laneCount);
        sums = new LoopMatrix(Area.Scratch, target, columns.Count, ListStep: 1, columns.Count).InLanes(laneCount);
        if (laneCount == 1 && columns.Count >= LoopLayout.VectorLength)
        {
            // The columns lie side by side, and are taken as one list of wide vectors.
            vectors = vectors with { Count = 1 };
            width = columns.Count;
        }
        else if (HasLanes(rows) && !HasLanes(columns))
        {
            (factors, vectors) = (vectors, factors);
            sums = sums with { ListStep = sums.EntryStep, EntryStep = sums.ListStep };
        }

        products = ChooseProducts(HasLanes(factors), hasVectors: HasLanes(vectors) || width > laneCount);

        bool HasLanes(LoopMatrix lists) => laneCount > 1 && !LoopOperand.IsShared(lists.Area);
    }

    private delegate void Products(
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
    );

    public override int WrittenSize => NodesPerList * vectors.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in LoopMemory memory)
    {
        for (var list = 0; list < vectors.Count; list++)
        {
            products(
                ref Unsafe.Add(ref memory.StartOf(factors.Area), factors.Start),
                ref Unsafe.Add(ref memory.StartOf(vectors.Area), vectors.PositionOf(list, 0)),
                ref Unsafe.Add(ref memory.Scratch, sums.PositionOf(list, 0)),
                factors.Count,
                factors.ListStep,
                factors.EntryStep,
                vectors.EntryStep,
                width,
                sums.EntryStep,
                length
            );
        }
    }

    public override void Write(ILGenerator il, LaneEmitter emitter)
    {
        int[] sizes =
        [
            factors.Count,
            factors.ListStep,
            factors.EntryStep,
            vectors.EntryStep,
            width,
            sums.EntryStep,
            length,
        ];
        for (var list = 0; list < vectors.Count; list++)
        {
            PushAddress(il, factors.Area, factors.Start);
            PushAddress(il, vectors.Area, vectors.PositionOf(list, 0));
            PushAddress(il, sums.Area, sums.PositionOf(list, 0));
            foreach (var size in sizes)
            {
                il.Emit(OpCodes.Ldc_I4, size);
            }

            il.Emit(OpCodes.Call, products.GetMethodInfo());
        }
    }

    private static Products ChooseProducts(bool factorsHaveLanes, bool hasVectors)
    {
        var isWide = Vector512.IsHardwareAccelerated;
        if (factorsHaveLanes)
        {
            return isWide ? WideProducts.OfVectorsAndVectors : UsualProducts.OfVectorsAndVectors;
        }

        if (hasVectors)
        {
            return isWide ? WideProducts.OfNumbersAndVectors : UsualProducts.OfNumbersAndVectors;
        }

        return UsualProducts.OfNumbersAndNumbers;
    }

    private static void PushAddress(ILGenerator il, Area area, int position)
    {
        LoopWriter.PushStartOf(il, area);
        il.Emit(OpCodes.Ldc_I4, position * sizeof(double));
        il.Emit(OpCodes.Add);
    }
}
