using Wabah.Inference;

namespace Wabah;

/// <summary>Estimates parameters from data.</summary>
public static class Estimator
{
    /// <summary>The study with maximum-likelihood estimates for its <c>fit</c> lines, and the fit's warnings.</summary>
    /// <exception cref="StudyException">It has nothing to fit, or its model cannot have produced its data.</exception>
    public static Study Fit(this Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return Fitter.Fit(study, new FitSettings(FitMethod.Likelihood, new())).Study;
    }

    /// <summary>
    /// Estimates what the study's <c>fit</c> lines name, with intervals, and carries their uncertainty to R0 and to
    /// each scenario. That takes hundreds of refits; <see cref="Fit"/> is quicker where only the fitted study is
    /// wanted.
    /// </summary>
    /// <exception cref="StudyException">It has nothing to fit, or its model cannot have produced its data.</exception>
    public static FitResult Estimate(
        this Study study,
        FitOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(study);

        // One study is the best of a comparison of one.
        return Compare([study], options, progress, cancellation);
    }

    /// <summary>Fits several models to the same data. It gives the best by AIC, whose ranking lists them all.</summary>
    /// <exception cref="StudyException">One cannot be fitted, or they are not fitted to the same rows.</exception>
    public static FitResult Compare(
        IReadOnlyList<Study> studies,
        FitOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(studies);
        ArgumentOutOfRangeException.ThrowIfZero(studies.Count, nameof(studies));
        options ??= new FitOptions();
        var settings = options.ToFitSettings(new ProgressCounter(progress, cancellation), cancellation);
        foreach (var study in studies)
        {
            // A name that is wrong is refused before the long work begins.
            study.SelectScenarios(options.Scenario);
        }

        var ranks = AicRank.RankFits([.. studies.Select(study => Fitter.Fit(study, settings))]);
        var best = ranks[0].Fit;
        var onlyScenario = options.Scenario is null ? null : best.Study.SelectScenarios(options.Scenario)[0].Name;
        var analysis = FitAnalysis.FromFit(best, options.WithPredictedRows, onlyScenario);
        return new FitResult(analysis, ranks);
    }
}
