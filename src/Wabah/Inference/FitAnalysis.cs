using Wabah.Localization;

namespace Wabah.Inference;

/// <summary>
/// A fit and all that follows from it, with intervals. <see cref="FromFit"/> does the work, which may take hundreds of
/// refits. Reading the result solves nothing.
/// </summary>
internal sealed record FitAnalysis
{
    public required Fit Fit { get; init; }

    /// <summary>The periods in which no fitted rate changes, each with its R0. Empty if the model has no R0.</summary>
    public required IReadOnlyList<FittedPeriod> Periods { get; init; }

    /// <summary>
    /// Plausible sets of the parameters' values. The model was run with each to find the intervals below.
    /// </summary>
    public required IReadOnlyList<Draw> Draws { get; init; }

    /// <summary>The main outcomes of each scenario, with the baseline first.</summary>
    public required IReadOnlyList<ScenarioProjection> Scenarios { get; init; }

    /// <summary>The times of the baseline's <see cref="ScenarioProjection.Trajectory"/>.</summary>
    public required IReadOnlyList<double> Times { get; init; }

    /// <summary>The effect of the changes at times that the fit lines name, up to the first six.</summary>
    public required IReadOnlyList<ChangeEffect> Changes { get; init; }

    /// <summary>How many more such changes there are.</summary>
    public required int LaterChangeCount { get; init; }

    /// <summary>How the fit meets each observed series.</summary>
    public required IReadOnlyList<SeriesAnalysis> Series { get; init; }

    /// <summary>What must be said beside the estimates, as whole sentences.</summary>
    public required IReadOnlyList<LocalizedText> Cautions { get; init; }

    /// <summary>The study with the estimates in place.</summary>
    public Study Study => Fit.Study;

    /// <summary>
    /// Works everything out, with the seed, the threads, the progress and the cancellation of the fit.
    /// </summary>
    /// <param name="fit">The fit.</param>
    /// <param name="withPredictedRows">
    /// Whether to find the intervals of every row, which only the figures of a fit need.
    /// </param>
    /// <param name="onlyScenario">The name of the one scenario to compare with the baseline; null for all.</param>
    public static FitAnalysis FromFit(Fit fit, bool withPredictedRows = true, string? onlyScenario = null)
    {
        var periods = new PeriodEstimator(fit).EstimateAll();
        var plausible = fit.Uncertainty.MakeDraws(fit);
        var draws = plausible.Draws;
        var projection = new FitProjection(fit, plausible);
        var bands = withPredictedRows ? new PredictionBands(fit, draws) : null;

        var series = new List<SeriesAnalysis>();
        foreach (var (s, observed) in fit.Problem.Series.Index())
        {
            var residuals = observed.StandardizedResiduals(fit.Means, fit.Dispersions[s]);
            var predictedRows = bands?.PredictRows(s) ?? [];
            series.Add(new SeriesAnalysis(observed, GoodnessOfFit.FromFit(fit, s), residuals, predictedRows));
        }

        return new FitAnalysis
        {
            Fit = fit,
            Periods = periods,
            Draws = draws,
            Scenarios = projection.ProjectScenarios(onlyScenario),
            Times = projection.Times,
            Changes = projection.EstimateChanges(),
            LaterChangeCount = projection.CountLaterChanges(),
            Series = series,
            Cautions = FitCautions.Compose(fit, periods),
        };
    }
}

/// <summary>How a fit meets one observed series.</summary>
/// <param name="Observed">The rows that were fitted.</param>
/// <param name="GoodnessOfFit">The measures of error.</param>
/// <param name="StandardizedResiduals">The error of each fitted row, in standard deviations.</param>
/// <param name="PredictedRows">
/// The fitted rows and then the held-out ones, with their intervals. Empty unless they were asked for.
/// </param>
internal sealed record SeriesAnalysis(
    ObservedSeries Observed,
    GoodnessOfFit GoodnessOfFit,
    IReadOnlyList<double> StandardizedResiduals,
    IReadOnlyList<PredictedRow> PredictedRows
);
