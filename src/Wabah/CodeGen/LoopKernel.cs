using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wabah.Algebra;

namespace Wabah.CodeGen;

/// <summary>
/// The formulas of a model with groups, compiled to loops. The members of one line have formulas of the same shape, so
/// each shape is compiled once, to a <see cref="FormulaLoop"/> over those members. The sums become
/// <see cref="MatrixProduct"/>s. So the code stays as short as the study's text, however many groups there are.
/// </summary>
/// <remarks>
/// It checks no bounds: each storage must be as long as <see cref="UsedLengthOf"/> says, in every lane.
/// </remarks>
internal sealed class LoopKernel
{
    /// <summary>Formulas with fewer nodes than this are quicker when they are written out.</summary>
    private const int LeastNodes = 700;

    private const int CacheLineBytes = 64;

    /// <summary>Kernels do not call each other, so one scratch area serves all that a thread runs.</summary>
    [ThreadStatic]
    private static AlignedMemory? scratch;

    private readonly Loop[] loops;
    private readonly AllLoops code;
    private readonly AlignedMemory numbers;
    private readonly int scratchLength;
    private readonly int[] usedLengths;

    /// <param name="assignments">The lines, in order of evaluation.</param>
    /// <param name="addressOf">Where to find a name that no earlier line defines.</param>
    /// <param name="fixedValueOf">
    /// Gives the value of a name that is the same in every run. With it, the kernel may also round otherwise than the
    /// formulas do as written, to save work.
    /// </param>
    /// <param name="laneCount">The number of runs in a batch: 1, or a multiple of 8.</param>
    public LoopKernel(
        IReadOnlyList<Assignment> assignments,
        Func<string, Address> addressOf,
        Func<string, double?>? fixedValueOf,
        int laneCount = 1
    )
    {
        var lines = new LoopLines(addressOf, fixedValueOf);
        lines.AddAll(assignments);
        usedLengths = lines.UsedLengths;
        var fuses = fixedValueOf is not null;
        var layout = new LoopLayout(lines.Lines, laneCount, fuses);
        loops = [.. layout.Loops];
        code = (laneCount > 1 ? JoinedLoops.TryCompile(loops, laneCount, fuses) : null) ?? RunEachLoop;
        ScratchRowCount = layout.ScratchLength;
        scratchLength = ScratchRowCount * laneCount;
        numbers = new AlignedMemory(layout.Numbers.Count);
        layout.Numbers.CopyTo(MemoryMarshal.CreateSpan(ref numbers.Start, layout.Numbers.Count));
    }

    /// <summary>The number of values, each with its lanes, that are needed only during a call.</summary>
    public int ScratchRowCount { get; }

    /// <summary>Whether some lines are of a model with groups, and are many enough to gain by loops.</summary>
    public static bool Suits(IReadOnlyList<Assignment> assignments) =>
        assignments.Sum(line => (long)line.Formula.Size) >= LeastNodes
        && assignments.Any(line =>
            line.Formula.Nodes().Any(node => node is Symbol symbol && MemberName.IsMember(symbol.Name))
        );

    public int UsedLengthOf(Storage storage) => usedLengths[(int)storage];

    /// <inheritdoc cref="CompiledLaneKernel"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ref double shared, ref double state, ref double held, ref double result)
    {
        var own = scratch;
        if (own is null || own.Length < scratchLength)
        {
            own = new AlignedMemory(scratchLength);
            scratch = own;
        }

        RunEachLoop(ref shared, ref state, ref held, ref result, ref own.Start, ref numbers.Start);
    }

    /// <summary>The same as a call in a batch, which has a scratch area among its own rows.</summary>
    public KernelCall CallInBatch(Address time, Address state, Address result, Address scratchArea) =>
        new(code, time, state, new Address(Storage.Held, 0), result, scratchArea) { LastArgument = numbers.Place };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunEachLoop(
        ref double shared,
        ref double state,
        ref double held,
        ref double result,
        ref double scratchArea,
        ref double numbersArea
    )
    {
        scoped var memory = default(LoopMemory);
        memory.Time = ref shared;
        memory.State = ref state;
        memory.Held = ref held;
        memory.Result = ref result;
        memory.Scratch = ref scratchArea;
        memory.Numbers = ref numbersArea;
        foreach (var loop in loops)
        {
            loop.Run(in memory);
        }
    }

    /// <summary>
    /// Numbers that begin where a cache line does, since a vector that lies across two loads at half speed.
    /// </summary>
    private sealed class AlignedMemory
    {
        private readonly double[] values;
        private readonly int offset;

        public AlignedMemory(int length)
        {
            Length = length;
            values = GC.AllocateArray<double>(length + (CacheLineBytes / sizeof(double)), pinned: true);
            offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & (CacheLineBytes - 1)) / sizeof(double);
        }

        public int Length { get; }

        public ref double Start => ref values[offset];

        public (double[] Array, int Index) Place => (values, offset);
    }
}
