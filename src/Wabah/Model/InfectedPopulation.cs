namespace Wabah.Model;

/// <summary>A population that the infection reaches, such as people, mosquitoes or one age group.</summary>
/// <param name="Members">All its compartments.</param>
/// <param name="Followed">Those whose sum tells how its outbreak goes: the infectious, as a rule.</param>
/// <param name="IsHost">Whether it is part of the sum that a report follows.</param>
/// <param name="IsHostSpecies">
/// Whether it lives as the hosts do, and so would be immunised with them. The other sex does, and a vector does not.
/// </param>
internal sealed record InfectedPopulation(
    IReadOnlyList<int> Members,
    IReadOnlyList<int> Followed,
    bool IsHost,
    bool IsHostSpecies
);
