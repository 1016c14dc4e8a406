using System.Text.RegularExpressions;
using Wabah.Numerics;

namespace Wabah.Compiler;

/// <summary>The compartments that were found to be infected, and what is known of the rest.</summary>
/// <param name="Infected">Those that carry the infection.</param>
/// <param name="Infections">The spreading sets among them: one for each strain, or for each cycle of hosts.</param>
/// <param name="OtherSpecies">Those that spread, but are no infection, such as a predator.</param>
/// <param name="Rivals">If nothing decides between several spreading sets, those sets; nobody is then infected.</param>
internal sealed record InfectedChoice(
    HashSet<int> Infected,
    IReadOnlyList<SpreadingSet> Infections,
    HashSet<int> OtherSpecies,
    IReadOnlyList<SpreadingSet> Rivals
)
{
    /// <summary>
    /// If nobody is infected, a lone compartment that may be an infection whose susceptible have no equation.
    /// </summary>
    public int? Doubtful { get; init; }
}

/// <summary>
/// Finds the infected compartments from what a model does. They are the smallest sets that stay empty once they are
/// empty, and that make more of themselves when they are not. Names count only where the rates cannot tell.
/// </summary>
internal sealed partial class InfectedFinder(FlowKinds kinds)
{
    private readonly FlowProbe probe = SusceptibleFinder.ProbeDiseaseFreeState(kinds);
    private readonly IReadOnlyList<string> names = kinds.Model.Structure.Compartments;

    /// <summary>Whether a name is one such as I, E, I2, Ia, I_h, Exposed, Infected or the Indonesian Infeksi.</summary>
    public static bool HasInfectedName(string name) => InfectedName().IsMatch(name);

    /// <summary>Whether a name is one of those, but not of the exposed.</summary>
    public static bool HasInfectiousName(string name) => HasInfectedName(name) && name[0] is 'I' or 'i';

    /// <param name="known">Compartments that the study itself calls infectious, or says that infections enter.</param>
    public InfectedChoice Find(IReadOnlyList<int> known)
    {
        var all = SpreadingSet.FindAll(kinds, probe);
        var chosen = all.FindAll(set => set.Kind == SpreadKind.OneForOne || set.Members.Overlaps(known));
        if (chosen.Count == 0)
        {
            chosen = all.FindAll(CouldBeInfection);
            if (chosen.Count > 1 && chosen.Exists(set => set.Kind == SpreadKind.Feeding))
            {
                return new InfectedChoice(Infected: [], Infections: [], OtherSpecies: [], Rivals: chosen);
            }
        }

        if (chosen.Count == 0)
        {
            var named = Enumerable.Range(0, names.Count).Where(i => HasInfectedName(names[i]));
            return new InfectedChoice([.. named], Infections: [], OtherSpecies: [], Rivals: [])
            {
                Doubtful = named.Any() ? null : FindDoubtful(all),
            };
        }

        var infected = chosen.SelectMany(set => set.Members).ToHashSet();
        var otherSpecies = all.Except(chosen).SelectMany(set => set.Members).ToHashSet();
        infected.UnionWith(FindOtherSources(infected, otherSpecies));
        infected.UnionWith(FindQuarantined(infected));
        var spillover = FindSpillover(infected, otherSpecies);
        if (spillover.Count > 0)
        {
            // Water that the animals shed into carries the infection too, even if only people catch it there.
            var filled = probe.Downstream(infected);
            infected.UnionWith(spillover);
            infected.UnionWith(FindOtherSources(infected, otherSpecies).Intersect(filled));
        }

        return new InfectedChoice(infected, chosen, otherSpecies, Rivals: []);
    }

    [GeneratedRegex("^([IiE]([0-9]*|_?[a-z]|_.*)|[Ii]nfe[ck].*|[Ee]xposed)$")]
    private static partial Regex InfectedName();

    /// <summary>
    /// One compartment that grows and dies could be any animal. To count as an infection it needs a second stage, some
    /// other compartment to move on to, or a name that says so.
    /// </summary>
    private bool CouldBeInfection(SpreadingSet set) =>
        set.Members.Count > 1 || set.Members.Any(i => kinds.TargetsOf(i).Any() || HasInfectedName(names[i]));

    /// <summary>The equation x' = βx(1 − x) − γx is an SIS epidemic, and also a harvested stock of fish.</summary>
    private int? FindDoubtful(List<SpreadingSet> sets)
    {
        if (sets is not [{ Kind: SpreadKind.Limited } set])
        {
            return null;
        }

        var compartment = set.Members.Single();
        return kinds.OutOf[compartment].Any(flow => !kinds.IsContact(flow)) ? compartment : null;
    }

    /// <summary>
    /// Compartments that are empty without the infection, and that would bring it back if they were not: those who have
    /// two infections at once, or old latent cases.
    /// </summary>
    private List<int> FindOtherSources(HashSet<int> infected, HashSet<int> otherSpecies)
    {
        var filled = kinds.All.Where(probe.IsRunning).Select(flow => kinds.Flows[flow].To).OfType<int>();
        var filledAnyway = probe.Downstream(filled.Where(i => !infected.Contains(i)));
        return [.. probe.Upstream(infected).Except(filledAnyway).Except(otherSpecies)];
    }

    /// <summary>
    /// Compartments that only the latent enter, and that lead where the infectious go too. Their members pass their
    /// illness in quarantine, so they are infected though they infect nobody.
    /// </summary>
    private List<int> FindQuarantined(HashSet<int> infected)
    {
        var infectious = kinds.All.Where(IsGainOfOthers).SelectMany(probe.StartersOf).Where(infected.Contains).ToList();
        var afterInfectious = Graph.Reachable(infectious, i => kinds.TargetsOf(i).Where(infected.Contains));
        var latent = infected.Except(afterInfectious).ToHashSet();
        var outcomes = afterInfectious.SelectMany(kinds.TargetsOf).Where(i => !probe.IsOccupied(i)).ToHashSet();

        bool IsQuarantine(int i) =>
            !infected.Contains(i)
            && !probe.IsOccupied(i)
            && kinds.Into[i].All(flow => kinds.Flows[flow].From is { } from && latent.Contains(from))
            && kinds.TargetsOf(i).Any(outcomes.Contains);

        // Traced contacts go there as they are infected. Those who are only protected by a contact look the same, but
        // they have no infected name, and pass no further stage of the illness such as a hospital.
        bool IsCaught(int flow) =>
            kinds.Flows[flow].From is { } from
            && probe.IsOccupied(from)
            && probe.StartersOf(flow).Any(infectious.Contains);
        bool IsStageOfIllness(int i) => outcomes.Contains(i) && kinds.TargetsOf(i).Any(outcomes.Contains);
        bool IsTraced(int i) =>
            !infected.Contains(i)
            && !probe.IsOccupied(i)
            && kinds.Into[i].Any(IsCaught)
            && kinds.Into[i].All(flow => IsCaught(flow) || latent.Contains(kinds.Flows[flow].From ?? -1))
            && kinds
                .TargetsOf(i)
                .Any(next => IsStageOfIllness(next) || (outcomes.Contains(next) && HasInfectedName(names[i])));

        var traced = Enumerable.Range(0, names.Count).Where(IsTraced);
        return [.. latent.SelectMany(kinds.TargetsOf).Where(IsQuarantine).Union(traced)];
    }

    /// <summary>Whether a flow adds to a compartment without taking from the empty ones that start it.</summary>
    private bool IsGainOfOthers(int flow) =>
        kinds.Flows[flow] is { To: not null } ends && (ends.From is not { } from || probe.IsOccupied(from));

    /// <summary>
    /// The infected of a population that catches the infection from another and passes it to nobody, as people do
    /// rabies.
    /// </summary>
    private List<int> FindSpillover(HashSet<int> infected, HashSet<int> otherSpecies)
    {
        var infectious = kinds
            .All.Where(flow => IsGainOfOthers(flow) && infected.Contains(kinds.Flows[flow].To!.Value))
            .SelectMany(probe.StartersOf)
            .Where(infected.Contains)
            .ToHashSet();
        bool IsCaught(int flow) =>
            IsGainOfOthers(flow)
            && (kinds.Flows[flow].From is not null || kinds.IsLimitedGain(flow))
            && infectious.Overlaps(probe.StartersOf(flow));

        var spillover = new List<int>();
        var populations = Populations.Find(kinds.Model.Structure, otherSpecies);
        foreach (var population in populations.Where(members => !infected.Overlaps(members)))
        {
            var entries = population.Where(i => !probe.IsOccupied(i) && kinds.Into[i].Any(IsCaught)).ToList();

            // A lone compartment may be anything, such as awareness of the disease or a count of cases.
            var first = population[0];
            var isKnownPopulation = population.Count > 1 || (HasInfectedName(names[first]) && kinds.OutOf[first].Any());
            if (entries.Count > 0 && isKnownPopulation)
            {
                spillover.AddRange(FindStagesOfIllness(entries));
            }
        }

        return spillover;
    }

    /// <summary>
    /// Where nobody infects anybody, the rates cannot tell the ill from the recovered. So names decide; and without
    /// such names, only the first stage is known to be infected.
    /// </summary>
    private HashSet<int> FindStagesOfIllness(List<int> entries)
    {
        var stages = Graph.Reachable(entries, i => kinds.TargetsOf(i).Where(target => !probe.IsOccupied(target)));
        var named = stages.Where(i => HasInfectedName(names[i])).ToList();
        if (named.Count > 0)
        {
            return Graph.Reachable(named, i => kinds.SourcesOf(i).Where(stages.Contains));
        }

        return entries.Count == 1 ? [.. entries] : [];
    }
}
