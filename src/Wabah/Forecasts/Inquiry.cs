using Wabah.Ensembles;
using Wabah.Inference;
using Wabah.Language;
using Wabah.Models;

namespace Wabah.Forecasts;

/// <summary>
/// Everything that a study allows: its fit, its simulation with the fitted values, Rt and a forecast.
/// </summary>
internal sealed record Inquiry(SimulationResult Result, Fit? Fit, Rt? Rt, Prospect? Prospect)
{
    /// <param name="study">The study as it is written.</param>
    /// <param name="fit">Its fit, if it has been fitted.</param>
    /// <param name="scenarios">Picks the scenarios to simulate.</param>
    /// <param name="forecast">The seed and the threads of a forecast, if one is wanted.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="StudyException">A run fails.</exception>
    public static Inquiry Of(
        Study study,
        Fit? fit,
        Func<Study, IEnumerable<Model>> scenarios,
        EnsembleOptions? forecast,
        CancellationToken cancellation
    )
    {
        var valued = fit?.Study ?? study;
        var diagnostics = new DiagnosticBag();
        var result = valued.Simulate(scenarios(valued), cancellation);
        var rt = Rt.Of(study, diagnostics);
        var prospect = forecast is null
            ? null
            : Prospect.Ahead(new Forecaster(study, null, 4, forecast), withRecord: true);
        result.Warn([.. prospect?.Warnings ?? [], .. diagnostics.Sorted()]);
        return new(result, fit, rt, prospect);
    }

    /// <summary>A rate that changes regularly marks a study of an outbreak that is being followed.</summary>
    public static bool CallsForForecast(Study study) =>
        study.Timeline.Origin is not null && study.Fits.Any(line => line.Every is not null);

    /// <summary>
    /// The same with nothing chosen: a fit by likelihood, and a forecast, where the study calls for them.
    /// </summary>
    public static Inquiry Usual(
        Study study,
        Func<Study, IEnumerable<Model>> scenarios,
        EnsembleOptions many,
        Action<long, long> progress
    ) =>
        Of(
            study,
            study.Fits.Count > 0 ? study.Fit(new FitOptions(FitMethod.Likelihood, many) { Progress = progress }) : null,
            scenarios,
            CallsForForecast(study) ? many : null,
            many.Stop
        );
}
