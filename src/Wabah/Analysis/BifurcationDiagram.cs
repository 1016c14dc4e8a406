namespace Wabah.Analysis;

/// <summary>An equilibrium in a bifurcation diagram.</summary>
/// <param name="ParameterValue">The value of the parameter that is varied.</param>
/// <param name="Infectious">The sum of the infectious compartments.</param>
/// <param name="IsStable">Whether the equilibrium is stable.</param>
internal sealed record BifurcationDiagramPoint(double ParameterValue, double Infectious, bool IsStable);

/// <summary>The equilibria as one parameter varies through a value at which R0 = 1.</summary>
/// <param name="Parameter">The parameter's name.</param>
/// <param name="CriticalValue">Its value at which R0 = 1.</param>
/// <param name="IsBackward">
/// Whether the endemic branch begins on the side where R0 is below 1. If so, bringing R0 below 1 may not end the
/// disease.
/// </param>
/// <param name="DiseaseFreeBranch">The disease-free equilibria, by rising value of the parameter.</param>
/// <param name="EndemicBranch">The endemic equilibria, in order along their branch.</param>
/// <param name="Folds">The points at which the endemic branch turns back.</param>
/// <param name="LastFold">
/// The parameter's value at the fold where R0 is below 1 and beyond which the branch never goes; null if there is none.
/// </param>
internal sealed record BifurcationDiagram(
    string Parameter,
    double CriticalValue,
    bool IsBackward,
    IReadOnlyList<BifurcationDiagramPoint> DiseaseFreeBranch,
    IReadOnlyList<BifurcationDiagramPoint> EndemicBranch,
    IReadOnlyList<BifurcationDiagramPoint> Folds,
    double? LastFold
)
{
    /// <summary>
    /// Whether there are endemic states where R0 is below 1. A forward branch can turn back that far.
    /// </summary>
    public bool PersistsBelowThreshold => IsBackward || LastFold is not null;
}
