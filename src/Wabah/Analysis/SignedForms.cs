using Wabah.Algebra;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// Rewrites a formula whose sign is proved so that a reader can see that sign: its only differences are those of
/// shares, such as 1 − p, and perhaps 1 − R0. These are the sign prover's own steps, chosen to be short.
/// </summary>
internal sealed class SignedForms(EndemicModel model)
{
    private const long Budget = 30_000;

    /// <summary>A form with more nodes than this shows a reader nothing.</summary>
    private const int MaxSize = 200;

    /// <summary>The search rewrites no more shares than this in one bracket.</summary>
    private const int MaxShareCount = 3;

    private readonly EndemicAlgebra algebra = new(model, Budget);

    /// <summary>A form that has a sign for all values; null if no short one is found.</summary>
    public static Expr? Find(EndemicModel model, Expr formula, Sign sign) =>
        Attempt(() => new SignedForms(model).FindAlways(formula, sign));

    /// <summary>
    /// A form A + B·(1 − R), or A + B·(R − 1) for R above 1, in which A and B both have the sign; null if no short one
    /// is found.
    /// </summary>
    public static Expr? Find(EndemicModel model, Expr formula, Sign sign, EndemicThreshold threshold, bool isAbove) =>
        Attempt(() => new SignedForms(model).FindOnOneSide(formula, sign, threshold, isAbove));

    private static Expr? Attempt(Func<Expr?> find) =>
        AlgebraException.OrNull(find) is { Size: <= MaxSize } form ? form : null;

    private static bool HasOnlyGains(Polynomial polynomial) => polynomial.Terms.All(term => term.Coefficient.Sign > 0);

    /// <summary>Puts 1 − q in place of a share p, where q is 1 − p.</summary>
    private static Polynomial Reflect(Polynomial polynomial, int share, int complement) =>
        polynomial
            .CoefficientsOf(share)
            .Reverse()
            .Aggregate(
                (sum, coefficient) => (sum * (Polynomial.One - Polynomial.FromVariable(complement))) + coefficient
            );

    /// <summary>Multiplies terms by p + q, which is 1, so that a − ap becomes aq.</summary>
    private static Polynomial Split(Polynomial polynomial, int share, int complement)
    {
        var one = Polynomial.FromVariable(share) + Polynomial.FromVariable(complement);
        var rewritten = Polynomial.Zero;
        foreach (var like in polynomial.Terms.GroupBy(term => term.Monomial.Where(variable => variable != share)))
        {
            var part = Polynomial.Collect(like);
            rewritten += HasOnlyGains(part)
                ? part
                : part.CoefficientsOf(share)
                    .Select((coefficient, power) => coefficient * Power(power))
                    .Aggregate((sum, next) => (sum * one) + next);
        }

        return rewritten;

        Polynomial Power(int power) => power == 0 ? Polynomial.One : Polynomial.FromVariable(share) * Power(power - 1);
    }

    /// <summary>Writes 1 − p + a as a + (1 − p), whose terms are plainly positive.</summary>
    private static Expr KeepShareInBrackets(Expr node)
    {
        if (node is not Sum { Operands: [{ IsOne: true } one, Negation share, _, ..] })
        {
            return node;
        }

        return new Sum([.. node.Operands.Skip(2), new Sum([one, share])]);
    }

    private Expr? FindAlways(Expr formula, Sign sign) =>
        Write(algebra.FromExpr(formula), sign) is { } form && ExactValues.AreIdentical(form, formula)
            ? Shorten(form)
            : null;

    private Expr? FindOnOneSide(Expr formula, Sign sign, EndemicThreshold threshold, bool isAbove)
    {
        var value = algebra.FromExpr(formula);
        var gap = isAbove ? threshold.Formula - 1 : 1 - threshold.Formula;
        var namedGap = isAbove ? threshold.Power - 1 : 1 - threshold.Power;
        var gapValue = algebra.FromExpr(gap);
        var forms = new List<Expr>();
        foreach (var multiplier in ListMultipliers(value, gapValue))
        {
            if (
                Write(multiplier, sign) is { } factor
                && Write(value - (multiplier * gapValue), sign) is { } rest
                && ExactValues.AreIdentical(rest + (factor * gap), formula)
            )
            {
                forms.Add(Shorten(rest) + (Shorten(factor) * namedGap));
            }
        }

        return forms.MinBy(form => form.Size);
    }

    /// <summary>The multiples of 1 − R that take a parameter's highest power out of the open bracket.</summary>
    private IEnumerable<Fraction> ListMultipliers(Fraction value, Fraction gap)
    {
        if (FindOpenBracket(value) is not { } bracket || FindOpenBracket(gap) is not { } ofGap)
        {
            yield break;
        }

        var field = algebra.Field;
        var outside = value / field.Factor(bracket) * field.Factor(ofGap) / gap;
        foreach (var variable in ofGap.Variables().Intersect(bracket.Variables()))
        {
            Fraction Leading(Polynomial whole) =>
                field.Factor(whole.Where(term => term.Monomial.PowerOf(variable) == whole.DegreeIn(variable)));
            yield return outside * Leading(bracket) / Leading(ofGap);
        }
    }

    private Polynomial? FindOpenBracket(Fraction value) =>
        value.Factors.Where(factor => algebra.SignOf(factor.Base) == Sign.Unknown).ToList() is [(var bracket, 1)]
            ? bracket
            : null;

    /// <summary>A product of brackets that have only positive terms; null if there is none with that sign.</summary>
    private Expr? Write(Fraction value, Sign sign)
    {
        var product = algebra.Field.FromTerm(value.Coefficient, value.Monomial);
        foreach (var (polynomial, power) in value.Factors)
        {
            var shares = polynomial.Variables().Where(IsShare).Take(MaxShareCount).ToList();
            if (WithOnlyGains(polynomial, shares) is { } positive)
            {
                product *= algebra.Field.Factor(positive).Power(power);
            }
            else if (WithOnlyGains(-polynomial, shares) is { } negative)
            {
                product *= (-algebra.Field.Factor(negative)).Power(power);
            }
            else
            {
                return null;
            }
        }

        var form = TermGrouping.Group(product, algebra);
        var isPlain = !FormulaPresenter.ShowsDifference(form) && product.Variables().All(IsPositive);
        return isPlain && SignRules.Of(product.Coefficient.Sign).Implies(sign | Sign.Zero) ? form : null;
    }

    /// <summary>The shortest way to write a polynomial with positive terms, by rewriting some of its shares.</summary>
    private Polynomial? WithOnlyGains(Polynomial polynomial, List<int> shares)
    {
        if (HasOnlyGains(polynomial))
        {
            return polynomial;
        }

        var found = new List<Polynomial?>();
        foreach (var share in shares)
        {
            var complement = algebra.Field.VariableOf(1 - algebra.Field.AtomOf(share));
            var others = shares.FindAll(other => other != share);
            found.Add(WithOnlyGains(Reflect(polynomial, share, complement), others));
            found.Add(WithOnlyGains(Split(polynomial, share, complement), others));
        }

        return found.OfType<Polynomial>().MinBy(form => form.Terms.Length);
    }

    private bool IsShare(int variable) =>
        algebra.Field.AtomOf(variable) is Symbol name && model.Signs.IsPositive(1 - name);

    private bool IsPositive(int variable) => model.Signs.IsPositive(algebra.Field.AtomOf(variable));

    /// <summary>The study's abbreviations are used unless they bring a difference back.</summary>
    private Expr Shorten(Expr form)
    {
        var shortened = model.Table.Shorten(form);
        return (FormulaPresenter.ShowsDifference(shortened) ? form : shortened).Rewrite(KeepShareInBrackets);
    }
}
