using System.Collections.Immutable;

namespace Wabah.Algebra;

/// <summary>
/// An exact rational function that keeps its factors: a number times powers of variables and of polynomials. Products
/// never multiply out, and a sum multiplies out only what its terms do not share.
/// </summary>
internal sealed class Fraction(
    FractionField field,
    Rational coefficient,
    Monomial monomial,
    ImmutableArray<(Polynomial Base, int Power)> factors
)
{
    public FractionField Field { get; } = field;

    public Rational Coefficient { get; } = coefficient;

    public Monomial Monomial { get; } = monomial;

    /// <summary>Distinct polynomials of more than one term, each with a leading coefficient of 1.</summary>
    public ImmutableArray<(Polynomial Base, int Power)> Factors { get; } = factors;

    public bool IsZero => Coefficient.Sign == 0;

    /// <summary>The polynomials and variables above the line, each once: this is zero where one of them is.</summary>
    public IEnumerable<Polynomial> NumeratorFactors =>
        Monomial
            .Factors.Where(factor => factor.Power > 0)
            .Select(factor => Polynomial.FromTerm(1, Monomial.FromVariable(factor.Variable)))
            .Concat(Factors.Where(factor => factor.Power > 0).Select(factor => factor.Base));

    public static Fraction operator *(Fraction a, Fraction b) =>
        a.IsZero ? a
        : b.IsZero ? b
        : new(a.Field, a.Coefficient * b.Coefficient, a.Monomial * b.Monomial, Merge(a, b, (p, q) => p + q));

    public static Fraction operator /(Fraction a, Fraction b) => a * b.Power(-1);

    public static Fraction operator -(Fraction a) => new(a.Field, -a.Coefficient, a.Monomial, a.Factors);

    public static Fraction operator +(Fraction a, Fraction b) => a.Field.Sum([a, b]);

    public static Fraction operator -(Fraction a, Fraction b) => a + -b;

    /// <summary>What two fractions share: the rest of each then has no denominator.</summary>
    public static Fraction GreatestCommonFactor(Fraction a, Fraction b) =>
        new(a.Field, 1, Monomial.GreatestCommonFactor(a.Monomial, b.Monomial), Merge(a, b, Math.Min));

    /// <summary>
    /// What stands in both, and on the same side of the line: the rest of each keeps its own denominator.
    /// </summary>
    public static Fraction SharedFactors(Fraction a, Fraction b)
    {
        static int Least(int p, int q) =>
            p * q <= 0 ? 0
            : p > 0 ? Math.Min(p, q)
            : Math.Max(p, q);
        return new(a.Field, 1, Monomial.Merge(a.Monomial, b.Monomial, Least), Merge(a, b, Least));
    }

    /// <exception cref="AlgebraException">It would divide by zero.</exception>
    public Fraction Power(int power)
    {
        if (power < 0 && IsZero)
        {
            throw new AlgebraException();
        }

        var number = Enumerable
            .Repeat(power < 0 ? 1 / Coefficient : Coefficient, Math.Abs(power))
            .Aggregate((Rational)1, (a, b) => a * b);
        return new(
            Field,
            number,
            Monomial.Merge(Monomial, Monomial.One, (p, _) => p * power),
            power == 0 ? [] : [.. Factors.Select(factor => (factor.Base, factor.Power * power))]
        );
    }

    public IEnumerable<int> Variables() =>
        Monomial.Factors.Select(factor => factor.Variable).Union(Factors.SelectMany(factor => factor.Base.Variables()));

    public Fraction Substitute(int variable, Fraction value)
    {
        var result =
            new Fraction(Field, Coefficient, Monomial.Where(other => other != variable), [])
            * value.Power(Monomial.PowerOf(variable));
        foreach (var (polynomial, power) in Factors)
        {
            var degree = polynomial.DegreeIn(variable);
            result *=
                degree == 0
                    ? new Fraction(Field, 1, Monomial.One, [(polynomial, power)])
                    : Field
                        .Sum(
                            Enumerable
                                .Range(0, degree + 1)
                                .Select(k => Field.Factor(polynomial.CoefficientOf(variable, k)) * value.Power(k))
                        )
                        .Power(power);
        }

        return result;
    }

    public double Evaluate(Func<int, double> valueOf) =>
        Factors.Aggregate(Polynomial.FromTerm(Coefficient, Monomial).Evaluate(valueOf), (product, factor) =>
            product * Math.Pow(factor.Base.Evaluate(valueOf), factor.Power)
        );

    private static ImmutableArray<(Polynomial, int)> Merge(Fraction a, Fraction b, Func<int, int, int> combine)
    {
        static int PowerIn(Fraction fraction, Polynomial polynomial) =>
            fraction.Factors.FirstOrDefault(factor => factor.Base.Equals(polynomial)).Power;
        return
        [
            .. a
                .Factors.Concat(b.Factors)
                .Select(factor => factor.Base)
                .Distinct()
                .Select(polynomial => (polynomial, Power: combine(PowerIn(a, polynomial), PowerIn(b, polynomial))))
                .Where(factor => factor.Power != 0),
        ];
    }
}

/// <summary>The algebra has used up its budget, or met a division by zero. The caller falls back on numbers.</summary>
internal sealed class AlgebraException : Exception;
