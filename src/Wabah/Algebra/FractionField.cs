namespace Wabah.Algebra;

/// <summary>
/// Makes, adds and factors the <see cref="Fraction"/>s over one set of variables. Exact algebra can take very long, so
/// each operation is charged to a budget, and throws an <see cref="AlgebraException"/> once that is used up. The budget
/// counts work and not time, so a study gives the same formulas on every machine.
/// </summary>
/// <param name="budget">About how many products of two terms may be taken.</param>
internal sealed class FractionField(long budget)
{
    // Beyond these sizes the algebra gives up, whatever is left of its budget.
    private const int MaxTermCount = 3000;
    private const int DegreeLimit = 3000;

    /// <summary>A higher power is left as an atom.</summary>
    private const int MaxPower = 12;

    /// <summary>A number with fewer bits than this costs nothing extra.</summary>
    private const int BitsPerCostUnit = 256;

    /// <summary>Looking through this many terms for a variable is charged as one product.</summary>
    private const int TermsSearchedPerOperation = 4;

    private readonly AtomTable atoms = new();
    private readonly Dictionary<Polynomial, Fraction> factorizations = [];
    private long remainingBudget = budget;

    /// <summary>Whether factoring also looks for a power of a bracket, such as (1 + αI)².</summary>
    public bool FindsPowers { get; set; }

    /// <summary>The variable that stands for a name, or for any expression that is not to be looked into.</summary>
    public int VariableOf(Expr atom) => atoms.VariableOf(atom);

    public Expr AtomOf(int variable) => atoms.AtomOf(variable);

    public Fraction Constant(Rational value) => new(this, value, Monomial.One, []);

    public Fraction FromTerm(Rational coefficient, Monomial monomial) => new(this, coefficient, monomial, []);

    /// <summary>An expression as a single variable, whatever it holds.</summary>
    public Fraction FromAtom(Expr atom) => new(this, 1, Monomial.FromVariable(VariableOf(atom)), []);

    /// <summary>An expression as a fraction. What is not arithmetic, such as <c>exp(x)</c>, becomes an atom.</summary>
    /// <exception cref="AlgebraException">The budget has run out, or the expression has no finite value.</exception>
    public Fraction FromExpr(Expr expression) =>
        expression switch
        {
            Number number => FromNumber(number.Value),
            Negation negation => -FromExpr(negation.Operand),
            Reciprocal reciprocal => FromExpr(reciprocal.Operand).Power(-1),
            Algebra.Sum => Sum(expression.Operands.Select(FromExpr)),
            Product product => FromProduct(product),
            Call call when call.Function == Function.Power => FromPower(call),
            _ => FromAtom(expression),
        };

    /// <summary>An expression as a fraction in which each bracket is an atom, and so is never multiplied out.</summary>
    /// <exception cref="AlgebraException">The expression has no finite value.</exception>
    public Fraction WithBracketsKept(Expr expression) =>
        expression switch
        {
            Number number => FromNumber(number.Value),
            Negation negation => -WithBracketsKept(negation.Operand),
            Reciprocal reciprocal => WithBracketsKept(reciprocal.Operand).Power(-1),
            Product => expression.Operands.Select(WithBracketsKept).Aggregate((a, b) => a * b),
            Call { Function.Name: "^", Operands: [var powerBase, Number { Value: 2 or 3 or 4 } exponent] } =>
                WithBracketsKept(powerBase).Power((int)exponent.Value),
            _ => FromAtom(expression),
        };

    /// <summary>Takes out what the terms have in common, adds what is left of them, and factors that.</summary>
    public Fraction Sum(IEnumerable<Fraction> fractions)
    {
        var terms = fractions.Where(term => !term.IsZero).ToList();
        if (terms.Count < 2)
        {
            return terms.FirstOrDefault() ?? Constant(0);
        }

        var common = terms.Aggregate(Fraction.GreatestCommonFactor);
        var sum = Polynomial.Collect(terms.SelectMany(term => MultiplyOut(term / common).Terms));

        // Factoring can miss a factor, so whatever cancels against the denominator is found by trial division.
        var denominator = common.Factors.Where(factor => factor.Power < 0).ToList();
        foreach (var (divisor, power) in denominator)
        {
            for (var cancelledCount = 0; cancelledCount < -power; cancelledCount++)
            {
                var quotient = DivideExactly(sum, divisor);
                if (quotient is null || quotient.IsZero)
                {
                    break;
                }

                sum = quotient;
                common *= AsSingleFactor(divisor);
            }
        }

        return common * Factor(sum);
    }

    /// <summary>
    /// Factors a polynomial as far as a simple method goes (see <see cref="FactorMonic"/>). That is all the way if the
    /// polynomial is linear in some variable, as nearly all of a compartment model's are.
    /// </summary>
    public Fraction Factor(Polynomial polynomial)
    {
        if (polynomial.IsZero)
        {
            return Constant(0);
        }

        var leadingTerm = polynomial.Terms[0];
        if (polynomial.Terms.Length == 1)
        {
            return FromTerm(leadingTerm.Coefficient, leadingTerm.Monomial);
        }

        var commonMonomial = polynomial.Terms.Select(term => term.Monomial).Aggregate(Monomial.GreatestCommonFactor);
        var monic = polynomial.Times(new Term(1 / leadingTerm.Coefficient, Monomial.One / commonMonomial));
        if (!factorizations.TryGetValue(monic, out var factors))
        {
            factors = FactorMonic(monic);
            factorizations[monic] = factors;
        }

        return FromTerm(leadingTerm.Coefficient, commonMonomial) * factors;
    }

    private Fraction FromNumber(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new AlgebraException();
        }

        return Constant(Rational.FromDecimal(value));
    }

    private Fraction FromProduct(Product expression)
    {
        var product = FromExpr(expression.Operands[0]);
        foreach (var factor in expression.Operands.Skip(1))
        {
            product *= FromExpr(factor);
            ChargeForProduct(product);
        }

        return product;
    }

    private Fraction FromPower(Call call)
    {
        if (call.Operands[1] is not (Number or Negation { Operand: Number }))
        {
            return FromAtom(call);
        }

        var exponent = call.Operands[1].Evaluate(_ => 0);
        if (!double.IsInteger(exponent) || Math.Abs(exponent) > MaxPower)
        {
            return FromAtom(call);
        }

        var power = FromExpr(call.Operands[0]).Power((int)exponent);
        ChargeForProduct(power);
        return power;
    }

    private Fraction AsSingleFactor(Polynomial monic) => new(this, 1, Monomial.One, [new PolynomialPower(monic, 1)]);

    /// <summary>
    /// A factor that lacks some variable divides the coefficient of each power of that variable. So this factors the
    /// shortest such coefficient, and tries whether any of its factors divides the whole.
    /// </summary>
    /// <param name="monic">Its leading coefficient is 1, and no variable is common to all its terms.</param>
    private Fraction FactorMonic(Polynomial monic)
    {
        var variables = monic.Variables().OrderBy(monic.DegreeIn).ToList();
        Charge(monic.Terms.Length * variables.Count / TermsSearchedPerOperation, monic);

        // A variable that occurs linearly is in only one factor. All the others lack it, so no other need be tried.
        var isLinear = monic.DegreeIn(variables[0]) == 1;
        foreach (var variable in isLinear ? variables[..1] : variables)
        {
            foreach (var (candidate, _) in Factor(ShortestCoefficient(monic, variable)).Factors)
            {
                if (DivideExactly(monic, candidate) is { } quotient)
                {
                    return AsSingleFactor(candidate) * Factor(quotient);
                }
            }
        }

        return (FindsPowers && !isLinear ? FactorPower(monic, variables[0]) : null) ?? AsSingleFactor(monic);
    }

    /// <summary>
    /// A power such as (x + a)³ begins x³ + 3ax², so its first two terms tell what its base would be.
    /// </summary>
    private Fraction? FactorPower(Polynomial monic, int variable)
    {
        var degree = monic.DegreeIn(variable);
        var first = monic.CoefficientOf(variable, degree).Times(new Term(degree, Monomial.FromVariable(variable)));
        foreach (var (candidate, _) in Factor(first + monic.CoefficientOf(variable, degree - 1)).Factors)
        {
            if (DivideExactly(monic, candidate) is { } quotient)
            {
                return AsSingleFactor(candidate) * Factor(quotient);
            }
        }

        return null;
    }

    private static Polynomial ShortestCoefficient(Polynomial polynomial, int variable) =>
        polynomial
            .CoefficientsOf(variable)
            .Where(coefficient => !coefficient.IsZero)
            .MinBy(coefficient => coefficient.Terms.Length)!;

    /// <summary>Long division. Returns null if it would leave a remainder.</summary>
    private Polynomial? DivideExactly(Polynomial dividend, Polynomial divisor)
    {
        var quotientTerms = new List<Term>();
        var remainder = dividend;
        while (!remainder.IsZero)
        {
            // The first term of a product is the product of the first terms, and likewise the last.
            var firstTermDivides = remainder.Terms[0].Monomial.Contains(divisor.Terms[0].Monomial);
            if (!firstTermDivides || !remainder.Terms[^1].Monomial.Contains(divisor.Terms[^1].Monomial))
            {
                return null;
            }

            Charge(remainder.Terms.Length, remainder);
            var term = remainder.Terms[0] / divisor.Terms[0];
            quotientTerms.Add(term);
            remainder -= divisor.Times(term);
        }

        return Polynomial.Collect(quotientTerms);
    }

    /// <summary>The polynomial that equals a fraction with no denominator.</summary>
    private Polynomial MultiplyOut(Fraction fraction)
    {
        var product = Polynomial.FromTerm(fraction.Coefficient, fraction.Monomial);
        Charge(1 + fraction.Factors.Length, product);
        foreach (var (factor, power) in fraction.Factors)
        {
            for (var i = 0; i < power; i++)
            {
                Charge((long)product.Terms.Length * factor.Terms.Length, product);
                product *= factor;
            }
        }

        return product;
    }

    private void ChargeForProduct(Fraction product)
    {
        Charge(1 + product.Factors.Length, Polynomial.FromTerm(product.Coefficient, product.Monomial));
        var variablePowers = product.Monomial.Factors.Sum(factor => (long)Math.Abs(factor.Power));
        var polynomialPowers = product.Factors.Sum(factor => (long)Math.Abs(factor.Power));
        if (variablePowers + polynomialPowers >= DegreeLimit)
        {
            throw new AlgebraException();
        }
    }

    /// <summary>Charges for operations on a polynomial. Each costs about the square of its numbers' length.</summary>
    private void Charge(long operationCount, Polynomial operand)
    {
        var numberLength = operand.IsZero ? 0 : operand.Terms[^1].Coefficient.BitLength / BitsPerCostUnit;
        remainingBudget -= operationCount * (1 + (numberLength * numberLength));
        if (remainingBudget < 0 || operand.Terms.Length > MaxTermCount)
        {
            throw new AlgebraException();
        }
    }
}
