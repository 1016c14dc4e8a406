using Wabah.Numerics;

namespace Wabah.Compiler;

/// <summary>
/// Finds the flows by which people go back from quarantine to the susceptible, having never been ill. They were only
/// suspected, so they are taken off the total of infections again.
/// </summary>
/// <remarks>
/// A quarantine is an infected compartment that comes before any infectious one, and that an infection can go round.
/// That tells it from a latent stage, which everyone passes, and from which some clear a real infection.
/// </remarks>
internal static class QuarantineRelease
{
    public static List<int> FindFlows(FlowKinds kinds, HashSet<int> infected, InfectionFlowFinder flows)
    {
        IEnumerable<int> NextStages(int i) => kinds.TargetsOf(i).Where(infected.Contains);

        var entries = flows.Incidence.ConvertAll(flow => kinds.Flows[flow].To!.Value);
        var susceptible = flows.Incidence.Select(flow => kinds.Flows[flow].From).OfType<int>().ToHashSet();
        var infectious = flows.Infectious;
        var beforeIllness = infected.Except(Graph.Reachable(infectious, NextStages));

        bool IsRelease(int flow) => kinds.Flows[flow].To is { } to && susceptible.Contains(to);
        bool CanBeGoneRound(int stage)
        {
            // Start from the other compartments that its own sources feed, so that another population does not count.
            var earlier = Graph.Reachable([stage], i => kinds.SourcesOf(i).Where(infected.Contains));
            var sources = earlier.SelectMany(kinds.SourcesOf).Where(susceptible.Contains);
            var starts = sources.SelectMany(kinds.TargetsOf).Intersect(entries).Where(i => i != stage);
            var reached = Graph.Reachable(starts, i => NextStages(i).Where(next => next != stage));
            var ownIllness = Graph.Reachable([stage], NextStages).Where(infectious.Contains).ToHashSet();
            return reached.Overlaps(ownIllness.Count > 0 ? ownIllness : infectious);
        }

        var quarantines = beforeIllness.Where(i => kinds.OutOf[i].Any(IsRelease) && CanBeGoneRound(i));
        return [.. quarantines.SelectMany(i => kinds.OutOf[i]).Where(IsRelease).Order()];
    }
}
