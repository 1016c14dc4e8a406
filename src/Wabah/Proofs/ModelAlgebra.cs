using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Proofs;

/// <summary>
/// A model in exact fractions, with what a proof may take for granted: compartments are non-negative, parameters are
/// positive, and so is a bracket of parameters such as 1 − p. Nothing is taken for granted that the study's own values
/// deny, so whatever is proved holds for them. A parameter whose value is 0 is only taken as non-negative.
/// </summary>
internal sealed class ModelAlgebra
{
    /// <summary>A longer definition is not written out.</summary>
    private const int MaxDefinitionSize = 200;

    /// <summary>A sum below this share of its terms is what rounding leaves of 0.</summary>
    private const double RoundingShare = 1e-12;

    private readonly Dictionary<string, Expr> definitions;
    private readonly Dictionary<string, Expr> ties = [];
    private readonly Dictionary<string, double> furtherValues = [];
    private readonly FractionWriter writer;

    /// <param name="system">The model.</param>
    /// <param name="budget">The amount of work after which the algebra gives up.</param>
    /// <param name="dropsZeros">Whether a parameter that is 0 in the study is taken to be 0.</param>
    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public ModelAlgebra(AutonomousSystem system, long budget, bool dropsZeros = false)
    {
        System = system;
        Field = system.CreateField(budget);
        writer = new FractionWriter(Field, ValueOf);
        Signs = new SignProver(Field, SignOfName);
        definitions = FindDefinitions();
        foreach (var population in system.Roles.Populations)
        {
            KeepConstant(population);
        }

        if (dropsZeros)
        {
            TieToZero(system.Rates.Select(Expand).SelectMany(rate => rate.Names()));
        }

        var rates = system.Rates.Select(Simplify).ToList();
        Parameters = [.. rates.SelectMany(rate => rate.Names()).Distinct().Where(name => !system.IsCompartment(name))];
        foreach (var name in Parameters)
        {
            Field.VariableOf(new Symbol(name));
        }

        var used = rates.SelectMany(rate => rate.Names()).ToHashSet();
        Counters = [.. system.AllCompartments.Where(i => !used.Contains(system.Compartments[i]))];
        Rates = rates.ConvertAll(Field.FromExpr);
        var brackets = new List<Expr>();
        foreach (var bracket in FindBrackets(rates))
        {
            var sign = SignAtStart(bracket);
            var fraction = Field.FromExpr(bracket);
            if (sign.Implies(Sign.NonNegative) && !Signs.IsNonNegative(fraction))
            {
                Signs = Signs.AssumingAlways(fraction, sign | Sign.Positive);
                brackets.Add(bracket);
            }
        }

        PositiveBrackets = brackets;
    }

    public AutonomousSystem System { get; }

    public FractionField Field { get; }

    /// <summary>The right-hand side of each compartment's equation.</summary>
    public IReadOnlyList<Fraction> Rates { get; }

    /// <summary>The names in those rates that are not compartments.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The compartments that no rate depends on, such as a count of deaths.</summary>
    public IReadOnlyList<int> Counters { get; }

    /// <summary>
    /// The prover that knows what is taken for granted. A name with no definition has an unknown sign.
    /// </summary>
    public SignProver Signs { get; }

    /// <summary>
    /// The brackets of parameters that are taken as positive, or as non-negative if their value is 0.
    /// </summary>
    public IReadOnlyList<Expr> PositiveBrackets { get; }

    /// <summary>
    /// Each parameter that is taken to equal 0 or another one, as a birth rate is if the study gives it the death
    /// rate's value.
    /// </summary>
    public IReadOnlyDictionary<string, Expr> Ties => ties;

    /// <summary>A formula with the parameters written out that tie others together, as k = σ + μ does.</summary>
    public Expr Expand(Expr formula)
    {
        // A time of 0 would otherwise be left standing, as in exp(0.01·0).
        var expanded = WithTies(formula.Substitute(definitions.GetValueOrDefault));
        return definitions.Values.Any(value => value.IsZero) ? Build.Simplify(expanded) : expanded;
    }

    /// <summary>A formula with each tied parameter replaced.</summary>
    public Expr WithTies(Expr formula) =>
        ties.Count == 0 ? formula : Build.Simplify(formula.Substitute(ties.GetValueOrDefault));

    public Fraction FromExpr(Expr formula) => Field.FromExpr(Simplify(formula));

    /// <summary>
    /// The same as <see cref="Expand"/>, with each minimum of constants settled where it can be: min(0, C) is 0.
    /// </summary>
    public Expr Simplify(Expr formula)
    {
        var expanded = Expand(formula);
        return expanded.Nodes().Any(IsConstantChoice)
            ? Build.Simplify(expanded.Rewrite(node => IsConstantChoice(node) ? Choose((Call)node) : node))
            : expanded;
    }

    public Fraction Compartment(int compartment) => Field.FromAtom(System.SymbolOf(compartment));

    public int VariableOf(int compartment) => Field.VariableOf(System.SymbolOf(compartment));

    /// <summary>A fraction as a person would write it.</summary>
    public Expr Write(Fraction fraction) => writer.Write(fraction);

    /// <summary>
    /// Gives a typical value to a symbol of a proof's own, by which its brackets are written positive.
    /// </summary>
    public void SetValue(string name, double value) => furtherValues[name] = value;

    /// <summary>A name's value at the start.</summary>
    public double ValueOf(string name)
    {
        if (furtherValues.TryGetValue(name, out var value) || System.Model.StartValues.TryGetValue(name, out value))
        {
            return value;
        }

        return System.Abbreviations.Find(name)?.Formula.Evaluate(ValueOf) ?? 1;
    }

    /// <summary>The sign of a sum's value at the start. What is only left by rounding counts as 0.</summary>
    public Sign SignAtStart(Expr sum)
    {
        var terms = Build.Terms(sum).Select(term => term.Evaluate(ValueOf)).ToList();
        return SignRules.Of(Rounding.SumOrZero(terms, RoundingShare));
    }

    /// <summary>A fraction's value at the start.</summary>
    public double ValueOf(Fraction fraction) => fraction.Evaluate(variable => Field.AtomOf(variable).Evaluate(ValueOf));

    public bool DependsOnState(Fraction fraction) =>
        fraction.Variables().Any(variable => System.DependsOnState(Field.AtomOf(variable)));

    /// <summary>Whether a name is that of a disease-free value that exact fractions cannot express.</summary>
    public static bool IsRoot(Abbreviation name) =>
        name.IsRoot
        || (
            name.Symbol is DecoratedSymbol { Superscript: "0" }
            && name.Formula.Nodes().Any(node => node is Call { Function.Name: "sqrt" })
        );

    private bool IsConstantChoice(Expr node) =>
        node is Call { Function.Name: "min" or "max" } && !System.DependsOnState(node);

    private Expr Choose(Call choice)
    {
        var sign = Signs.SignOf(Field.FromExpr(choice.Operands[0] - choice.Operands[1]));
        var isFirstLarger = sign.Implies(Sign.NonNegative);
        var isFirst = isFirstLarger == (choice.Function == Function.Max);
        return sign == Sign.Unknown ? choice : choice.Operands[isFirst ? 0 : 1];
    }

    private Sign SignOfName(string name)
    {
        if (System.IsCompartment(name))
        {
            return Sign.NonNegative;
        }

        if (!System.Model.StartValues.TryGetValue(name, out var value))
        {
            return System.Abbreviations.Find(name) switch
            {
                null => Sign.Unknown,
                { } root when IsRoot(root) => SignRules.Of(ValueOf(name)),
                { } defined => Signs.SignOf(FromExpr(defined.Formula)),
            };
        }

        return value == 0 ? Sign.NonNegative : SignRules.Of(value);
    }

    /// <summary>
    /// If a population's size is constant only at the study's values, ties the parameters that make it so: a death rate
    /// that is 0, or the b and μ of a growth (b − μ)·N.
    /// </summary>
    private void KeepConstant(IReadOnlyList<int> population)
    {
        Fraction Growth() => Field.Sum(population.Select(i => FromExpr(System.Rates[i])));
        if (!new PopulationTotal(System, population).IsConstant)
        {
            return;
        }

        TieToZero(Write(Growth()).Names());
        foreach (var difference in Growth().NumeratorFactors.Select(factor => Write(Field.Factor(factor))))
        {
            var terms = Build.Terms(difference).OrderBy(term => term is Negation).ToList();
            var areEqual = !System.DependsOnState(difference) && SignAtStart(difference) == Sign.Zero;
            if (areEqual && terms is [Symbol first, Negation { Operand: Symbol second }])
            {
                // The death rate is in more equations, and keeps its name.
                int UseCount(Symbol rate) => System.Rates.Count(formula => formula.Names().Contains(rate.Name));
                var isFirstRarer = UseCount(first) < UseCount(second);
                ties[isFirstRarer ? first.Name : second.Name] = isFirstRarer ? second : first;
            }
        }
    }

    private void TieToZero(IEnumerable<string> names)
    {
        foreach (var name in names.Where(name => !System.IsCompartment(name) && ValueOf(name) == 0).ToList())
        {
            ties[name] = Expr.Zero;
        }
    }

    /// <summary>The sums of parameters in which something is taken away, the shortest first.</summary>
    private IEnumerable<Expr> FindBrackets(List<Expr> rates) =>
        rates
            .Concat(System.FlowRates.Select(Expand))
            .SelectMany(rate => rate.Nodes())
            .Where(node => node is Sum && node.Operands.Any(term => term is Negation))
            .Where(node => node.Names().Any() && !System.DependsOnState(node))
            .Distinct()
            .OrderBy(node => node.Size);

    /// <summary>
    /// A definition is written out if it is a sum, or if all its names occur elsewhere too. Otherwise, as in
    /// β = R0·γ, it leaves the parameter as free as any other.
    /// </summary>
    private Dictionary<string, Expr> FindDefinitions()
    {
        var model = System.Model;
        var used = model.NamesUsedBy(System.Rates);
        bool IsPlain(Expr node) =>
            node is not (Call or InitialValue) && !(node is Symbol symbol && model.HiddenNames.Contains(symbol.Name));
        var rules = model
            .Rules.Where(rule => used.Contains(rule.Name) && rule.Hidden is null && !System.IsCompartment(rule.Name))
            .Where(rule => model.Dependences[rule.Name] == Dependence.None && rule.Formula.Names().Any())
            .Where(rule => rule.Formula.Nodes().All(IsPlain) && !System.DependsOnState(rule.Formula))
            .ToList();
        bool OccursElsewhere(string name, Rule own) =>
            System.Parameters.Contains(name)
            || rules.Exists(other => other.Name != own.Name && other.Formula.Names().Contains(name));

        // Each rule comes after those that it uses, so one pass is enough.
        var expanded = System
            .Parameters.Where(name => name == Symbol.Time.Name || model.HiddenNames.Contains(name))
            .ToDictionary(name => name, name => Build.Constant(model.StartValues[name]));
        foreach (var rule in rules)
        {
            var formula = rule.Formula.Substitute(expanded.GetValueOrDefault);
            var tiesOthers = rule.Formula is Sum || rule.Formula.Names().All(name => OccursElsewhere(name, rule));
            if (tiesOthers && formula.Size <= MaxDefinitionSize)
            {
                expanded[rule.Name] = formula;
            }
        }

        return expanded;
    }
}
