using Wabah.Algebra;
using Wabah.Model;
using Wabah.Outcomes;

namespace Wabah;

/// <summary>The outbreak in one of several populations, such as people, mosquitoes or an age group.</summary>
public sealed record PopulationResult
{
    internal PopulationResult(Study study, ScenarioResult run, InfectedPopulation population)
    {
        var infections = Incidence.TotalIn(study, population.Members);
        Followed = study.Structure.SumOf(population.Followed);
        var peak = run.CurveOf(Followed).Peak;
        Population = population;
        Compartments = [.. population.Members.Select(i => study.Compartments[i])];
        Peak = peak.Value;
        PeakTime = peak.Time;
        TotalInfected = infections is null ? null : run.CurveOf(infections).At(study.Timeline.End);
    }

    /// <summary>The population's compartments.</summary>
    public IReadOnlyList<string> Compartments { get; }

    /// <summary>
    /// What is followed: the sum of its infectious compartments, or of the ill if they infect nobody.
    /// </summary>
    public string Quantity => Followed.ToString();

    /// <summary>Its highest value within the time span.</summary>
    public double Peak { get; }

    /// <summary>When it has that value.</summary>
    public double PeakTime { get; }

    /// <summary>The population's new infections over the whole time span; null if it has none.</summary>
    public double? TotalInfected { get; }

    internal Expr Followed { get; }

    internal InfectedPopulation Population { get; }
}
