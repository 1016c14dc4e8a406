using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// One event that moves several individuals, such as <c>2*P -> P2</c>. The model holds it as the flows that it is made
/// of, here <c>P -> P2</c> and <c>P -></c>, and each of those points to it. A stochastic run makes them together.
/// </summary>
/// <remarks>It is a class and not a record, so that two reactions with the same rate stay distinct.</remarks>
internal sealed class Reaction(Expr rate)
{
    /// <summary>How often it happens in a unit of time.</summary>
    public Expr Rate => rate;

    /// <summary>How much each compartment changes when some flows happen once, as those of a reaction do.</summary>
    public static OrderedDictionary<int, int> NetChanges(IEnumerable<Flow> flows)
    {
        var changes = new OrderedDictionary<int, int>();
        foreach (var flow in flows)
        {
            if (flow.From is { } from)
            {
                changes[from] = changes.GetValueOrDefault(from) - flow.Count;
            }

            if (flow.To is { } to)
            {
                changes[to] = changes.GetValueOrDefault(to) + flow.Count;
            }
        }

        return changes;
    }

    /// <summary>The positions of the flows, in groups that happen together. Most groups have one flow.</summary>
    public static IEnumerable<List<int>> GroupFlows(IReadOnlyList<Flow> flows)
    {
        var groups = Enumerable.Range(0, flows.Count).GroupBy(i => flows[i].Reaction ?? (object)i);
        return groups.Select(group => group.ToList());
    }
}
