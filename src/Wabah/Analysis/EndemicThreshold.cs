using Wabah.Algebra;
using Wabah.Proofs;

namespace Wabah.Analysis;

/// <summary>
/// The number that decides the sign of an endemic polynomial's constant term, which is m·(1 − R) or m·(1 − R²) with a
/// positive m. It is R0 as a rule. For one of two strains, say, it is a number of its own.
/// </summary>
/// <param name="Symbol">The name of R.</param>
/// <param name="Exponent">2 if R is a square root, as for a host and a vector, and otherwise 1.</param>
/// <param name="Formula">R to that power.</param>
/// <param name="Multiplier">m, or −m if the polynomial is written with the opposite sign.</param>
internal sealed record EndemicThreshold(Symbol Symbol, int Exponent, Expr Formula, Expr Multiplier)
{
    /// <summary>The amount of work for dividing the constant term by 1 − R.</summary>
    private const long Budget = 10_000;

    /// <summary>R or R², by name.</summary>
    public Expr Power => Build.Power(Symbol, Exponent);

    public SignFact IsAboveOne => new(Formula - 1, Sign.Positive);

    public SignFact IsAtMostOne => new(1 - Formula, Sign.NonNegative);

    /// <summary>Null if the constant term has one sign for all values, or no such form.</summary>
    /// <param name="model">The model.</param>
    /// <param name="constant">The constant term.</param>
    /// <param name="candidates">R0 with its formula, or else the parts of which it is the largest.</param>
    public static EndemicThreshold? Find(EndemicModel model, Expr constant, IEnumerable<SolvedFor> candidates)
    {
        if (model.Signs.SignOf(constant) != Sign.Unknown)
        {
            return null;
        }

        foreach (var (symbol, part, _) in candidates)
        {
            var isRoot = part is Call { Function.Name: "sqrt" };
            var formula = model.Translate(isRoot ? part.Operands[0] : part);
            var multiplier = ListMultipliers(model, constant, formula)
                .FirstOrDefault(candidate =>
                    ExactValues.AreIdentical(constant, candidate * (1 - formula)) && HasOneSign(model, candidate)
                );
            if (multiplier is not null)
            {
                return new EndemicThreshold(symbol, isRoot ? 2 : 1, formula, multiplier);
            }
        }

        return null;
    }

    /// <summary>
    /// The ratio of a constant term's losses to its gains; null if that is not proved to be positive.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="constant">The constant term, in a polynomial whose leading coefficient is positive.</param>
    public static EndemicThreshold? FromRatio(EndemicModel model, Expr constant)
    {
        // Multiplied out, a share 1 − ε would be split between the gains and the losses.
        constant = model.Translate(model.Table.ExpandAll(model.Table.Shorten(constant)));
        var gains = KeepTerms(constant, negative: false);
        var losses = KeepTerms(constant, negative: true);
        if (model.Signs.SignOf(gains) == Sign.Negative)
        {
            (gains, losses) = (losses, gains);
        }

        var presenter = new FormulaPresenter(model);
        gains = presenter.Tidy(gains);
        var formula = presenter.Tidy(presenter.Tidy(-losses) / gains);
        var isThreshold =
            model.Signs.IsPositive(gains)
            && model.Signs.IsPositive(formula)
            && ExactValues.AreIdentical(constant, gains * (1 - formula));
        return isThreshold ? new EndemicThreshold(Name(model, formula), Exponent: 1, formula, gains) : null;
    }

    private static Symbol Name(EndemicModel model, Expr formula) =>
        model.Table.Abbreviate(new FormulaPresenter(model).Present(formula), "R") as Symbol
        ?? throw new AlgebraException();

    private static bool HasOneSign(EndemicModel model, Expr formula) =>
        model.Signs.SignOf(formula) is Sign.Positive or Sign.Negative;

    /// <summary>Guesses at m, the shortest first. The caller tests each.</summary>
    private static IEnumerable<Expr> ListMultipliers(EndemicModel model, Expr constant, Expr formula)
    {
        yield return KeepTerms(constant, negative: false);
        yield return KeepTerms(constant, negative: true);

        // R is 0 if its rate of transmission is.
        foreach (var name in formula.Names())
        {
            Expr Without(Expr whole) => Build.Simplify(whole.Substitute(name, Expr.Zero));
            if (Without(formula).IsZero)
            {
                yield return Without(constant);
            }
        }

        if (TryDivide(model, constant, 1 - formula) is { } quotient)
        {
            yield return quotient;
        }
    }

    private static Expr? TryDivide(EndemicModel model, Expr dividend, Expr divisor)
    {
        var algebra = new EndemicAlgebra(model, Budget);
        return AlgebraException.OrNull(() => algebra.Write(algebra.FromExpr(dividend) / algebra.FromExpr(divisor)));
    }

    /// <summary>
    /// A product with only the positive terms of its last difference, or with only the negative ones.
    /// </summary>
    private static Expr KeepTerms(Expr formula, bool negative)
    {
        static bool IsDifference(Expr factor) => factor is Sum && factor.Operands.Any(term => term is Negation);
        return formula switch
        {
            Negation negation => -KeepTerms(negation.Operand, negative),
            Sum => Build.Sum(formula.Operands.Where(term => (term is Negation) == negative)),
            Product when formula.Operands.LastOrDefault(IsDifference) is { } difference => Build.Product(
                formula.Operands.Replace(difference, KeepTerms(difference, negative))
            ),
            _ => formula,
        };
    }
}
