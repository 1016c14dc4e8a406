namespace Wabah.Compiler;

/// <summary>How a set of compartments makes more of itself. The surest sign of an infection comes first.</summary>
internal enum SpreadKind
{
    /// <summary>Each new member is taken from another compartment, and nothing else is, as S becomes I.</summary>
    OneForOne,

    /// <summary>It gains by meeting another compartment, but not one for one, as a predator or a virus does.</summary>
    Feeding,

    /// <summary>It gains from outside until the model is full, as when the susceptible have no equation.</summary>
    Limited,
}

/// <summary>
/// A smallest set of compartments that makes more of itself where it is rare: an infection, or something like one. It
/// is a cycle in the Jacobian's pattern at the disease-free state, on which at least one step adds members.
/// </summary>
internal sealed record SpreadingSet(HashSet<int> Members, SpreadKind Kind)
{
    /// <param name="kinds">The model's flows.</param>
    /// <param name="probe">What they do at the disease-free state.</param>
    public static List<SpreadingSet> FindAll(FlowKinds kinds, FlowProbe probe)
    {
        bool IsGain(int flow) =>
            kinds.Flows[flow] switch
            {
                { To: null } => false,
                { To: { } to } when probe.IsOccupied(to) => false,
                { From: { } from } => probe.IsOccupied(from),
                _ => kinds.IsContact(flow) || kinds.IsLimitedGain(flow),
            };

        var gains = kinds.All.Where(IsGain).ToLookup(flow => kinds.Flows[flow].To!.Value);
        var sets = new List<SpreadingSet>();
        var placed = new HashSet<int>();
        foreach (var entry in gains.Select(group => group.Key).Order().Where(i => !placed.Contains(i)))
        {
            var members = probe.Downstream([entry]);
            members.IntersectWith(probe.Upstream([entry]));
            placed.UnionWith(members);

            var ownGains = members
                .SelectMany(i => gains[i])
                .Where(flow => members.Overlaps(probe.StartersOf(flow)))
                .ToList();
            if (ownGains.Count > 0)
            {
                sets.Add(new SpreadingSet(members, Classify(members, ownGains, kinds, probe)));
            }
        }

        return sets;
    }

    private static SpreadKind Classify(HashSet<int> members, List<int> gains, FlowKinds kinds, FlowProbe probe)
    {
        bool IsDestroyedByMembers(int source) =>
            kinds.OutOf[source].Any(flow => kinds.Flows[flow].To is null && IsStartedByMembers(flow));
        bool IsStartedByMembers(int flow) => !probe.IsRunning(flow) && members.Overlaps(probe.StartersOf(flow));

        var sources = gains.Select(flow => kinds.Flows[flow].From).OfType<int>().Distinct();
        if (sources.Any(source => !IsDestroyedByMembers(source)))
        {
            return SpreadKind.OneForOne;
        }

        return gains.Exists(kinds.IsContact) ? SpreadKind.Feeding : SpreadKind.Limited;
    }
}
