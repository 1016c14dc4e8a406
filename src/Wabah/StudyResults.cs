using Wabah.Diagnostics;
using Wabah.Forecasting;
using Wabah.Inference;
using Wabah.Model;
using Wabah.Sweeps;

namespace Wabah;

/// <summary>
/// Everything that a study allows: its fit, its simulation with the fitted values, Rt and a forecast.
/// </summary>
internal sealed record StudyResults(SimulationResult Simulation, Fit? Fit, RtAnalysis? Rt, ForecastAnalysis? Forecast)
{
    /// <param name="study">The study as it is written.</param>
    /// <param name="fit">Its fit, if it has been fitted.</param>
    /// <param name="scenarios">Picks the scenarios to simulate.</param>
    /// <param name="forecast">The seed and the threads of a forecast, if one is wanted.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="StudyException">A run fails.</exception>
    public static StudyResults Compute(
        Study study,
        Fit? fit,
        Func<Study, IEnumerable<ScenarioModel>> scenarios,
        EnsembleSettings? forecast,
        CancellationToken cancellation
    )
    {
        var valued = fit?.Study ?? study;
        var diagnostics = new DiagnosticBag();
        var result = valued.Simulate(scenarios(valued), cancellation);
        var rtAnalysis = RtAnalysis.FromStudy(study, diagnostics);
        var forecastAnalysis = forecast is null
            ? null
            : ForecastAnalysis.ForecastAhead(new Forecaster(study, null, 4, forecast), withBacktest: true);
        result.AddWarnings([.. forecastAnalysis?.BacktestWarnings ?? [], .. diagnostics.Sorted()]);
        return new(result, fit, rtAnalysis, forecastAnalysis);
    }

    /// <summary>A rate that changes regularly marks a study of an outbreak that is being followed.</summary>
    public static bool ForecastsByDefault(Study study) =>
        study.Timeline.ZeroDate is not null && study.FitLines.Any(line => line.ChangeInterval is not null);

    /// <summary>
    /// The same with nothing chosen: a fit by likelihood, and a forecast, where the study calls for them.
    /// </summary>
    public static StudyResults ComputeWithDefaults(
        Study study,
        Func<Study, IEnumerable<ScenarioModel>> scenarios,
        EnsembleSettings execution,
        Action<long, long> progress
    ) =>
        Compute(
            study,
            study.FitLines.Count > 0
                ? study.Fit(new FitSettings(FitMethod.Likelihood, execution) { Progress = progress })
                : null,
            scenarios,
            ForecastsByDefault(study) ? execution : null,
            execution.Cancellation
        );
}
