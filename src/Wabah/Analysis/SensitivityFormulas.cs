using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>A normalised sensitivity index as a formula, in short names.</summary>
/// <param name="Of">R0; or, if R0 is a maximum, one of its arguments.</param>
/// <param name="Parameter">The parameter.</param>
/// <param name="Formula">The index.</param>
/// <param name="Value">Its value at the start.</param>
internal sealed record IndexFormula(Symbol Of, string Parameter, Expr Formula, double Value);

/// <summary>
/// Derives the sensitivity indices of R0 as formulas. Each is given only if it agrees with a difference quotient.
/// </summary>
internal sealed class SensitivityFormulas
{
    /// <summary>The amount of work for each index after which the algebra gives up.</summary>
    private const long Budget = 3000;

    private const int MaxParameterCount = 60;

    /// <summary>A formula with more characters than this tells a reader less than its number does.</summary>
    private const int MaxLength = 320;

    /// <summary>A formula with more nodes than this is not tried over a common denominator.</summary>
    private const int MaxSizeToCombine = 40;

    private const int MaxBracketLength = 26;

    private const double LogStep = 1e-5;
    private const double Tolerance = 1e-6;

    /// <summary>An index below this share of its terms is what rounding leaves of 0.</summary>
    private const double RoundingShare = 1e-13;

    private readonly AutonomousSystem system;
    private readonly Abbreviations table;
    private readonly R0Analysis r0;
    private readonly ShortR0 shortR0;

    private SensitivityFormulas(R0Analysis r0, ShortR0 shortR0)
    {
        this.r0 = r0;
        this.shortR0 = shortR0;
        system = r0.System;
        table = system.Abbreviations;
    }

    /// <param name="r0">The model's R0.</param>
    /// <param name="effects">The parameters that it depends on, with their indices as numbers.</param>
    public static List<IndexFormula> Derive(R0Analysis r0, IReadOnlyList<ParameterEffect> effects) =>
        r0.Short is { Formula: { } formula } found
            ? new SensitivityFormulas(r0, found).Derive(formula, [.. effects.Take(MaxParameterCount)])
            : [];

    private static bool Agree(double index, double expected) =>
        Math.Abs(index - expected) <= Tolerance * Math.Max(1, Math.Abs(expected));

    private List<IndexFormula> Derive(Expr formula, List<ParameterEffect> effects)
    {
        // A value that has no closed form moves with these, in a way that no formula here shows.
        var behindRoots = system.Model.NamesUsedBy(shortR0.RootConditions.Select(table.Expand));
        effects.RemoveAll(effect => behindRoots.Contains(effect.Name));

        var indices = new List<IndexFormula>();
        if (shortR0.Cycles.Count == 0)
        {
            foreach (var effect in effects)
            {
                if (
                    TryDerive(table.R0, formula, effect.Name) is { } index
                    && Agree(index.Value, effect.SensitivityIndex)
                )
                {
                    indices.Add(index);
                }
            }
        }

        foreach (var cycle in shortR0.Cycles)
        {
            var found = effects.Select(effect =>
                TryDerive(cycle.Symbol, DefinitionOf(cycle.Symbol.Name)!, effect.Name)
            );
            indices.AddRange(found.OfType<IndexFormula>().Where(index => !index.Formula.IsZero));
        }

        return indices;
    }

    private IndexFormula? TryDerive(Symbol name, Expr formula, string parameter)
    {
        var startValues = table.Lookup(other => system.Model.StartValues[other]);
        double ValueOf(string other) => other == table.R0.Name ? r0.Value : startValues(other);

        Expr index;
        try
        {
            var field = system.CreateField(Budget);
            var elasticity = new Elasticity(field, new FractionWriter(field, ValueOf), parameter, ShortDefinitionOf);
            index = Tidy(elasticity.Of(name, NameLongBrackets(formula)), new FormulaTidier(field, table, ValueOf));
        }
        catch (AlgebraException)
        {
            return null;
        }

        var value = Rounding.SumOrZero([.. Build.Terms(index).Select(term => term.Evaluate(ValueOf))], RoundingShare);
        var isSound = index.ToString().Length <= MaxLength && Agree(value, DifferenceQuotient(formula, parameter));
        return isSound ? new IndexFormula(name, parameter, index, value) : null;
    }

    /// <summary>Over a common denominator, 1 − σ/k₁ is μ/k₁, whose sign is plain to see.</summary>
    private Expr Tidy(Expr index, FormulaTidier tidier)
    {
        var shortened = table.Shorten(index);
        var hasParts = shortR0.Parts.Any(part => index.Names().Contains(part.Symbol.Name));
        if (index is not Sum || index.Size > MaxSizeToCombine || hasParts)
        {
            return shortened;
        }

        // The halves that a square root leaves are put back last, or they would be written as 0.5.
        var hasHalves = index.Nodes().Any(node => node is Reciprocal && node.Nodes().Contains(2));
        var writtenOut = index.Substitute(name => DefinitionOf(name) as Sum);
        var combined = tidier.TryCancel(hasHalves ? 2 * writtenOut : writtenOut);
        if (combined is null || combined.Size > shortened.Size)
        {
            return shortened;
        }

        return hasHalves ? Elasticity.Halve(combined) : combined;
    }

    /// <summary>A bracket is repeated in the index of every parameter in it, so a long one is given a name.</summary>
    private Expr NameLongBrackets(Expr formula)
    {
        Expr NameIfLong(Expr node) =>
            node switch
            {
                Sum when node.ToString().Length > MaxBracketLength => table.Abbreviate(node, Abbreviations.BracketStem),
                Call { Function.Name: "sqrt", Operands: [Sum inside] } => Function.Sqrt.Of(
                    table.Abbreviate(inside, Abbreviations.BracketStem)
                ),
                _ => node,
            };

        return formula.WithOperands([.. formula.Operands.Select(operand => operand.Rewrite(NameIfLong))]);
    }

    private Expr? ShortDefinitionOf(string name) =>
        DefinitionOf(name) is { } formula ? NameLongBrackets(formula) : null;

    /// <summary>A total such as N is a constant here, though the study defines it by the compartments.</summary>
    private Expr? DefinitionOf(string name) =>
        table.Find(name) is { } found && !system.DependsOnState(found.Formula) ? found.Formula : null;

    private double DifferenceQuotient(Expr formula, string parameter)
    {
        double ValueAt(double logStep)
        {
            var values = system.StartValuesWith(parameter, system.Model.StartValues[parameter] * Math.Exp(logStep));
            return formula.Evaluate(table.Lookup(name => values[name]));
        }

        return Math.Log(ValueAt(LogStep) / ValueAt(-LogStep)) / (2 * LogStep);
    }
}
