using System.Collections.Immutable;
using Wabah.Algebra;

namespace Wabah.Proofs;

/// <summary>
/// An inequality of parameters that a theorem needs, such as r &gt; μ. It holds at the study's values.
/// </summary>
internal sealed record Condition(Expr Larger, Expr Smaller, bool IsStrict);

/// <summary>
/// What a proof stands on at some point: the signs that it knows, and the conditions that it has had to make. It also
/// converts between <i>exact</i> fractions, in the study's parameters, and <i>short</i> formulas with k₁ and the like.
/// </summary>
internal sealed record Premises(ModelAlgebra Algebra, SignProver Signs, ImmutableList<Condition> Conditions)
{
    // A theorem with more conditions than this, or with a longer one, says too little to be worth stating.
    private const int MaxNewConditionCount = 3;
    private const int MaxConditionSize = 40;

    private const int MinusSignSize = 4;

    public Premises(ModelAlgebra algebra)
        : this(algebra, algebra.Signs, []) { }

    public FractionField Field => Algebra.Field;

    public Abbreviations Table => Algebra.System.Abbreviations;

    /// <summary>A short formula as an exact fraction. A root stays a name, and so does a first size.</summary>
    public Fraction Exact(Expr formula) => Algebra.FromExpr(WriteOut(formula));

    public Fraction Exact(Fraction fraction) => Exact(Algebra.Write(fraction));

    /// <summary>A fraction as a short formula: in factors, or term by term if that is shorter.</summary>
    public Expr Show(Fraction fraction)
    {
        var factored = Table.Shorten(Algebra.Write(fraction));
        if (fraction.Factors.Where(factor => factor.Power > 0).ToList() is not [{ Power: 1, Base: var sum }])
        {
            return factored;
        }

        var rest = fraction / Field.Factor(sum);
        var terms = sum.Terms.Select(term => Algebra.Write(rest * Field.FromTerm(term.Coefficient, term.Monomial)));
        var distributed = Table.Shorten(Build.Sum(terms.OrderBy(term => term is Negation)));
        return Plainest([distributed, factored]);
    }

    /// <summary>A formula of the state term by term, with the gains first.</summary>
    public Expr ShowTerms(IEnumerable<StateTerm> terms)
    {
        Expr ShowTerm(StateTerm term) => Table.Shorten(Algebra.Write(term.Coefficient)) * Algebra.Write(term.StatePart);
        return Build.Sum(terms.Select(ShowTerm).OrderBy(term => term is Negation));
    }

    public Expr ShowTerms(Fraction formula) => ShowTerms(StateTerm.Split(Algebra.Write(formula), Algebra));

    /// <summary>
    /// The first of some equal forms that is shortest. A minus sign counts as long, as it hides the sign.
    /// </summary>
    public static Expr Plainest(IEnumerable<Expr> forms) =>
        forms.MinBy(form => form.Size + (MinusSignSize * form.Nodes().Count(node => node is Negation)))!;

    /// <summary>The sign of a fraction of either kind. Its short names are written out only if they hide it.</summary>
    public Sign SignOf(Fraction fraction)
    {
        var sign = Signs.SignOf(fraction);
        return sign is Sign.Positive or Sign.Negative or Sign.Zero ? sign : sign & Signs.SignOf(Exact(fraction));
    }

    /// <summary>These premises and a fact about the state, such as S⁰ − S ≥ 0.</summary>
    public Premises Knowing(Fraction fact, Sign sign = Sign.NonNegative) =>
        this with
        {
            Signs = Signs.Assuming(fact, sign),
        };

    /// <summary>Premises under which each of some fractions is positive; null if one is not.</summary>
    public Premises? RequireAllPositive(IEnumerable<Fraction> fractions)
    {
        var known = this;
        foreach (var fraction in fractions)
        {
            known = known?.RequirePositive(fraction);
        }

        return known;
    }

    /// <summary>These premises with those conditions of some others added that they do not imply.</summary>
    public Premises And(Premises others)
    {
        var joined = this;
        foreach (var condition in others.Conditions.Except(Conditions))
        {
            var sign = condition.IsStrict ? Sign.Positive : Sign.NonNegative;
            var difference = Exact(condition.Larger - condition.Smaller);
            if (!joined.Signs.SignOf(difference).Implies(sign))
            {
                joined = new Premises(
                    Algebra,
                    joined.Signs.AssumingAlways(difference, sign),
                    joined.Conditions.Add(condition)
                );
            }
        }

        return joined;
    }

    /// <summary>
    /// Premises under which a fraction of parameters is positive: these, if they prove it, or else these with a
    /// condition. It is null if the fraction is not positive at the study's values.
    /// </summary>
    public Premises? RequirePositive(Fraction fraction)
    {
        if (SignOf(fraction) == Sign.Positive)
        {
            return this;
        }

        var exact = Exact(fraction);
        var premises = this;
        foreach (var (factor, _) in exact.Factors.Where(factor => Signs.SignOf(factor.Base) == Sign.Unknown))
        {
            var positive = Algebra.ValueOf(Field.Factor(factor)) > 0 ? factor : -factor;
            premises = premises?.WithCondition(positive, isStrict: true);
        }

        // What is left is a product of signs that are now all known, unless a parameter is 0.
        return Algebra.ValueOf(exact) > 0 ? premises : null;
    }

    /// <summary>
    /// Premises under which an exact formula of the state is non-negative; null if none are found. The formula is
    /// written in the compartments and in the slacks of the known bounds, and each coefficient must be non-negative.
    /// </summary>
    public Premises? RequireNonNegative(Fraction formula)
    {
        if (Signs.IsNonNegative(formula))
        {
            return this;
        }

        if (FindDecidingFactor(formula) is not { } deciding)
        {
            return null;
        }

        return Signs
            .Rewritings(deciding)
            .Select(RequireCoefficients)
            .OfType<Premises>()
            .MinBy(premises => premises.Conditions.Count);
    }

    /// <summary>
    /// The one factor whose sign is open, turned so that the fraction has its sign; null if there is no such factor.
    /// </summary>
    private Polynomial? FindDecidingFactor(Fraction fraction)
    {
        var open = fraction.Factors.Where(factor => Signs.SignOf(factor.Base) == Sign.Unknown).ToList();
        if (open is not [{ Power: 1, Base: var polynomial }])
        {
            return null;
        }

        var signOfRest = Signs.SignOf(fraction / Field.Factor(polynomial));
        if (signOfRest == Sign.Unknown)
        {
            return null;
        }

        return signOfRest.Implies(Sign.NonNegative) ? polynomial : -polynomial;
    }

    private Premises? RequireCoefficients(Polynomial polynomial)
    {
        bool IsState(int variable) => Algebra.System.DependsOnState(Field.AtomOf(variable));
        var premises = this;
        foreach (var (powers, multiplier) in polynomial.CoefficientsOf(IsState))
        {
            var coefficient = Field.Factor(multiplier);
            if (!Signs.IsNonNegative(Field.FromTerm(1, powers)))
            {
                return null;
            }

            premises = premises.RequireNonNegativeConstant(coefficient);
            if (premises is null || premises.Conditions.Count > Conditions.Count + MaxNewConditionCount)
            {
                return null;
            }
        }

        return premises;
    }

    private Premises? RequireNonNegativeConstant(Fraction constant)
    {
        if (Signs.IsNonNegative(constant))
        {
            return this;
        }

        return FindDecidingFactor(constant) is { } deciding ? WithCondition(deciding, isStrict: false) : null;
    }

    /// <summary>Adds that a polynomial is positive, or non-negative; null if the study's values deny it.</summary>
    private Premises? WithCondition(Polynomial difference, bool isStrict)
    {
        var larger = Algebra.Write(Field.Factor(difference.Gains));
        var smaller = Algebra.Write(Field.Factor(difference.Losses));
        var wanted = isStrict ? Sign.Positive : Sign.NonNegative;
        var condition = new Condition(Table.Shorten(larger), Table.Shorten(smaller), isStrict);
        if (Conditions.Contains(condition))
        {
            return this;
        }

        if (
            !Algebra.SignAtStart(larger - smaller).Implies(wanted)
            || condition.Larger.Size + condition.Smaller.Size > MaxConditionSize
        )
        {
            return null;
        }

        return new Premises(Algebra, Signs.AssumingAlways(Field.Factor(difference), wanted), Conditions.Add(condition));
    }

    private Expr WriteOut(Expr formula) =>
        formula.Substitute(name =>
            Table.Find(name) is { IsOwn: false } found && !StaysAName(found) ? WriteOut(found.Formula) : null
        );

    private static bool StaysAName(Abbreviation name) =>
        ModelAlgebra.IsRoot(name) || Build.Terms(name.Formula).All(term => term is Model.InitialValue);
}
