using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Writes a small model's step as one list of formulas, with all its stages one after another, so that their values
/// stay in the processor's registers.
/// </summary>
internal sealed class WholeStep(BatchLayout layout, StepFormulas formulas)
{
    private IEnumerable<int> Rows => Enumerable.Range(0, layout.RowCount);

    /// <summary>The inner stages, the last stage at the new state, and each run's largest error.</summary>
    public List<Assignment> Write()
    {
        var lines = new List<Assignment>();
        for (var stage = 1; stage < DormandPrince.LastStage; stage++)
        {
            lines.AddRange(WriteInnerStage(stage));
        }

        // The error is begun beside the new state, from the same rates. Their registers are then free for the last
        // stage.

        foreach (var row in Rows)
        {
            lines.Add(new Assignment(NewValue(row).Name, formulas.ValueAtStage(DormandPrince.LastStage, row)));
            lines.Add(new Assignment(BegunError(row).Name, formulas.WeightedSum(DormandPrince.E[..^1], row)));
            lines.Add(Assignment.Store(NewValue(row), BatchLayout.ValueAtEnd(row)));
        }

        lines.AddRange(formulas.RatesAtStage(DormandPrince.LastStage, [.. Rows.Select(NewValue)]));
        lines.AddRange(WriteLargestError());
        return lines;
    }

    private static Symbol NewValue(int row) => new($"#new{row}");

    private static Symbol BegunError(int row) => new($"#begun{row}");

    private Expr ScaledError(int row)
    {
        var error = BegunError(row) + formulas.WeightedRates(DormandPrince.E, row)[^1];
        return Function.Abs.Of(error) / formulas.AllowedError(row, NewValue(row));
    }

    /// <summary>The stage's state is not stored, and the runtime drops the values of it that no rate uses.</summary>
    private List<Assignment> WriteInnerStage(int stage)
    {
        var state = Rows.Select(row => new Symbol($"#stage{stage}#{row}")).ToList();
        var values = Rows.Select(row => new Assignment(state[row].Name, formulas.ValueAtStage(stage, row)));
        return [.. values, .. formulas.RatesAtStage(stage, state)];
    }

    private List<Assignment> WriteLargestError()
    {
        var lines = Rows.Select(row => new Assignment($"#error{row}", ScaledError(row))).ToList();
        var errors = lines.ConvertAll<Expr>(line => new Symbol(line.Name!));
        var largest = errors.Aggregate((a, b) => Function.FastMax.Of(a, b));

        // The processor's maximum may drop a NaN. Adding 0 × the sum of the errors changes nothing else, and keeps it.
        var zeroOrNaN = new Product([Expr.Zero, Build.Sum(errors)]);
        lines.Add(Assignment.Store(new Sum([largest, zeroOrNaN]), layout.FirstError));
        return lines;
    }
}
