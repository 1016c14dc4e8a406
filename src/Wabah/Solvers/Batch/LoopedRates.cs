using Wabah.Algebra;
using Wabah.CodeGen;

namespace Wabah.Solvers.Batch;

/// <summary>
/// The rates of a batch whose model has many groups. They are compiled to loops once, for all the stages.
/// </summary>
internal sealed class LoopedRates
{
    private readonly BatchLayout layout;
    private readonly LoopKernel rates;
    private readonly LoopKernel held;
    private readonly Address scratch;

    /// <param name="model">The model.</param>
    /// <param name="stateIndices">For each row of the batch, the position of its value in the model's state.</param>
    /// <param name="layout">Where the batch keeps its values.</param>
    public LoopedRates(StateLayout model, int[] stateIndices, BatchLayout layout)
    {
        this.layout = layout;
        var rows = stateIndices.Index().ToDictionary(row => row.Item, row => row.Index);
        Address AddressOf(string name) =>
            model.StateIndexOf(name) is { } index ? new Address(Storage.State, rows[index]) : model.AddressOf(name);

        var lines = model.AssignmentsWithResults([.. stateIndices.Select(index => model.Rates[index])]);
        rates = new LoopKernel(lines, AddressOf, model.FixedValueOf, layout.LaneCount);

        var changingHeld = model.AssignmentsOfHeld(name => model.FixedValueOf(name) is null);
        held = new LoopKernel(changingHeld, AddressOf, fixedValueOf: null, layout.LaneCount);
        scratch = layout.AddHeldRows(Math.Max(rates.ScratchRowCount, held.ScratchRowCount));
    }

    /// <summary>The number of rows up to the last one that any rate depends on.</summary>
    public int RowsRead => Math.Max(1, rates.UsedLengthOf(Storage.State));

    /// <summary>The call that updates the held values.</summary>
    /// <param name="time">The symbol of the time at the start of a step.</param>
    public KernelCall UpdateHeld(Symbol time) =>
        CallOf(held, time, BatchLayout.ValueAtStart(row: 0), BatchLayout.ValueAtEnd(row: 0));

    /// <summary>The call that works out the rates of one stage.</summary>
    /// <param name="stage">The stage.</param>
    /// <param name="time">The symbol of its time.</param>
    /// <param name="source">The first row of its state.</param>
    public KernelCall AtStage(int stage, Symbol time, Address source) =>
        CallOf(rates, time, source, layout.RateAtStage(stage, row: 0));

    private KernelCall CallOf(LoopKernel kernel, Symbol time, Address state, Address result) =>
        kernel.CallInBatch(layout.AddressOf(time.Name), state, result, scratch);
}
