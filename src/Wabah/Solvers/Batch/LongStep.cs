using Wabah.Algebra;
using Wabah.CodeGen;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Compiles a step of order 8 for a model with many groups. Its late stages each add up nearly all the rates before
/// them, and to fetch those takes longer than to multiply them. So each loop here makes several sums of what it reads.
/// </summary>
internal sealed class LongStep(BatchLayout layout, StepFormulas formulas, LoopedRates rates)
{
    /// <summary>From this stage on, every other loop also begins the sum of the stage after it. The last such
    /// loop is the last to read stages 3 and 4, so their hosts can then have their rows back.</summary>
    private const int FirstPairedStage = 6;

    private static Address StageState => BatchLayout.ValueAtEnd(row: 0);

    private RungeKuttaPair Method => layout.Method;

    /// <summary>The kernel of one attempt. It stores the new state and both estimates of its errors.</summary>
    public CompiledLaneKernel CompileAttempt()
    {
        var calls = new List<KernelCall>();
        for (var stage = 1; stage < Method.LastStage; stage++)
        {
            calls.Add(CompileLoop(WriteInnerState(stage), rates.RowsRead));
            calls.Add(RatesAt(stage, StageState));
        }

        calls.Add(CompileNewStateAndErrors());
        calls.Add(RatesAt(Method.LastStage, StageState));
        return CallChain.Compile(calls, layout.LaneCount);
    }

    /// <summary>
    /// The kernel of the stages that only the interpolant needs. They follow an attempt that is accepted, so they
    /// leave its new state alone, and have rows for their own.
    /// </summary>
    public CompiledLaneKernel CompileFurtherStages()
    {
        var calls = new List<KernelCall>();
        var state = layout.AddHeldRows(layout.RowsPerStage);
        for (var stage = Method.LastStage + 1; stage < Method.StageCount; stage++)
        {
            calls.Add(CompileLoop([Assignment.Store(formulas.ValueAtStage(stage, row: 0), state)], rates.RowsRead));
            calls.Add(RatesAt(stage, state));
        }

        return CallChain.Compile(calls, layout.LaneCount);
    }

    private List<Assignment> WriteInnerState(int stage)
    {
        if (stage < FirstPairedStage)
        {
            return [Assignment.Store(formulas.ValueAtStage(stage, row: 0), StageState)];
        }

        // The rows of the last stage's rates are free until the end of the step.
        var begun = layout.RateAtStage(Method.LastStage, row: 0);
        if (int.IsOddInteger(stage - FirstPairedStage))
        {
            return [Assignment.Store(formulas.ValueFinished(stage, begun), StageState)];
        }

        return
        [
            Assignment.Store(formulas.ValueAtStage(stage, row: 0), StageState),
            Assignment.Store(formulas.ValueBegun(stage + 1), begun),
        ];
    }

    /// <summary>Neither estimate uses the rates at the new state, so they can be made before those.</summary>
    private KernelCall CompileNewStateAndErrors()
    {
        var change = new Symbol("#change");
        var value = new Symbol("#new");
        var scale = new Symbol("#scale");
        var error = new Symbol("#error");
        var roughError = new Symbol("#rough");
        var roughChange = formulas.WeightedRates(Method.RoughB!, row: 0);
        List<Assignment> lines =
        [
            new(change.Name, formulas.WeightedSum(Method.A[Method.LastStage], row: 0)),
            new(error.Name, formulas.WeightedSum(Method.E, row: 0)),
            new(roughError.Name, new Sum([new Negation(change), .. roughChange])),
            new(value.Name, formulas.ValueAtStart(row: 0) + change),
            new(scale.Name, new Reciprocal(formulas.AllowedError(row: 0, value))),
            Assignment.Store(value, StageState),
        ];

        // The slower maximum keeps a NaN. One is enough, since both errors are of the same rates.
        return CompileLoop(
            lines,
            layout.RowCount,
            new LargestOverRows(Function.Abs.Of(error) * scale, Function.Max, layout.FirstError),
            new LargestOverRows(Function.Abs.Of(roughError) * scale, Function.FastMax, layout.FirstRoughError)
        );
    }

    private KernelCall RatesAt(int stage, Address state) => rates.AtStage(stage, formulas.TimeAtStage(stage), state);

    /// <summary>Compiles the lines of the first row into a loop over the rows, which reads each value once.</summary>
    private KernelCall CompileLoop(List<Assignment> lines, int rowCount, params LargestOverRows[] maxima)
    {
        bool IsRow(string name) => layout.HasAddress(name) && layout.AddressOf(name).Storage != Storage.Time;

        var uses = lines.SelectMany(line => line.Formula.Names().Distinct()).Where(IsRow).CountBy(name => name);
        var rowNames = uses.Where(use => use.Value > 1).Select(use => use.Key);
        var copies = rowNames.ToDictionary(name => name, name => new Symbol($"{name}#register"));
        var reads = copies.Select(copy => new Assignment(copy.Value.Name, new Symbol(copy.Key)));
        var sums = lines.Select(line => line with { Formula = line.Formula.Substitute(copies.GetValueOrDefault) });
        var loop = LaneKernel.Compile(
            [.. reads, .. sums],
            layout.AddressOf,
            layout.LaneCount,
            LaneKernel.WidestBits,
            layout.RoundUpForLoop(rowCount),
            maxima
        );
        return KernelCall.Of(loop);
    }
}
