using Wabah.Algebra;
using Wabah.Model;
using Wabah.Outcomes;

namespace Wabah;

/// <summary>The outbreak in one group of the hosts, such as one age in all regions together.</summary>
public sealed record GroupResult
{
    private GroupResult(IndexSet set, string label)
    {
        Set = set;
        Index = set.Name;
        Member = MemberName.Unquote(label);
    }

    /// <summary>The index that runs over the groups of this kind.</summary>
    public string Index { get; }

    /// <summary>The group's label.</summary>
    public string Member { get; }

    /// <summary>How many are in it at the start; null if some of them have no compartment.</summary>
    public double? Size { get; private init; }

    /// <summary>Its new infections over the time span.</summary>
    public double TotalInfected { get; private init; }

    /// <summary>
    /// Those infections as a share of its size, which is 0 for an empty group. It can pass 1 if people are infected
    /// again, or join the group later.
    /// </summary>
    public double? AttackRate { get; private init; }

    /// <summary>The highest number of its members who are infectious at once.</summary>
    public double Peak { get; private init; }

    /// <summary>When that is.</summary>
    public double PeakTime { get; private init; }

    internal IndexSet Set { get; }

    /// <summary>Whether a flow brings people into it, as births, ageing and migration do.</summary>
    internal bool IsJoinedLater { get; private init; }

    /// <summary>The sum of its infectious compartments.</summary>
    internal Expr Infectious { get; private init; } = Expr.Zero;

    /// <summary>Each group of each kind; none if the study has no groups.</summary>
    internal static List<GroupResult> ReadAll(Study study, ScenarioResult run)
    {
        if (study.Groups is not { } groups)
        {
            return [];
        }

        var structure = study.Structure;
        var hosts = study.Roles.HostCompartments.ToList();
        var infectious = study.Roles.Infectious.ToHashSet();
        var incidence = study.Roles.IncidenceFlows.Select(flow =>
            (Flow: flow, Sign: 1, End: structure.Flows[flow].From ?? structure.Flows[flow].To)
        );
        var releases = study.Roles.ReleaseFlows.Select(flow => (Flow: flow, Sign: -1, End: structure.Flows[flow].To));
        var counted = incidence.Concat(releases).ToLookup(each => each.End);
        var solution = run.Solution;
        double TotalOf(int flow) =>
            solution.ValueAt(
                solution.System.StateLayout.IndexOfFlowTotal(flow),
                solution.StepCount - 1,
                solution.Timeline.End
            );

        var results = new List<GroupResult>();
        foreach (var set in GroupSets.Of(run.Model, study.Roles))
        {
            var byLabel = hosts.ToLookup(i => groups.LabelIn(set, structure.Compartments[i]));
            var hasSizes =
                study.Roles.ImpliedSourceFlows.Count == 0
                && byLabel[null].All(i => run.Model.StartValues[structure.Compartments[i]] == 0);
            var joined = FindJoinedGroups(structure, byLabel);
            foreach (var label in set.Labels)
            {
                var size = byLabel[label].Sum(i => run.Model.StartValues[structure.Compartments[i]]);
                var total = byLabel[label].SelectMany(i => counted[i]).Sum(each => each.Sign * TotalOf(each.Flow));
                var followed = structure.SumOf(byLabel[label].Where(infectious.Contains));
                var peak = run.CurveOf(followed).Peak;
                results.Add(
                    new GroupResult(set, label)
                    {
                        Size = hasSizes ? size : null,
                        TotalInfected = total,
                        AttackRate = hasSizes ? ResultValues.Finite(total == 0 ? 0 : total / size) : null,
                        Peak = peak.Value,
                        PeakTime = peak.Time,
                        Infectious = followed,
                        IsJoinedLater = joined.Contains(label),
                    }
                );
            }
        }

        return results;
    }

    /// <summary>The labels of the groups that some flow enters from outside them.</summary>
    private static HashSet<string?> FindJoinedGroups(Structure structure, ILookup<string?, int> byLabel)
    {
        var labels = byLabel.SelectMany(group => group.Select(i => (i, group.Key))).ToDictionary();
        string? LabelOf(int? end) => end is { } compartment ? labels.GetValueOrDefault(compartment) : null;

        // An illness whose stages have no groups gives its recovered back to the groups, which adds nobody.
        bool Joins(Flow flow) => flow.From is null || (LabelOf(flow.From) is { } from && from != LabelOf(flow.To));
        return [.. structure.Flows.Where(Joins).Select(flow => LabelOf(flow.To))];
    }
}
