using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// The algebra that <see cref="FlowDeduction"/> does on a model's equations: multiplying their terms out into
/// polynomials, so that equal rates are seen to be equal however they are written, and writing a polynomial back as a
/// rate.
/// </summary>
/// <remarks>
/// The <i>state part</i> of a monomial is the product of its factors that change with the compartments: SI in βSI. The
/// rest is its coefficient.
/// </remarks>
internal sealed class EquationAlgebra
{
    private readonly ScenarioModel model;
    private readonly Dictionary<string, Expr> ruleFormulas;
    private readonly Expansion expansion;

    /// <param name="model">The baseline.</param>
    /// <param name="changingNames">Names whose formulas cannot be relied on, as something replaces them.</param>
    public EquationAlgebra(ScenarioModel model, HashSet<string> changingNames)
    {
        this.model = model;
        ruleFormulas = model.AlgebraicRules.ToDictionary(rule => rule.Name, rule => rule.Formula);

        var reliable = model.Assumptions.Definitions.Where(definition => !changingNames.Contains(definition.Name));
        var substituted = reliable
            .Where(definition => IsWorthSubstituting(definition.Value))
            .ToDictionary(definition => definition.Name, definition => definition.Value);
        var impliedCompartments = FindImpliedCompartments(model.Structure.Derivatives.Concat(substituted.Values));
        expansion = new Expansion(substituted.GetValueOrDefault, impliedCompartments);
    }

    /// <summary>Whether an expression changes with the compartments.</summary>
    public bool DependsOnState(Expr expression) => model.DependenceOf(expression).HasFlag(Dependence.State);

    /// <summary>Whether an expression uses a compartment, directly or through other quantities.</summary>
    public bool Uses(Expr expression, int compartment)
    {
        var names = DependencyGraph.NamesUsedBy([expression], ruleFormulas.GetValueOrDefault);
        return names.Contains(model.Structure.Compartments[compartment]);
    }

    /// <summary>
    /// Whether a flow with this state part can leave a compartment. Its rate must be constant, or use that compartment.
    /// </summary>
    public bool CanLeave(Monomial statePart, int compartment) =>
        statePart.IsOne || Uses(expansion.ToExpr(statePart), compartment);

    public Monomial StatePartOf(Monomial monomial) => monomial.Where(IsStateVariable);

    /// <summary>Multiplies out a term of a compartment's equation.</summary>
    public Polynomial Expand(Expr term, int compartment) =>
        IsBirths(term, compartment) ? expansion.AsAtom(term) : expansion.Expand(term);

    /// <summary>
    /// The value at the start of the coefficients of a polynomial whose terms all have the same state part.
    /// </summary>
    public double EvaluateCoefficient(Polynomial polynomial)
    {
        double ValueOf(Monomial monomial) => model.EvaluateAtStart(expansion.ToExpr(CoefficientPartOf(monomial)));
        return polynomial.Terms.Sum(term => term.Coefficient.ToDouble() * ValueOf(term.Monomial));
    }

    /// <summary>A polynomial as a paper would write a rate: (1 − p)βSI/N, with the common factors drawn out.</summary>
    public Expr ToRate(Polynomial polynomial)
    {
        var common = polynomial.Terms.Select(term => term.Monomial).Aggregate(Monomial.GreatestCommonFactor);
        var bracket = expansion.ToExpr(polynomial.Times(new Term(1, Monomial.One / common)));
        var rate = bracket * expansion.ToExpr(CoefficientPartOf(common)) * expansion.ToExpr(StatePartOf(common));
        return rate is Product ? Build.Product(rate.Operands.OrderBy(factor => factor is Reciprocal)) : rate;
    }

    /// <summary>Whether an expression could be what some compartments hold: I, or I/N, or a sum of such.</summary>
    private static bool IsOccupancy(Expr expression) =>
        expression switch
        {
            Symbol or Call => true,
            Sum => expression.Operands.All(IsOccupancy),
            Product { Operands: [var first, .. var rest] } => IsOccupancy(first)
                && rest.All(part => part is Reciprocal),
            _ => false,
        };

    private bool IsStateVariable(int variable) => DependsOnState(expansion.AtomOf(variable));

    private Monomial CoefficientPartOf(Monomial monomial) => monomial.Where(variable => !IsStateVariable(variable));

    /// <summary>
    /// Whether a name is best replaced by its formula, as k is in k = γ + μ. A bare number is clearer by its name, and
    /// so is a total such as N = S + I + R.
    /// </summary>
    private bool IsWorthSubstituting(Expr formula)
    {
        if (!formula.Nodes().Any(node => node is Symbol and not NamedConstant))
        {
            return false;
        }

        var isSumOfNames =
            formula is Sum
            && Build.Terms(formula).All(term => term is Number or Symbol or Negation { Operand: Symbol });
        return !(isSumOfNames && DependsOnState(formula));
    }

    /// <summary>
    /// In β(N − I − R)I or β(1 − x)y, the bracket stands for a compartment that has no equation. Finds such brackets,
    /// which are not to be multiplied out.
    /// </summary>
    private HashSet<Expr> FindImpliedCompartments(IEnumerable<Expr> formulas)
    {
        var contactTerms = formulas.SelectMany(formula => formula.Nodes()).Where(IsProductOfStates);
        return [.. contactTerms.SelectMany(term => term.Nodes()).Where(IsRestOfPopulation)];
    }

    private bool IsProductOfStates(Expr expression) =>
        expression is Product
        && expression.Operands.Count(factor => factor is not Reciprocal && DependsOnState(factor)) > 1;

    /// <summary>Whether an expression is one positive constant less some compartments.</summary>
    private bool IsRestOfPopulation(Expr expression)
    {
        if (expression is not Sum)
        {
            return false;
        }

        var terms = Build.Terms(expression).ToList();
        var stateTerms = terms.FindAll(DependsOnState);
        var constants = terms.FindAll(term => !DependsOnState(term));
        return constants is [not Negation]
            && stateTerms.Count > 0
            && stateTerms.TrueForAll(term => term is Negation subtracted && IsOccupancy(subtracted.Operand));
    }

    /// <summary>
    /// Whether a term of S's equation is one like μ(S + I + R). These births come from no compartment, so the term is
    /// kept whole: multiplied out, its μI would be paired with the deaths of I.
    /// </summary>
    private bool IsBirths(Expr term, int compartment)
    {
        var symbol = new Symbol(model.Structure.Compartments[compartment]);
        bool IsTotal(Expr factor) =>
            factor is Sum && factor.Operands.Contains(symbol) && factor.Operands.All(part => part is Symbol);

        return term is Product && term.Operands.Count(DependsOnState) == 1 && term.Operands.Any(IsTotal);
    }
}
