using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Outcomes;

/// <summary>The running totals by which a run's infections are counted.</summary>
internal static class Incidence
{
    /// <summary>
    /// The new infections in some compartments, less those who were only suspected and have left quarantine. It is null
    /// if no infection enters them.
    /// </summary>
    public static Expr? TotalIn(Study study, IEnumerable<int> compartments)
    {
        var members = compartments.ToHashSet();
        var infections = SumOfTotals(study, study.Roles.IncidenceFlows, members);
        return infections is not null && ReleasedIn(study, members) is { } released
            ? infections - released
            : infections;
    }

    /// <summary>Those who have gone back from quarantine to the susceptible; null if the model has none.</summary>
    public static Expr? ReleasedIn(Study study, IEnumerable<int> compartments) =>
        SumOfTotals(study, study.Roles.ReleaseFlows, [.. compartments]);

    private static Expr? SumOfTotals(Study study, IEnumerable<int> flows, HashSet<int> targets)
    {
        var structure = study.Structure;
        FlowTotal TotalOf(Flow flow) =>
            new(isPerPeriod: false, structure.NameOf(flow.From), structure.NameOf(flow.To), fromAnywhere: false);

        // One total covers all the flows between the same two compartments, so it must be counted only once.
        var counted = flows.Select(i => structure.Flows[i]).Where(flow => targets.Contains(flow.To!.Value));
        var totals = counted.Select(TotalOf).Distinct().ToList();
        return totals.Count > 0 ? Build.Sum(totals) : null;
    }
}
