using MathNet.Numerics.Statistics;
using Wabah.Ensembles;
using Wabah.Inference;
using Wabah.Language;

namespace Wabah;

/// <summary>How to fit a study.</summary>
/// <param name="Method">The method.</param>
/// <param name="Many">The seed and the threads.</param>
internal sealed record FitOptions(FitMethod Method, EnsembleOptions Many)
{
    /// <summary>So much time at the end of the data is left out of the fit, to test it on.</summary>
    public double? Holdout { get; init; }

    /// <summary>The draws to keep from each chain.</summary>
    public int? Samples { get; init; }

    /// <summary>Told of each step that the chains make, and of how many there are.</summary>
    public Action<long, long>? Progress { get; init; }
}

/// <summary>Estimates parameters from data.</summary>
public static class Estimator
{
    /// <summary>
    /// A profile takes dozens of refits, so more unknowns than this get intervals from the curvature.
    /// </summary>
    internal const int MostProfiled = 8;

    private const int MostDraws = 1000;

    /// <summary>The study with maximum-likelihood estimates for its <c>fit</c> lines, and the fit's warnings.</summary>
    /// <exception cref="StudyException">It has nothing to fit, or its model cannot have produced its data.</exception>
    public static Study Fit(this Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.Fit(new FitOptions(FitMethod.Likelihood, new())).Study;
    }

    /// <summary>The study itself if it gives every value, and otherwise fitted.</summary>
    internal static Study Valued(this Study study, CancellationToken cancellation) =>
        study.Fits.All(line => line.HasValue)
            ? study
            : study.Fit(new FitOptions(FitMethod.Likelihood, new() { Stop = cancellation })).Study;

    internal static Fit Fit(this Study study, FitOptions options)
    {
        var problem = new Problem(study, cancellation: options.Many.Stop);
        problem = options.Holdout is { } days
            ? new Problem(study, problem.LastTime - days, options.Many.Stop)
            : problem;
        return options.Method == FitMethod.Rates ? new RateCounter(problem).Fit(options.Many) : Fit(problem, options);
    }

    internal static Fit Fit(Problem problem, FitOptions options)
    {
        var search = new Search(problem, options.Many);
        var summit = search.Run();
        if (FitChecks.Impossible(problem, summit.Means) is { } impossible)
        {
            throw impossible;
        }

        var fit =
            options.Method == FitMethod.Mcmc
                ? Sample(problem, search.Summits, options)
                : Maximum(problem, summit, options.Many);
        if (options.Method == FitMethod.Likelihood && (search.IsUnfinished || search.Agreeing < 2))
        {
            fit.Doubts.Add(
                new Diagnostic(
                    Code.NotConverged,
                    null,
                    LocalizedText.Of("no two searches agreed on the best fit, so a better one may exist"),
                    LocalizedText.Of("narrow the ranges or fit fewer values, and compare with another random seed")
                )
            );
        }

        return fit;
    }

    private static Fit Maximum(Problem problem, Evaluation summit, EnsembleOptions options, int restarts = 3)
    {
        var likelihood = new Likelihood(problem, new Predictor(problem));
        var curvature = new Curvature(likelihood, summit);
        var unknowns = problem.Unknowns;
        Profile NewProfile(Predictor predictor) => new(new Likelihood(problem, predictor), summit, curvature);
        var profiles = problem
            .InParallel(unknowns.Count > MostProfiled ? 0 : unknowns.Count, options, (predictor, j) =>
            {
                var profile = NewProfile(predictor);
                return (Interval: profile.Interval(u => u[j]), profile.Higher);
            })
            .ToList();
        if (
            restarts > 0
            && profiles.Select(profile => profile.Higher).OfType<Evaluation>().MaxBy(higher => higher.LogLikelihood)
                is { } better
        )
        {
            return Maximum(problem, new Ascent(likelihood).From(better), options, restarts - 1);
        }

        var fit = new Fit
        {
            Problem = problem,
            Options = options,
            Method = FitMethod.Likelihood,
            Kind = profiles.Count > 0 ? IntervalKind.Profile : IntervalKind.Curvature,
            Theta = problem.ToValues(summit.U),
            Means = summit.Means,
            Scales = summit.Scales,
            LogLikelihood = summit.LogLikelihood,
            Information = curvature.Information,
            IntervalOf = function =>
                profiles.Count > 0
                    ? NewProfile(new Predictor(problem)).Interval(u => function(problem.ToValues(u)))
                    : curvature.Interval(u => function(problem.ToValues(u))),
            Sample = own =>
                Bootstrap.Draws(
                    problem,
                    summit,
                    own.Study.Diagnostics.Any(warning => warning is { Code: Code.Unidentified, Place: not null })
                        ? curvature.WithinRanges()
                        : null,
                    options
                ),
        };
        fit.Estimates =
        [
            .. unknowns.Select(
                (unknown, j) =>
                    profiles.Count > 0
                        ? profiles[j].Interval.Map(unknown.ToValue)
                        : fit.IntervalOf(theta => theta[j])
                            .Map(value => Math.Clamp(value, unknown.Line.Low, unknown.Line.High))
            ),
        ];
        return fit;
    }

    private static Fit Sample(Problem problem, List<Evaluation> summits, FitOptions options)
    {
        var likelihood = new Likelihood(problem, new Predictor(problem));
        var curvature = new Curvature(likelihood, summits[0]);
        var (chains, mixing) = Explore(problem, new ChainSampler(problem, summits, curvature, options.Many), options);
        var all = chains.SelectMany(chain => chain).ToList();

        // On a ridge or between two summits, the medians together may be a point that fits nothing.
        var theta = problem.Unknowns.Select((_, j) => all.Select(step => step.Draw.Theta[j]).Median()).ToArray();
        var at = likelihood.At(problem.ToScales(theta));
        var likeliest = likelihood.At(problem.ToScales(all.MaxBy(step => step.Height).Draw.Theta));
        (theta, at) =
            at.LogLikelihood > likeliest.LogLikelihood - 2 - problem.Freedom
                ? (theta, at)
                : (problem.ToValues(likeliest.U), likeliest);
        var draws = all.Where((_, i) => i % Math.Max(1, all.Count / MostDraws) == 0).Select(step => step.Draw).ToList();
        var basis = problem.Unknowns.Count > MostProfiled ? draws : all.ConvertAll(step => step.Draw);
        var fit = new Fit
        {
            Problem = problem,
            Options = options.Many,
            Method = FitMethod.Mcmc,
            Kind = IntervalKind.Posterior,
            Theta = theta,
            Means = at.Means,
            Scales = at.Scales,
            LogLikelihood = summits[0].LogLikelihood,
            Information = likelihood.Shape(at, isFisher: true).Curvature,
            IntervalOf = function => Inference.Fit.Spread(function(theta), basis.Select(draw => function(draw.Theta))),
            Sample = _ => draws,
            Chains = [.. chains.Select(chain => chain.ConvertAll(step => step.Draw))],
            Mixing = mixing,
            Estimates =
            [
                .. theta.Select((value, j) => Inference.Fit.Spread(value, all.Select(step => step.Draw.Theta[j]))),
            ],
        };
        fit.Doubts.AddRange(mixing.TrueForAll(own => own.IsGood) ? [] : [Unmixed(fit)]);
        return fit;
    }

    /// <summary>Chains that have not mixed get one longer try, unless their length was given.</summary>
    private static (List<(Draw Draw, double Height)>[] Chains, List<Mixing> Mixing) Explore(
        Problem problem,
        ChainSampler sampler,
        FitOptions options
    )
    {
        var draws = options.Samples ?? 1000;
        var usual = 2 + (problem.Freedom / 6);
        for (var thinning = usual; ; thinning *= 4)
        {
            var steps = (long)draws * thinning;
            var chains = sampler.Run(draws, thinning, more => options.Progress?.Invoke(more, steps));
            var mixing = problem
                .Unknowns.Select(
                    (_, j) => Mixing.Of(chains.Select(chain => chain.Select(step => step.Draw.Theta[j]).ToArray()))
                )
                .ToList();
            if (mixing.TrueForAll(own => own.IsGood) || options.Samples is not null || thinning > usual)
            {
                return (chains, mixing);
            }
        }
    }

    private static Diagnostic Unmixed(Fit fit)
    {
        var rHat = fit.Mixing.Max(own => own.RHat);
        var size = Math.Round(fit.Mixing.Min(own => own.EffectiveSize));
        var names = fit.Names([.. Enumerable.Range(0, fit.Theta.Length).Where(j => !fit.Mixing[j].IsGood)]);
        return new Diagnostic(
            Code.NotConverged,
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
