namespace Wabah.Inference;

/// <summary>Where the local searches of a <see cref="MultiStart"/> ended.</summary>
/// <param name="All">The end of each search, with the highest likelihood first.</param>
/// <param name="RanOutOfSteps">
/// Whether the last, finer search from the best of them stopped before it converged.
/// </param>
internal sealed record LocalMaxima(IReadOnlyList<LikelihoodEvaluation> All, bool RanOutOfSteps = false)
{
    /// <summary>Two searches whose log-likelihoods differ by less than this have found the same maximum.</summary>
    public const double SameMaximumTolerance = 0.01;

    public LikelihoodEvaluation Best => All[0];

    /// <summary>The number of searches that reached the best maximum.</summary>
    public int AgreeingCount => All.Count(end => end.LogLikelihood > Best.LogLikelihood - SameMaximumTolerance);

    /// <summary>The same searches, with a better maximum that was found afterwards.</summary>
    public LocalMaxima WithBest(LikelihoodEvaluation best) => this with { All = [best, .. All] };
}
