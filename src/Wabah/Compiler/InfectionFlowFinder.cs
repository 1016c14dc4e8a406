namespace Wabah.Compiler;

/// <summary>
/// Sorts the flows into the infected compartments. A flow is a new infection if it needs someone susceptible. Shedding,
/// growth in a reservoir and infection at birth need nobody, so they only prolong an infection that exists already.
/// </summary>
internal sealed class InfectionFlowFinder
{
    private readonly FlowKinds kinds;
    private readonly HashSet<int> infected;
    private readonly Dictionary<int, int> populationOf = [];

    public InfectionFlowFinder(FlowKinds kinds, HashSet<int> infected, IReadOnlyList<IReadOnlyList<int>> populations)
    {
        this.kinds = kinds;
        this.infected = infected;
        foreach (var (position, population) in populations.Index())
        {
            foreach (var compartment in population)
            {
                populationOf[compartment] = position;
            }
        }

        var uninfected = populationOf.Keys.Where(i => !infected.Contains(i)).ToHashSet();
        Probe = new FlowProbe(kinds.Model, uninfected);

        var entries = kinds.All.Where(EntersInfected).ToList();
        Infections = entries.FindAll(NeedsSusceptible);

        // Where nothing else infects, as in  -> I : r*I , the gains from outside are the infections.
        if (!Infections.Exists(flow => infected.Overlaps(Probe.StartersOf(flow))))
        {
            Infections = entries;
        }

        var hosts = Infections.Select(flow => populationOf[TargetOf(flow)]).ToHashSet();
        Incidence = entries.FindAll(flow => hosts.Contains(populationOf[TargetOf(flow)]));

        // What is left fills a reservoir, as the ill do who shed bacteria into water.
        var shedding = entries.Except(Incidence);
        Infectious = [.. Infections.Concat(shedding).SelectMany(Probe.StartersOf)];
    }

    /// <summary>What the flows do where nobody is infected.</summary>
    public FlowProbe Probe { get; }

    /// <summary>The new infections, in the sense of the next-generation matrix.</summary>
    public List<int> Infections { get; }

    /// <summary>Every flow by which a host becomes infected. It includes those who are born so.</summary>
    public List<int> Incidence { get; }

    /// <summary>The compartments that infect someone, or that shed into a reservoir.</summary>
    public HashSet<int> Infectious { get; }

    /// <summary>Whether a flow is an infection of susceptible people who have no compartment.</summary>
    public bool HasImpliedSource(int flow) => kinds.IsLimitedGain(flow) && Infections.Contains(flow);

    /// <summary>Whether those whom a flow brings in are infected already, as some immigrants and newborn are.</summary>
    public bool IsArrival(int flow)
    {
        var isImport = kinds.Flows[flow].From is null && Probe.IsRunning(flow);
        return isImport || !Infections.Contains(flow);
    }

    /// <summary>Whether a flow is a contact by which the infectious infect someone who is infected already.</summary>
    public bool IsSuperinfection(int flow) =>
        kinds.Flows[flow] is { From: { } from, To: { } to }
        && infected.Contains(from)
        && infected.Contains(to)
        && kinds.NeedsTwo(flow)
        && kinds.OtherDriversOf(flow).Any(Infectious.Contains);

    private int TargetOf(int flow) => kinds.Flows[flow].To!.Value;

    private bool EntersInfected(int flow) =>
        kinds.Flows[flow] is { To: { } to } ends
        && infected.Contains(to)
        && (ends.From is not { } from || !infected.Contains(from));

    private bool NeedsSusceptible(int flow)
    {
        // A flow that runs with nobody infected brings cases from abroad.
        if (kinds.IsDrivenBySource(flow) || Probe.IsRunning(flow))
        {
            return true;
        }

        // A flow such as  S -> C : p*C  only takes infected births off the susceptible ones.
        if (kinds.Flows[flow].From is not null)
        {
            return kinds.NeedsTwo(flow) || kinds.LimitersOf(flow).Count > 0;
        }

        if (IsShedInto(TargetOf(flow)))
        {
            return false;
        }

        return kinds.IsContact(flow) || (kinds.IsLimitedGain(flow) && !IsCrowdedByBirths(flow));
    }

    /// <summary>Whether the infected of another population fill a compartment with no contact and no limit.</summary>
    private bool IsShedInto(int compartment)
    {
        bool IsOfOtherPopulation(int starter) => populationOf[starter] != populationOf[compartment];
        bool IsShedding(int flow) =>
            kinds.Flows[flow].From is null
            && !kinds.IsContact(flow)
            && !kinds.IsLimitedGain(flow)
            && Probe.StartersOf(flow).Any(IsOfOtherPopulation);
        return kinds.Into[compartment].Any(IsShedding);
    }

    /// <summary>
    /// Whether a gain shares its limit with uninfected who grow logistically. It is then the birth of infected young,
    /// as in bI(1 − (S + I)/K).
    /// </summary>
    private bool IsCrowdedByBirths(int flow) =>
        kinds.LimitersOf(flow).Any(i => !infected.Contains(i) && kinds.Into[i].Any(kinds.IsLimitedGain));
}
