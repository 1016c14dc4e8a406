using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// In a model that is written in shares, deaths from the disease raise the share of all who are left. That gives the
/// infected a gain such as αi², by which nobody is infected.
/// </summary>
internal static class ConcentrationFlows
{
    /// <summary>The gains of infected shares that come from no compartment, and are of second order in them.</summary>
    public static List<int> Find(ScenarioModel model, Roles roles)
    {
        var structure = model.Structure;
        var infected = roles.Infected.Select(i => structure.Compartments[i]).ToHashSet();
        bool NeedsInfected(Expr rate) =>
            Build.Simplify(rate.Substitute(name => infected.Contains(name) ? Expr.Zero : null)).IsZero;
        bool IsOfSecondOrder(Expr rate) =>
            NeedsInfected(rate) && rate.Names().Intersect(infected).All(name => NeedsInfected(rate.Derivative(name)));
        bool IsShare(int compartment) =>
            roles.AreShares(model, roles.Populations.First(population => population.Contains(compartment)));

        var gains = roles
            .IncidenceFlows.Except(roles.ImpliedSourceFlows)
            .Where(i =>
                structure.Flows[i] is { From: null, To: { } to } flow && IsShare(to) && IsOfSecondOrder(flow.Rate)
            )
            .ToList();

        // If nothing else infects, these are the infections.
        return roles.InfectionFlows.Except(gains).Any() || roles.ImpliedSourceFlows.Count > 0 ? gains : [];
    }
}
