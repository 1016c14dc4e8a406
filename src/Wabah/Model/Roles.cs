using System.Text.RegularExpressions;
using Wabah.Compiler;

namespace Wabah.Model;

/// <summary>What the compartments and flows of a model stand for, as far as its structure tells.</summary>
/// <param name="Populations">The sets of compartments that flows connect, such as people and mosquitoes.</param>
/// <param name="Infected">Compartments that carry the infection, infectious or not yet.</param>
/// <param name="InfectionFlows">The flows that are new infections.</param>
/// <param name="Infectious">The compartments whose sum a report follows: the infectious among the people.</param>
internal sealed partial record Roles(
    IReadOnlyList<IReadOnlyList<int>> Populations,
    IReadOnlyList<int> Infected,
    IReadOnlyList<int> InfectionFlows,
    IReadOnlyList<int> Infectious
)
{
    /// <summary>
    /// The populations that a report follows: the first with any infected, and other groups of the same kind.
    /// </summary>
    public IEnumerable<int> HostCompartments =>
        Populations.Where(population => population.Any(Infectious.Contains)).SelectMany(population => population);

    /// <summary>The first of those.</summary>
    public IReadOnlyList<int> MainPopulation => Populations.First(population => population.Contains(Infectious[0]));

    /// <summary>
    /// A flow transmits if its rate rises with some other compartment that its own arrivals go on to fill. The infected
    /// are the compartments on the way from the one to the other.
    /// </summary>
    public static Roles Infer(ScenarioModel model, IReadOnlyList<int>? declared)
    {
        var structure = model.Structure;
        var populations = Connected(structure);
        var drivers = FlowDrivers.Find(model, populations);
        var flows = structure.Flows.Index().Where(flow => flow.Item.To is not null).ToList();
        var contacts = flows
            .Where(flow => flow.Item.From is { } from && drivers[flow.Index].Any(other => other != from))
            .ToList();

        // People move along plain flows, and what they shed or lay follows them too.
        var edges = flows
            .Except(contacts)
            .SelectMany(flow =>
                (flow.Item.From is { } from ? [from] : drivers[flow.Index]).Select(source =>
                    (source, target: flow.Item.To!.Value)
                )
            )
            .ToList();
        var after = edges.ToLookup(edge => edge.source, edge => edge.target);
        var before = edges.ToLookup(edge => edge.target, edge => edge.source);
        var allDrivers = contacts
            .SelectMany(flow => drivers[flow.Index].Where(other => other != flow.Item.From))
            .ToHashSet();
        var incubating = DependencyGraph
            .Reachable(allDrivers, i => before[i])
            .Intersect(contacts.Select(flow => flow.Item.To!.Value));
        var susceptible = contacts
            .Select(flow => flow.Item.From!.Value)
            .Except(allDrivers)
            .Except(incubating)
            .ToHashSet();
        var arrivals = contacts.Select(flow => flow.Item.To!.Value).Where(target => !susceptible.Contains(target));
        var downstream = DependencyGraph.Reachable(arrivals, i => after[i].Where(next => !susceptible.Contains(next)));
        var infectious = allDrivers.Where(downstream.Contains).ToList();
        var inferred = DependencyGraph.Reachable(infectious, i => before[i].Where(downstream.Contains));
        if (inferred.Count == 0)
        {
            inferred =
            [
                .. Enumerable
                    .Range(0, structure.CompartmentCount)
                    .Where(i => InfectedName().IsMatch(structure.Compartments[i])),
            ];
            infectious = [.. inferred.Where(i => structure.Compartments[i][0] is 'I' or 'i')];
        }

        var infected = declared?.ToHashSet() ?? inferred;
        bool IsShedding(int flow) =>
            infected.Count > 1
            && drivers[flow].Count > 0
            && drivers[flow].All(infected.Contains)
            && !drivers[flow].Contains(structure.Flows[flow].To!.Value)
            && contacts.Count > 0
            && DependencyGraph
                .NamesUsedBy([structure.Flows[flow].Rate], _ => null)
                .All(name => model.IsParameter(name) || infected.Contains(structure.IndexOf(name)));
        var infections = flows
            .Where(flow =>
                infected.Contains(flow.Item.To!.Value)
                && (flow.Item.From is { } from ? !infected.Contains(from) : !IsShedding(flow.Index))
            )
            .Select(flow => flow.Index)
            .ToList();

        // Age groups and regions infect their own members, as people and mosquitoes do not.
        var groups = populations.FindAll(population =>
            contacts.Exists(flow =>
                population.Contains(flow.Item.To!.Value)
                && drivers[flow.Index].Any(other => other != flow.Item.From && population.Contains(other))
            )
        );
        var first = populations
            .OrderBy(population => population.Count == 1)
            .FirstOrDefault(population => population.Any(infected.Contains));
        var people =
            first is null ? []
            : groups.Contains(first) ? groups.SelectMany(group => group)
            : first;
        return new Roles(
            populations,
            [.. infected.Order()],
            infections,
            ChooseHeadline(structure, [.. people.Where(infected.Contains).Order()], infectious)
        );
    }

    [GeneratedRegex("^([IiE]([0-9]*|_?[a-z]|_.*)|[Ii]nfe[ck].*|[Ee]xposed)$")]
    private static partial Regex InfectedName();

    private static List<int> ChooseHeadline(Structure structure, List<int> infected, List<int> infectious)
    {
        if (infected.Count == 0)
        {
            var passing = Enumerable
                .Range(0, structure.CompartmentCount)
                .Where(i => structure.Flows.Any(flow => flow.To == i) && structure.Flows.Any(flow => flow.From == i));
            return [passing.FirstOrDefault()];
        }

        return infected.FindAll(infectious.Contains) is { Count: > 0 } spreading ? spreading : infected;
    }

    private static List<IReadOnlyList<int>> Connected(Structure structure)
    {
        var neighbours = structure
            .Flows.Where(flow => flow is { From: not null, To: not null })
            .SelectMany(flow => new[] { (flow.From!.Value, flow.To!.Value), (flow.To.Value, flow.From.Value) })
            .ToLookup(pair => pair.Item1, pair => pair.Item2);
        var seen = new HashSet<int>();
        var populations = new List<IReadOnlyList<int>>();
        foreach (var first in Enumerable.Range(0, structure.CompartmentCount).Where(i => !seen.Contains(i)))
        {
            populations.Add([.. DependencyGraph.Reachable([first], i => neighbours[i]).Order()]);
            seen.UnionWith(populations[^1]);
        }

        return populations;
    }
}
