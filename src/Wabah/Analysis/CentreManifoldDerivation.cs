using Wabah.Algebra;
using Wabah.Numerics;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// Derives the null vectors w and v and the coefficients a and b as formulas. At R0 = 1 one equation for each vector
/// follows from the others, so that one is left out, and the parameter stays a symbol.
/// </summary>
internal sealed class CentreManifoldDerivation
{
    private const long Budget = 40_000;

    /// <summary>A formula with more nodes than this is not written out.</summary>
    private const int MaxWrittenSize = 60;

    /// <summary>An entry of w or v with more nodes than this is given in terms of other entries.</summary>
    private const int MaxEntrySize = 24;

    /// <summary>A formula with more nodes than this will not become short.</summary>
    private const int MaxTidiedSize = 250;

    /// <summary>The sign of a formula with more nodes than this is not sought.</summary>
    private const int MaxExaminedSize = 700;

    /// <summary>The amount of work for multiplying a out, to find when it is positive.</summary>
    private const long ConditionBudget = 5_000;

    /// <summary>A disease-free value with more nodes than this stays a symbol, such as S⁰.</summary>
    private const int MaxInlineSize = 4;

    /// <summary>The formulas must give the numbers to this share.</summary>
    private const double Tolerance = 1e-5;

    private readonly EndemicModel model;
    private readonly R0Analysis r0;
    private readonly CentreManifold numbers;
    private readonly EndemicAlgebra algebra;
    private readonly FormulaPresenter presenter;
    private readonly List<int> compartments;

    /// <summary>
    /// What stands for each compartment's disease-free value, and the formulas of those that are symbols.
    /// </summary>
    private readonly Dictionary<string, Expr> diseaseFree = [];
    private readonly Dictionary<string, Expr> diseaseFreeFormulas = [];

    private readonly Dictionary<string, double> criticalValues;

    private CentreManifoldDerivation(EndemicModel model, R0Analysis r0, CentreManifold numbers)
    {
        this.model = model;
        this.r0 = r0;
        this.numbers = numbers;
        algebra = new EndemicAlgebra(model, Budget);
        presenter = new FormulaPresenter(model);
        compartments = [.. model.Compartments];
        criticalValues = model.System.StartValuesWith(numbers.Parameter, numbers.CriticalValue);
        var state = r0.DiseaseFree.Solve(criticalValues);
        foreach (var i in compartments)
        {
            var name = model.System.Compartments[i];
            var formula = r0.Symbolic is { } symbolic ? model.Translate(symbolic.DiseaseFree[i]) : null;
            if (formula is { Size: <= MaxInlineSize } || (formula is null && state[i] == 0))
            {
                diseaseFree[name] = formula ?? Expr.Zero;
                continue;
            }

            var symbol = model.Table.DiseaseFree(name);
            diseaseFree[name] = symbol;
            criticalValues[symbol.Name] = state[i];
            if (formula is not null)
            {
                diseaseFreeFormulas[symbol.Name] = formula;
                model.Table.Define(symbol, model.Table.Shorten(formula), shortens: false);
            }
        }
    }

    /// <summary>The positions of the infected among the compartments.</summary>
    private List<int> Infected =>
        field ??= [.. Enumerable.Range(0, compartments.Count).Where(i => model.System.IsInfected(compartments[i]))];

    /// <summary>Null if the algebra runs out of budget, or does not agree with the numbers.</summary>
    public static CentreManifoldFormulas? Derive(EndemicModel model, R0Analysis r0, CentreManifold numbers) =>
        numbers.MovesState
            ? null
            : AlgebraException.OrNull(() => new CentreManifoldDerivation(model, r0, numbers).Derive());

    /// <summary>A parameter's value at which R0 = 1, if R0 or its square is linear in it.</summary>
    public static Expr? SolveForParameter(EndemicModel model, R0Analysis r0, string name)
    {
        if (r0.Formula is not { } formula)
        {
            return null;
        }

        var power = model.Translate(formula is Call { Function.Name: "sqrt" } ? formula.Operands[0] : formula);
        var slope = Build.Simplify(power.Derivative(name));
        var rest = Build.Simplify(power.Substitute(name, Expr.Zero));
        var isLinear =
            !slope.Names().Contains(name) && ExactValues.AreIdentical(power, rest + (slope * new Symbol(name)));
        return isLinear && !slope.IsZero ? new FormulaPresenter(model).Tidy((1 - rest) / slope) : null;
    }

    private double ValueOf(Expr formula) =>
        formula.Evaluate(name =>
            model.System.IsCompartment(name) || !criticalValues.TryGetValue(name, out var value)
                ? model.ValueOf(name)
                : value
        );

    private Fraction Close(Fraction fraction) => algebra.CloseBrackets(fraction, _ => false);

    private Fraction AtDiseaseFreeState(Expr formula) =>
        algebra.FromExpr(Build.Simplify(formula.Substitute(diseaseFree.GetValueOrDefault)));

    private CentreManifoldFormulas? Derive()
    {
        var system = model.System;
        var jacobian = Array2D.Create(compartments.Count, compartments.Count, (i, j) =>
            Close(AtDiseaseFreeState(model.Rates[compartments[i]].Derivative(system.Compartments[compartments[j]])))
        );
        var wSymbols = NameEntries(numbers.RightLetter);
        var vSymbols = NameEntries(numbers.LeftLetter);
        var w = SolveRight(jacobian, wSymbols);
        var v = SolveLeft(jacobian, vSymbols, wSymbols);
        Expr AlongW(string name) =>
            compartments.IndexOf(system.Model.Structure.IndexOf(name)) is >= 0 and var i && !w[i].IsZero
                ? wSymbols[i]
                : Expr.Zero;
        Expr SumOverRates(Func<Expr, Expr> differentiate)
        {
            var rows = Enumerable.Range(0, compartments.Count).Where(k => !v[k].IsZero);
            var terms = rows.Select(k =>
                vSymbols[k] * differentiate(model.Rates[compartments[k]].Differential(AlongW))
            );
            return presenter.Tidy(Build.Simplify(Build.Sum(terms).Substitute(diseaseFree.GetValueOrDefault)));
        }

        var a = SumOverRates(slope => slope.Differential(AlongW));
        var b = SumOverRates(slope => slope.Derivative(numbers.Parameter));
        var entries = wSymbols
            .Concat(vSymbols)
            .Zip(w.Concat(v))
            .ToDictionary(pair => pair.First.Name, pair => pair.Second);
        Expr WriteOut(Expr formula) =>
            formula.Substitute(name => entries.TryGetValue(name, out var entry) ? WriteOut(entry) : null);
        if (!Agrees(WriteOut(a), numbers.A) || !Agrees(WriteOut(b), numbers.B))
        {
            return null;
        }

        SolvedFor Describe(Symbol symbol, double value)
        {
            var formula = TidyIfShort(WriteOut(symbol), MaxEntrySize) ?? presenter.Tidy(entries[symbol.Name]);
            return new SolvedFor(symbol, presenter.Present(formula, entries.Keys.ToHashSet()), value);
        }

        List<Expr> ListForms(Expr formula) =>
            TidyIfShort(WriteOut(formula), MaxWrittenSize) is { } written
                ? [model.Table.Shorten(formula), model.Table.Shorten(written)]
                : [model.Table.Shorten(formula)];

        // No entry of v is negative, nor one of w among the infected. So only the others need be written out at first.
        var uninfected = wSymbols
            .Where((_, i) => !system.IsInfected(compartments[i]))
            .Select(symbol => symbol.Name)
            .ToHashSet();
        var plainA = a.Substitute(name => uninfected.Contains(name) ? entries[name] : null);
        var inParameters = WriteOut(a).Substitute(diseaseFreeFormulas.GetValueOrDefault);
        var critical = SolveForParameter(model, r0, numbers.Parameter);
        var atCritical = inParameters.Substitute(name => name == numbers.Parameter ? critical : null);
        var signOfA = FindSign([plainA, WriteOut(a), inParameters, atCritical]);
        return new CentreManifoldFormulas(
            critical is null ? null : presenter.Present(critical),
            [.. wSymbols.Select((symbol, i) => Describe(symbol, numbers.Right[compartments[i]]))],
            [
                .. vSymbols
                    .Index()
                    .Where(entry => !v[entry.Index].IsZero)
                    .Select(entry => Describe(entry.Item, numbers.Left[compartments[entry.Index]])),
            ],
            WithSignedForm(ListForms(a), [WriteOut(a), inParameters, atCritical], signOfA),
            ListForms(b),
            signOfA,
            signOfA == Sign.Unknown ? FindBackwardCondition(inParameters) ?? FindBackwardCondition(WriteOut(a)) : null
        );
    }

    /// <summary>If a difference hides the proved sign in the last printed form, one that shows it follows.</summary>
    private List<Expr> WithSignedForm(List<Expr> printed, List<Expr> equalForms, Sign sign)
    {
        var isHidden = sign != Sign.Unknown && FormulaPresenter.ShowsDifference(model.Table.Expand(printed[^1]));
        if (!isHidden)
        {
            return printed;
        }

        foreach (var form in equalForms.Distinct().Where(form => form.Size <= MaxTidiedSize))
        {
            if (SignedForms.Find(model, form, sign) is { } signed)
            {
                return [.. printed, signed];
            }
        }

        return printed;
    }

    private Expr? TidyIfShort(Expr formula, int maxSize) =>
        formula.Size <= MaxTidiedSize && presenter.Tidy(formula) is var tidied && presenter.SizeOf(tidied) <= maxSize
            ? tidied
            : null;

    private bool Agrees(Expr formula, double number) =>
        number == 0 || Math.Abs(ValueOf(formula) - number) <= Tolerance * Math.Abs(number);

    private List<Symbol> NameEntries(string letter) =>
        [.. compartments.Select((_, i) => new Symbol($"{letter}{i + 1}"))];

    /// <summary>
    /// The row or column to leave out: one that takes part in the infection, and if possible holds the parameter.
    /// </summary>
    private int ChooseRedundant(double[] nullVector, Func<int, IEnumerable<Fraction>> lineAt)
    {
        var parameter = algebra.Field.VariableOf(new Symbol(numbers.Parameter));
        var taking = Infected.Where(i => nullVector[compartments[i]] > 0);
        return taking.OrderByDescending(i => lineAt(i).Any(entry => entry.Variables().Contains(parameter))).First();
    }

    /// <summary>The infected entries of w in the parameters, and the others in terms of those entries.</summary>
    private Expr[] SolveRight(Fraction[,] jacobian, List<Symbol> symbols)
    {
        var w = new Expr[compartments.Count];
        Fraction[] InfectedRow(int i) => [.. Infected.Select(j => jacobian[i, j])];
        var redundant = ChooseRedundant(numbers.Left, InfectedRow);
        var unit = Infected.IndexOf(compartments.IndexOf(numbers.UnitCompartment));
        var infectedEntries = Solve(Infected.Except([redundant]).Select(InfectedRow), Infected.Count, unit);
        foreach (var (i, entry) in Infected.Zip(infectedEntries))
        {
            w[i] = entry;
        }

        // The last column holds all that the infected add to a row.
        var others = Enumerable.Range(0, compartments.Count).Except(Infected).ToList();
        Fraction[] Row(int i)
        {
            var total = model.Totals.FirstOrDefault(total => total.IsConserved && ReplacedBy(total) == compartments[i]);
            Fraction Entry(int j) =>
                total is null
                    ? jacobian[i, j]
                    : algebra.Field.Constant(total.Members.Contains(compartments[j]) ? 1 : 0);
            var added = Build.Sum(Infected.Where(j => !w[j].IsZero).Select(j => algebra.Write(Entry(j)) * symbols[j]));
            var tidied = presenter.Tidy(added);
            var size = Build.WithoutSign(tidied);
            var bracket = size is Sum ? algebra.Field.FromAtom(size) : algebra.FromExpr(size);
            return [.. others.Select(Entry), tidied is Negation ? -bracket : bracket];
        }

        var otherEntries = Solve(others.Select(Row), others.Count + 1, unit: others.Count, closes: false);
        foreach (var (i, entry) in others.Zip(otherEntries))
        {
            w[i] = entry;
        }

        return w;
    }

    /// <summary>The member whose row gives way to the condition that a constant total does not change.</summary>
    private int ReplacedBy(FixedTotal total) =>
        total
            .Members.OrderBy(model.System.IsInfected)
            .ThenByDescending(model.System.Roles.Susceptible.Contains)
            .First();

    /// <summary>Each entry of v as a multiple of the first, and that from v·w = 1.</summary>
    private Expr[] SolveLeft(Fraction[,] jacobian, List<Symbol> symbols, List<Symbol> wSymbols)
    {
        Fraction[] Column(int j) => [.. Infected.Select(i => jacobian[i, j])];
        var redundant = ChooseRedundant(numbers.Right, Column);
        var unit = Infected.FindIndex(i => numbers.Left[compartments[i]] > 0);
        var ratios = Solve(Infected.Except([redundant]).Select(Column), Infected.Count, unit);
        var v = compartments.Select(Expr (_) => Expr.Zero).ToArray();
        foreach (var (i, ratio) in Infected.Zip(ratios))
        {
            v[i] = ratio * symbols[Infected[unit]];
        }

        v[Infected[unit]] = 1 / Build.Sum(Infected.Zip(ratios, (i, ratio) => ratio * wSymbols[i]));
        return v;
    }

    /// <summary>The solution of homogeneous equations in which one unknown is 1.</summary>
    private List<Expr> Solve(IEnumerable<Fraction[]> rows, int count, int unit, bool closes = true)
    {
        var order = Enumerable.Range(0, count).OrderBy(i => i == unit).ToList();
        return
        [
            .. LinearEquations
                .FindNullVector(algebra, rows, order, value => closes ? Close(value) : value)
                .Select(algebra.Write),
        ];
    }

    /// <summary>
    /// The first sign that is proved of some equal forms of a, unless the study's own number denies it.
    /// </summary>
    private Sign FindSign(IEnumerable<Expr> forms)
    {
        var signs = forms.Where(form => form.Size <= MaxExaminedSize).Select(form => model.Signs.SignOf(form));
        var sign = signs.FirstOrDefault(found => found != Sign.Unknown, Sign.Unknown);
        return SignRules.Of(numbers.A).Implies(sign) ? sign : Sign.Unknown;
    }

    /// <summary>The positive and the negative terms of the one factor of a whose sign is open.</summary>
    private (Expr Larger, Expr Smaller)? FindBackwardCondition(Expr a)
    {
        try
        {
            var open = new EndemicAlgebra(model, ConditionBudget);
            var value = a.Size <= MaxExaminedSize ? open.FromExpr(a) : open.One;
            if (
                value.Factors.Where(factor => open.SignOf(factor.Base) == Sign.Unknown).ToList()
                is not [(var polynomial, 1)]
            )
            {
                return null;
            }

            var rest = open.SignOf(value / open.Field.Factor(polynomial));
            var deciding = rest == Sign.Positive ? polynomial : -polynomial;
            var gains = presenter.Tidy(open.Write(deciding.Gains));
            var losses = presenter.Tidy(open.Write(deciding.Losses));
            var isShort = presenter.SizeOf(gains) + presenter.SizeOf(losses) <= MaxWrittenSize;
            return isShort && rest is Sign.Positive or Sign.Negative
                ? (model.Table.Shorten(gains), model.Table.Shorten(losses))
                : null;
        }
        catch (AlgebraException)
        {
            return null;
        }
    }
}
