using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>How to fit a study.</summary>
/// <param name="Method">The method of estimation.</param>
/// <param name="Execution">The seed, the threads and the cancellation.</param>
internal sealed record FitSettings(FitMethod Method, EnsembleSettings Execution)
{
    /// <summary>The length of time at the end of the data that is left out of the fit, to test the fit on.</summary>
    public double? Holdout { get; init; }

    /// <summary>The number of draws to keep from each Markov chain.</summary>
    public int? SampleCount { get; init; }

    /// <summary>
    /// Called as the Markov chains or the bootstrap go on, with the number of steps just made and the number in all.
    /// </summary>
    public Action<long, long>? Progress { get; init; }
}
