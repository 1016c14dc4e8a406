using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Compiler;

/// <summary>Finds a model's populations: the sets of compartments that flows connect, in either direction.</summary>
internal static class Populations
{
    /// <param name="structure">The model.</param>
    /// <param name="apart">Compartments that are a species of their own, though they feed on others.</param>
    public static List<IReadOnlyList<int>> Find(Structure structure, HashSet<int> apart)
    {
        var transfers = structure
            .Flows.Where(flow => flow is { From: { } from, To: { } to } && apart.Contains(from) == apart.Contains(to))
            .ToList();
        var targets = transfers.ToLookup(flow => flow.From!.Value, flow => flow.To!.Value);
        var sources = transfers.ToLookup(flow => flow.To!.Value, flow => flow.From!.Value);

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
