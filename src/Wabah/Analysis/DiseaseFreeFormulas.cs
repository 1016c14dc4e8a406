using Wabah.Algebra;
using Wabah.Dynamics;

namespace Wabah.Analysis;

/// <summary>
/// The disease-free state as a paper writes it, E₀ = (S⁰, 0, 0). A total that the population starts with is called N.
/// A value that is the root of an equation stays a symbol, so that R0 still has a formula.
/// </summary>
internal sealed class DiseaseFreeFormulas
{
    private const long Budget = 100_000;

    /// <summary>A formula must match the numeric state to this share of its largest compartment.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>A longer formula than this, in characters, says less than the equations that it solves.</summary>
    private const int MaxFormulaLength = 400;

    private readonly AutonomousSystem system;
    private readonly Abbreviations table;
    private readonly Subsystem subsystem;
    private readonly double[] numbers;
    private readonly Expr[] values;
    private readonly List<Expr> rootConditions = [];
    private readonly List<NamedTotal> totals = [];

    /// <summary>The wholly susceptible state, with its totals by name.</summary>
    private readonly List<Expr> referenceState;

    public DiseaseFreeFormulas(R0Analysis r0)
    {
        system = r0.System;
        table = system.Abbreviations;
        subsystem = r0.DiseaseFree.Equations;
        numbers = r0.DiseaseFreeValues;
        values = [.. system.AllCompartments.Select(_ => Expr.Zero)];
        referenceState = NameTotals(r0.DiseaseFree.SusceptibleState);
        if (!TrySolve())
        {
            KeepAllAsRoots();
        }

        Symbols = [.. system.AllCompartments.Select(NameValue)];
    }

    /// <summary>
    /// Each compartment's value: a formula in the parameters, in N, and in any symbols that are roots.
    /// </summary>
    public IReadOnlyList<Expr> Values => values;

    /// <summary>Each compartment's symbol, such as S⁰; or 0 if it is empty.</summary>
    public IReadOnlyList<Expr> Symbols { get; }

    /// <summary>The formulas that the roots make zero; empty if every value has a closed form.</summary>
    public IReadOnlyList<Expr> RootConditions => rootConditions;

    /// <summary>
    /// The sizes that the state depends on, because the populations keep them while nobody is infected.
    /// </summary>
    public IReadOnlyList<NamedTotal> Totals => [.. totals.Where(IsUsed)];

    /// <summary>Gives the value of any name, the new ones too, at the start.</summary>
    private Func<string, double> ValueOf => table.Lookup(system.Lookup(numbers, system.Model.StartValues));

    private bool IsUsed(NamedTotal total) =>
        Symbols
            .Concat(rootConditions)
            .Any(formula => table.Expand(formula).Names().Intersect(table.Expand(total.Symbol).Names()).Any());

    private List<Expr> NameTotals(IReadOnlyList<Expr> susceptibleState)
    {
        var named = susceptibleState.ToList();
        foreach (var population in system.Roles.Populations)
        {
            var total = new PopulationTotal(system, population);
            var sum = total.InitialSum;
            var isKept = subsystem.ConservationLaws.Any(law => law.Compartments.Any(population.Contains));
            if (!isKept || population.Count == 1 || sum.IsZero || !population.Any(i => named[i].Nodes().Contains(sum)))
            {
                continue;
            }

            var symbol = total.NameInitialSize();
            totals.Add(new NamedTotal(symbol, population, total.IsConstant, total.MayChangeLater));
            foreach (var i in population)
            {
                named[i] = named[i].Rewrite(node => node.Equals(sum) ? symbol : node);
            }
        }

        return named;
    }

    /// <summary>Solves by elimination, as far as one root, and tells whether that gives the numeric state.</summary>
    private bool TrySolve()
    {
        if (!subsystem.HasWholeWeights)
        {
            return false;
        }

        try
        {
            var field = system.CreateField(Budget);
            var unknowns = subsystem.VariablesIn(field);
            var equations = subsystem
                .EquilibriumConditions(i => referenceState[i])
                .Select(WithoutHiddenNames)
                .Select(field.FromExpr);
            return new Elimination(field, unknowns).Solve(equations).Any(branch => TryTake(branch, field));
        }
        catch (AlgebraException)
        {
            return false;
        }
    }

    private Expr WithoutHiddenNames(Expr formula) => R0Derivation.WithoutHiddenNames(formula, system.Model);

    /// <summary>Takes a branch's formulas if they give the numeric state.</summary>
    private bool TryTake(SolutionBranch branch, FractionField field)
    {
        var solved = branch.BackSubstitute();
        var isSolved = branch.FreeUnknowns.Count == (branch.RemainingEquation is null ? 0 : 1);
        double NumberOf(int variable) => field.AtomOf(variable).Evaluate(ValueOf);
        bool Matches(int unknown) =>
            Math.Abs(solved[unknown].Evaluate(NumberOf) - NumberOf(unknown)) <= Tolerance * numbers.Max();
        bool HidesState(int variable) =>
            field.AtomOf(variable) is not Symbol && system.DependsOnState(field.AtomOf(variable));
        if (
            !isSolved
            || !solved.Keys.All(Matches)
            || solved.Values.SelectMany(value => value.Variables()).Any(HidesState)
        )
        {
            return false;
        }

        var writer = new FractionWriter(field, ValueOf);
        var formulas = solved.ToDictionary(
            entry => IndexOf(field, entry.Key),
            entry => Readable(writer.Write(entry.Value))
        );
        if (formulas.Values.Any(formula => formula.ToString().Length > MaxFormulaLength))
        {
            return false;
        }

        if (branch.RemainingEquation is { } polynomial)
        {
            var terms = polynomial.Terms.Select(term => term.Evaluate(NumberOf)).ToList();
            if (Math.Abs(terms.Sum()) > Tolerance * terms.Sum(Math.Abs))
            {
                return false;
            }

            var unknown = branch.FreeUnknowns[0];
            var coefficients = polynomial.CoefficientsOf(unknown).Select(field.Factor).ToList();
            TakeRoot(IndexOf(field, unknown), coefficients, writer);
        }

        foreach (var (compartment, formula) in formulas)
        {
            values[compartment] = formula;
        }

        return true;
    }

    private int IndexOf(FractionField field, int variable) =>
        system.Model.Structure.IndexOf(((Symbol)field.AtomOf(variable)).Name);

    /// <summary>A formula in short names, with S⁰ in place of S.</summary>
    private Expr Readable(Expr formula) =>
        table.Shorten(formula.Substitute(name => system.IsCompartment(name) ? table.DiseaseFree(name) : null));

    /// <summary>Keeps a root as a symbol. The root of a quadratic is defined by the quadratic formula.</summary>
    /// <param name="compartment">Whose value it is.</param>
    /// <param name="coefficients">Those of its polynomial, from the constant term up.</param>
    /// <param name="writer">Writes them as formulas.</param>
    private void TakeRoot(int compartment, List<Fraction> coefficients, FractionWriter writer)
    {
        var symbol = table.DiseaseFree(system.Compartments[compartment]);
        values[compartment] = symbol;
        var isNegative = writer.Write(coefficients[^1]).Evaluate(ValueOf) < 0;
        var written = coefficients.ConvertAll(coefficient =>
            Readable(writer.Write(isNegative ? -coefficient : coefficient))
        );
        if (written is [var c, var b, var a] && !written.Exists(UsesDiseaseFreeValue))
        {
            var root = Function.Sqrt.Of(Build.Power(b is Negation ? -b : b, 2) - (4 * a * c));
            foreach (var candidate in new[] { (-b + root) / (2 * a), (-b - root) / (2 * a) })
            {
                if (Math.Abs(candidate.Evaluate(ValueOf) - numbers[compartment]) <= Tolerance * numbers.Max())
                {
                    table.Define(symbol, candidate, shortens: false);
                    return;
                }
            }
        }

        table.DefineRoot(symbol, numbers[compartment]);
        var terms = written.Select((coefficient, power) => coefficient * Build.Power(symbol, power));
        rootConditions.Add(Build.Sum(terms.Reverse()));
    }

    private static bool UsesDiseaseFreeValue(Expr formula) => formula.Nodes().Any(node => node is DecoratedSymbol);

    private void KeepAllAsRoots()
    {
        Array.Fill(values, Expr.Zero);
        var occupied = subsystem.Compartments.Where(i => numbers[i] != 0).ToList();
        foreach (var i in occupied)
        {
            values[i] = table.DefineRoot(table.DiseaseFree(system.Compartments[i]), numbers[i]);
        }

        var empty = system.AllCompartments.Except(occupied).ToList();
        var conditions = subsystem.EquilibriumConditions(i => referenceState[i]).Take(subsystem.Compartments.Count);
        foreach (var condition in conditions)
        {
            var remaining = system.WithEmptyCompartments(WithoutHiddenNames(condition), empty);
            if (!remaining.IsZero)
            {
                rootConditions.Add(Readable(remaining));
            }
        }
    }

    private Expr NameValue(int compartment)
    {
        var value = values[compartment];
        return value.IsZero
            ? value
            : table.Define(table.DiseaseFree(system.Compartments[compartment]), value, shortens: false);
    }
}

/// <summary>The size that a population starts with.</summary>
/// <param name="Symbol">Its name.</param>
/// <param name="Compartments">The population.</param>
/// <param name="IsConstant">Whether it keeps that size with the infection too.</param>
/// <param name="MayChangeLater">Whether a jump, or a rate that changes during the run, may change it even so.</param>
internal sealed record NamedTotal(Symbol Symbol, IReadOnlyList<int> Compartments, bool IsConstant, bool MayChangeLater);
