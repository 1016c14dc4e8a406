using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Writes a counter's gains with the very rates of the flows that it counts, however its equation is written. A
/// stochastic run then sees that a flow and its count are one event.
/// </summary>
internal sealed class CounterFlows
{
    private readonly EquationAlgebra algebra;
    private readonly List<(Expr Written, Polynomial Value)> countable;

    /// <param name="flows">The flows that a counter may count.</param>
    /// <param name="algebra">The algebra of the model's equations.</param>
    public CounterFlows(IEnumerable<Flow> flows, EquationAlgebra algebra)
    {
        this.algebra = algebra;

        // Moves between compartments are counted more often than births and deaths at the same rate.
        var movesFirst = flows.OrderBy(flow => flow.From is null || flow.To is null);
        countable = [.. movesFirst.Select(flow => (flow.Rate, algebra.ExpandFully(flow.Rate)))];
        countable.RemoveAll(rate => rate.Value.IsZero);
    }

    /// <summary>The rates of the flows that add up to a counter's gain; or none, if no flows do.</summary>
    public List<Expr> FindCountedRates(Expr gain)
    {
        var rest = algebra.ExpandFully(gain);
        var counted = new List<Expr>();
        var others = new List<(Expr Written, Polynomial Value)>();
        foreach (var rate in countable.OrderByDescending(rate => rate.Value.Terms.Length))
        {
            if (rate.Value.Terms.All(rest.Terms.Contains))
            {
                counted.Add(rate.Written);
                rest -= rate.Value;
            }
            else
            {
                others.Add(rate);
            }
        }

        if (rest.IsZero)
        {
            return counted;
        }

        // The flows pσE and (1 − p)σE show only in their sum that σE counts them.
        bool IsShareOfRest(Term share) => rest.Terms.Any(whole => share.Monomial.Contains(whole.Monomial));
        var shares = others.Where(rate => rate.Value.Terms.All(IsShareOfRest)).Take(Subsets.MaxItemCount).ToList();
        var match = Subsets
            .Of(shares)
            .FirstOrDefault(subset => Polynomial.Collect(subset.SelectMany(rate => rate.Value.Terms)).Equals(rest));
        return match is null ? [] : [.. counted, .. match.Select(rate => rate.Written)];
    }
}
