using Wabah.Model;

namespace Wabah.Dynamics;

/// <summary>
/// An infected predator gains from the prey that it eats, by a term that looks like an infection of the prey. It is
/// known by the healthy predator, which feeds on the same prey. The analysis takes such a flow as a loss of the prey
/// and a separate gain, so that the prey are not counted among the susceptible.
/// </summary>
internal static class Feeding
{
    /// <summary>The flows that count as infections, and come from the prey of the population that they enter.</summary>
    public static List<int> FindFlows(ScenarioModel model, Roles roles)
    {
        if (roles.Susceptible.Count < 2 || !model.Allows(Capability.Theorems))
        {
            return [];
        }

        var structure = model.Structure;
        bool IsMeeting(Flow flow, int prey, int predator) =>
            structure.CompartmentsIn(flow.Rate) is var used && used.Contains(prey) && used.Contains(predator);
        bool Eats(int predator, int prey) =>
            predator != prey
            && structure.Flows.Any(flow => flow.From == prey && flow.To is null && IsMeeting(flow, prey, predator))
            && structure.Flows.Any(flow => flow.From is null && flow.To == predator && IsMeeting(flow, prey, predator));

        var infections = roles.InfectionFlows.Select(flow => structure.Flows[flow]).ToList();
        bool IsFeeding(Flow flow) =>
            flow.From is { } prey
            && infections.Exists(other => other.To == flow.To && other.From is { } host && Eats(host, prey));
        bool JoinsPopulation(Flow flow, int prey) =>
            (flow.From == prey && flow.To is not null) || (flow.To == prey && flow.From is not null);

        // Prey that also move to or from other compartments are part of a larger population, which is left whole.
        bool StandsAlone(int prey) => structure.Flows.Where(flow => JoinsPopulation(flow, prey)).All(IsFeeding);
        return
        [
            .. roles.InfectionFlows.Where(i =>
                IsFeeding(structure.Flows[i]) && StandsAlone(structure.Flows[i].From!.Value)
            ),
        ];
    }

    public static List<int> FindPrey(ScenarioModel model, Roles roles) =>
        [.. FindFlows(model, roles).Select(flow => model.Structure.Flows[flow].From!.Value).Distinct()];

    /// <summary>The model with each such flow cut in two. The flows keep their positions.</summary>
    public static ScenarioModel CutFlows(ScenarioModel model, Roles roles)
    {
        var feeding = FindFlows(model, roles);
        if (feeding.Count == 0)
        {
            return model;
        }

        var flows = model.Structure.Flows.ToList();
        foreach (var i in feeding)
        {
            flows.Add(flows[i] with { To = null });
            flows[i] = flows[i] with { From = null };
        }

        return model.WithStructure(model.Structure with { Flows = flows });
    }

    /// <summary>The roles in which each prey is a population of its own, and is not susceptible.</summary>
    public static Roles SetApart(List<int> prey, Roles roles)
    {
        if (prey.Count == 0)
        {
            return roles;
        }

        IReadOnlyList<int> WithoutPrey(IReadOnlyList<int> compartments) => [.. compartments.Except(prey)];
        var ofPrey = prey.Select(IReadOnlyList<int> (i) => [i]);
        return roles with
        {
            Populations = [.. ofPrey, .. roles.Populations.Select(WithoutPrey)],
            Susceptible = WithoutPrey(roles.Susceptible),
            InfectedPopulations =
            [
                .. roles.InfectedPopulations.Select(each => each with { Members = WithoutPrey(each.Members) }),
            ],
        };
    }
}
