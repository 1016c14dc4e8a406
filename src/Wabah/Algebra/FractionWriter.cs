using System.Numerics;

namespace Wabah.Algebra;

/// <summary>
/// Writes fractions as a person would: over one line, and with each bracket turned so that it is positive.
/// </summary>
/// <param name="field">The fractions' field.</param>
/// <param name="valueOf">Typical values of the names, by which signs are chosen.</param>
internal sealed class FractionWriter(FractionField field, Func<string, double> valueOf)
{
    public Expr Write(Fraction fraction)
    {
        var coefficient = fraction.Coefficient;
        var parts = fraction
            .Monomial.Factors.Select(factor => (Base: field.AtomOf(factor.Variable), factor.Power))
            .ToList();
        foreach (var (polynomial, power) in fraction.Factors.OrderBy(factor => factor.Base.Terms.Length))
        {
            var scale = Scale(polynomial);
            coefficient *= field.Constant(scale).Power(-power).Coefficient;
            parts.Add((Write(polynomial.Times(new Term(scale, Monomial.One))), power));
        }

        var number = (coefficient.Sign < 0 ? -coefficient : coefficient).ToExpr();
        var (top, bottom) = number is Product { Operands: [var above, Reciprocal below] }
            ? (above, below.Operand)
            : (number, Expr.One);
        Expr Side(Expr first, int sign) =>
            Build.Product(
                parts
                    .Where(part => part.Power * sign > 0)
                    .OrderBy(part => part.Base is Sum)
                    .Select(part => Build.Power(part.Base, part.Power * sign))
                    .Prepend(first)
            );
        var quotient = Side(top, 1) / Side(bottom, -1);
        return coefficient.Sign < 0 ? -quotient : quotient;
    }

    /// <summary>A sum that keeps its terms apart, with what they share in front.</summary>
    public Expr Write(IReadOnlyList<Fraction> terms)
    {
        if (terms.Count < 2)
        {
            return terms.Count == 0 ? Expr.Zero : Write(terms[0]);
        }

        var shared = terms.Aggregate(Fraction.SharedFactors);
        shared = shared.Evaluate(Value) < 0 ? -shared : shared;
        var front = Write(shared);
        var sum = Build.Sum(terms.Select(term => Write(term / shared)));
        return front.IsOne ? sum
            : front is Product { Operands: [{ IsOne: true }, Reciprocal divisor] } ? sum / divisor.Operand
            : front is Product { Operands: [.., Reciprocal] } ? new Product([front, sum])
            : front * sum;
    }

    private Expr Write(Polynomial polynomial) =>
        Build.Sum(
            polynomial
                .Terms.OrderBy(term => -term.Coefficient.Sign)
                .ThenBy(term => term.Monomial.IsOne)
                .Select(term => Write(new Fraction(field, term.Coefficient, term.Monomial, [])))
        );

    private double Value(int variable) => field.AtomOf(variable).Evaluate(valueOf);

    /// <summary>Makes a polynomial positive, and its coefficients small whole numbers if they can be.</summary>
    private Rational Scale(Polynomial polynomial)
    {
        var multiple = polynomial
            .Terms.Select(term => term.Coefficient.Denominator)
            .Aggregate((a, b) => a * b / BigInteger.GreatestCommonDivisor(a, b));
        var small = polynomial.Terms.All(term =>
            BigInteger.Abs(term.Coefficient.Numerator) * multiple <= 4 * term.Coefficient.Denominator
        );
        var scale = small && !polynomial.Terms[^1].Monomial.IsOne ? new Rational(multiple, 1) : 1;
        return polynomial.Evaluate(Value) < 0 ? -scale : scale;
    }
}
