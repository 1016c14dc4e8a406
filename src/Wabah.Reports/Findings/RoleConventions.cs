using Wabah.Algebra;
using Wabah.Model;
using Wabah.Reports.Text;
using Wabah.Syntax;
using static Wabah.Reports.Text.ReportSymbols;

namespace Wabah.Reports.Findings;

/// <summary>
/// Names the choices behind R0 that are conventions, and the line of a study that would change each of them.
/// </summary>
internal sealed class RoleConventions(ReportText text, Structure structure, Roles roles)
{
    private const int MaxNamed = 8;

    /// <summary>
    /// The compartments as the study names them. A line that a user is to add cannot name their proportions.
    /// </summary>
    public IReadOnlyList<string>? StudyNames { get; init; }

    /// <summary>The study's groups, if it has any. Its flows are then named as its lines have them.</summary>
    public Groups? Groups { get; init; }

    /// <summary>The compartments that the infected only feed on.</summary>
    public IReadOnlyList<int> Prey { get; init; } = [];

    /// <summary>A sentence or two for each convention that matters in this model. Most models have none.</summary>
    public List<RichText> Compose()
    {
        var sentences = new List<RichText>();
        if (roles.AreInfectionsDeclared)
        {
            var line = Groups is null ? InfectionsLine(roles.InfectionFlows) : ReportText.Code("infections …");
            sentences.Add(text.Say($"The study itself chooses the flows that count as new infections:  {line}."));
        }
        else
        {
            sentences.AddRange(DescribeGainsWithoutContact());
            sentences.AddRange(DescribeGenerations());
        }

        if (Prey.Count > 0)
        {
            sentences.Add(
                text.Say(
                    $"""
                    The infected feed on {ListNames(Prey)}, as the healthy do. What they gain by that counts among the
                    new infections, but the prey are not counted among the susceptible.
                    """
                )
            );
        }

        if (roles.SeparateInfections.Count > 1)
        {
            var sets = RichText.Join("; ", roles.SeparateInfections.Take(MaxNamed).Select(ListNames));
            sentences.Add(
                text.Say(
                    $"""
                    The model has several cycles of infection: {sets}. Each has its own {R0}, and the largest is given.
                    If one of them is no infection, name the others on an {ReportText.Code("infected")} line.
                    """
                )
            );
        }

        return sentences;
    }

    /// <summary>Whose immunity the herd-immunity threshold is about; null if only one class can be infected.</summary>
    public RichText? NameImmunised()
    {
        var hostGroups = roles.Susceptible.Intersect(roles.HostCompartments).Select(i => structure.Compartments[i]);
        if (hostGroups.Count(MemberName.IsMember) > 1)
        {
            return text.Word(
                " That is the same share in every group of the hosts. A choice of groups may need fewer in all."
            );
        }

        var susceptible = roles.Susceptible.Except(Prey).ToList();
        if (roles.InfectedPopulations.Count == 1 && susceptible.Count is > 1 and <= MaxNamed)
        {
            return text.Say($" That is a share of each class that can be infected: {ListNames(susceptible)}.");
        }

        var immunised = roles.InfectedPopulations.Where(population => population.IsHostSpecies).ToList();
        if (roles.InfectedPopulations.Count <= 1 || immunised.Count > MaxNamed)
        {
            return null;
        }

        var names = ListNames(immunised.Select(population => population.Members[0]));
        return immunised.Count == 1
            ? text.Say($" That is a share of the population of {names} alone.")
            : text.Say(
                $"""
                 That is a share of each of the populations of {names}; one of them alone would need more, and might
                not be enough.
                """
            );
    }

    /// <summary>The herd-immunity threshold is easily read as the coverage that a vaccine needs in all.</summary>
    public string NoteProtection(IReadOnlyList<double> diseaseFree)
    {
        var hasSeveralClasses =
            roles
                .MainPopulation.Except(Prey)
                .Where(i => diseaseFree[i] > 0)
                .DistinctBy(i => MemberName.FamilyOf(structure.Compartments[i]))
                .Count() > 1;
        return hasSeveralClasses
            ? text.Word(" It comes on top of any protection, such as vaccination, that the model has already.")
            : "";
    }

    /// <summary>Says that F and V leave out a source of infection, and how to count it.</summary>
    public RichText NoteUncounted(IReadOnlyList<int> sources)
    {
        var names = roles.Infected.Concat(sources).Order().Select(i => StudyNames?[i] ?? structure.Compartments[i]);
        var line = ReportText.Code("infected " + string.Join(", ", names));
        return text.Say(
            $"""
            Infections also come from {ListNames(sources)}. That is not counted among the infected, so the matrices
            leave those infections out. To count them, use the line {line}.
            """
        );
    }

    private RichText ListNames(IEnumerable<int> compartments) =>
        text.List(structure.SumOf(compartments).Names().Select(text.Name));

    /// <summary>One flow for each line with indices.</summary>
    private List<int> ByLine(IEnumerable<int> flows) =>
        [.. flows.DistinctBy(i => WrittenArrow(structure.Flows[i]) ?? (object)i)];

    private string? WrittenArrow(Flow flow) =>
        Groups?.Lines.GetValueOrDefault(flow.Place) is { Statement: FlowStatement } line ? line.Name : null;

    private RichText InfectionsLine(IEnumerable<int> flows) => ReportText.Code("infections " + ListArrows(flows));

    private string ListArrows(IEnumerable<int> flows) =>
        string.Join(", ", flows.Select(i => FormatArrow(structure.Flows[i])).Distinct());

    private string FormatArrow(Flow flow)
    {
        string NameOf(int? compartment) => compartment is { } i ? StudyNames![i] : "";
        return StudyNames is null
            ? WrittenArrow(flow) ?? structure.FormatArrow(flow)
            : $"{NameOf(flow.From)} -> {NameOf(flow.To)}".Trim();
    }

    private IEnumerable<RichText> DescribeGainsWithoutContact()
    {
        bool IsInfected(int? compartment) => compartment is { } i && roles.Infected.Contains(i);
        bool IsGain(int flow) => IsInfected(structure.Flows[flow].To) && !IsInfected(structure.Flows[flow].From);

        var gains = Enumerable.Range(0, structure.Flows.Count).Where(IsGain).Except(roles.ConcentrationFlows);
        var uncounted = ByLine(gains.Except(roles.InfectionFlows));
        if (uncounted.Count == 0 || uncounted.Count + ByLine(roles.InfectionFlows).Count > MaxNamed)
        {
            yield break;
        }

        // The flows between proportions are not the study's own, so no line can name them.
        if (StudyNames is not null)
        {
            yield return text.Say(
                $"""
                By the convention used here, a new infection needs someone susceptible, so shedding and infection at
                birth do not count. Some papers count them, and get another {R0} that passes 1 at the same point.
                """
            );
            yield break;
        }

        var arrows = ReportText.Code(ListArrows(uncounted));
        var line = InfectionsLine([.. roles.InfectionFlows, .. uncounted]);
        yield return text.Say(
            $"""
            By the convention used here, a new infection needs someone susceptible. So shedding, growth in a reservoir
            and infection at birth do not count; in this model that is {arrows}. Some papers count them, and get another
            {R0} that passes 1 at the same point. For theirs, add the line {line}.
            """
        );
    }

    private IEnumerable<RichText> DescribeGenerations()
    {
        var hosts = roles.HostCompartments.ToHashSet();
        var ofHosts = roles.InfectionFlows.Where(i => hosts.Contains(structure.Flows[i].To!.Value)).ToList();
        var others = roles.InfectedPopulations.Where(population => !population.IsHost).ToList();
        var isInCycleWithHosts = roles.SeparateInfections.Any(set =>
            hosts.Overlaps(set) && others.Exists(population => population.Members.Any(set.Contains))
        );
        if (!isInCycleWithHosts || ByLine(ofHosts).Count > MaxNamed)
        {
            yield break;
        }

        var line = InfectionsLine(ofHosts);
        yield return text.Say(
            $"""
            Each step from one population to another counts as a generation here. Some papers count the whole cycle as
            one, which squares {R0} if the infection only ever alternates between two populations. For theirs, add the
            line {line}.
            """
        );
    }
}
