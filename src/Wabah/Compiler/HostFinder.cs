using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Describes each population that the infection reaches, and chooses the one that a report is mainly about. The choice
/// rests on what the populations do, so it does not depend on the order of the lines.
/// </summary>
internal sealed partial class HostFinder
{
    /// <summary>Two populations whose rates of death differ by more than this factor are different species.</summary>
    private const double SameSpeciesFactor = 3;

    /// <summary>A population that outlives this many of the other's infections is taken to be no vector.</summary>
    private const double LongestVectorLife = 30;

    /// <summary>What an empty compartment is taken to hold when its rate of death is worked out.</summary>
    private const double SmallAmount = 1e-3;

    /// <summary>Rates of death that agree to this many decimals are equal, however their formulas round.</summary>
    private const int RateDecimals = 10;

    private readonly FlowKinds kinds;
    private readonly HashSet<int> infected;
    private readonly InfectionFlowFinder flows;
    private readonly HashSet<int> infectious;
    private readonly HashSet<int> infections;
    private readonly Dictionary<int, int> reachByCompartment = [];
    private readonly Lazy<Dictionary<string, double>> occupiedState;

    public HostFinder(FlowKinds kinds, HashSet<int> infected, InfectionFlowFinder flows)
    {
        this.kinds = kinds;
        this.infected = infected;
        this.flows = flows;
        infectious = flows.Infectious;
        infections = [.. flows.Infections];
        occupiedState = new(EvaluateWithAllOccupied);
    }

    private Structure Structure => kinds.Model.Structure;

    /// <summary>The populations that are infected, with the main one first. Reservoirs are left out.</summary>
    /// <param name="populations">All the model's populations.</param>
    /// <param name="declared">The compartments on the study's <c>infectious</c> line; empty if it has none.</param>
    public List<InfectedPopulation> Find(IReadOnlyList<IReadOnlyList<int>> populations, IReadOnlyList<int> declared)
    {
        var entries = flows.Incidence.Select(flow => kinds.Flows[flow].To!.Value).ToHashSet();
        var reached = populations
            .Where(members => entries.Overlaps(members) || declared.Any(members.Contains))
            .ToList();
        if (reached.Count == 0)
        {
            reached = [.. populations.Where(infected.Overlaps)];
        }

        if (reached.Count > 1)
        {
            reached = [.. Rank(reached, declared)];
        }

        var described = new List<InfectedPopulation>();
        if (reached is not [var main, ..])
        {
            return described;
        }

        var inCycle = FindCycleThrough(main);
        foreach (var members in reached)
        {
            var isMain = ReferenceEquals(members, main);
            var isLinked = !isMain && inCycle.Overlaps(members);
            var isGroup = isLinked && AreGroupsOfOneSpecies(main, members);
            var isHost = declared.Count > 0 ? declared.Any(members.Contains) : isMain || isGroup;
            var isSameSpecies = isHost || isGroup || (isLinked && LiveAlike(main, members));
            described.Add(new InfectedPopulation(members, ChooseFollowed(members, declared), isHost, isSameSpecies));
        }

        return described;
    }

    /// <summary>
    /// A population that could be the hosts as well as the main one could; null if the choice is clear.
    /// </summary>
    public InfectedPopulation? FindRivalHost(List<InfectedPopulation> reached)
    {
        if (reached is not [var main, _, ..] || HasRecovery(main.Members))
        {
            return null;
        }

        var inCycle = FindCycleThrough(main.Members);
        var deathRate = DeathRateOf(main.Members);
        bool CouldRecoverUnseen(IReadOnlyList<int> other) =>
            HidesRecovery(other) && DeathRateOf(other) < LongestVectorLife * deathRate;
        string FamilyOf(InfectedPopulation population) =>
            MemberName.FamilyOf(Structure.Compartments[population.Members[0]]);
        bool IsRival(InfectedPopulation other) =>
            !other.IsHostSpecies
            && FamilyOf(other) != FamilyOf(main)
            && inCycle.Overlaps(other.Members)
            && (HidesRecovery(main.Members) || CouldRecoverUnseen(other.Members))
            && HostScoreOf(other.Members) >= HostScoreOf(main.Members);
        return reached.Find(IsRival);
    }

    [GeneratedRegex("^[A-Za-z]_?([Hh]|[Hh]uman|[Hh]ost|[Mm]anusia)$")]
    private static partial Regex HostName();

    [GeneratedRegex("^[A-Za-z]_?([Vv]|[Vv]e[ck]tor|[Mm]osquito|[Nn]yamuk)$")]
    private static partial Regex VectorName();

    private static bool AreClose(double first, double second) =>
        first <= SameSpeciesFactor * second && second <= SameSpeciesFactor * first;

    /// <summary>
    /// People come before mosquitoes, since they recover or live longer, and before the rodents that infect them.
    /// </summary>
    private IEnumerable<IReadOnlyList<int>> Rank(List<IReadOnlyList<int>> populations, IReadOnlyList<int> declared)
    {
        var needsNames = populations.Exists(HidesRecovery);
        return populations
            .OrderByDescending(members => declared.Any(members.Contains))
            .ThenByDescending(infectious.Overlaps)
            .ThenByDescending(HasRecovery)
            .ThenByDescending(members => needsNames ? HostScoreOf(members) : 0)
            .ThenBy(members => Math.Round(DeathRateOf(members), RateDecimals))
            .ThenBy(members => members.Where(infected.Contains).Select(ReachOf).DefaultIfEmpty().Max())
            .ThenByDescending(SizeOf);
    }

    /// <summary>
    /// Where the susceptible have no equation, to recover and be susceptible again looks just like dying.
    /// </summary>
    private bool HidesRecovery(IReadOnlyList<int> population) =>
        !HasRecovery(population) && population.SelectMany(i => kinds.Into[i]).Any(flows.HasImpliedSource);

    /// <summary>What a population's names say: 1 for such as Ih, −1 for such as Iv, and otherwise 0.</summary>
    private int HostScoreOf(IReadOnlyList<int> population)
    {
        var names = population.Select(i => Structure.Compartments[i]).ToList();
        if (names.Exists(HostName().IsMatch))
        {
            return 1;
        }

        return names.Exists(VectorName().IsMatch) ? -1 : 0;
    }

    /// <summary>
    /// How many infectious compartments one infected compartment leads to. All on one cycle reach the same.
    /// </summary>
    private int ReachOf(int compartment)
    {
        if (!reachByCompartment.TryGetValue(compartment, out var reach))
        {
            reach = flows.Probe.Downstream([compartment]).Count(infectious.Contains);
            foreach (var member in FindCycleThrough([compartment]))
            {
                reachByCompartment[member] = reach;
            }
        }

        return reach;
    }

    private bool HasRecovery(IReadOnlyList<int> population) =>
        population.Where(infected.Contains).SelectMany(kinds.TargetsOf).Any(i => !infected.Contains(i));

    private double SizeOf(IReadOnlyList<int> population) =>
        population.Sum(i => kinds.Model.StartValues[Structure.Compartments[i]]);

    /// <summary>The lowest rate per head at which the susceptible or the infected leave the model.</summary>
    private double DeathRateOf(IReadOnlyList<int> population)
    {
        var values = occupiedState.Value;
        double RateOf(int flow) => Rule.Evaluate(kinds.Flows[flow].Rate, values);
        double PerHead(int i) =>
            kinds.OutOf[i].Where(flow => kinds.Flows[flow].To is null).Sum(RateOf) / values[Structure.Compartments[i]];

        var living = population.Where(i => infected.Contains(i) || kinds.TargetsOf(i).Any(infected.Contains));
        return living.Select(PerHead).DefaultIfEmpty(0).Min();
    }

    private Dictionary<string, double> EvaluateWithAllOccupied()
    {
        var empty = Structure.Compartments.Where(name => kinds.Model.StartValues[name] == 0);
        return kinds.Model.StartValuesWith(empty.ToDictionary(name => name, _ => SmallAmount));
    }

    /// <summary>The infected compartments that a population infects, and that infect it in turn.</summary>
    private HashSet<int> FindCycleThrough(IReadOnlyList<int> population)
    {
        var own = population.Where(infected.Contains).ToList();
        var cycle = flows.Probe.Downstream(own);
        cycle.IntersectWith(flows.Probe.Upstream(own));
        return cycle;
    }

    /// <summary>
    /// Age groups and regions each infect themselves, and are added up. Two such populations are different species only
    /// if each has its own births, and one dies much faster.
    /// </summary>
    private bool AreGroupsOfOneSpecies(IReadOnlyList<int> first, IReadOnlyList<int> second)
    {
        if (!InfectsItself(first) || !InfectsItself(second))
        {
            return false;
        }

        var haveBirths = first.Any(HasBirths) && second.Any(HasBirths);
        return !haveBirths || AreClose(DeathRateOf(first), DeathRateOf(second));
    }

    private bool HasBirths(int compartment) =>
        !infected.Contains(compartment) && kinds.Into[compartment].Any(flow => kinds.Flows[flow].From is null);

    private bool InfectsItself(IReadOnlyList<int> population)
    {
        var ownInfections = population.SelectMany(i => kinds.Into[i]).Where(infections.Contains);
        return ownInfections.SelectMany(flows.Probe.StartersOf).Any(population.Contains);
    }

    /// <summary>
    /// Whether two populations that infect each other are alike as two sexes are, and a vector is not.
    /// </summary>
    private bool LiveAlike(IReadOnlyList<int> first, IReadOnlyList<int> second)
    {
        // With one compartment, recovery and death look the same.
        if (first.Count == 1 || second.Count == 1 || HasRecovery(first) != HasRecovery(second))
        {
            return false;
        }

        var haveSameStages = first.Count(infected.Contains) == second.Count(infected.Contains);
        return AreClose(DeathRateOf(first), DeathRateOf(second))
            && (DeathRateOf(first) > 0 || (haveSameStages && AreClose(SizeOf(first), SizeOf(second))));
    }

    /// <summary>The infectious members. If none infects anybody, the names tell the ill from the latent.</summary>
    private List<int> ChooseFollowed(IReadOnlyList<int> population, IReadOnlyList<int> declared)
    {
        var carriers = population.Where(infected.Contains).ToList();
        List<int>[] choices =
        [
            [.. population.Where(declared.Contains)],
            carriers.FindAll(infectious.Contains),
            carriers.FindAll(i => InfectedFinder.HasInfectiousName(Structure.Compartments[i])),
            carriers,
        ];
        return choices.First(choice => choice.Count > 0);
    }
}
