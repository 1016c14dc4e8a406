using Wabah.Algebra;
using Wabah.CodeGen;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Writes the parts of a Dormand–Prince step for one model as formulas, over the rows of a <see cref="BatchLayout"/>.
/// With k the rates at each stage, and A and E the weights in <see cref="RungeKuttaPair"/>, the parts are:
/// <list type="bullet">
/// <item>the state at stage s, y + h Σ A[s][j] k[j], of which the last is the new state;</item>
/// <item>the rates k[s] at that state;</item>
/// <item>the error of each value, |h Σ E[j] k[j]|, divided by what the tolerance allows.</item>
/// </list>
/// </summary>
internal sealed class StepFormulas
{
    private readonly BatchLayout layout;
    private readonly OptimizedRates rates;
    private readonly double relativeTolerance;
    private readonly Dictionary<string, int> rowsByName = [];
    private readonly HashSet<string?> intermediateNames;
    private readonly List<StepScalar> scalars = [];

    /// <param name="layout">Where the values are kept.</param>
    /// <param name="rowNames">The model's name for the value in each row.</param>
    /// <param name="rates">The rate of each row.</param>
    /// <param name="relativeTolerance">The error allowed, as a share of each value.</param>
    public StepFormulas(
        BatchLayout layout,
        IEnumerable<string> rowNames,
        OptimizedRates rates,
        double relativeTolerance
    )
    {
        this.layout = layout;
        this.rates = rates;
        this.relativeTolerance = relativeTolerance;
        intermediateNames = [.. rates.Intermediates.Select(line => line.Name)];
        foreach (var (row, name) in rowNames.Index())
        {
            rowsByName[name] = row;
        }
    }

    /// <summary>Whether the processor has registers for the rates of every stage, and not only of the latest.</summary>
    public bool HasAllStagesInRegisters { get; init; }

    /// <summary>The shared numbers that the formulas written so far use.</summary>
    public IReadOnlyList<StepScalar> Scalars => scalars;

    /// <summary>The time of a stage, t + C[stage] × h.</summary>
    public Symbol TimeAtStage(int stage) => SymbolOf(new StepScalar(layout.Method.TimeOf(stage), TimeFactor: 1));

    public Symbol ValueAtStart(int row) => layout.SymbolAt(BatchLayout.ValueAtStart(row));

    /// <summary>One value of the state at a stage.</summary>
    public Expr ValueAtStage(int stage, int row) =>
        Build.Sum([ValueAtStart(row), .. WeightedRates(layout.Method.WeightsOf(stage), row)]);

    /// <summary>
    /// The same for the first row, but for the term of the stage just before, whose rates are not known yet.
    /// </summary>
    public Expr ValueBegun(int stage) =>
        Build.Sum([ValueAtStart(row: 0), .. WeightedRates(layout.Method.A[stage][..^1], row: 0)]);

    /// <summary>Adds that last term to what <see cref="ValueBegun"/> has stored at an address.</summary>
    public Expr ValueFinished(int stage, Address begun) =>
        Build.Sum([layout.SymbolAt(begun), WeightedRates(layout.Method.A[stage], row: 0)[^1]]);

    /// <summary>The lines that work out the rates of a stage and store them.</summary>
    /// <param name="stage">The stage.</param>
    /// <param name="state">The symbol that holds each value of the state at that stage.</param>
    public List<Assignment> RatesAtStage(int stage, IReadOnlyList<Symbol> state)
    {
        Expr? AtStage(string name)
        {
            if (rowsByName.TryGetValue(name, out var row))
            {
                return state[row];
            }

            if (name == Symbol.Time.Name)
            {
                return TimeAtStage(stage);
            }

            return intermediateNames.Contains(name) ? new Symbol(NameAtStage(name, stage)) : null;
        }

        var lines = new List<Assignment>();
        foreach (var line in rates.Intermediates)
        {
            lines.Add(new Assignment(NameAtStage(line.Name!, stage), line.Formula.Substitute(AtStage)));
        }

        foreach (var (row, rate) in rates.Rates.Index())
        {
            var value = rate.Substitute(AtStage);
            if (layout.IsSmall)
            {
                lines.Add(new Assignment(RateInRegister(stage, row).Name, value));
                value = RateInRegister(stage, row);
            }

            // Neither the error nor the interpolant needs the rates of stage 1.
            if (stage != 1 || !HasAllStagesInRegisters)
            {
                lines.Add(Assignment.Store(value, layout.RateAtStage(stage, row)));
            }
        }

        return lines;
    }

    /// <summary>The error of one value, as a multiple of what is allowed.</summary>
    public Expr ScaledError(int row, Expr valueAtEnd) =>
        Function.Abs.Of(WeightedSum(layout.Method.E, row)) / AllowedError(row, valueAtEnd);

    /// <summary>The sum of the <see cref="WeightedRates"/>.</summary>
    public Expr WeightedSum(double[] weights, int row) => Build.Sum(WeightedRates(weights, row));

    public Expr AllowedError(int row, Expr valueAtEnd)
    {
        var size = Function.FastMax.Of(Function.Abs.Of(ValueAtStart(row)), Function.Abs.Of(valueAtEnd));
        return layout.SymbolAt(layout.Floor(row)) + (relativeTolerance * size);
    }

    /// <summary>The terms h × weights[j] × k[j] of one row, for each stage j whose weight is not zero.</summary>
    public List<Expr> WeightedRates(double[] weights, int row)
    {
        var terms = new List<Expr>();
        for (var stage = 0; stage < weights.Length; stage++)
        {
            if (weights[stage] != 0)
            {
                var rate = IsInRegister(stage, weights)
                    ? RateInRegister(stage, row)
                    : layout.SymbolAt(layout.RateAtStage(stage, row));
                terms.Add(SymbolOf(new StepScalar(weights[stage], TimeFactor: 0)) * rate);
            }
        }

        return terms;
    }

    /// <summary>The number of rows up to the last one that any rate depends on.</summary>
    public int CountRowsReadByRates()
    {
        var formulas = rates.Intermediates.Select(line => line.Formula).Concat(rates.Rates);
        var names = formulas.SelectMany(formula => formula.Names()).Where(rowsByName.ContainsKey);
        var lastRow = names.Select(name => rowsByName[name]).DefaultIfEmpty(0).Max();
        return lastRow + 1;
    }

    /// <summary>All the stages may be in one kernel, so each needs its own names for the intermediate values.</summary>
    private static string NameAtStage(string name, int stage) => $"{name}#{stage}";

    private static Symbol RateInRegister(int stage, int row) => new($"#rate{stage}#{row}");

    /// <summary>
    /// Whether a sum with some weights finds the rates of a stage still in registers, which are quicker to read than
    /// their rows.
    /// </summary>
    private bool IsInRegister(int stage, double[] weights)
    {
        // The rates of stage 0 are left over from the step before.
        if (!layout.IsSmall || stage == 0)
        {
            return false;
        }

        var isLatest = stage == weights.Length - 1;
        return isLatest || HasAllStagesInRegisters;
    }

    private Symbol SymbolOf(StepScalar scalar)
    {
        if (!scalars.Contains(scalar))
        {
            scalars.Add(scalar);
        }

        return layout.SymbolAt(new Address(Storage.Time, scalars.IndexOf(scalar)));
    }
}
