namespace Wabah.Model;

/// <summary>
/// What the compartments and flows of a model stand for in the epidemic. Each is given by its position in the
/// <see cref="Structure"/>.
/// </summary>
/// <param name="Populations">The sets of compartments that flows connect, such as people and mosquitoes.</param>
/// <param name="Infected">The compartments that carry the infection, infectious or not yet.</param>
/// <param name="InfectionFlows">The flows that are new infections.</param>
/// <param name="Infectious">
/// The compartments whose sum a report follows: the infectious among the hosts. It is never empty: in a model with no
/// infection it holds some other compartment.
/// </param>
internal sealed record Roles(
    IReadOnlyList<IReadOnlyList<int>> Populations,
    IReadOnlyList<int> Infected,
    IReadOnlyList<int> InfectionFlows,
    IReadOnlyList<int> Infectious
)
{
    /// <summary>
    /// Every compartment of the populations that a report follows. That is all age groups, say, but not the mosquitoes.
    /// </summary>
    public IEnumerable<int> HostCompartments =>
        Populations.Where(population => population.Any(Infectious.Contains)).SelectMany(population => population);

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

        var values = MainPopulation.Select(StartValue).ToList();
        return values.TrueForAll(value => value is >= 0 and <= 1) && values.Sum() is > 0 and < 2;
    }
}
