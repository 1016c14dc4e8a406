using System.Text.RegularExpressions;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Compiler;

/// <summary>
/// Works out from a model's flows which compartments are infected, and which flows are new infections.
/// </summary>
/// <remarks>
/// A contact flow is one that leaves a compartment at a rate which some other compartment drives, as I drives
/// S → E. A driver is infectious if those who arrive by a contact flow go on to fill it, as E goes on to I. The
/// infected compartments are the infectious ones and all on the way to them. If the flows show no infection, the
/// compartments' names decide; and an <c>infected</c> line overrules both.
/// </remarks>
internal sealed partial class RoleInference
{
    private readonly ScenarioModel model;
    private readonly Structure structure;
    private readonly List<IReadOnlyList<int>> populations;

    /// <summary>Every flow that ends in a compartment.</summary>
    private readonly List<Inflow> inflows = [];

    private readonly List<Inflow> contacts;

    private RoleInference(ScenarioModel model)
    {
        this.model = model;
        structure = model.Structure;
        populations = FindPopulations(structure);

        var drivers = FlowDrivers.Find(model, populations);
        foreach (var (position, flow) in structure.Flows.Index())
        {
            if (flow.To is { } to)
            {
                inflows.Add(new Inflow(position, flow.From, to, drivers[position]));
            }
        }

        contacts = inflows.FindAll(flow => flow.IsContact);
    }

    /// <param name="model">The baseline.</param>
    /// <param name="declared">The compartments on the study's <c>infected</c> line, or null if it has none.</param>
    public static Roles Infer(ScenarioModel model, IReadOnlyList<int>? declared) =>
        new RoleInference(model).Infer(declared);

    /// <summary>Matches names such as I, E, I2, Ia, I_h, Exposed, Infected and the Indonesian Infeksi.</summary>
    [GeneratedRegex("^([IiE]([0-9]*|_?[a-z]|_.*)|[Ii]nfe[ck].*|[Ee]xposed)$")]
    private static partial Regex InfectedName();

    /// <summary>The sets of compartments that flows connect, whichever way the flows run.</summary>
    private static List<IReadOnlyList<int>> FindPopulations(Structure structure)
    {
        var transfers = structure.Flows.Where(flow => flow is { From: not null, To: not null }).ToList();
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

    private Roles Infer(IReadOnlyList<int>? declared)
    {
        var (infected, infectious) = InferFromFlows();
        if (infected.Count == 0)
        {
            (infected, infectious) = InferFromNames();
        }

        if (declared is not null)
        {
            infected = [.. declared];
        }

        var infections = inflows.Where(flow => IsNewInfection(flow, infected)).Select(flow => flow.Position);
        var infectedHosts = FindHosts(infected).Where(infected.Contains).Order().ToList();
        return new Roles(
            populations,
            [.. infected.Order()],
            [.. infections],
            ChooseReported(infectedHosts, infectious)
        );
    }

    private (HashSet<int> Infected, List<int> Infectious) InferFromFlows()
    {
        var progressions = FindProgressions();
        var next = progressions.ToLookup(step => step.From, step => step.To);
        var previous = progressions.ToLookup(step => step.To, step => step.From);

        // A contact flow may also leave a latent compartment (reinfection), which does not make that susceptible.
        var drivers = contacts.SelectMany(flow => flow.OtherDrivers).ToHashSet();
        var contactSources = contacts.Select(flow => flow.From!.Value);
        var contactTargets = contacts.Select(flow => flow.To).ToList();
        var infectedOnArrival = Graph.Reachable(drivers, i => previous[i]).Intersect(contactTargets);
        var susceptible = contactSources.Except(drivers).Except(infectedOnArrival).ToHashSet();

        // Follow the newly infected onwards, but not back into a susceptible compartment as immunity wanes.
        var afterInfection = Graph.Reachable(contactTargets.Except(susceptible), i =>
            next[i].Where(target => !susceptible.Contains(target))
        );
        var infectious = drivers.Where(afterInfection.Contains).ToList();
        var infected = Graph.Reachable(infectious, i => previous[i].Where(afterInfection.Contains));
        return (infected, infectious);
    }

    /// <summary>
    /// The ways in which one compartment fills another without contact: people move along a flow, or they drive a flow
    /// that comes from outside, as when the ill shed bacteria into water.
    /// </summary>
    private List<(int From, int To)> FindProgressions()
    {
        var progressions = new List<(int From, int To)>();
        foreach (var flow in inflows.Where(flow => !flow.IsContact))
        {
            var sources = flow.From is { } from ? [from] : flow.Drivers;
            progressions.AddRange(sources.Select(source => (source, flow.To)));
        }

        return progressions;
    }

    private (HashSet<int> Infected, List<int> Infectious) InferFromNames()
    {
        var names = structure.Compartments;
        var infected = Enumerable.Range(0, names.Count).Where(i => InfectedName().IsMatch(names[i])).ToHashSet();
        var infectious = infected.Where(i => names[i][0] is 'I' or 'i').ToList();
        return (infected, infectious);
    }

    private bool IsNewInfection(Inflow flow, HashSet<int> infected)
    {
        if (!infected.Contains(flow.To))
        {
            return false;
        }

        return flow.From is { } from ? !infected.Contains(from) : !IsShedding(flow, infected);
    }

    /// <summary>
    /// Whether a flow from outside is the pathogen that the infected shed, such as <c>-> B : xi*I</c>. That fills an
    /// infected compartment, but infects nobody.
    /// </summary>
    private bool IsShedding(Inflow flow, HashSet<int> infected)
    {
        // Shedding takes one compartment that sheds and another that is filled, and a contact by which that infects.
        if (infected.Count <= 1 || contacts.Count == 0 || flow.Drivers.Count == 0)
        {
            return false;
        }

        var isDrivenByOtherInfected = flow.Drivers.All(infected.Contains) && !flow.Drivers.Contains(flow.To);
        var names = structure.Flows[flow.Position].Rate.Names();
        return isDrivenByOtherInfected
            && names.All(name => model.IsParameter(name) || infected.Contains(structure.IndexOf(name)));
    }

    /// <summary>
    /// The hosts are the first-written population that has infected members. If it infects itself, as an age group or a
    /// region does and people bitten by mosquitoes do not, every other population that infects itself is a host too.
    /// </summary>
    private IEnumerable<int> FindHosts(HashSet<int> infected)
    {
        // A population of one compartment is likely a reservoir, and so is tried last.
        var first = populations
            .OrderBy(population => population.Count == 1)
            .FirstOrDefault(population => population.Any(infected.Contains));
        if (first is null)
        {
            return [];
        }

        return InfectsItself(first) ? populations.Where(InfectsItself).SelectMany(population => population) : first;
    }

    private bool InfectsItself(IReadOnlyList<int> population) =>
        contacts.Exists(flow => population.Contains(flow.To) && flow.OtherDrivers.Any(population.Contains));

    /// <summary>
    /// The compartments that a report follows: the infectious hosts, or failing those, the nearest thing.
    /// </summary>
    private List<int> ChooseReported(List<int> infectedHosts, List<int> infectious)
    {
        if (infectedHosts.Count == 0)
        {
            // Take the first compartment that people pass through, or else the first of all.
            var compartments = Enumerable.Range(0, structure.CompartmentCount);
            return [compartments.FirstOrDefault(i => structure.HasInflow(i) && structure.HasOutflow(i))];
        }

        var infectiousHosts = infectedHosts.FindAll(infectious.Contains);
        return infectiousHosts.Count > 0 ? infectiousHosts : infectedHosts;
    }

    /// <summary>
    /// A flow that ends in a compartment: its position among the flows, its ends, and what drives its rate.
    /// </summary>
    private sealed record Inflow(int Position, int? From, int To, IReadOnlyList<int> Drivers)
    {
        /// <summary>The drivers besides the compartment that the flow leaves.</summary>
        public IEnumerable<int> OtherDrivers => Drivers.Where(driver => driver != From);

        public bool IsContact => From is not null && OtherDrivers.Any();
    }
}
