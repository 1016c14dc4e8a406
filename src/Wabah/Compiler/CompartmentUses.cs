using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>Which equations use a compartment. The earlier in this list, the stronger its claim to a loss.</summary>
internal enum CompartmentUse
{
    /// <summary>The equation of another compartment uses it, as that of S uses I.</summary>
    ByOthers,

    /// <summary>Only its own equation uses it, as in R' = γI − μR.</summary>
    ByItself,

    /// <summary>No equation uses it. It takes what is left of a loss, as R does in R' = γI, or else it only counts.</summary>
    None,
}

/// <summary>
/// Settles which compartment gets a loss that several gain: I, and not the counter of cases that has the same term.
/// </summary>
internal sealed class CompartmentUses
{
    private readonly CompartmentUse[] uses;
    private readonly int[] termCounts;

    public CompartmentUses(Structure structure, EquationAlgebra algebra)
    {
        uses = [.. structure.Compartments.Select(_ => CompartmentUse.None)];
        termCounts = new int[uses.Length];
        foreach (var (user, derivative) in structure.Derivatives.Index())
        {
            foreach (var used in algebra.CompartmentsUsedBy(derivative).Where(i => uses[i] != CompartmentUse.ByOthers))
            {
                uses[used] = used == user ? CompartmentUse.ByItself : CompartmentUse.ByOthers;
            }
        }

        foreach (var unused in Enumerable.Range(0, uses.Length).Where(i => uses[i] == CompartmentUse.None))
        {
            var terms = Build.Terms(structure.Derivatives[unused]);
            termCounts[unused] = terms.Sum(term => algebra.Expand(term, unused).Terms.Length);
        }
    }

    public CompartmentUse Of(int compartment) => uses[compartment];

    /// <summary>
    /// Sorts items by the claims of their compartments. Of two that no rate uses, R' = γI + γA comes before C' = γI,
    /// which counts only a part of it.
    /// </summary>
    public IEnumerable<T> InOrderOfClaim<T>(IEnumerable<T> items, Func<T, int> compartmentOf) =>
        items
            .OrderBy(item => uses[compartmentOf(item)])
            .ThenByDescending(item => termCounts[compartmentOf(item)])
            .ThenBy(compartmentOf);
}
