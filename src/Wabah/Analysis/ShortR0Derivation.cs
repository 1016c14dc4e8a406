using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// Derives R0 as a person would: with k₁ for a recurring sum, and without multiplying any bracket out.
/// </summary>
/// <remarks>
/// It is done twice: with the formulas of the disease-free state put in, and with S⁰ and the like left as symbols. The
/// first is preferred unless it is much the longer. Each result is checked against the numeric matrices.
/// </remarks>
internal sealed class ShortR0Derivation
{
    private const long Budget = 150_000;

    /// <summary>With more infected compartments than this, naming every part would take too long.</summary>
    private const int MaxInfectedCount = 24;

    /// <summary>An R0 of up to this many nodes is short enough with the disease-free state put in.</summary>
    private const int PlainSize = 20;

    /// <summary>A form that needs a further name or step must be shorter by this factor.</summary>
    private const double WorthwhileShortening = 0.8;

    /// <summary>A bracket of this many characters is named if it recurs in F and V.</summary>
    private const int MinNamedBracketLength = 12;

    /// <summary>A formula with more nodes than this is not tried again with its sums written out.</summary>
    private const int MaxSizeToSimplify = 80;

    private readonly R0Analysis r0;
    private readonly AutonomousSystem system;
    private readonly Abbreviations table;
    private readonly DiseaseFreeFormulas diseaseFree;
    private readonly Func<string, double> valueOf;

    private ShortR0Derivation(R0Analysis r0)
    {
        this.r0 = r0;
        system = r0.System;
        table = system.Abbreviations;
        diseaseFree = new DiseaseFreeFormulas(r0);
        valueOf = table.Lookup(name => system.Model.StartValues[name]);
    }

    private R0TestPoints TestPoints =>
        field ??= new R0TestPoints(r0, diseaseFree.Symbols, FormulaCheck.CreateConsistentPoints(system));

    /// <summary>Null if the algebra runs out of budget, or does not agree with the numbers.</summary>
    public static ShortR0? Derive(R0Analysis r0)
    {
        var derivation = new ShortR0Derivation(r0);
        var found = r0.System.Roles.Infected.Count <= MaxInfectedCount ? derivation.Derive() : null;
        return found?.Formula is null ? derivation.FromLongForm() ?? found : found;
    }

    private static int LengthOf(Expr? formula) => formula?.ToString().Length ?? int.MaxValue;

    private static int SizeOf(Derivation? derived) => derived?.Formula?.Size ?? int.MaxValue;

    /// <summary>Names such as k₁ would hide what cancels between the disease-free values.</summary>
    private Expr WithSumsWrittenOut(Expr formula) =>
        formula.Substitute(name =>
            table.Find(name) is { IsOwn: false, Symbol: not DecoratedSymbol } found
            && !diseaseFree.Totals.Any(total => total.Symbol.Name == name)
                ? WithSumsWrittenOut(found.Formula)
                : null
        );

    private ShortR0? Derive()
    {
        var withFormulas = TrySolve([.. diseaseFree.Values.Select(WithSumsWrittenOut)]);
        var chosen = withFormulas;
        if (SizeOf(withFormulas) > PlainSize && diseaseFree.Values.Any(value => value is not (Symbol or Number)))
        {
            var withSymbols = TrySolve([
                .. diseaseFree.Values.Zip(diseaseFree.Symbols, (value, symbol) =>
                    value is Symbol or Number ? value : symbol
                ),
            ]);
            var isShorter = SizeOf(withSymbols) < WorthwhileShortening * SizeOf(withFormulas);
            chosen = isShorter || withFormulas is null ? withSymbols : withFormulas;
        }

        if (chosen is null)
        {
            return null;
        }

        NameRecurringBrackets(chosen);
        var naming = new R0Parts(system, chosen.K, valueOf);
        var inParts = chosen.Formula is null ? null : naming.Name(chosen.Radii);
        var writtenOut = chosen.Formula is null ? null : table.Shorten(chosen.Formula);
        var formula = writtenOut is null ? null : R0Parts.ChooseQuoted(writtenOut, inParts, table);
        if (formula is not null && !TestPoints.IsRadius(formula, block: null))
        {
            return null;
        }

        Expr[,] Shorten(Expr[,] matrix) => Array2D.Map(matrix, table.Shorten);
        return Describe(Shorten(chosen.F), Shorten(chosen.V), Shorten(chosen.WrittenK)) with
        {
            WrittenOut = writtenOut,
            InParts = inParts,
            Parts = naming.Parts,
            Formula = formula,
        };
    }

    /// <summary>
    /// R0 as it was derived in the parameters alone, with only its long brackets named; null if it was not.
    /// </summary>
    private ShortR0? FromLongForm()
    {
        if (r0.Symbolic is not { Formula: { } longFormula } symbolic)
        {
            return null;
        }

        var formula = table.Condense(longFormula, R0Parts.MaxLength);
        return Describe(symbolic.F, symbolic.V, symbolic.K) with { WrittenOut = formula, Formula = formula };
    }

    private ShortR0 Describe(Expr[,] f, Expr[,] v, Expr[,] k) =>
        new()
        {
            DiseaseFree = diseaseFree.Values,
            DiseaseFreeSymbols = diseaseFree.Symbols,
            RootConditions = diseaseFree.RootConditions,
            Totals = diseaseFree.Totals,
            F = f,
            V = v,
            K = k,
        };

    private Derivation? TrySolve(IReadOnlyList<Expr> state) => AlgebraException.OrNull(() => Solve(state));

    private Derivation? Solve(IReadOnlyList<Expr> state)
    {
        var tidier = new FormulaTidier(system.CreateField(Budget), table, valueOf);
        var totals = NameDiseaseFreeTotals(state);
        var replacements = system.Compartments.Zip(state).ToDictionary();
        Expr AtState(Expr entry)
        {
            var substituted = Build.Simplify(
                R0Derivation.WithoutHiddenNames(entry, system.Model).Substitute(replacements.GetValueOrDefault)
            );
            return substituted.IsZero ? substituted : totals.Shorten(tidier.Factor(totals.Shorten(substituted)));
        }

        var f = Array2D.Map(r0.NextGeneration.F, AtState);
        var v = Array2D.Map(r0.NextGeneration.V, AtState);

        // The new names follow the parameters, in their order, so that a product reads k₁k₂k₃.
        var field = system.CreateField(Budget);
        var names = f.Cast<Expr>().Concat(v.Cast<Expr>()).SelectMany(entry => entry.Names());
        foreach (var abbreviation in table.NeededBy(names))
        {
            field.VariableOf(abbreviation.Symbol);
        }

        var writer = new FractionWriter(field, valueOf);
        var k = new SymbolicNextGeneration(
            field,
            writer,
            Array2D.Map(f, field.WithBracketsKept),
            Array2D.Map(v, field.WithBracketsKept)
        );
        var writtenK = k.Write();
        if (!TestPoints.Agree(f, v, writtenK))
        {
            return null;
        }

        var radii = new List<BlockRadius>();
        foreach (var block in k.FindBlocks())
        {
            if (
                k.CandidateRadii(block).FirstOrDefault(candidate => TestPoints.IsRadius(candidate, block))
                is not { } radius
            )
            {
                return new Derivation(f, v, k, writtenK, Radii: [], Formula: null);
            }

            var shortened = table.Shorten(radius);
            var cancelled = Cancel(shortened, tidier);
            radii.Add(new BlockRadius(block, cancelled ?? shortened, cancelled is null ? radius : null));
        }

        var distinct = radii.DistinctBy(radius => radius.Formula).ToList();
        return new Derivation(
            f,
            v,
            k,
            writtenK,
            distinct,
            R0Derivation.Largest([.. distinct.Select(radius => radius.Formula)])
        );
    }

    /// <summary>A formula after cancelling what its names hide; null unless that makes it much shorter.</summary>
    private static Expr? Cancel(Expr formula, FormulaTidier tidier)
    {
        if (formula.Size > MaxSizeToSimplify || formula.Nodes().All(node => node is not Sum))
        {
            return null;
        }

        var cancelled = tidier.TryCancel(formula);
        var isOneTerm = cancelled is not null && cancelled.Nodes().Count(node => node is Sum) <= 1;
        return isOneTerm && LengthOf(cancelled) < WorthwhileShortening * WorthwhileShortening * LengthOf(formula)
            ? cancelled
            : null;
    }

    /// <summary>Writes a total such as S⁰ + V⁰ as N⁰, or as N if it is constant.</summary>
    private FormulaShortener NameDiseaseFreeTotals(IReadOnlyList<Expr> state)
    {
        var shortener = new FormulaShortener();
        foreach (var population in system.Roles.Populations)
        {
            var sum = Build.Sum(population.Select(i => state[i]));
            if (
                sum is not Sum
                || !sum.Operands.All(term => term is DecoratedSymbol)
                || new PopulationTotal(system, population).OwnName is not { } own
            )
            {
                continue;
            }

            var isKept = diseaseFree.Totals.Any(total => total.Symbol.Equals(own));
            var tidier = new FormulaTidier(system.CreateField(Budget), table, valueOf);
            var value = new[] { sum, tidier.TryCancel(sum) }.MinBy(LengthOf)!;
            shortener.Add(isKept ? own : table.Define(table.DiseaseFree(own.Name), value, shortens: false), sum);
        }

        return shortener;
    }

    private void NameRecurringBrackets(Derivation derived)
    {
        var brackets = derived
            .F.Cast<Expr>()
            .Concat(derived.V.Cast<Expr>())
            .SelectMany(entry => entry.Nodes().OfType<Sum>());
        foreach (var same in brackets.GroupBy(bracket => bracket))
        {
            if (same.Count() > 1 && LengthOf(same.Key) >= MinNamedBracketLength)
            {
                table.Abbreviate(same.Key, Abbreviations.BracketStem);
            }
        }
    }

    private sealed record Derivation(
        Expr[,] F,
        Expr[,] V,
        SymbolicNextGeneration K,
        Expr[,] WrittenK,
        List<BlockRadius> Radii,
        Expr? Formula
    );
}

/// <summary>The spectral radius of one block of K.</summary>
/// <param name="Block">Its rows, as positions among the infected.</param>
/// <param name="Formula">The radius, as short as it can be written without naming its parts.</param>
/// <param name="AsDerived">The candidate that it came from; null if its parts have cancelled since.</param>
internal sealed record BlockRadius(List<int> Block, Expr Formula, Expr? AsDerived);
