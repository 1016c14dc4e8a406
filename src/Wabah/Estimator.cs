using MathNet.Numerics.Statistics;
using Wabah.Diagnostics;
using Wabah.Inference;
using Wabah.Localization;
using Wabah.Sweeps;

namespace Wabah;

/// <summary>Estimates parameters from data.</summary>
public static class Estimator
{
    /// <summary>
    /// A profile takes dozens of refits, so more unknowns than this get intervals from the curvature.
    /// </summary>
    internal const int MaxProfiledParameters = 8;

    private const int MostDraws = 1000;

    /// <summary>The study with maximum-likelihood estimates for its <c>fit</c> lines, and the fit's warnings.</summary>
    /// <exception cref="StudyException">It has nothing to fit, or its model cannot have produced its data.</exception>
    public static Study Fit(this Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.Fit(new FitSettings(FitMethod.Likelihood, new())).Study;
    }

    /// <summary>The study itself if it gives every value, and otherwise fitted.</summary>
    internal static Study FitIfNeeded(this Study study, CancellationToken cancellation) =>
        study.FitLines.All(line => line.HasWrittenValue)
            ? study
            : study.Fit(new FitSettings(FitMethod.Likelihood, new() { Cancellation = cancellation })).Study;

    internal static Fit Fit(this Study study, FitSettings options)
    {
        var fitProblem = new FitProblem(study, cancellation: options.Execution.Cancellation);
        fitProblem = options.Holdout is { } days
            ? new FitProblem(study, fitProblem.LastFittedTime - days, options.Execution.Cancellation)
            : fitProblem;
        return options.Method == FitMethod.Rates
            ? new RateCounter(fitProblem).Run(options.Execution)
            : Fit(fitProblem, options);
    }

    internal static Fit Fit(FitProblem fitProblem, FitSettings options)
    {
        var multiStart = new MultiStart(fitProblem, options.Execution);
        var summit = multiStart.FindMaximum();
        if (FitChecks.FindImpossibleRow(fitProblem, summit.Means) is { } impossible)
        {
            throw impossible;
        }

        var fit =
            options.Method == FitMethod.Mcmc
                ? Sample(fitProblem, multiStart.LocalMaxima, options)
                : Maximum(fitProblem, summit, options.Execution);
        if (options.Method == FitMethod.Likelihood && (multiStart.RanOutOfSteps || multiStart.AgreeingCount < 2))
        {
            fit.MethodWarnings.Add(
                new Diagnostic(
                    DiagnosticCode.NotConverged,
                    null,
                    LocalizedText.Of("no two searches agreed on the best fit, so a better one may exist"),
                    LocalizedText.Of("narrow the ranges or fit fewer values, and compare with another random seed")
                )
            );
        }

        return fit;
    }

    private static Fit Maximum(
        FitProblem fitProblem,
        LikelihoodEvaluation summit,
        EnsembleSettings options,
        int restarts = 3
    )
    {
        var likelihood = new Likelihood(fitProblem, new Predictor(fitProblem));
        var normalApproximation = new NormalApproximation(likelihood, summit);
        var unknowns = fitProblem.Parameters;
        ProfileLikelihood NewProfile(Predictor predictor) =>
            new(new Likelihood(fitProblem, predictor), summit, normalApproximation);
        var profiles = fitProblem
            .InParallel(unknowns.Count > MaxProfiledParameters ? 0 : unknowns.Count, options, (predictor, j) =>
            {
                var profileLikelihood = NewProfile(predictor);
                return (Interval: profileLikelihood.Interval(u => u[j]), profileLikelihood.HigherPoint);
            })
            .ToList();
        if (
            restarts > 0
            && profiles
                .Select(profile => profile.HigherPoint)
                .OfType<LikelihoodEvaluation>()
                .MaxBy(higher => higher.LogLikelihood)
                is { } better
        )
        {
            return Maximum(fitProblem, new LevenbergMarquardt(likelihood).Maximize(better), options, restarts - 1);
        }

        var fit = new Fit
        {
            Problem = fitProblem,
            Execution = options,
            Method = FitMethod.Likelihood,
            IntervalKind = profiles.Count > 0 ? IntervalKind.Profile : IntervalKind.Curvature,
            Values = fitProblem.ToValues(summit.Point),
            Means = summit.Means,
            Dispersions = summit.Dispersions,
            LogLikelihood = summit.LogLikelihood,
            FisherInformation = normalApproximation.FisherInformation,
            IntervalOf = function =>
                profiles.Count > 0
                    ? NewProfile(new Predictor(fitProblem)).Interval(u => function(fitProblem.ToValues(u)))
                    : normalApproximation.Interval(u => function(fitProblem.ToValues(u))),
            Sample = own =>
                ParametricBootstrap.Run(
                    fitProblem,
                    summit,
                    own.Study.Diagnostics.Any(warning =>
                        warning is { Code: DiagnosticCode.NotIdentifiable, Place: not null }
                    )
                        ? normalApproximation.FactorWithRangePrior()
                        : null,
                    options
                ),
        };
        fit.Estimates =
        [
            .. unknowns.Select(
                (fittedParameter, j) =>
                    profiles.Count > 0
                        ? profiles[j].Interval.Map(fittedParameter.ToValue)
                        : fit.IntervalOf(theta => theta[j])
                            .Map(value => Math.Clamp(value, fittedParameter.Line.Low, fittedParameter.Line.High))
            ),
        ];
        return fit;
    }

    private static Fit Sample(FitProblem fitProblem, List<LikelihoodEvaluation> summits, FitSettings options)
    {
        var likelihood = new Likelihood(fitProblem, new Predictor(fitProblem));
        var normalApproximation = new NormalApproximation(likelihood, summits[0]);
        var (chains, mixing) = Explore(
            fitProblem,
            new MetropolisSampler(fitProblem, summits, normalApproximation, options.Execution),
            options
        );
        var all = chains.SelectMany(chain => chain).ToList();

        // On a ridge or between two summits, the medians together may be a point that fits nothing.
        var theta = fitProblem.Parameters.Select((_, j) => all.Select(step => step.Draw.Values[j]).Median()).ToArray();
        var at = likelihood.Evaluate(fitProblem.ToPoint(theta));
        var likeliest = likelihood.Evaluate(fitProblem.ToPoint(all.MaxBy(step => step.Height).Draw.Values));
        (theta, at) =
            at.LogLikelihood > likeliest.LogLikelihood - 2 - fitProblem.EstimatedValueCount
                ? (theta, at)
                : (fitProblem.ToValues(likeliest.Point), likeliest);
        var draws = all.Where((_, i) => i % Math.Max(1, all.Count / MostDraws) == 0).Select(step => step.Draw).ToList();
        var basis = fitProblem.Parameters.Count > MaxProfiledParameters ? draws : all.ConvertAll(step => step.Draw);
        var fit = new Fit
        {
            Problem = fitProblem,
            Execution = options.Execution,
            Method = FitMethod.Mcmc,
            IntervalKind = IntervalKind.Posterior,
            Values = theta,
            Means = at.Means,
            Dispersions = at.Dispersions,
            LogLikelihood = summits[0].LogLikelihood,
            FisherInformation = likelihood.Derivatives(at, isFisher: true).Curvature,
            IntervalOf = function =>
                Inference.Fit.PercentileInterval(function(theta), basis.Select(draw => function(draw.Values))),
            Sample = _ => draws,
            Chains = [.. chains.Select(chain => chain.ConvertAll(step => step.Draw))],
            ChainDiagnostics = mixing,
            Estimates =
            [
                .. theta.Select(
                    (value, j) => Inference.Fit.PercentileInterval(value, all.Select(step => step.Draw.Values[j]))
                ),
            ],
        };
        fit.MethodWarnings.AddRange(mixing.TrueForAll(own => own.HasConverged) ? [] : [Unmixed(fit)]);
        return fit;
    }

    /// <summary>Chains that have not mixed get one longer try, unless their length was given.</summary>
    private static (List<(Draw Draw, double Height)>[] Chains, List<ChainDiagnostics> Mixing) Explore(
        FitProblem fitProblem,
        MetropolisSampler sampler,
        FitSettings options
    )
    {
        var draws = options.SampleCount ?? 1000;
        var usual = 2 + (fitProblem.EstimatedValueCount / 6);
        for (var thinning = usual; ; thinning *= 4)
        {
            var steps = (long)draws * thinning;
            var chains = sampler.Run(draws, thinning, more => options.Progress?.Invoke(more, steps));
            var mixing = fitProblem
                .Parameters.Select(
                    (_, j) =>
                        ChainDiagnostics.FromChains(
                            chains.Select(chain => chain.Select(step => step.Draw.Values[j]).ToArray())
                        )
                )
                .ToList();
            if (mixing.TrueForAll(own => own.HasConverged) || options.SampleCount is not null || thinning > usual)
            {
                return (chains, mixing);
            }
        }
    }

    private static Diagnostic Unmixed(Fit fit)
    {
        var rHat = fit.ChainDiagnostics.Max(own => own.RHat);
        var size = Math.Round(fit.ChainDiagnostics.Min(own => own.EffectiveSampleSize));
        var names = fit.ListNames([
            .. Enumerable.Range(0, fit.Values.Length).Where(j => !fit.ChainDiagnostics[j].HasConverged),
        ]);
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
