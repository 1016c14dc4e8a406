using Wabah.Algebra;

namespace Wabah.Proofs;

/// <summary>
/// The conditions under which all the roots of xⁿ + a₁xⁿ⁻¹ + … + aₙ have negative real parts, up to degree 4, each
/// written so that a reader sees its sign.
/// </summary>
internal static class RouthHurwitz
{
    public const int MaxDegree = 4;

    /// <summary>A condition with more nodes than this is too long to follow.</summary>
    private const int MaxSize = 110;

    /// <summary>If a₁, a₂ and a₃ have more terms than this, their products are sure to be so.</summary>
    private const int MaxTermCountOfQuartic = 16;

    /// <summary>
    /// Shows every condition but aₙ &gt; 0, which it may use. It is null if some condition has no short positive form.
    /// </summary>
    /// <param name="premises">What is known.</param>
    /// <param name="names">The names of the coefficients.</param>
    /// <param name="coefficients">Their values.</param>
    /// <param name="withoutInfection">
    /// Their values if nobody were infected, which often split a condition in two.
    /// </param>
    public static List<HurwitzCondition>? Show(
        Premises premises,
        IReadOnlyList<Symbol> names,
        IReadOnlyList<Fraction> coefficients,
        IReadOnlyList<Fraction> withoutInfection
    )
    {
        if (names.Count == MaxDegree && coefficients.SkipLast(1).Sum(CountTerms) > MaxTermCountOfQuartic)
        {
            return null;
        }

        var field = premises.Field;
        Fraction Evaluate(Expr quantity, IReadOnlyList<Fraction> values) =>
            names
                .Zip(values)
                .Aggregate(field.FromExpr(quantity), (formula, pair) =>
                    formula.Substitute(field.VariableOf(pair.First), pair.Second)
                );

        var known = premises with { Signs = premises.Signs.WithSign([names[^1]], Sign.Positive) };
        var conditions = new List<HurwitzCondition>();
        foreach (var quantity in Quantities(names))
        {
            var value = Evaluate(quantity, coefficients);
            var plain = Evaluate(quantity, withoutInfection);

            // For degree 4 the rest is often a multiple of a₁², which is found by dividing by that.
            var square = coefficients[0].Power(names.Count == MaxDegree ? 2 : 0);
            var rest = ((value / square) - (plain / square)) * square;
            var form = Shortest([ShowPositive(known, [value]), ShowPositive(known, [plain, rest])])
                ?? Shortest(
                    UsingLast(value, coefficients[^1], field.FromAtom(names[^1]))
                        .Select(other => ShowPositive(known, [other]))
                );
            if (form is null || form.Size > MaxSize)
            {
                return null;
            }

            conditions.Add(new HurwitzCondition(quantity, form));
        }

        return conditions;
    }

    /// <summary>The polynomial, given the names of its coefficients after the leading 1.</summary>
    public static Expr WritePolynomial(Symbol variable, IReadOnlyList<Symbol> names)
    {
        var degree = names.Count;
        var terms = names.Select((name, i) => name * Build.Power(variable, degree - 1 - i));
        return Build.Sum(terms.Prepend(Build.Power(variable, degree)));
    }

    /// <summary>What must be positive besides aₙ, in the short form of Liénard and Chipart.</summary>
    private static List<Expr> Quantities(IReadOnlyList<Symbol> names) =>
        names switch
        {
            [var a1, _] => [a1],
            [var a1, var a2, var a3] => [a1, (a1 * a2) - a3],
            [var a1, var a2, var a3, var a4] =>
            [
                a1,
                a3,
                (a1 * a2 * a3) - Build.Power(a3, 2) - (Build.Power(a1, 2) * a4),
            ],
            _ => throw new ArgumentException("The degree must be from 2 to 4.", nameof(names)),
        };

    private static int CountTerms(Fraction fraction) => fraction.Factors.Sum(factor => factor.Base.Terms.Length);

    private static Expr? Shortest(IEnumerable<Expr?> forms) => forms.OfType<Expr>().MinBy(form => form.Size);

    /// <summary>
    /// A sum whose first part is positive and whose others are non-negative; null if that is not proved.
    /// </summary>
    private static Expr? ShowPositive(Premises premises, List<Fraction> parts)
    {
        var shown = new List<Expr>();
        foreach (var (i, part) in parts.Index())
        {
            var wanted = i == 0 ? Sign.Positive : Sign.NonNegative;
            var form = premises.Signs.SignOf(part).Implies(wanted) ? part : premises.Exact(part);
            if (!premises.Signs.SignOf(form).Implies(wanted))
            {
                return null;
            }

            shown.Add(premises.Show(form));
        }

        return Build.Sum(shown);
    }

    /// <summary>A quantity with one of its variables expressed by aₙ, which brings in that aₙ is positive.</summary>
    private static IEnumerable<Fraction> UsingLast(Fraction quantity, Fraction last, Fraction name)
    {
        var field = last.Field;
        var nameVariable = name.Variables().Single();
        foreach (var factor in (last - name).NumeratorFactors.Where(factor => factor.DegreeIn(nameVariable) > 0))
        {
            var shared = factor.Variables().Intersect(quantity.Variables());
            foreach (var variable in shared.Where(variable => factor.DegreeIn(variable) == 1))
            {
                var solved =
                    -field.Factor(factor.CoefficientOf(variable, 0)) / field.Factor(factor.CoefficientOf(variable, 1));

                // The divisor must not be zero, which is sure only of a product of names.
                if (solved.Factors.All(part => part.Power > 0))
                {
                    yield return quantity.Substitute(variable, solved);
                }
            }
        }
    }
}
