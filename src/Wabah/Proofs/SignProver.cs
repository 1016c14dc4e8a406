using System.Collections.Immutable;
using Wabah.Algebra;

namespace Wabah.Proofs;

/// <summary>
/// Proves the sign of a formula from the signs of its names and from some known inequalities. The proof is always of
/// one kind: each factor is rewritten, by an exact identity, as a sum of terms that all have one sign. Where that fails
/// the sign is unknown. A prover is immutable, and gives a new one for each further assumption.
/// </summary>
internal sealed class SignProver
{
    /// <summary>A rewriting is given up if it would take more products of terms than this.</summary>
    private const int MaxTermCount = 6000;

    private readonly FractionField field;
    private readonly Func<string, Sign> signOfName;
    private readonly ImmutableDictionary<int, Sign> assumedSigns;

    /// <summary>The inequalities that are put into every polynomial, such as p &lt; 1. They come last.</summary>
    private readonly ImmutableList<Inequality> standing;

    /// <summary>The other inequalities, the newest first. Each gives one or more ways to rewrite.</summary>
    private readonly ImmutableList<ImmutableList<Inequality>> facts;

    private readonly Dictionary<Polynomial, Sign> signByPolynomial = [];
    private readonly Dictionary<int, Sign> signByVariable = [];

    /// <param name="field">The field of the formulas.</param>
    /// <param name="signOfName">What is taken for granted of each name.</param>
    public SignProver(FractionField field, Func<string, Sign> signOfName)
        : this(field, signOfName, ImmutableDictionary<int, Sign>.Empty, [], []) { }

    private SignProver(
        FractionField field,
        Func<string, Sign> signOfName,
        ImmutableDictionary<int, Sign> assumedSigns,
        ImmutableList<Inequality> standing,
        ImmutableList<ImmutableList<Inequality>> facts
    )
    {
        this.field = field;
        this.signOfName = signOfName;
        this.assumedSigns = assumedSigns;
        this.standing = standing;
        this.facts = facts;
    }

    /// <summary>A prover that also takes some names, or other atoms, to have a sign.</summary>
    public SignProver WithSign(IEnumerable<Expr> atoms, Sign sign)
    {
        var signs = assumedSigns.SetItems(atoms.Select(atom => KeyValuePair.Create(field.VariableOf(atom), sign)));
        return new SignProver(field, signOfName, signs, standing, facts);
    }

    /// <summary>
    /// A prover that also knows that a formula such as S* − S or R0 − 1 is positive, or non-negative. A fact that it
    /// has no way to use is left out.
    /// </summary>
    public SignProver Assuming(Fraction formula, Sign sign)
    {
        var (ways, signs) = ReadFact(formula, sign);
        return ways.IsEmpty ? this : new SignProver(field, signOfName, signs, standing, facts.Insert(0, ways));
    }

    /// <summary>The same for a fact about the parameters, such as 1 − p, which is used in every proof.</summary>
    public SignProver AssumingAlways(Fraction formula, Sign sign)
    {
        var (ways, signs) = ReadFact(formula, sign);
        if (ways.IsEmpty)
        {
            return this;
        }

        // A bound on a sum must be used before those on its members, which would hide the sum.
        var ordered = standing.Add(ways[0]).OrderByDescending(bound => bound.Bounded.Count);
        return new SignProver(field, signOfName, signs, [.. ordered], facts);
    }

    public bool IsPositive(Fraction formula) => SignOf(formula) == Sign.Positive;

    public bool IsNonNegative(Fraction formula) => SignOf(formula).Implies(Sign.NonNegative);

    /// <summary>The sign wherever the formula has a value.</summary>
    public Sign SignOf(Fraction formula)
    {
        var sign = SignOf(new Term(formula.Coefficient, formula.Monomial));
        foreach (var (polynomial, power) in formula.Factors)
        {
            sign = sign.Times(SignOf(polynomial).Power(power));
        }

        return sign;
    }

    /// <summary>
    /// Positive multiples of a polynomial: itself, and then written with the slack of each fact alone, and of all.
    /// </summary>
    public IEnumerable<Polynomial> Rewritings(Polynomial polynomial)
    {
        var relevant = facts.FindAll(ways => ways.Exists(way => Concerns(way, polynomial)));
        List<List<Inequality>> attempts =
        [
            [],
            .. relevant.SelectMany(ways => ways).Select(List<Inequality> (way) => [way]),
        ];
        if (relevant.Count > 1)
        {
            attempts.Add([.. relevant.Select(ways => ways[0])]);
            attempts.Add([.. relevant.Select(ways => ways[0]).Reverse()]);
        }

        return attempts.Select(attempt => Rewrite(polynomial, attempt)).OfType<Polynomial>();
    }

    public Sign SignOf(Polynomial polynomial)
    {
        if (!signByPolynomial.TryGetValue(polynomial, out var sign))
        {
            sign = Prove(polynomial);
            signByPolynomial[polynomial] = sign;
        }

        return sign;
    }

    private Sign Prove(Polynomial polynomial)
    {
        var sign = Sign.Unknown;
        foreach (var rewritten in Rewritings(polynomial))
        {
            sign &= SignWithStandingFacts(rewritten);
            if (sign is Sign.Positive or Sign.Negative or Sign.Zero)
            {
                break;
            }
        }

        // Facts that contradict each other would prove anything.
        return sign == Sign.None ? Sign.Unknown : sign;
    }

    private Sign SignWithStandingFacts(Polynomial polynomial)
    {
        var sign = SignOfTerms(polynomial);
        if (sign != Sign.Unknown)
        {
            return sign;
        }

        var bounds = standing.Concat(polynomial.Variables().Select(BoundOfDecay).OfType<Inequality>());
        return Rewrite(polynomial, bounds) is { } rewritten ? SignOfTerms(rewritten) : Sign.Unknown;
    }

    private static bool Concerns(Inequality inequality, Polynomial polynomial) =>
        inequality.Bounded.Any(variable => polynomial.DegreeIn(variable) > 0);

    private static Polynomial? Rewrite(Polynomial polynomial, IEnumerable<Inequality> inequalities)
    {
        var rewritten = polynomial;
        foreach (var inequality in inequalities)
        {
            if (rewritten is not null && Concerns(inequality, rewritten))
            {
                rewritten = inequality.Rewrite(rewritten, MaxTermCount);
            }
        }

        return rewritten;
    }

    private Sign SignOfTerms(Polynomial polynomial) =>
        polynomial.Terms.Aggregate(Sign.Zero, (sum, term) => sum.Plus(SignOf(term)));

    private Sign SignOf(Term term)
    {
        var sign = SignRules.Of(term.Coefficient.Sign);
        foreach (var (variable, power) in term.Monomial.Factors)
        {
            sign = sign.Times(SignOfVariable(variable).Power(power));
        }

        return sign;
    }

    private Sign SignOfVariable(int variable)
    {
        if (!assumedSigns.TryGetValue(variable, out var sign) && !signByVariable.TryGetValue(variable, out sign))
        {
            sign = SignOfAtom(field.AtomOf(variable));
            signByVariable[variable] = sign;
        }

        return sign;
    }

    private Sign SignOfAtom(Expr atom)
    {
        Sign Argument(int index) => SignOf(field.FromExpr(atom.Operands[index]));
        return atom switch
        {
            Slack => Sign.NonNegative,
            Symbol symbol => signOfName(symbol.Name),
            Call { Function.Name: "exp" or "cosh" } => Sign.Positive,
            Call { Function.Name: "abs" } or Call { Function.IsCondition: true } => Sign.NonNegative,
            Call { Function.Name: "sqrt" } => Argument(0) == Sign.Positive ? Sign.Positive : Sign.NonNegative,
            Call { Function.Name: "tanh" or "atan" or "sinh" } => Argument(0),
            Call { Function.Name: "^" } => SignOfPower(Argument(0), Argument(1)),
            Call { Function.Name: "min" or "max" } => Argument(0) | Argument(1),
            Call { Function.Name: "if" } => Argument(1) | Argument(2),
            Call => Sign.Unknown,
            _ => SignOf(field.FromExpr(atom)),
        };
    }

    private static Sign SignOfPower(Sign powerBase, Sign exponent)
    {
        if (!powerBase.Implies(Sign.NonNegative))
        {
            return Sign.Unknown;
        }

        // Zero to the power 0 is 1.
        return exponent == Sign.Positive ? powerBase : powerBase | Sign.Positive;
    }

    /// <summary>That exp(−x) is at most 1 if x is not negative; null for any other variable.</summary>
    private UpperBound? BoundOfDecay(int variable)
    {
        var atom = field.AtomOf(variable);
        if (atom is not Call { Function.Name: "exp" } || !IsNonNegative(-field.FromExpr(atom.Operands[0])))
        {
            return null;
        }

        var decay = Polynomial.FromVariable(variable);
        return new UpperBound([variable], decay, Polynomial.One, field.VariableOf(new Slack(1 - atom)));
    }

    /// <summary>The ways to use a fact, and the signs with that of its slack.</summary>
    private (ImmutableList<Inequality> Ways, ImmutableDictionary<int, Sign> Signs) ReadFact(Fraction formula, Sign sign)
    {
        // The fact is about the one factor whose sign is not known already.
        var open = formula
            .Factors.Where(factor => SignOf(factor.Base) is not (Sign.Positive or Sign.Negative))
            .ToList();
        if (open is not [{ Power: 1, Base: var polynomial }])
        {
            return ([], assumedSigns);
        }

        var signOfRest = SignOf(formula / field.Factor(polynomial));
        var isRestNonZero = signOfRest is Sign.Positive or Sign.Negative || sign == Sign.Positive;
        if (!isRestNonZero || signOfRest == Sign.Unknown)
        {
            return ([], assumedSigns);
        }

        var difference = signOfRest.Implies(Sign.NonNegative) ? polynomial : -polynomial;
        var slack = field.VariableOf(new Slack(new FractionWriter(field, _ => 1).Write(formula)));
        Inequality?[] ways = [FindUpperBound(difference, slack), FindLowerBound(difference, slack)];
        return ([.. ways.OfType<Inequality>()], assumedSigns.SetItem(slack, sign));
    }

    /// <summary>
    /// The variables that a fact may bound. The parameters are numbered first, so they are tried last.
    /// </summary>
    private static IEnumerable<int> LinearVariables(Polynomial difference) =>
        difference.Variables().Where(variable => difference.DegreeIn(variable) == 1).OrderDescending();

    private UpperBound? FindUpperBound(Polynomial difference, int slack)
    {
        var bounded = new List<int>();
        var limit = difference;
        foreach (var variable in LinearVariables(difference))
        {
            var weight = -difference.CoefficientOf(variable, 1);
            if (bounded.TrueForAll(other => weight.DegreeIn(other) == 0) && SignOf(weight).Implies(Sign.NonNegative))
            {
                bounded.Add(variable);
                limit = limit.CoefficientOf(variable, 0);
            }
        }

        var isBound = bounded.Count > 0 && SignOf(limit) == Sign.Positive;
        return isBound ? new UpperBound(bounded, limit - difference, limit, slack) : null;
    }

    private LowerBound? FindLowerBound(Polynomial difference, int slack)
    {
        foreach (var variable in LinearVariables(difference))
        {
            var multiplier = difference.CoefficientOf(variable, 1);
            if (SignOf(multiplier) == Sign.Positive)
            {
                return new LowerBound(variable, multiplier, -difference.CoefficientOf(variable, 0), slack);
            }
        }

        return null;
    }

    /// <summary>The variable that stands for the difference of an inequality's two sides.</summary>
    private sealed class Slack(Expr difference) : Expr(typeof(Slack), [difference]);
}
