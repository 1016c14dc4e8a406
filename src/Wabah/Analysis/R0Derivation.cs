using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>Derives R0 as a formula.</summary>
/// <remarks>
/// The disease-free state is solved in symbols and put into F and V, and K = FV⁻¹ is worked out in exact fractions.
/// A matrix has no general formula for its spectral radius, so the known special forms are tried for each of its
/// blocks. Every result is checked against the numeric matrices at random values of the parameters.
/// </remarks>
internal sealed class R0Derivation
{
    /// <summary>The amount of work after which the algebra gives up.</summary>
    private const long Budget = 400_000;

    /// <summary>A formula with more nodes than this tells a reader less than its number does.</summary>
    private const int MaxFormulaSize = 1500;

    /// <summary>With more infected compartments than this, brackets are never multiplied out.</summary>
    private const int MaxInfectedForExpansion = 12;

    private readonly R0Analysis r0;
    private readonly AutonomousSystem system;
    private readonly FractionField field;
    private readonly FractionWriter writer;

    private R0Derivation(R0Analysis r0)
    {
        this.r0 = r0;
        system = r0.System;
        field = system.CreateField(Budget);
        writer = new FractionWriter(field, name => system.Model.StartValues[name]);
    }

    /// <summary>The derivation; null if the algebra runs out of budget, or does not agree with the numbers.</summary>
    public static SymbolicR0? Derive(R0Analysis r0) => AlgebraException.OrNull(() => new R0Derivation(r0).Derive());

    /// <summary>The largest of the blocks' radii, as a formula; null if any of them is unknown.</summary>
    public static Expr? Largest(List<Expr?> radii)
    {
        if (radii.Contains(null))
        {
            return null;
        }

        return radii.OfType<Expr>().Distinct().DefaultIfEmpty(Expr.Zero).Aggregate((a, b) => Function.Max.Of(a, b));
    }

    /// <summary>A formula with its hidden names, which a reader would not know, as their values at the start.</summary>
    public static Expr WithoutHiddenNames(Expr formula, ScenarioModel model)
    {
        var hidden = model.HiddenNames.ToHashSet();
        return hidden.Count == 0
            ? formula
            : Build.Simplify(
                formula.Substitute(name => hidden.Contains(name) ? Build.Constant(model.StartValues[name]) : null)
            );
    }

    private static SymbolicR0? ChooseShorter(SymbolicR0? bracketed, SymbolicR0? expanded)
    {
        var bracketedSize = bracketed?.Formula?.Size ?? int.MaxValue;
        var expandedSize = expanded?.Formula?.Size ?? int.MaxValue;
        return expandedSize < bracketedSize ? expanded : bracketed ?? expanded;
    }

    private SymbolicR0? Derive()
    {
        if (DeriveDiseaseFreeState() is not { } diseaseFree)
        {
            return null;
        }

        var f = AtDiseaseFreeState(r0.NextGeneration.F, diseaseFree);
        var v = AtDiseaseFreeState(r0.NextGeneration.V, diseaseFree);
        var matrices = new Matrices(
            diseaseFree,
            f,
            v,
            new R0TestPoints(r0, diseaseFree, FormulaCheck.CreateTestPoints(system))
        );

        // Neither way is always shorter. With its brackets kept, a determinant stays (d + ν + r)(d + s) − νps. With
        // them multiplied out, more terms can cancel.
        var bracketed = Solve(matrices, KeepBrackets);
        if (system.Roles.Infected.Count > MaxInfectedForExpansion)
        {
            return bracketed;
        }

        try
        {
            return ChooseShorter(bracketed, Solve(matrices, entry => entry));
        }
        catch (AlgebraException)
        {
            return bracketed;
        }
    }

    private List<Expr>? DeriveDiseaseFreeState()
    {
        if (r0.DiseaseFree.DeriveFormulas(field, r0.DiseaseFreeValues) is not { } solution)
        {
            return null;
        }

        var formulas = new List<Expr>();
        foreach (var compartment in system.AllCompartments)
        {
            var variable = field.VariableOf(system.SymbolOf(compartment));
            formulas.Add(solution.TryGetValue(variable, out var value) ? writer.Write(value) : Expr.Zero);
        }

        return formulas;
    }

    /// <summary>
    /// Puts the disease-free state into a matrix.
    /// </summary>
    private Fraction[,] AtDiseaseFreeState(Expr[,] matrix, List<Expr> diseaseFree)
    {
        var replacements = system.Compartments.Zip(diseaseFree).ToDictionary();
        return Array2D.Map(matrix, entry =>
            field.FromExpr(
                Build.Simplify(WithoutHiddenNames(entry, system.Model).Substitute(replacements.GetValueOrDefault))
            )
        );
    }

    /// <summary>
    /// Replaces each bracket of a fraction by a new variable, so that the algebra cannot multiply it out.
    /// </summary>
    private Fraction KeepBrackets(Fraction entry)
    {
        var product = field.FromTerm(entry.Coefficient, entry.Monomial);
        foreach (var factor in entry.Factors)
        {
            var bracket = writer.Write(field.Factor(factor.Base));
            var variable = bracket is Negation negation ? -field.FromAtom(negation.Operand) : field.FromAtom(bracket);
            product *= variable.Power(factor.Power);
        }

        return product;
    }

    /// <summary>Works out K and its spectral radius; null if the matrices do not agree with the numbers.</summary>
    /// <param name="matrices">F and V.</param>
    /// <param name="prepare">Is applied to each of their entries first.</param>
    private SymbolicR0? Solve(Matrices matrices, Func<Fraction, Fraction> prepare)
    {
        var k = new SymbolicNextGeneration(
            field,
            writer,
            Array2D.Map(matrices.F, prepare),
            Array2D.Map(matrices.V, prepare)
        );
        var writtenK = k.Write();
        var writtenF = Array2D.Map(matrices.F, writer.Write);
        var writtenV = Array2D.Map(matrices.V, writer.Write);

        var testPoints = matrices.TestPoints;
        if (!testPoints.Agree(writtenF, writtenV, writtenK))
        {
            return null;
        }

        var blocks = k.FindBlocks();
        Expr? RadiusOf(List<int> block) =>
            k.CandidateRadii(block).FirstOrDefault(candidate => testPoints.IsRadius(candidate, block));
        var formula = Largest(blocks.ConvertAll(RadiusOf));
        var routes = blocks is [var onlyBlock] ? FindRoutes(k, onlyBlock, formula) : [];
        return formula?.Size > MaxFormulaSize
            ? new SymbolicR0(matrices.DiseaseFree, writtenF, writtenV, writtenK, null, [])
            : new SymbolicR0(matrices.DiseaseFree, writtenF, writtenV, writtenK, formula, routes);
    }

    /// <summary>The terms of R0 if it is the trace of its only block, and otherwise none.</summary>
    private List<TransmissionRoute> FindRoutes(SymbolicNextGeneration k, List<int> block, Expr? formula)
    {
        var terms = k.TraceTerms(block);
        if (!k.WriteSum(terms).Equals(formula))
        {
            return [];
        }

        var infected = system.Roles.Infected;
        return terms.ConvertAll(term => new TransmissionRoute(infected[term.Position], writer.Write(term.Value)));
    }

    /// <summary>
    /// F and V at the disease-free state, and the points at which to check what is derived from them.
    /// </summary>
    private sealed record Matrices(List<Expr> DiseaseFree, Fraction[,] F, Fraction[,] V, R0TestPoints TestPoints);
}
