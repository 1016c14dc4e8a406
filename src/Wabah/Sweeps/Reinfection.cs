using Wabah.Algebra;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Sweeps;

/// <summary>Tells whether a count of infections is also a count of people.</summary>
internal static class Reinfection
{
    /// <summary>False only if the model shows that nobody can be infected twice.</summary>
    public static bool IsPossible(ScenarioModel model, Roles roles)
    {
        var flows = model.Structure.Flows;
        var hosts = roles.HostCompartments.ToHashSet();
        var infections = roles
            .IncidenceFlows.Select(i => flows[i])
            .Where(flow => hosts.Contains(flow.To!.Value))
            .ToList();

        // Where the susceptible have no compartment, as in β(N − I)I, no flow shows who becomes one of them.
        if (infections.Exists(flow => flow.From is null && model.DependenceOf(flow.Rate).HasFlag(Dependence.State)))
        {
            return true;
        }

        var sourcesByTarget = flows
            .Where(flow => flow.From is not null)
            .ToLookup(flow => flow.To, flow => flow.From!.Value);
        var atRisk = Graph.Reachable(infections.Select(flow => flow.From).OfType<int>(), i => sourcesByTarget[i]);
        if (infections.Exists(flow => atRisk.Contains(flow.To!.Value)))
        {
            return true;
        }

        // A jump does not say where the people whom it adds come from.
        var changes = model.Assumptions.Jumps.SelectMany(jump => jump.Changes);
        return changes.Any(change =>
            atRisk.Contains(model.Structure.IndexOf(change.Name)) && !OnlySubtracts(change.Name, change.Value)
        );
    }

    private static bool OnlySubtracts(string name, Expr value) =>
        Build.Terms(value).All(term => term is Negation || term.Equals(new Symbol(name)));
}
