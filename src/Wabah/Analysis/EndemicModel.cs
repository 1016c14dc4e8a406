using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Model;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// A model as the theorems on its endemic state take it. Only the compartments that the rates depend on are kept, and a
/// population of known size has that size in place of the sum of its compartments.
/// </summary>
internal sealed class EndemicModel
{
    /// <summary>The amount of work for reading the equations.</summary>
    private const long Budget = 60_000;

    private static readonly string[] SmoothFunctions = ["^", "exp", "log", "sqrt", "tanh", "atan"];

    private readonly ModelAlgebra algebra;
    private readonly Equilibria equilibria;
    private readonly Dictionary<string, Expr> replacements = [];
    private readonly Dictionary<string, Expr> startingTotals = [];
    private readonly Dictionary<string, double> totalValues = [];
    private readonly HashSet<Expr> zeros = [];
    private readonly List<FixedTotal> totals = [];
    private readonly List<(Expr Left, Expr Right)> equalities = [];

    /// <param name="equilibria">The model's equilibria, as numbers.</param>
    /// <param name="r0Formula">The formula of R0, if there is one.</param>
    /// <param name="dropsZeros">
    /// Whether to leave out the terms whose parameter is 0 in the study. Otherwise that is positive like any other.
    /// </param>
    /// <exception cref="AlgebraException">
    /// The model is too large, or has a conserved sum that is no population.
    /// </exception>
    public EndemicModel(Equilibria equilibria, Expr? r0Formula, bool dropsZeros)
    {
        this.equilibria = equilibria;
        System = equilibria.DynamicSubsystem.System;
        Compartments = equilibria.DynamicSubsystem.Compartments;
        algebra = new ModelAlgebra(System, Budget);
        foreach (var (name, value) in algebra.Ties)
        {
            equalities.Add((new Symbol(name), value));
        }

        foreach (var name in System.Model.HiddenNames.Append(Symbol.Time.Name))
        {
            replacements[name] = System.Model.StartValues.GetValueOrDefault(name);
        }

        var parameters = algebra.Parameters.Where(name => !replacements.ContainsKey(name)).ToList();
        if (parameters.Exists(name => ValueOf(name) < 0))
        {
            throw new AlgebraException();
        }

        var quantities = parameters.Select(name => new Symbol(name)).Concat(algebra.PositiveBrackets);
        Zeros = [.. quantities.Where(quantity => quantity.Evaluate(ValueOf) == 0)];
        if (dropsZeros)
        {
            zeros.UnionWith(Zeros);
        }

        FindTotals();
        Rates = [.. System.Rates.Select(Translate)];
        var brackets = algebra.PositiveBrackets.Except(zeros).Select(Translate).ToList();
        Conditions = r0Formula is null ? [] : FindConditions(r0Formula, brackets);
        Signs = new EndemicSigns([.. Conditions, .. brackets], ValueOf);
    }

    public AutonomousSystem System { get; }

    public Abbreviations Table => System.Abbreviations;

    /// <summary>The compartments that the rates depend on.</summary>
    public IReadOnlyList<int> Compartments { get; }

    /// <summary>The right-hand side for every compartment of the whole model.</summary>
    public IReadOnlyList<Expr> Rates { get; }

    public IReadOnlyList<FixedTotal> Totals => totals;

    /// <summary>What must hold for a population to keep its size, as b = μ, or that a death rate is 0.</summary>
    public IReadOnlyList<(Expr Left, Expr Right)> Equalities => equalities;

    /// <summary>The parameters, and the brackets such as 1 − p, whose value in the study is 0.</summary>
    public IReadOnlyList<Expr> Zeros { get; }

    /// <summary>The factors of R0 that must be positive for it to make sense, and are taken to be.</summary>
    public IReadOnlyList<Expr> Conditions { get; }

    public EndemicSigns Signs { get; }

    /// <summary>Whether the rates have no corner or jump as the compartments vary.</summary>
    public bool IsSmooth =>
        Rates
            .SelectMany(rate => rate.Nodes().OfType<Call>())
            .All(call => SmoothFunctions.Contains(call.Function.Name) || !System.DependsOnState(call));

    /// <summary>A name's value at the start; 1 for a symbol of a proof's own.</summary>
    public double ValueOf(string name) =>
        totalValues.TryGetValue(name, out var value) ? value : System.Model.StartValues.GetValueOrDefault(name, 1);

    /// <summary>Gives each compartment its value in a state, and every other name its value at the start.</summary>
    public Func<string, double> Lookup(IReadOnlyList<double> state) =>
        name => System.IsCompartment(name) ? state[System.Model.Structure.IndexOf(name)] : ValueOf(name);

    public Expr SumOf(IEnumerable<int> compartments) => Build.Sum(compartments.Select(System.SymbolOf));

    /// <summary>A formula of the study, such as a rate or R0, in the terms of this model.</summary>
    public Expr Translate(Expr formula)
    {
        var withoutZeros = algebra.Expand(formula).Rewrite(node => zeros.Contains(node) ? Expr.Zero : node);
        return Build.Simplify(withoutZeros.Substitute(replacements.GetValueOrDefault).Rewrite(ReplaceTotals));
    }

    /// <summary>A formula in which each constant total is the sum of the initial values again.</summary>
    public Expr WithStartingTotals(Expr formula) => formula.Substitute(startingTotals.GetValueOrDefault);

    /// <summary>A formula in which only some compartments hold anyone.</summary>
    public Expr Within(Expr formula, IReadOnlyCollection<int> occupied) =>
        System.WithEmptyCompartments(formula, Compartments.Except(occupied));

    /// <summary>
    /// The member of a population that is best found from its size: one that the others do not depend on.
    /// </summary>
    public int ChooseRemainder(FixedTotal total) =>
        total
            .Members.OrderBy(System.IsInfected)
            .ThenBy(member => IsUsedByOthers(member, Compartments))
            .ThenBy(System.Roles.Susceptible.Contains)
            .First();

    public bool IsUsedByOthers(int compartment, IEnumerable<int> among) =>
        among.Any(other => other != compartment && Rates[other].Names().Contains(System.Compartments[compartment]));

    /// <summary>The differences in R0 whose sign is open, as the net rate at which carriers are lost may be.</summary>
    private List<Expr> FindConditions(Expr r0Formula, List<Expr> brackets)
    {
        static IEnumerable<Expr> InnermostFirst(Expr formula) =>
            formula is Call { Function.Name: not ("sqrt" or "max") }
                ? []
                : formula.Operands.SelectMany(InnermostFirst).Append(formula);

        var conditions = new List<Expr>();
        foreach (var node in InnermostFirst(Translate(r0Formula)).OfType<Sum>().Distinct())
        {
            var isDifference = node.Operands.Any(term => term is Negation) && node.Evaluate(ValueOf) > 0;
            if (isDifference && !new EndemicSigns([.. conditions, .. brackets], ValueOf).IsPositive(node))
            {
                conditions.Add(node);
            }
        }

        return conditions;
    }

    private Expr ReplaceTotals(Expr node)
    {
        foreach (var total in totals)
        {
            node = ReplaceSum(node, total.Members, total.Size);
        }

        return node;
    }

    /// <summary>A sum with a size in place of some compartments, if it adds them all up.</summary>
    public Expr ReplaceSum(Expr node, IReadOnlyList<int> members, Expr size) =>
        HoldsAll(node, members) ? Build.Sum(node.Operands.Except(members.Select(System.SymbolOf)).Prepend(size)) : node;

    /// <summary>Whether a formula is a sum that has each of some compartments as a term.</summary>
    private bool HoldsAll(Expr node, IEnumerable<int> members) =>
        node is Sum
        && node.Operands.Distinct().Count() == node.Operands.Length
        && members.All(member => node.Operands.Contains(System.SymbolOf(member)));

    private void FindTotals()
    {
        var field = algebra.Field;
        var laws = equilibria.DynamicSubsystem.ConservationLaws;
        foreach (var population in System.Roles.Populations)
        {
            var members = population.Intersect(Compartments).ToList();
            if (members.Count < 2)
            {
                continue;
            }

            var change = field.Sum(members.Select(i => field.FromExpr(Translate(System.Rates[i]))));
            var isInRates = System.Rates.Any(rate => rate.Nodes().Any(node => HoldsAll(node, members)));
            var isConserved = laws.Any(law =>
                law.Compartments.Order().SequenceEqual(members.Order()) && members.TrueForAll(i => law.Weights[i] == 1)
            );
            if (isConserved)
            {
                EquateParameters(change);
                totals.Add(new FixedTotal(members, NameTotal(members), Decay: null, isInRates));
            }
            else if (FindSettledTotal(members, change, isInRates) is { } settled)
            {
                totals.Add(settled);
            }
        }

        if (totals.Count(total => total.IsConserved) != laws.Count)
        {
            throw new AlgebraException();
        }
    }

    /// <summary>A population with N′ = (b − μ)N keeps its size only because b and μ have one value.</summary>
    private void EquateParameters(Fraction change)
    {
        if (change.IsZero)
        {
            return;
        }

        var differences = change.NumeratorFactors.Select(factor => algebra.Write(algebra.Field.Factor(factor)));
        var difference = differences.FirstOrDefault(factor =>
            !System.DependsOnState(factor) && factor.Evaluate(ValueOf) == 0
        );
        if (difference is not Sum { Operands: [Symbol first, Negation { Operand: Symbol second }] })
        {
            throw new AlgebraException();
        }

        replacements[first.Name] = second;
        equalities.Add((first, second));
    }

    /// <summary>The total of a population with N′ = Λ − μN; null for any other.</summary>
    private FixedTotal? FindSettledTotal(List<int> members, Fraction change, bool isInRates)
    {
        var field = algebra.Field;
        var decay = -field.FromExpr(algebra.Write(change).Derivative(System.Compartments[members[0]]));
        if (algebra.DependsOnState(decay) || !(algebra.ValueOf(decay) > 0) || !algebra.Signs.IsPositive(decay))
        {
            return null;
        }

        var births = change + (decay * field.FromExpr(SumOf(members)));
        return algebra.DependsOnState(births) || !algebra.Signs.IsPositive(births)
            ? null
            : new FixedTotal(members, algebra.Write(births / decay), algebra.Write(decay), isInRates);
    }

    /// <summary>A total that is a sum of initial values is called N, in the rates and in R0 alike.</summary>
    private Expr NameTotal(List<int> members)
    {
        var atStart = Build.Sum(members.Select(i => equilibria.ReferenceState[i]));
        var terms = Build.Terms(atStart).ToList();
        if (terms.Count == 0 || !terms.TrueForAll(term => term is InitialValue))
        {
            return Translate(atStart);
        }

        var symbol = new PopulationTotal(System, members).NameInitialSize();
        foreach (var (position, term) in terms.Cast<Symbol>().Index())
        {
            replacements[term.Name] = position == 0 ? symbol : Expr.Zero;
        }

        startingTotals[symbol.Name] = atStart;
        totalValues[symbol.Name] = System.Model.EvaluateAtStart(atStart);
        return symbol;
    }
}
