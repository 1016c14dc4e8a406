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
    private readonly IReadOnlyDictionary<string, Expr> ruleFormulas;
    private readonly Dictionary<int, HashSet<int>> compartmentsByVariable = [];
    private readonly Dictionary<int, bool> isStateVariable = [];
    private readonly Dictionary<Expr, Polynomial> expandedRates = [];
    private readonly AtomSpellings spellings;
    private readonly Expansion expansion;
    private readonly Expansion fullExpansion;

    /// <param name="model">The baseline.</param>
    /// <param name="changingNames">Names whose formulas cannot be relied on, as something replaces them.</param>
    public EquationAlgebra(ScenarioModel model, HashSet<string> changingNames)
    {
        this.model = model;
        ruleFormulas = model.AlgebraicFormulas;

        var reliable = model
            .Assumptions.Definitions.Where(definition => !changingNames.Contains(definition.Name))
            .Where(definition => !IsBareNumber(definition.Value))
            .ToDictionary(definition => definition.Name, definition => definition.Value);
        spellings = new AtomSpellings(reliable.Where(definition => IsSumOfCompartments(definition.Value)));
        var reliableFormulas = reliable.ToDictionary(
            definition => definition.Key,
            definition => spellings.Unify(definition.Value)
        );

        var substituted = reliableFormulas.Where(definition => !IsSumOfCompartments(definition.Value)).ToDictionary();
        var derivatives = model.Structure.Derivatives.Select(spellings.Unify).ToList();
        var keptWhole = FindImpliedCompartments(derivatives.Concat(substituted.Values));

        // In one equation alone, X(X − 1) is more likely to be growth above a threshold.
        var partners = derivatives.SelectMany(derivative => FindPartners(derivative).Distinct());
        keptWhole.UnionWith(
            partners.CountBy(bracket => bracket).Where(uses => uses.Value > 1).Select(uses => uses.Key)
        );
        keptWhole.UnionWith(substituted.Values.SelectMany(FindPartners));
        fullExpansion = new Expansion(reliableFormulas.GetValueOrDefault);
        expansion = new Expansion(substituted.GetValueOrDefault, keptWhole);
    }

    /// <summary>Whether an expression changes with the compartments.</summary>
    public bool DependsOnState(Expr expression) => model.DependsOnState(expression);

    /// <summary>The compartments that an expression uses, directly or through other quantities.</summary>
    public HashSet<int> CompartmentsUsedBy(Expr expression)
    {
        var names = DependencyGraph.NamesUsedBy([expression], ruleFormulas.GetValueOrDefault);
        return [.. names.Where(model.Structure.IsCompartment).Select(model.Structure.IndexOf)];
    }

    /// <summary>The compartments that a monomial uses other than in its divisors: S and I in βSI/N.</summary>
    public IEnumerable<int> CompartmentsIn(Monomial monomial)
    {
        var numerator = monomial.Factors.Where(factor => factor.Power > 0);
        return numerator.SelectMany(factor => CompartmentsOf(factor.Variable)).Distinct();
    }

    /// <summary>
    /// Whether a flow with this state part can leave a compartment. Its rate must be constant, or use that compartment.
    /// </summary>
    public bool CanLeave(Monomial statePart, int compartment) =>
        statePart.IsOne
        || statePart.Factors.Any(factor => factor.Power > 0 && CompartmentsOf(factor.Variable).Contains(compartment))
        || IsOfThePast(statePart);

    /// <summary>
    /// Whether a state part uses only delayed values, as S(t − τ)I(t − τ) does. Those who entered a compartment then
    /// may leave it now, at a rate that does not use the compartment.
    /// </summary>
    public bool IsOfThePast(Monomial statePart)
    {
        if (model.PastValues.Count == 0)
        {
            return false;
        }

        Expr? PresentFormulaOf(string name) =>
            model.PastValues.Any(past => past.Name == name) ? null : ruleFormulas.GetValueOrDefault(name);

        var atoms = statePart
            .Factors.Where(factor => factor.Power > 0)
            .Select(factor => expansion.AtomOf(factor.Variable));
        var names = DependencyGraph.NamesUsedBy(atoms, PresentFormulaOf);
        return names.Count > 0 && !names.Any(model.Structure.IsCompartment);
    }

    /// <summary>Whether a rate with this state part needs members of two compartments to meet.</summary>
    public bool IsContact(Monomial statePart) => CompartmentsIn(statePart).Count() > 1;

    public Monomial StatePartOf(Monomial monomial) => monomial.Where(IsStateVariable);

    public Monomial StatePartOf(Term term) => StatePartOf(term.Monomial);

    /// <summary>A part's state part. Each stage asks for it again, so the part keeps it.</summary>
    public Monomial StatePartOf(EquationPart part) => part.StatePart ??= StatePartOf(part.Term);

    public Monomial CoefficientPartOf(Monomial monomial) => monomial.Where(variable => !IsStateVariable(variable));

    /// <summary>A compartment as a term of a polynomial.</summary>
    public Term TermOf(int compartment) => AsAtom(new Symbol(model.Structure.Compartments[compartment]));

    /// <summary>An expression as a single variable, which is not multiplied out.</summary>
    public Term AsAtom(Expr expression) => expansion.AsAtom(expression).Terms[0];

    public Expr ToExpr(Polynomial polynomial) => expansion.ToExpr(polynomial);

    public double EvaluateAtStart(Polynomial polynomial) => model.EvaluateAtStart(ToExpr(polynomial));

    /// <summary>
    /// Multiplies out a rate with its brackets and totals too. The result can be compared only with others of its kind.
    /// </summary>
    public Polynomial ExpandFully(Expr rate) => fullExpansion.Expand(spellings.Unify(rate));

    /// <summary>Multiplies out a term of a compartment's equation.</summary>
    public Polynomial Expand(Expr term, int compartment) =>
        IsBirths(term, compartment) ? expansion.AsAtom(term) : Expand(term);

    /// <summary>Multiplies out a rate. A loss and its gain are mostly written alike, so each result is kept.</summary>
    public Polynomial Expand(Expr rate)
    {
        if (rate is Negation negation)
        {
            return -Expand(negation.Operand);
        }

        if (!expandedRates.TryGetValue(rate, out var value))
        {
            value = expansion.Expand(spellings.Unify(rate));
            expandedRates[rate] = value;
        }

        return value;
    }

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
        var monomials = polynomial.Terms.Select(term => term.Monomial).ToList();
        bool IsInEveryTerm(int variable) => monomials.TrueForAll(monomial => monomial.PowerOf(variable) != 0);
        Expr StateLast(Monomial monomial) =>
            expansion.ToExpr(CoefficientPartOf(monomial)) * expansion.ToExpr(StatePartOf(monomial));

        // A divisor such as N that only some terms have stays with them.
        var greatest = monomials.Aggregate(Monomial.GreatestCommonFactor);
        var common = greatest.Where(variable => !IsStateVariable(variable) || IsInEveryTerm(variable));
        var rest = polynomial.Times(new Term(1, Monomial.One / common)).TermsInWritingOrder();
        var bracket = Build.Sum(rest.Select(term => term.Coefficient.ToExpr() * StateLast(term.Monomial)));
        var rate = bracket * expansion.ToExpr(CoefficientPartOf(common)) * expansion.ToExpr(StatePartOf(common));
        return rate is Product ? Build.Product(rate.Operands.OrderBy(factor => factor is Reciprocal)) : rate;
    }

    private static bool IsBareNumber(Expr formula) =>
        !formula.Nodes().Any(node => node is Symbol and not NamedConstant);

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

    private bool IsStateVariable(int variable)
    {
        if (!isStateVariable.TryGetValue(variable, out var answer))
        {
            answer = DependsOnState(expansion.AtomOf(variable));
            isStateVariable[variable] = answer;
        }

        return answer;
    }

    private HashSet<int> CompartmentsOf(int variable)
    {
        if (!compartmentsByVariable.TryGetValue(variable, out var compartments))
        {
            compartments = CompartmentsUsedBy(expansion.AtomOf(variable));
            compartmentsByVariable[variable] = compartments;
        }

        return compartments;
    }

    /// <summary>
    /// Whether a formula is a total such as S + I + R, or a remainder such as N − I − R. Those are clearer by their
    /// names, whereas k = γ + μ is best replaced by its formula.
    /// </summary>
    private bool IsSumOfCompartments(Expr formula) =>
        formula is Sum
        && Build.Terms(formula).All(term => term is Number or Symbol or Negation { Operand: Symbol })
        && DependsOnState(formula);

    /// <summary>
    /// In β(N − I − R)I or β(1 − x)y, the bracket stands for a compartment that has no equation. Finds such brackets,
    /// which are not to be multiplied out.
    /// </summary>
    private HashSet<Expr> FindImpliedCompartments(IEnumerable<Expr> formulas)
    {
        var contactTerms = formulas.SelectMany(formula => formula.Nodes()).Where(IsProductOfStates);
        return [.. contactTerms.SelectMany(term => term.Nodes()).Where(IsRestOfPopulation)];
    }

    /// <summary>
    /// In kP(P − 1)/2, the bracket counts the partners that one of P can meet. Multiplied out, its kP would be taken
    /// for births. Finds such brackets.
    /// </summary>
    private IEnumerable<Expr> FindPartners(Expr formula)
    {
        bool CountsPartners(Expr factor, Expr product) =>
            factor is Sum { Operands: [Symbol symbol, Negation { Operand: Number { Value: 1 or 2 } }] }
            && model.Structure.IsCompartment(symbol.Name)
            && product.Operands.Contains(symbol);

        var products = formula.Nodes().OfType<Product>();
        return products.SelectMany(product => product.Operands.Where(factor => CountsPartners(factor, product)));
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
