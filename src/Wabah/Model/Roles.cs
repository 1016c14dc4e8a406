using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// What the compartments and flows of a model stand for in the epidemic. Each is given by its position in the
/// <see cref="Structure"/>.
/// </summary>
internal sealed record Roles
{
    /// <summary>Papers round their initial shares, so a sum within this of 1 still stands for everyone.</summary>
    private const double WholeTolerance = 0.1;

    /// <summary>The sets of compartments that flows connect, such as people and mosquitoes.</summary>
    public required IReadOnlyList<IReadOnlyList<int>> Populations { get; init; }

    /// <summary>The compartments that carry the infection, infectious or not.</summary>
    public required IReadOnlyList<int> Infected { get; init; }

    /// <summary>The flows that count as new infections in R0.</summary>
    public required IReadOnlyList<int> InfectionFlows { get; init; }

    /// <summary>The flows that add up to the total of infections. Those who are born infected count here.</summary>
    public required IReadOnlyList<int> IncidenceFlows { get; init; }

    /// <summary>The flows back from quarantine to the susceptible, which are taken off that total.</summary>
    public required IReadOnlyList<int> ReleaseFlows { get; init; }

    /// <summary>The uninfected compartments that infections come from.</summary>
    public required IReadOnlyList<int> Susceptible { get; init; }

    /// <summary>The infections whose source has no equation, as in β(N − I − R)I.</summary>
    public required IReadOnlyList<int> ImpliedSourceFlows { get; init; }

    /// <summary>
    /// The compartments whose sum a report follows: the infectious among the hosts. It is never empty: in a model with
    /// no infection it holds some other compartment.
    /// </summary>
    public required IReadOnlyList<int> Infectious { get; init; }

    /// <summary>The populations that the infection reaches, with the main one first.</summary>
    public required IReadOnlyList<InfectedPopulation> InfectedPopulations { get; init; }

    /// <summary>The sets of compartments that can each spread without the others, such as two strains.</summary>
    public required IReadOnlyList<IReadOnlyList<int>> SeparateInfections { get; init; }

    /// <summary>Whether some of the infected never become infectious, as in quarantine.</summary>
    public required bool HasDeadEnds { get; init; }

    /// <summary>Whether those who have been infectious can be infected again.</summary>
    public required bool HasReinfection { get; init; }

    /// <summary>Whether the hosts' total of infections includes some who arrive infected, or are born so.</summary>
    public required bool HasInfectedArrivals { get; init; }

    /// <summary>Whether some who carry the infection are infected again, which that total leaves out.</summary>
    public required bool HasSuperinfection { get; init; }

    /// <summary>Whether the study has an <c>infections</c> line.</summary>
    public required bool AreInfectionsDeclared { get; init; }

    /// <summary>The flows by which infected shares rise because others die. Nobody is infected by them.</summary>
    public IReadOnlyList<int> ConcentrationFlows { get; init; } = [];

    /// <summary>The compartments that are left after a fixed delay.</summary>
    public IReadOnlyList<WaitingStage> WaitingStages { get; init; } = [];

    /// <summary>
    /// Every compartment of the populations that a report follows. That is all age groups, say, but not the mosquitoes.
    /// </summary>
    public IEnumerable<int> HostCompartments =>
        Populations.Where(Infectious.ToHashSet().Overlaps).SelectMany(population => population);

    /// <summary>The population of the first compartment that a report follows.</summary>
    public IReadOnlyList<int> MainPopulation => Populations.First(population => population.Contains(Infectious[0]));

    /// <summary>
    /// Whether a model's initial values look like shares of a population, and not like numbers of people.
    /// </summary>
    public bool IsInProportions(ScenarioModel model)
    {
        double StartValue(int compartment) => model.StartValues[model.Structure.Compartments[compartment]];

        // I(0) = 1 is one case, and not a population in which all are infected.
        if (Infected.Any(compartment => StartValue(compartment) == 1))
        {
            return false;
        }

        // Where the susceptible have no compartment, the hosts may all start at 0.
        var startsEmpty = ImpliedSourceFlows.Count > 0 && MainPopulation.All(i => StartValue(i) == 0);
        var values = (startsEmpty ? Infected : MainPopulation).Select(StartValue).ToList();
        return values.TrueForAll(value => value is >= 0 and <= 1) && values.Sum() is > 0 and < 2;
    }

    /// <summary>
    /// Whether a population's values are shares of it. Small values that do not add up to 1 may be densities instead.
    /// </summary>
    public bool AreShares(ScenarioModel model, IReadOnlyList<int> population)
    {
        var total = population.Sum(i => model.StartValues[model.Structure.Compartments[i]]);
        var hasImpliedMembers = ImpliedSourceFlows.Any(flow =>
            population.Contains(model.Structure.Flows[flow].To!.Value)
        );
        return IsInProportions(model)
            && total < 1 + WholeTolerance
            && (hasImpliedMembers || total > 1 - WholeTolerance);
    }

    /// <summary>
    /// The populations that the infection reaches, with all the groups of the same compartments as one.
    /// </summary>
    public IReadOnlyList<InfectedPopulation> PopulationsToDescribe(Structure structure)
    {
        static InfectedPopulation Join(IEnumerable<InfectedPopulation> groups) =>
            groups.First() with
            {
                Members = [.. groups.SelectMany(group => group.Members).Order()],
                Followed = [.. groups.SelectMany(group => group.Followed).Order()],
            };

        var alike = InfectedPopulations.GroupBy(population =>
            (population.IsHost, MemberName.FamilyOf(structure.Compartments[population.Followed[0]]))
        );
        return [.. alike.Select(groups => groups.Count() == 1 ? groups.First() : Join(groups))];
    }
}
