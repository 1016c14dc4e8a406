using Wabah.Algebra;
using Wabah.CodeGen;

namespace Wabah.Solvers.Batch;

/// <summary>
/// A whole Dormand–Prince step for one model, compiled for a batch of runs. A general solver calls the model's rates
/// six times in a step, and passes arrays back and forth. Here the method and the model are put together from
/// <see cref="StepFormulas"/> and compiled as one, which is much of the speed of sweeps, fits and forecasts.
/// </summary>
/// <remarks>
/// A small model has a <see cref="WholeStep"/>. For a large model that would be too much code. Only its rates are
/// written out, and the sums between the stages are loops over the rows.
/// </remarks>
internal sealed class BatchKernels
{
    /// <summary>A processor with vectors of this width has 32 registers.</summary>
    private const int BitsWithManyRegisters = 512;

    private readonly StepFormulas formulas;
    private readonly int vectorBits;

    /// <param name="model">The model.</param>
    /// <param name="stateIndices">For each row of the batch, the position of its value in the model's state.</param>
    /// <param name="relativeTolerance">The error allowed, as a share of each value.</param>
    /// <param name="vectorBits">The width of a vector.</param>
    /// <param name="laneCount">The number of runs in a batch: 1, or a multiple of 8.</param>
    /// <param name="method">The method, if not that of order 5. Only a model with many groups may have another.</param>
    /// <param name="canInterpolate">Whether anything is read within a step.</param>
    public BatchKernels(
        StateLayout model,
        int[] stateIndices,
        double relativeTolerance,
        int vectorBits,
        int laneCount,
        RungeKuttaPair? method = null,
        bool canInterpolate = true
    )
    {
        // One run of a model with many groups fills its vectors with those.
        this.vectorBits = model.HasManyGroups ? LaneKernel.WidestBits : vectorBits;
        StateIndices = stateIndices;
        Layout = new BatchLayout(model, stateIndices.Length, laneCount, method ?? RungeKuttaPair.OfOrderFive);
        if (model.HasManyGroups)
        {
            var looped = new LoopedRates(model, stateIndices, Layout);
            formulas = new StepFormulas(Layout, rowNames: [], new OptimizedRates(model, []), relativeTolerance);
            var start = formulas.TimeAtStage(0);
            var firstStage = looped.AtStage(0, start, BatchLayout.ValueAtStart(row: 0));
            Restart = CallChain.Compile([looped.UpdateHeld(start), firstStage], laneCount);
            if (!Layout.Method.HasRoughEstimate)
            {
                var state = BatchLayout.ValueAtEnd(row: 0);
                Step = CompileStepWithLoops(looped.RowsRead, stage =>
                    looped.AtStage(stage, formulas.TimeAtStage(stage), state)
                );
            }
            else
            {
                var longStep = new LongStep(Layout, formulas, looped);
                Step = longStep.CompileAttempt();
                FurtherStages = canInterpolate ? longStep.CompileFurtherStages() : null;
            }
        }
        else
        {
            var rates = new OptimizedRates(model, [.. stateIndices.Select(index => model.Rates[index])]);
            formulas = new StepFormulas(Layout, stateIndices.Select(model.NameOf), rates, relativeTolerance)
            {
                HasAllStagesInRegisters =
                    Layout.IsSmall
                    && vectorBits == BitsWithManyRegisters
                    && Layout.RowCount <= BatchLayout.MostRowsOfTinyModel,
            };
            Restart = CompileInParts(WriteRestart(model, rates));
            Step = Layout.IsSmall
                ? CompileInParts(new WholeStep(Layout, formulas).Write())
                : CompileStepWithLoops(formulas.CountRowsReadByRates(), CompileRates);
        }

        Scalars = new StepScalars(formulas.Scalars);
    }

    /// <summary>For each row of the batch, the position of its value in the model's state.</summary>
    public int[] StateIndices { get; }

    public BatchLayout Layout { get; }

    public int LaneCount => Layout.LaneCount;

    /// <summary>The numbers that the kernels take as their first argument.</summary>
    public StepScalars Scalars { get; }

    /// <summary>The kernel to run after a stop. It updates the held values and the first stage.</summary>
    public CompiledLaneKernel Restart { get; }

    /// <summary>The kernel of one attempt at a step. It stores the new state and the errors.</summary>
    public CompiledLaneKernel Step { get; }

    /// <summary>The kernel to run after an attempt, before its interpolant is read; null if none is needed.</summary>
    public CompiledLaneKernel? FurtherStages { get; }

    private IEnumerable<int> Rows => Enumerable.Range(0, Layout.RowCount);

    private List<Assignment> WriteRestart(StateLayout model, OptimizedRates rates)
    {
        Expr? AtStart(string name) => name == Symbol.Time.Name ? formulas.TimeAtStage(0) : null;

        var lines = new List<Assignment>();
        foreach (var held in model.AssignmentsOfHeld(_ => true))
        {
            lines.Add(held with { Formula = held.Formula.Substitute(AtStart) });
        }

        foreach (var constant in rates.Constants)
        {
            lines.Add(constant with { Target = Layout.AddHeldRow(constant.Name!) });
        }

        lines.AddRange(formulas.RatesAtStage(0, [.. Rows.Select(formulas.ValueAtStart)]));
        return lines;
    }

    /// <summary>
    /// A large model's step. The state of every stage is kept in the rows of the new state, which the last stage fills
    /// for good. The inner stages need only the rows that the rates depend on.
    /// </summary>
    private CompiledLaneKernel CompileStepWithLoops(int rowsReadByRates, Func<int, KernelCall> ratesAtStage)
    {
        var calls = new List<KernelCall>();
        for (var stage = 1; stage <= Layout.Method.LastStage; stage++)
        {
            var rowCount = stage == Layout.Method.LastStage ? Layout.RowCount : rowsReadByRates;
            calls.Add(CompileLoop(formulas.ValueAtStage(stage, row: 0), BatchLayout.ValueAtEnd(row: 0), rowCount));
            calls.Add(ratesAtStage(stage));
        }

        var error = formulas.ScaledError(row: 0, Layout.SymbolAt(BatchLayout.ValueAtEnd(row: 0)));
        calls.Add(CompileLoop(error, Layout.FirstError, Layout.RowCount));
        return CallChain.Compile(calls, LaneCount);
    }

    private KernelCall CompileRates(int stage)
    {
        var state = Rows.Select(row => Layout.SymbolAt(BatchLayout.ValueAtEnd(row)));
        return KernelCall.Of(CompileInParts(formulas.RatesAtStage(stage, [.. state])));
    }

    /// <summary>Compiles the formula of the first row into a loop that does the same for so many rows.</summary>
    private KernelCall CompileLoop(Expr formula, Address target, int rowCount)
    {
        var loopRowCount = Layout.RoundUpForLoop(rowCount);
        Assignment[] lines = [Assignment.Store(formula, target)];
        return KernelCall.Of(LaneKernel.Compile(lines, Layout.AddressOf, LaneCount, vectorBits, loopRowCount));
    }

    private CompiledLaneKernel CompileInParts(List<Assignment> lines)
    {
        var parts = KernelSplitter.Split(lines, Layout);
        var kernels = parts.Select(part => LaneKernel.Compile(part, Layout.AddressOf, LaneCount, vectorBits));
        return CallChain.Compile([.. kernels.Select(KernelCall.Of)], LaneCount);
    }
}
