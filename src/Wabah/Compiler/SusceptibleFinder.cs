namespace Wabah.Compiler;

/// <summary>
/// Chooses the state at which to look for an infection. In it, everyone who could be infected is present, and nobody
/// who could infect them.
/// </summary>
/// <remarks>
/// Those who could be infected are the compartments that a contact draws on. But contacts draw on the infected too: the
/// latent are reinfected, and a predator eats the ill. So the candidates are let in by rank, with those furthest from
/// any contact's result first. One is left out if it would lead to a contact with those who are in already.
/// </remarks>
internal sealed class SusceptibleFinder
{
    /// <summary>Beyond this many steps from a contact's result, compartments rank alike.</summary>
    private const int MaxDistance = 6;

    /// <summary>The distance of a compartment that no contact's result leads to.</summary>
    private const int Unreached = MaxDistance + 1;

    private readonly FlowKinds kinds;
    private readonly List<int> contacts;
    private readonly Dictionary<int, int> distances = [];

    private SusceptibleFinder(FlowKinds kinds)
    {
        this.kinds = kinds;
        contacts = [.. kinds.All.Where(kinds.IsContact)];
    }

    /// <summary>What the flows do in that state.</summary>
    public static FlowProbe ProbeDiseaseFreeState(FlowKinds kinds) => new SusceptibleFinder(kinds).Probe();

    private FlowProbe Probe()
    {
        var gains = kinds.All.Where(flow => kinds.Flows[flow].To is not null && IsMeeting(flow)).ToList();
        MeasureDistances(gains.Select(flow => kinds.Flows[flow].To!.Value));

        // A partner is needed for a gain but is not used up by it, such as the total of mosquitoes in x(M − y).
        var drawnOn = contacts.Select(flow => kinds.Flows[flow].From).OfType<int>();
        var partners = gains.SelectMany(PartnersIn).Where(i => DistanceOf(i) == Unreached);
        var largest = FindLargestOfEachPopulation();
        var ranks = drawnOn
            .Union(partners)
            .GroupBy(i => new Rank(kinds.IsRecruited(i), DistanceOf(i), largest.Contains(i)))
            .OrderBy(rank => rank.Key.Distance == 0)
            .ThenBy(rank => !rank.Key.IsRecruited)
            .ThenByDescending(rank => rank.Key.Distance)
            .ThenBy(rank => !rank.Key.IsLargest);

        var probe = new FlowProbe(kinds.Model, new HashSet<int>());
        foreach (var rank in ranks)
        {
            var leadToContact = probe.Upstream(contacts.SelectMany(flow => InfectorsIn(flow, probe)));
            var admitted = rank.Where(i => !leadToContact.Contains(i)).ToList();
            if (admitted.Count > 0)
            {
                probe = probe.With(admitted);
            }
        }

        return AdmitPredators(probe);
    }

    /// <summary>
    /// A predator leads to a contact, but may be the host itself. It is let in if that brings an infection to light
    /// where none was seen.
    /// </summary>
    private FlowProbe AdmitPredators(FlowProbe probe)
    {
        bool IsInfection(SpreadingSet set) => set.Kind == SpreadKind.OneForOne;

        var transfers = contacts.Select(flow => kinds.Flows[flow]).Where(flow => flow.To is not null);
        var emptySources = transfers.Select(flow => flow.From).OfType<int>().Where(i => !probe.IsOccupied(i)).ToList();
        var sets = emptySources.Count > 0 ? SpreadingSet.FindAll(kinds, probe) : [];
        var predators = emptySources.FindAll(i =>
            sets.Exists(set => set.Kind == SpreadKind.Feeding && set.Members.Contains(i))
        );
        if (predators.Count == 0 || sets.Exists(IsInfection))
        {
            return probe;
        }

        var withPredators = probe.With(predators);
        return SpreadingSet.FindAll(kinds, withPredators).Exists(IsInfection) ? withPredators : probe;
    }

    /// <summary>Whether a flow is a contact, or a limited gain that is not a compartment's own growth.</summary>
    private bool IsMeeting(int flow) =>
        kinds.IsContact(flow)
        || (kinds.IsLimitedGain(flow) && !kinds.OtherDriversOf(flow).Contains(kinds.Flows[flow].To!.Value));

    private IEnumerable<int> PartnersIn(int flow)
    {
        var drivers = kinds.OtherDriversOf(flow).Where(i => i != kinds.Flows[flow].To).ToList();
        var isNeededWithOthers = kinds.Flows[flow].From is null && kinds.IsContact(flow);
        return isNeededWithOthers ? drivers : [];
    }

    /// <summary>Those who would start a contact that moves someone, other than by being moved themselves.</summary>
    private IEnumerable<int> InfectorsIn(int flow, FlowProbe probe) =>
        kinds.Flows[flow].To is null ? [] : probe.StartersOf(flow).Where(i => i != kinds.Flows[flow].From);

    /// <summary>Counts the steps that lead, without any contact, from a contact's result to each compartment.</summary>
    private void MeasureDistances(IEnumerable<int> results)
    {
        var steps = new List<(int From, int To)>();
        foreach (var flow in kinds.All.Where(flow => !kinds.IsContact(flow)))
        {
            if (kinds.Flows[flow] is { To: { } to } ends)
            {
                // A flow from outside is a step from whoever drives it, as from the ill to the water.
                var sources = ends.From is { } from ? [from] : kinds.OtherDriversOf(flow);
                steps.AddRange(sources.Select(source => (source, to)));
            }
        }

        var next = steps.ToLookup(step => step.From, step => step.To);
        var reached = results.Distinct().ToList();
        for (var distance = 0; reached.Count > 0; distance++)
        {
            foreach (var compartment in reached)
            {
                distances[compartment] = Math.Min(distance, MaxDistance);
            }

            reached = [.. reached.SelectMany(i => next[i]).Distinct().Where(i => !distances.ContainsKey(i))];
        }
    }

    private int DistanceOf(int compartment) => distances.GetValueOrDefault(compartment, Unreached);

    private HashSet<int> FindLargestOfEachPopulation()
    {
        var structure = kinds.Model.Structure;
        double InitialValueOf(int i) => kinds.Model.StartValues[structure.Compartments[i]];

        var largest = new HashSet<int>();
        foreach (var population in Populations.Find(structure, apart: []))
        {
            var most = population.Max(InitialValueOf);
            largest.UnionWith(population.Where(i => InitialValueOf(i) == most));
        }

        return largest;
    }

    /// <summary>What speaks for a compartment being susceptible.</summary>
    /// <param name="IsRecruited">Whether births or arrivals fill it.</param>
    /// <param name="Distance">The steps from a contact's result. It is 0 for such a result itself.</param>
    /// <param name="IsLargest">Whether it starts as the largest of its population.</param>
    private sealed record Rank(bool IsRecruited, int Distance, bool IsLargest);
}
