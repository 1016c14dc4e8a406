namespace Wabah.Algebra;

/// <summary>Rewrites formulas exactly, through fractions, and gives them back in short names.</summary>
/// <param name="field">Holds the budget for all its work.</param>
/// <param name="table">The short names.</param>
/// <param name="valueOf">Typical values of all names, which tell whether a bracket is positive.</param>
internal sealed class FormulaTidier(FractionField field, Abbreviations table, Func<string, double> valueOf)
{
    private readonly FractionWriter writer = new(field, valueOf);

    /// <summary>The formula as one fraction in factors. Its names stay as they are.</summary>
    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public Expr Factor(Expr formula)
    {
        var factored = table.Shorten(writer.Write(field.FromExpr(formula)));

        // A sum that has a name, such as μ + 1/D, may lose it over a common denominator.
        return table.Shorten(formula) is Symbol name ? name : factored;
    }

    /// <summary>
    /// The same after writing out the new names, so that what they hide can cancel. It is null if the budget runs out.
    /// </summary>
    public Expr? TryCancel(Expr formula) => AlgebraException.OrNull(() => Factor(table.Expand(formula)));
}
