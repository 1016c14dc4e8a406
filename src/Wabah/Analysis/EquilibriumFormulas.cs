using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>
/// Finds formulas for the equilibria that are known as numbers, in terms of R0 where that is shorter.
/// </summary>
internal sealed class EquilibriumFormulas
{
    public static readonly Symbol R0 = new("R0");

    private const long Budget = 150_000;
    private const int LargestFormula = 200;

    private readonly Subsystem core;
    private readonly AutonomousSystem system;
    private readonly IReadOnlyList<Expr> origin;
    private readonly Expr? threshold;
    private readonly FractionField field = new(Budget);
    private readonly List<Dictionary<int, Fraction>> solutions = [];

    /// <param name="core">The compartments that the rates depend on.</param>
    /// <param name="origin">A state with the right conserved totals.</param>
    /// <param name="threshold">The formula of R0, if there is one.</param>
    public EquilibriumFormulas(Subsystem core, IReadOnlyList<Expr> origin, Expr? threshold)
    {
        this.core = core;
        system = core.System;
        this.origin = origin;
        this.threshold = system.Model.Scope.Find(R0.Name) is null ? threshold : null;
        system.Parameters.ToList().ForEach(name => field.VariableOf(new Symbol(name)));
        var unknowns = core.Compartments.Select(i => field.VariableOf(system.SymbolOf(i))).ToList();
        try
        {
            foreach (
                var solutionBranch in new Elimination(field, unknowns)
                    .Solve(core.EquilibriumConditions(i => origin[i]).Select(field.FromExpr))
                    .Where(solutionBranch => solutionBranch.FreeUnknowns.Count == 0)
            )
            {
                solutions.Add(solutionBranch.BackSubstitute());
            }
        }
        catch (AlgebraException)
        {
            // The branches that were finished stand; the other equilibria have numbers only.
        }
    }

    /// <summary>
    /// A formula for each compartment that the rates depend on, and null for the others; or null if there is none.
    /// </summary>
    public IReadOnlyList<Expr?>? FindFor(double[] state)
    {
        var probes = FormulaCheck.CreateTestPoints(system);
        probes.ForEach(values =>
            values[R0.Name] = threshold?.Evaluate(name => values[name]) ?? values.GetValueOrDefault(R0.Name)
        );

        var writer = new FractionWriter(field, name => probes[0].GetValueOrDefault(name));
        var matching = solutions.Find(solution =>
            core.Compartments.All(i =>
                FormulaCheck.Agree(
                    Of(solution, i)
                        .Evaluate(variable => field.AtomOf(variable).Evaluate(system.Lookup(state, probes[0]))),
                    state[i],
                    1e-6 * state.Max()
                )
            )
        );
        var formulas = matching is null
            ? null
            : Enumerable
                .Range(0, system.CompartmentCount)
                .Select(i =>
                    core.Compartments.Contains(i)
                        ? Spellings(Of(matching, i)).Select(writer.Write).MinBy(formula => formula.Size)
                        : null
                )
                .ToArray();
        return
            formulas is not null
            && formulas.All(formula =>
                formula is null || (formula.Size <= LargestFormula && !system.DependsOnState(formula))
            )
            && probes.TrueForAll(values => Holds(formulas, values))
            ? formulas
            : null;
    }

    private Fraction Of(Dictionary<int, Fraction> solution, int compartment) =>
        solution[field.VariableOf(system.SymbolOf(compartment))];

    /// <summary>The value as it is, and with each parameter that R0 is proportional to replaced by R0.</summary>
    private List<Fraction> Spellings(Fraction value)
    {
        List<Fraction> spellings = [value];
        try
        {
            var (power, formula) = threshold is Call { Function.Name: "sqrt" } root
                ? (2, root.Operands[0])
                : (1, threshold);
            var exact = formula is null || value.Variables().Count() < 2 ? field.Constant(0) : field.FromExpr(formula);
            foreach (
                var (variable, _) in exact.Monomial.Factors.Where(factor =>
                    factor.Power == 1 && exact.Factors.All(other => other.Base.DegreeIn(factor.Variable) == 0)
                )
            )
            {
                spellings.Add(
                    value.Substitute(
                        variable,
                        field.FromAtom(R0).Power(power) * field.FromAtom(field.AtomOf(variable)) / exact
                    )
                );
            }
        }
        catch (AlgebraException)
        {
            // The spellings found so far will do.
        }

        return spellings;
    }

    private bool Holds(Expr?[] formulas, Dictionary<string, double> values)
    {
        var state = Array.ConvertAll(formulas, formula => formula?.Evaluate(name => values[name]) ?? 0);
        var (residual, slopes) = core.EquilibriumConditions(
            state,
            system.ParameterVector(values),
            [.. origin.Select(formula => formula.Evaluate(name => values[name]))]
        );
        return core.AreNegligible(residual, slopes, state, 1e-8);
    }
}
