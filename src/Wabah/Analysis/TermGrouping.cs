using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>
/// Writes a fraction that is multiplied out with its terms in groups, so that each group shares a factor.
/// </summary>
internal static class TermGrouping
{
    private const int MaxDivisor = 6;

    /// <summary>Gives each term only the divisors that it needs: (βI + μN)/N becomes βI/N + μ.</summary>
    public static Expr SplitByDivisors(Fraction fraction, EndemicAlgebra algebra)
    {
        if (fraction.Factors is not [{ Power: 1, Base: var numerator }])
        {
            return Group(fraction, algebra);
        }

        var divisors = fraction.Monomial.Where(variable => fraction.Monomial.PowerOf(variable) < 0);
        var terms = numerator.Times(new Term(fraction.Coefficient, divisors)).Terms;
        var parts = new List<Expr>();
        foreach (
            var alike in terms.GroupBy(term => term.Monomial.Where(variable => term.Monomial.PowerOf(variable) < 0))
        )
        {
            var above = Polynomial.Collect(alike.Select(term => term / new Term(1, alike.Key)));
            parts.Add(Group(algebra.Field.Factor(above) * algebra.Field.FromTerm(1, alike.Key), algebra));
        }

        var shared = algebra.Write(algebra.Field.FromTerm(1, fraction.Monomial / divisors));
        return shared * Build.Sum(parts.OrderBy(part => part is Negation));
    }

    /// <summary>Writes (ab + c)/a as ab/a + c/a, in which a can then cancel.</summary>
    public static Expr DivideEachTerm(Expr formula) =>
        formula switch
        {
            Negation negation => -DivideEachTerm(negation.Operand),
            Product { Operands: [.. var others, Sum sum, Reciprocal divisor] } => Build.Product(others)
                * Build.Sum(sum.Operands.Select(term => term / divisor.Operand)),
            _ => formula,
        };

    /// <summary>The fraction with the terms of each of its brackets in groups.</summary>
    public static Expr Group(Fraction fraction, EndemicAlgebra algebra)
    {
        var field = algebra.Field;
        var product = field.FromTerm(fraction.Coefficient, fraction.Monomial);
        foreach (var (polynomial, power) in fraction.Factors)
        {
            // A bracket keeps the sign with which it is usually written, and has whole numbers if those are small.
            var largestDivisor = polynomial.Terms.Max(term => term.Coefficient.Denominator);
            var scale = new Rational(largestDivisor <= MaxDivisor ? largestDivisor : 1, 1);
            scale = algebra.Write(polynomial) is Negation ? -scale : scale;
            var bracket = Group(polynomial.Times(new Term(scale, Monomial.One)), algebra);
            product *= (field.FromAtom(bracket) / field.Constant(scale)).Power(power);
        }

        return algebra.Write(product);
    }

    /// <summary>
    /// Parts the gains from the losses, or else the terms that hold the commonest variable from the rest.
    /// </summary>
    private static Expr Group(Polynomial polynomial, EndemicAlgebra algebra)
    {
        Expr GroupPart(Polynomial part) => Group(algebra.Field.Factor(part), algebra);
        if (polynomial.IsDifference)
        {
            return GroupPart(polynomial.Gains) - GroupPart(polynomial.Losses);
        }

        int CountWith(int variable) => polynomial.Terms.Count(term => term.Monomial.PowerOf(variable) > 0);
        var commonest = polynomial.Variables().MaxBy(CountWith);
        if (CountWith(commonest) < 2)
        {
            return algebra.Write(polynomial);
        }

        var with = polynomial.Where(term => term.Monomial.PowerOf(commonest) > 0);
        return GroupPart(with) + GroupPart(polynomial - with);
    }
}
