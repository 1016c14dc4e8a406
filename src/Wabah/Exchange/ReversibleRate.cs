using Wabah.Algebra;

namespace Wabah.Exchange;

/// <summary>
/// The rate of a reversible reaction as the difference of two rates, one for each direction. A run by chance needs
/// them apart: at balance their difference is 0, and yet events go on in both directions.
/// </summary>
internal sealed record ReversibleRate(Expr Forward, Expr Backward)
{
    /// <summary>The two directions of a rate; null if its form does not show them.</summary>
    /// <param name="rate">Such as <c>k1*S - k2*V</c>, or <c>cell*(k1*S - k2*V)</c>.</param>
    /// <param name="reactant">The name of the species that the reaction consumes, if there is one.</param>
    /// <param name="product">The name of the species that it produces, if there is one.</param>
    /// <param name="isStated">
    /// Whether the file says that it is reversible. In Level 2, one that is silent is too.
    /// </param>
    public static ReversibleRate? Find(Expr rate, string? reactant, string? product, bool isStated)
    {
        if (SplitSum(rate) is { } whole)
        {
            return isStated || whole.GoesBackWithout(reactant) ? whole : null;
        }

        if (rate is not Product || reactant is null || product is null)
        {
            return null;
        }

        foreach (var (position, factor) in rate.Operands.Index())
        {
            if (SplitSum(factor) is not { } parts || !VanishesWithout(product, parts.Backward))
            {
                continue;
            }

            var forward = Build.Product(rate.Operands.SetItem(position, parts.Forward));
            var backward = Build.Product(rate.Operands.SetItem(position, parts.Backward));
            var split = new ReversibleRate(forward, backward);
            if (split.GoesBackWithout(reactant))
            {
                return split;
            }
        }

        return null;
    }

    private static ReversibleRate? SplitSum(Expr expression)
    {
        var terms = Build.Terms(expression).ToList();
        var gains = terms.FindAll(term => term is not Negation);
        var losses = terms.OfType<Negation>().Select(loss => loss.Operand).ToList();
        return gains.Count > 0 && losses.Count > 0 ? new ReversibleRate(Build.Sum(gains), Build.Sum(losses)) : null;
    }

    private static bool VanishesWithout(string species, Expr rate) =>
        Build.Simplify(rate.Substitute(name => name == species ? Expr.Zero : null)).IsZero;

    /// <summary>
    /// A true way back does not need the reactant. The second term of <c>beta*S*I - p*beta*S*I</c> does, so it only
    /// lessens the way forward.
    /// </summary>
    private bool GoesBackWithout(string? reactant) => reactant is null || !VanishesWithout(reactant, Backward);
}
