using System.Numerics;

namespace Wabah.Algebra;

/// <summary>
/// Turns exact fractions into expressions that look as a person would write them: one numerator over one denominator,
/// with each bracket written so that it is positive, as <c>1 - p</c> and not <c>p - 1</c>.
/// </summary>
/// <param name="field">The fractions' field.</param>
/// <param name="valueOf">Typical values of the names, which tell whether a bracket is positive.</param>
internal sealed class FractionWriter(FractionField field, Func<string, double> valueOf)
{
    /// <summary>A bracket's coefficients are made whole numbers if none then exceeds this.</summary>
    private const int MaxWholeCoefficient = 4;

    public Expr Write(Fraction fraction)
    {
        var factors = new List<WrittenFactor>();
        foreach (var (variable, power) in fraction.Monomial.Factors)
        {
            factors.Add(new WrittenFactor(field.AtomOf(variable), power));
        }

        // Each bracket is rescaled, and the coefficient in front makes up for it.
        var coefficient = fraction.Coefficient;
        foreach (var (polynomial, power) in fraction.Factors.OrderBy(factor => factor.Base.Terms.Length))
        {
            var scale = ChooseScale(polynomial);
            coefficient *= scale.Power(-power);
            factors.Add(new WrittenFactor(WriteSum(polynomial.Times(new Term(scale, Monomial.One))), power));
        }

        var isNegative = coefficient.Sign < 0;
        var magnitude = WriteQuotient(isNegative ? -coefficient : coefficient, factors);
        return isNegative ? -magnitude : magnitude;
    }

    /// <summary>Writes a sum with its terms kept apart, and with the factors that they all share taken out.</summary>
    public Expr Write(IReadOnlyList<Fraction> terms)
    {
        if (terms.Count < 2)
        {
            return terms.Count == 0 ? Expr.Zero : Write(terms[0]);
        }

        var shared = terms.Aggregate(Fraction.SharedFactors);
        if (shared.Evaluate(ValueOfVariable) < 0)
        {
            shared = -shared;
        }

        var multiplier = Write(shared);
        var sum = Build.Sum(terms.Select(term => Write(term / shared)));
        return multiplier switch
        {
            { IsOne: true } => sum,
            Product { Operands: [{ IsOne: true }, Reciprocal divisor] } => sum / divisor.Operand,

            // The operator would flatten the product, and so print the sum as part of the numerator.
            Product { Operands: [.., Reciprocal] } => new Product([multiplier, sum]),
            _ => multiplier * sum,
        };
    }

    private static Expr WriteQuotient(Rational coefficient, List<WrittenFactor> factors)
    {
        // A coefficient such as 2/3 is divided between the numerator and the denominator.
        var numberAbove = coefficient.ToExpr();
        Expr numberBelow = Expr.One;
        if (numberAbove is Product { Operands: [var dividend, Reciprocal divisor] })
        {
            numberAbove = dividend;
            numberBelow = divisor.Operand;
        }

        var numerator = WriteProduct(numberAbove, factors.Where(factor => factor.Power > 0));
        var denominator = WriteProduct(numberBelow, factors.Where(factor => factor.Power < 0));
        return numerator / denominator;
    }

    /// <summary>Writes the number first, then the names, and then the brackets.</summary>
    private static Expr WriteProduct(Expr number, IEnumerable<WrittenFactor> factors)
    {
        var bracketsLast = factors.OrderBy(factor => factor.Base is Sum);
        var powers = bracketsLast.Select(factor => Build.Power(factor.Base, Math.Abs(factor.Power)));
        return Build.Product(powers.Prepend(number));
    }

    private Expr WriteSum(Polynomial polynomial)
    {
        var terms = polynomial.TermsInWritingOrder();
        return Build.Sum(terms.Select(term => Write(field.FromTerm(term.Coefficient, term.Monomial))));
    }

    /// <summary>
    /// The number by which to multiply a polynomial so that it is positive. Unless it has a constant term, this also
    /// makes its coefficients small whole numbers where it can: <c>x + y/2</c> becomes <c>2*x + y</c>.
    /// </summary>
    private Rational ChooseScale(Polynomial polynomial)
    {
        var coefficients = polynomial.Terms.Select(term => term.Coefficient).ToList();
        var commonDenominator = coefficients.Select(number => number.Denominator).Aggregate(LeastCommonMultiple);
        var staySmall = coefficients.TrueForAll(number =>
            BigInteger.Abs(number.Numerator) * commonDenominator <= MaxWholeCoefficient * number.Denominator
        );
        var hasConstantTerm = polynomial.Terms[^1].Monomial.IsOne;
        var scale = staySmall && !hasConstantTerm ? new Rational(commonDenominator, 1) : 1;
        return polynomial.Evaluate(ValueOfVariable) < 0 ? -scale : scale;
    }

    private static BigInteger LeastCommonMultiple(BigInteger a, BigInteger b) =>
        a * b / BigInteger.GreatestCommonDivisor(a, b);

    private double ValueOfVariable(int variable) => field.AtomOf(variable).Evaluate(valueOf);

    /// <summary>A factor that is an expression already. A negative power puts it in the denominator.</summary>
    private readonly record struct WrittenFactor(Expr Base, int Power);
}
