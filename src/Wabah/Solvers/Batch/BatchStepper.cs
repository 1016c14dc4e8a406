using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wabah.CodeGen;

namespace Wabah.Solvers.Batch;

/// <summary>
/// The memory of one batch, arranged as its <see cref="BatchLayout"/> says, and the calls that step it. Each span here
/// is a series of rows, so the value of a run in a row is at row × <see cref="LaneCount"/> + run.
/// </summary>
internal sealed class BatchStepper
{
    private const int CacheLineBytes = 64;

    private readonly BatchKernels kernels;
    private readonly double[] memory;

    /// <summary>Each run's error, if the method corrects it by a rough one.</summary>
    private readonly double[]? correctedErrors;

    // The lengths, in numbers, of the state and of the errors.
    private readonly int stateLength;
    private readonly int errorsLength;

    /// <summary>How far the rates are after their state.</summary>
    private readonly int ratesOffset;

    // Where each part begins in the memory. The last two change places at every accepted step.
    private readonly int scalarsStart;
    private readonly int heldStart;
    private readonly int floorsStart;
    private readonly int errorsStart;
    private readonly int roughErrorsStart;
    private int stateStart;
    private int nextStateStart;

    private bool hasFurtherStages;

    public BatchStepper(BatchKernels kernels)
    {
        var layout = kernels.Layout;
        this.kernels = kernels;
        LaneCount = layout.LaneCount;
        correctedErrors = layout.Method.HasRoughEstimate ? new double[LaneCount] : null;
        stateLength = layout.RowCount * LaneCount;
        errorsLength = layout.ErrorRowCount * LaneCount;
        ratesOffset = layout.RowsPerStage * LaneCount;

        // A vector that lies across two cache lines loads at half the speed, so the rows begin where a line begins.
        var stateAndRatesLength = 2 * ratesOffset;
        var usedLength = kernels.Scalars.Length + (2 * stateAndRatesLength) + (layout.HeldRowCount * LaneCount);
        memory = GC.AllocateArray<double>(usedLength + (CacheLineBytes / sizeof(double)), pinned: true);
        var bytesToNextLine = -Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (CacheLineBytes - 1);

        scalarsStart = (int)bytesToNextLine / sizeof(double);
        stateStart = scalarsStart + kernels.Scalars.Length;
        nextStateStart = stateStart + stateAndRatesLength;
        heldStart = nextStateStart + stateAndRatesLength;
        floorsStart = heldStart + (layout.FirstFloorRow * LaneCount);
        errorsStart = heldStart + (layout.FirstError.Index * LaneCount);
        roughErrorsStart = heldStart + (layout.FirstRoughError.Index * LaneCount);

        // A loop may cover some rows beyond the last. With a floor, their errors are 0 and not 0/0.
        memory.AsSpan(floorsStart, ratesOffset).Fill(1);
    }

    public int LaneCount { get; }

    public RungeKuttaPair Method => kernels.Layout.Method;

    public Span<double> State => memory.AsSpan(stateStart, stateLength);

    /// <summary>The state at the end of the last attempt.</summary>
    public Span<double> NextState => memory.AsSpan(nextStateStart, stateLength);

    public Span<double> RatesAtStart => memory.AsSpan(stateStart + ratesOffset, stateLength);

    /// <summary>The rates at <see cref="NextState"/>.</summary>
    public Span<double> RatesAtEnd => memory.AsSpan(nextStateStart + ratesOffset, stateLength);

    /// <summary>The model's held values.</summary>
    public Span<double> Held => memory.AsSpan(heldStart..floorsStart);

    /// <summary>The absolute error allowed in each value.</summary>
    public Span<double> Floors => memory.AsSpan(floorsStart, stateLength);

    private Span<double> Errors => memory.AsSpan(errorsStart, errorsLength);

    private Span<double> RoughErrors => memory.AsSpan(roughErrorsStart, errorsLength);

    /// <summary>
    /// The rates at one stage of the last attempt. The first is at the state, and the last at the next.
    /// </summary>
    public Span<double> RatesAtStage(int stage)
    {
        var firstRow = kernels.Layout.RateAtStage(stage, row: 0);
        var start = firstRow.Storage switch
        {
            Storage.State => stateStart,
            Storage.Result => nextStateStart,
            _ => heldStart,
        };
        return memory.AsSpan(start + (firstRow.Index * LaneCount), stateLength);
    }

    /// <summary>Works out the stages that the last attempt's interpolant needs. </summary>
    public void AddFurtherStages(double t, double h)
    {
        if (!hasFurtherStages && kernels.FurtherStages is { } furtherStages)
        {
            Run(furtherStages, t, h);
            hasFurtherStages = true;
        }
    }

    /// <summary>Updates the held values and the first stage. It must follow any change made from outside.</summary>
    public void Restart(double t) => Run(kernels.Restart, t, 0);

    /// <summary>Attempts a step, and gives the largest error of any run; NaN if any run's is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Attempt(double t, double h)
    {
        Run(kernels.Step, t, h);
        hasFurtherStages = false;
        if (correctedErrors is null)
        {
            return BatchErrors.Largest(Errors);
        }

        BatchErrors.Correct(Errors, RoughErrors, correctedErrors);
        return BatchErrors.Largest(correctedErrors);
    }

    /// <summary>Makes the end of the last attempt the present state.</summary>
    public void Accept() => (stateStart, nextStateStart) = (nextStateStart, stateStart);

    /// <summary>One run's error in the last attempt, as a multiple of its tolerance.</summary>
    public double ErrorOf(int run)
    {
        var errors = correctedErrors ?? Errors;
        var largest = errors[run];
        for (var i = run + LaneCount; i < errors.Length; i += LaneCount)
        {
            largest = Math.Max(largest, errors[i]);
        }

        return largest;
    }

    /// <summary>Runs a kernel that reads some quantities off the present state of every run.</summary>
    public void Evaluate(CompiledLaneKernel quantities, double t, double[] results) =>
        quantities(ref t, ref memory[stateStart], ref memory[heldStart], ref results[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(CompiledLaneKernel kernel, double t, double h)
    {
        var scalars = memory.AsSpan(scalarsStart, kernels.Scalars.Length);
        kernels.Scalars.Evaluate(t, h, scalars);
        kernel(ref scalars[0], ref memory[stateStart], ref memory[heldStart], ref memory[nextStateStart]);
    }
}
