using Wabah.Dynamics;

namespace Wabah.Analysis;

/// <summary>
/// Looks for the equilibria that long runs reach: from the study's own start, from a few cases of each strain alone,
/// and from an unstable equilibrium that the missing strains invade.
/// </summary>
/// <param name="subsystem">The equations of the compartments that the rates depend on.</param>
/// <param name="referenceState">A state that has the right conserved totals.</param>
/// <param name="populationSize">The scale of the compartments.</param>
internal sealed class LongRunSearch(Subsystem subsystem, double[] referenceState, double populationSize)
{
    // The number of starts of each kind is this budget divided by the number of entries in the Jacobian, within these
    // bounds.
    private const int Budget = 10_000;
    private const int MinStartCount = 2;
    private const int MaxStartCount = 24;

    /// <summary>An infection is seeded with this share of the population.</summary>
    private const double SeedShare = 1e-4;

    private readonly AutonomousSystem system = subsystem.System;
    private readonly EquilibriumRelaxation relaxation = new(subsystem, referenceState, populationSize);

    /// <summary>The most starts of one kind that the model's size allows.</summary>
    public int StartCount =>
        Math.Clamp(
            Budget / (subsystem.Compartments.Count * subsystem.Compartments.Count),
            MinStartCount,
            MaxStartCount
        );

    /// <summary>Where the study's own start comes to rest; null if it does not.</summary>
    public double[]? FromStudyStart()
    {
        var start = new double[system.CompartmentCount];
        foreach (var i in subsystem.Compartments)
        {
            start[i] = system.Model.StartValues[system.Compartments[i]];
        }

        return start.All(value => value >= 0) ? relaxation.Follow(start) : null;
    }

    /// <summary>Where a state comes to rest once an infected compartment is seeded; null if it does not.</summary>
    public double[]? AfterSeeding(double[] state, int seeded)
    {
        double[] start = [.. state];
        start[seeded] += SeedShare * populationSize;
        return relaxation.Follow(start);
    }
}
