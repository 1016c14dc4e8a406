using MathNet.Numerics.Statistics;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Inference;

/// <summary>
/// Makes a fit by sampling the posterior with Markov chains. The estimates are the posterior's medians, and the
/// intervals are its middle 95 %.
/// </summary>
internal static class BayesianFitter
{
    private const int DefaultDrawsPerChain = 1000;

    /// <summary>The chains are thinned to about this many draws for work that needs a run of the model.</summary>
    private const int DrawsForRuns = 1000;

    // A chain keeps one step in every few. With more values to estimate it moves more slowly, so it keeps fewer.
    private const int MinThinning = 2;
    private const int ValuesPerExtraThinning = 6;

    /// <summary>How many times longer the second attempt is.</summary>
    private const int RetryFactor = 4;

    /// <summary>
    /// The medians serve as the estimates if their log-likelihood is below that of the likeliest draw by less than
    /// this, plus 1 for each estimated value.
    /// </summary>
    private const double AllowedLogLikelihoodDrop = 2;

    public static Fit Run(FitProblem problem, LocalMaxima maxima, FitSettings settings)
    {
        var likelihood = new Likelihood(problem, new Predictor(problem));
        var approximation = new NormalApproximation(likelihood, maxima.Best);
        var sampler = new MetropolisSampler(problem, maxima, approximation, settings.Execution);
        var sample = SampleWithRetry(problem, sampler, settings);

        var (values, evaluation) = ChooseEstimates(likelihood, sample);
        var allDraws = sample.Draws;
        var stride = Math.Max(1, allDraws.Count / DrawsForRuns);
        var thinnedDraws = allDraws.Where((_, i) => i % stride == 0).ToList();
        var drawsForIntervals = problem.HasManyParameters ? thinnedDraws : allDraws;

        return new Fit(problem, settings)
        {
            Values = values,
            Estimates = [.. values.Select((value, j) => PercentileInterval.Around(value, sample.ValuesOf(j)))],
            Means = evaluation.Means,
            Dispersions = evaluation.Dispersions,
            LogLikelihood = maxima.Best.LogLikelihood,
            Uncertainty = new SampledUncertainty(IntervalKind.Posterior, values, drawsForIntervals, thinnedDraws),
            FisherInformation = likelihood.FisherInformation(evaluation),
            Chains = sample.Chains,
            ChainDiagnostics = sample.Diagnostics,
            MethodWarnings = sample.HasConverged ? [] : [NotConvergedWarning(problem, sample.Diagnostics)],
        };
    }

    /// <summary>Chains that have not converged get one longer attempt, unless the user chose their length.</summary>
    private static PosteriorSample SampleWithRetry(FitProblem problem, MetropolisSampler sampler, FitSettings settings)
    {
        var drawsPerChain = settings.SampleCount ?? DefaultDrawsPerChain;
        var thinning = MinThinning + (problem.EstimatedValueCount / ValuesPerExtraThinning);
        var sample = sampler.Run(drawsPerChain, thinning, settings.Progress);
        if (sample.HasConverged || settings.SampleCount is not null)
        {
            return sample;
        }

        return sampler.Run(drawsPerChain, RetryFactor * thinning, settings.Progress);
    }

    /// <summary>
    /// The medians, as a rule. But on a curved ridge, or between two maxima, the medians together may fit the data
    /// badly. Then the likeliest draw is taken.
    /// </summary>
    private static (double[] Values, LikelihoodEvaluation Evaluation) ChooseEstimates(
        Likelihood likelihood,
        PosteriorSample sample
    )
    {
        var problem = likelihood.Problem;
        var medians = problem.Parameters.Select((_, j) => sample.ValuesOf(j).Median()).ToArray();
        var atMedians = likelihood.Evaluate(problem.ToPoint(medians));
        var atLikeliest = likelihood.Evaluate(problem.ToPoint(sample.LikeliestDraw.Values));
        var lowestAllowed = atLikeliest.LogLikelihood - AllowedLogLikelihoodDrop - problem.EstimatedValueCount;
        if (atMedians.LogLikelihood > lowestAllowed)
        {
            return (medians, atMedians);
        }

        return (problem.ToValues(atLikeliest.Point), atLikeliest);
    }

    private static Diagnostic NotConvergedWarning(FitProblem problem, IReadOnlyList<ChainDiagnostics> diagnostics)
    {
        var rHat = diagnostics.Max(parameter => parameter.RHat);
        var size = Math.Round(diagnostics.Min(parameter => parameter.EffectiveSampleSize));
        var unconverged = Enumerable.Range(0, diagnostics.Count).Where(j => !diagnostics[j].HasConverged).ToList();
        var names = problem.ListNames(unconverged);
        return new Diagnostic(
            DiagnosticCode.NotConverged,
            null,
            LocalizedText.Of(
                $"""
                the chains have not converged for {names} (R-hat up to {rHat}, effective sample size down to {size}),
                so no figure of this fit can be relied on
                """
            ),
            LocalizedText.Of("run longer chains, or give priors, or fit fewer values")
        );
    }
}
