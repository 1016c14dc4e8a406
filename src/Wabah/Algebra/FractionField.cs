namespace Wabah.Algebra;

/// <summary>
/// Makes, adds and factors fractions over one set of variables, within a budget. The budget counts work and not time,
/// so a study gives the same formulas on every machine.
/// </summary>
/// <param name="budget">About how many products of two terms may be taken.</param>
internal sealed class FractionField(long budget)
{
    private const int MaxTermCount = 3000;
    private const int MaxPower = 12;

    private readonly List<Expr> atoms = [];
    private readonly Dictionary<Expr, int> numbers = [];
    private readonly Dictionary<Polynomial, Fraction> factored = [];
    private long remainingBudget = budget;

    public Fraction Constant(Rational value) => new(this, value, Monomial.One, []);

    /// <summary>The variable that stands for a name, or for any expression that is not to be looked into.</summary>
    public int VariableOf(Expr atom)
    {
        if (numbers.TryAdd(atom, atoms.Count))
        {
            atoms.Add(atom);
        }

        return numbers[atom];
    }

    public Expr AtomOf(int variable) => atoms[variable];

    public Fraction FromAtom(Expr atom) => new(this, 1, Monomial.FromVariable(VariableOf(atom)), []);

    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public Fraction FromExpr(Expr expression) =>
        expression switch
        {
            Number number => double.IsFinite(number.Value)
                ? Constant(Rational.FromDecimal(number.Value))
                : throw new AlgebraException(),
            Negation negation => -FromExpr(negation.Operand),
            Reciprocal reciprocal => FromExpr(reciprocal.Operand).Power(-1),
            Algebra.Sum => Sum(expression.Operands.Select(FromExpr)),
            Product => expression.Operands.Select(FromExpr).Aggregate((a, b) => Spend(a * b)),
            Call { Function.Name: "^", Operands: [var radix, Number or Negation { Operand: Number }] }
                when expression.Operands[1].Evaluate(_ => 0) is var power
                    && double.IsInteger(power)
                    && Math.Abs(power) <= MaxPower => Spend(FromExpr(radix).Power((int)power)),
            _ => FromAtom(expression),
        };

    public Fraction Sum(IEnumerable<Fraction> fractions)
    {
        var terms = fractions.Where(term => !term.IsZero).ToList();
        if (terms.Count < 2)
        {
            return terms.FirstOrDefault() ?? Constant(0);
        }

        var common = terms.Aggregate(Fraction.GreatestCommonFactor);
        var sum = Polynomial.Collect(terms.SelectMany(term => MultiplyOut(term / common).Terms));

        // What cancels against the denominator must be found even if factoring would miss it.
        foreach (var (divisor, power) in common.Factors.Where(factor => factor.Power < 0))
        {
            for (var i = power; i < 0 && Divide(sum, divisor) is { IsZero: false } quotient; i++)
            {
                sum = quotient;
                common = common * new Fraction(this, 1, Monomial.One, [(divisor, 1)]);
            }
        }

        return common * Factor(sum);
    }

    /// <summary>
    /// Splits off every factor that lacks some variable, since such a factor divides each coefficient of that variable.
    /// That is the whole factorisation of a polynomial that is linear in any variable, as nearly all are here.
    /// </summary>
    public Fraction Factor(Polynomial polynomial)
    {
        if (polynomial.Terms.Length < 2)
        {
            return polynomial.IsZero
                ? Constant(0)
                : new Fraction(this, polynomial.Terms[0].Coefficient, polynomial.Terms[0].Monomial, []);
        }

        var lead = polynomial.Terms[0].Coefficient;
        var content = polynomial.Terms.Select(term => term.Monomial).Aggregate(Monomial.GreatestCommonFactor);
        var monic = polynomial.Times(new Term(1 / lead, Monomial.One / content));
        if (!factored.TryGetValue(monic, out var factors))
        {
            factored[monic] = factors = Split(monic);
        }

        return new Fraction(this, lead, content, []) * factors;
    }

    /// <summary>The quotient, or null if the division leaves a remainder.</summary>
    private Polynomial? Divide(Polynomial dividend, Polynomial divisor)
    {
        var quotient = new List<Term>();
        var lead = divisor.Terms[0];
        while (!dividend.IsZero)
        {
            var first = dividend.Terms[0];
            var last = dividend.Terms[^1];
            if (!first.Monomial.Contains(lead.Monomial) || !last.Monomial.Contains(divisor.Terms[^1].Monomial))
            {
                return null;
            }

            Spend(dividend.Terms.Length, dividend);
            quotient.Add(new Term(first.Coefficient / lead.Coefficient, first.Monomial / lead.Monomial));
            dividend -= divisor.Times(quotient[^1]);
        }

        return Polynomial.Collect(quotient);
    }

    private Fraction Split(Polynomial monic)
    {
        var variables = monic
            .Variables()
            .Select(variable => (Variable: variable, Degree: monic.DegreeIn(variable)))
            .OrderBy(pair => pair.Degree)
            .ToList();
        Spend(monic.Terms.Length * variables.Count / 4, monic);
        foreach (var (variable, degree) in variables[0].Degree == 1 ? variables.Take(1) : variables)
        {
            var smallest = Enumerable
                .Range(0, degree + 1)
                .Select(power => monic.CoefficientOf(variable, power))
                .Where(coefficient => !coefficient.IsZero)
                .MinBy(coefficient => coefficient.Terms.Length)!;
            foreach (var (candidate, _) in Factor(smallest).Factors)
            {
                if (Divide(monic, candidate) is { } quotient)
                {
                    return new Fraction(this, 1, Monomial.One, [(candidate, 1)]) * Factor(quotient);
                }
            }
        }

        return new Fraction(this, 1, Monomial.One, [(monic, 1)]);
    }

    private Polynomial MultiplyOut(Fraction fraction)
    {
        var product = Polynomial.FromTerm(fraction.Coefficient, fraction.Monomial);
        Spend(1 + fraction.Factors.Length, product);
        foreach (var factor in fraction.Factors.SelectMany(factor => Enumerable.Repeat(factor.Base, factor.Power)))
        {
            Spend((long)product.Terms.Length * factor.Terms.Length, product);
            product *= factor;
        }

        return product;
    }

    private Fraction Spend(Fraction fraction)
    {
        Spend(1 + fraction.Factors.Length, Polynomial.FromTerm(fraction.Coefficient, fraction.Monomial));
        var degree = fraction
            .Monomial.Factors.Select(factor => factor.Power)
            .Concat(fraction.Factors.Select(factor => factor.Power))
            .Sum(power => (long)Math.Abs(power));
        return degree < MaxTermCount ? fraction : throw new AlgebraException();
    }

    /// <summary>Long numbers make each operation dearer, about as the square of their length.</summary>
    private void Spend(long operations, Polynomial sample)
    {
        var words = sample.IsZero ? 0 : sample.Terms[^1].Coefficient.BitLength / 256;
        remainingBudget -= operations * (1 + (words * words));
        if (remainingBudget < 0 || sample.Terms.Length > MaxTermCount)
        {
            throw new AlgebraException();
        }
    }
}
