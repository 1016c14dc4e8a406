using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Compiler;

/// <summary>Finds a model's populations: the sets of compartments that flows connect, in either direction.</summary>
internal static class Populations
{
    /// <param name="structure">The model.</param>
    /// <param name="apart">Compartments that are a species of their own, though they feed on others.</param>
    /// <param name="joined">Pairs of compartments that belong together, though no flow connects them.</param>
    public static List<IReadOnlyList<int>> Find(
        Structure structure,
        HashSet<int> apart,
        IEnumerable<(int From, int To)>? joined = null
    )
    {
        var links = joined?.ToList() ?? [];
        foreach (var flow in structure.Flows)
        {
            if (flow is { From: { } from, To: { } to })
            {
                links.Add((from, to));
            }
        }

        links.RemoveAll(link => apart.Contains(link.From) != apart.Contains(link.To));
        var targets = links.ToLookup(link => link.From, link => link.To);
        var sources = links.ToLookup(link => link.To, link => link.From);

        var populations = new List<IReadOnlyList<int>>();
        var assigned = new HashSet<int>();
        for (var first = 0; first < structure.CompartmentCount; first++)
        {
            if (!assigned.Contains(first))
            {
                var members = Graph.Reachable([first], i => targets[i].Concat(sources[i]));
                populations.Add([.. members.Order()]);
                assigned.UnionWith(members);
            }
        }

        return populations;
    }
}
