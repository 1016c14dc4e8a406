using Wabah.Algebra;

namespace Wabah.Proofs;

/// <summary>
/// How far an infected compartment's rate falls short of its linear part: an entry of f = (F − V)x − x′.
/// </summary>
internal static class Shortfall
{
    /// <param name="linearisation">The model at its disease-free state.</param>
    /// <param name="compartment">An infected compartment.</param>
    /// <param name="rate">Its rate, with any constant totals put in.</param>
    public static Fraction Exact(Linearisation linearisation, int compartment, Expr rate)
    {
        var algebra = linearisation.Premises.Algebra;
        var linear = linearisation.Infected.Select(j =>
            linearisation.Jacobian[compartment, j] * algebra.Compartment(j)
        );
        return algebra.Field.Sum(linear.Append(-algebra.FromExpr(rate)));
    }

    /// <summary>The same term by term, as βI(S⁰ − S) + (1 − ε)βI(V⁰ − V), where that form is equal to it.</summary>
    public static Expr Show(Linearisation linearisation, int compartment, Expr rate)
    {
        var premises = linearisation.Premises;
        var algebra = premises.Algebra;
        var exact = Exact(linearisation, compartment, rate);
        var infected = linearisation.Infected.Select(algebra.VariableOf).ToHashSet();
        var parts = new List<Expr>();
        var sum = algebra.Field.Constant(0);
        var terms = StateTerm.Split(rate, algebra);
        foreach (var like in terms.GroupBy(term => term.Powers.Where(variable => !infected.Contains(variable))))
        {
            var contact = algebra.Write(algebra.Field.FromTerm(1, like.Key));
            foreach (var ofOneOrder in like.GroupBy(term => (term.Powers / like.Key).Factors is [{ Power: 1 }]))
            {
                // A term that is linear in the infected has its linear part taken off. A higher one has none.
                var force = algebra.Field.Sum(
                    ofOneOrder.Select(term => term with { Powers = term.Powers / like.Key }).Select(term => term.Value)
                );
                var atRest = ofOneOrder.Key ? linearisation.ExactAt(contact) : algebra.Field.Constant(0);
                var difference = atRest - algebra.FromExpr(contact);
                if (!difference.IsZero)
                {
                    var bracket = atRest.IsZero ? -contact : linearisation.ShowAt(contact) - contact;
                    parts.Add(premises.Table.Shorten(algebra.Write(force) * bracket));
                    sum += force * difference;
                }
            }
        }

        return (sum - exact).IsZero ? Build.Sum(parts.OrderBy(part => part is Negation)) : premises.Show(exact);
    }
}
