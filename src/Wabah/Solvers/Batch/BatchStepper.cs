using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wabah.CodeGen;

namespace Wabah.Solvers.Batch;

/// <summary>
/// The values of a batch of runs, which share a clock and a step size. Each span has a row for every value of the
/// state, and each row an entry for every run.
/// </summary>
internal sealed class BatchStepper
{
    private const int Line = 64 / sizeof(double);

    private readonly BatchKernels code;
    private readonly double[] memory;
    private readonly double[] shared;
    private readonly int size;
    private readonly int stride;
    private readonly int held;
    private int state;
    private int next;

    public BatchStepper(BatchKernels code)
    {
        this.code = code;
        size = code.RowCount * code.LaneCount;
        stride = code.Stride * code.LaneCount;
        shared = new double[code.OfStep.Length];

        // A vector that straddles two cache lines loads at half the speed.
        memory = GC.AllocateArray<double>((4 * stride) + (code.HeldRows * LaneCount) + Line, pinned: true);
        state = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & 63) / sizeof(double);
        next = state + (2 * stride);
        held = state + (4 * stride);
    }

    public int LaneCount => code.LaneCount;

    public Span<double> State => memory.AsSpan(state, size);

    /// <summary>The state after the last attempt.</summary>
    public Span<double> Next => memory.AsSpan(next, size);

    /// <summary>The model's held values, and then the floors.</summary>
    public Span<double> Held => memory.AsSpan(held, (code.Floors * LaneCount) + size);

    /// <summary>The absolute error allowed in each value.</summary>
    public Span<double> Floors => Held[^size..];

    private Span<double> Errors => memory.AsSpan(held + (code.Errors * LaneCount), code.ErrorRows * LaneCount);

    /// <summary>A run's error in the last attempt, as a multiple of its tolerance; NaN if it met no number.</summary>
    public double ErrorOf(int run) =>
        Enumerable.Range(0, code.ErrorRows).Select(row => Errors[(row * LaneCount) + run]).Aggregate(Math.Max);

    /// <summary>The rates at one of the seven stages; the first is at the state, and the last at the next.</summary>
    public Span<double> Slopes(int stage) =>
        memory.AsSpan(
            stage == 0 ? state + stride
                : stage == 6 ? next + stride
                : held + (code.Slopes * LaneCount) + ((stage - 1) * stride),
            size
        );

    /// <summary>Works out the first slope, after the state or the held values have been changed.</summary>
    public void Prime(double t) => Run(code.Prime, t, 0);

    /// <summary>Attempts a step, and gives the largest error of any run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Attempt(double t, double h)
    {
        Run(code.Step, t, h);
        var errors = Errors;
        if (LaneCount == 1)
        {
            return errors.Length == 1 ? errors[0] : Wabah.Numerics.Vectors.MaxNorm(errors);
        }

        // As whole numbers, doubles without a sign keep their order, and NaN comes last.
        var worst = Vector<long>.Zero;
        var largest = 0L;
        var all = MemoryMarshal.Cast<double, Vector<long>>(errors);
        for (var i = 0; i < all.Length; i += 2)
        {
            worst = Vector.Max(
                worst,
                Vector.Max(
                    all[i] & new Vector<long>(long.MaxValue),
                    all[Math.Min(i + 1, all.Length - 1)] & new Vector<long>(long.MaxValue)
                )
            );
        }

        for (var i = 0; i < Vector<long>.Count; i++)
        {
            largest ^= (largest ^ worst[i]) & ((largest - worst[i]) >> 63);
        }

        return BitConverter.Int64BitsToDouble(largest);
    }

    public void Accept() => (state, next) = (next, state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(LaneKernel.CompiledLaneKernel[] pieces, double t, double h)
    {
        Span<Vector<double>> values = MemoryMarshal.Cast<double, Vector<double>>(shared.AsSpan()),
            ofStep = MemoryMarshal.Cast<double, Vector<double>>(code.OfStep.AsSpan()),
            ofTime = MemoryMarshal.Cast<double, Vector<double>>(code.OfTime.AsSpan());
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = (h * ofStep[i]) + (t * ofTime[i]);
        }

        foreach (var piece in pieces)
        {
            piece(ref shared[0], ref memory[state], ref memory[held], ref memory[next]);
        }
    }
}
