using Wabah.Model;

namespace Wabah.Analysis;

/// <summary>The numbers by which the R0 of scenarios is compared. All are null for a scenario that has no R0.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Value">R0 with the rates at the start.</param>
/// <param name="InStartingPopulation">The same, in the population as the study starts it.</param>
/// <param name="AfterLastChange">R0 with the rates of the last period; null if there is only one period.</param>
/// <param name="GrowthRate">The rate at which a new outbreak grows.</param>
/// <param name="HerdImmunityThreshold">The share who must be immune to stop it.</param>
internal sealed record ScenarioR0(
    ScenarioModel Scenario,
    double? Value,
    double? InStartingPopulation,
    double? AfterLastChange,
    double? GrowthRate,
    double? HerdImmunityThreshold
)
{
    /// <summary>Whether it is the periodic R0, and the growth rate the mean over a cycle.</summary>
    public bool IsPeriodic { get; init; }

    public bool DiffersAtStart => R0Analysis.Differ(Value ?? double.NaN, InStartingPopulation ?? double.NaN);

    public static ScenarioR0 Compute(ModelAnalysis analysis)
    {
        var r0 = analysis.R0.Value;
        var periods = analysis.FindR0Periods();

        // The rows of a driver may go on changing R0 within the last period.
        var followsDriver = periods is [.., { IsConstant: false }] && analysis.Model.Scope.Drivers.Count > 0;
        double? afterLastChange = periods.Count > 1 && !followsDriver ? periods[^1].R0 : null;
        return new ScenarioR0(
            analysis.Model,
            analysis.R0Number,
            r0?.AtStart?.Value,
            afterLastChange,
            r0?.GrowthRate ?? analysis.Seasonal.Value?.GrowthRate,
            r0?.HerdImmunityThreshold
        )
        {
            IsPeriodic = analysis.Seasonal.Value is not null,
        };
    }
}
