using System.Collections.Immutable;

namespace Wabah.Algebra;

/// <summary>A polynomial raised to a whole power. A negative power puts it in the denominator.</summary>
internal readonly record struct PolynomialPower(Polynomial Base, int Power);

/// <summary>
/// An exact rational function in factored form: a number, times a monomial, times powers of polynomials. In
/// <c>2*beta*S/(gamma + mu)</c> these are 2, <c>beta*S</c> and <c>(gamma + mu)^-1</c>. A product never multiplies its
/// factors out, and a sum multiplies out only what its terms do not share, so formulas stay short.
/// </summary>
internal sealed class Fraction(
    FractionField field,
    Rational coefficient,
    Monomial monomial,
    ImmutableArray<PolynomialPower> factors
)
{
    public FractionField Field { get; } = field;

    public Rational Coefficient { get; } = coefficient;

    public Monomial Monomial { get; } = monomial;

    /// <summary>Distinct polynomials of more than one term, each with a leading coefficient of 1.</summary>
    public ImmutableArray<PolynomialPower> Factors { get; } = factors;

    public bool IsZero => Coefficient.Sign == 0;

    /// <summary>The numerator's variables and polynomials, each once. The fraction is zero where one is.</summary>
    public IEnumerable<Polynomial> NumeratorFactors
    {
        get
        {
            foreach (var factor in Monomial.Factors.Where(factor => factor.Power > 0))
            {
                yield return Polynomial.FromVariable(factor.Variable);
            }

            foreach (var factor in Factors.Where(factor => factor.Power > 0))
            {
                yield return factor.Base;
            }
        }
    }

    public static Fraction operator *(Fraction a, Fraction b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? a : b;
        }

        var factors = MergeFactors(a, b, (powerInA, powerInB) => powerInA + powerInB);
        return new Fraction(a.Field, a.Coefficient * b.Coefficient, a.Monomial * b.Monomial, factors);
    }

    public static Fraction operator /(Fraction a, Fraction b) => a * b.Power(-1);

    public static Fraction operator -(Fraction a) => new(a.Field, -a.Coefficient, a.Monomial, a.Factors);

    public static Fraction operator +(Fraction a, Fraction b) => a.Field.Sum([a, b]);

    public static Fraction operator -(Fraction a, Fraction b) => a + -b;

    /// <summary>
    /// What two numerators share, over the common denominator. Dividing either fraction by it leaves no denominator.
    /// For <c>x/a</c> and <c>x*y/b</c> it is <c>x/(a*b)</c>.
    /// </summary>
    public static Fraction GreatestCommonFactor(Fraction a, Fraction b) =>
        new(a.Field, 1, Monomial.GreatestCommonFactor(a.Monomial, b.Monomial), MergeFactors(a, b, Math.Min));

    /// <summary>
    /// What two numerators share, over what the two denominators share. For <c>x/(a*c)</c> and <c>x*y/(b*c)</c> it is
    /// <c>x/c</c>.
    /// </summary>
    public static Fraction SharedFactors(Fraction a, Fraction b) =>
        new(a.Field, 1, Monomial.Merge(a.Monomial, b.Monomial, SharedPower), MergeFactors(a, b, SharedPower));

    /// <exception cref="AlgebraException">It would divide by zero.</exception>
    public Fraction Power(int power)
    {
        if (power < 0 && IsZero)
        {
            throw new AlgebraException();
        }

        if (power == 0)
        {
            return Field.Constant(1);
        }

        var raisedFactors = Factors.Select(factor => factor with { Power = factor.Power * power });
        return new Fraction(Field, Coefficient.Power(power), Monomial.Power(power), [.. raisedFactors]);
    }

    public IEnumerable<int> Variables()
    {
        var inMonomial = Monomial.Factors.Select(factor => factor.Variable);
        var inPolynomials = Factors.SelectMany(factor => factor.Base.Variables());
        return inMonomial.Union(inPolynomials);
    }

    /// <summary>Puts a value in a variable's place.</summary>
    /// <exception cref="AlgebraException">That makes the denominator zero, or the budget has run out.</exception>
    public Fraction Substitute(int variable, Fraction value)
    {
        var withoutVariable = Field.FromTerm(Coefficient, Monomial.Where(other => other != variable));
        var result = withoutVariable * value.Power(Monomial.PowerOf(variable));
        foreach (var factor in Factors)
        {
            result *= SubstituteInFactor(factor, variable, value);
        }

        return result;
    }

    public double Evaluate(Func<int, double> valueOf)
    {
        var value = Polynomial.FromTerm(Coefficient, Monomial).Evaluate(valueOf);
        foreach (var (polynomial, power) in Factors)
        {
            value *= Math.Pow(polynomial.Evaluate(valueOf), power);
        }

        return value;
    }

    private Fraction SubstituteInFactor(PolynomialPower factor, int variable, Fraction value)
    {
        var degree = factor.Base.DegreeIn(variable);
        if (degree == 0)
        {
            return new Fraction(Field, 1, Monomial.One, [factor]);
        }

        var terms = new List<Fraction>();
        for (var power = 0; power <= degree; power++)
        {
            var multiplier = Field.Factor(factor.Base.CoefficientOf(variable, power));
            terms.Add(multiplier * value.Power(power));
        }

        return Field.Sum(terms).Power(factor.Power);
    }

    /// <summary>The power nearer to zero if both have one sign, and otherwise zero.</summary>
    private static int SharedPower(int a, int b)
    {
        if (a * b <= 0)
        {
            return 0;
        }

        return a > 0 ? Math.Min(a, b) : Math.Max(a, b);
    }

    /// <summary>Every polynomial of either fraction, raised to a combination of its powers in the two.</summary>
    private static ImmutableArray<PolynomialPower> MergeFactors(Fraction a, Fraction b, Func<int, int, int> combine)
    {
        var merged = ImmutableArray.CreateBuilder<PolynomialPower>();
        foreach (var polynomial in a.Factors.Concat(b.Factors).Select(factor => factor.Base).Distinct())
        {
            var power = combine(a.PowerOf(polynomial), b.PowerOf(polynomial));
            if (power != 0)
            {
                merged.Add(new PolynomialPower(polynomial, power));
            }
        }

        return merged.DrainToImmutable();
    }

    private int PowerOf(Polynomial polynomial)
    {
        foreach (var factor in Factors)
        {
            if (factor.Base.Equals(polynomial))
            {
                return factor.Power;
            }
        }

        return 0;
    }
}
