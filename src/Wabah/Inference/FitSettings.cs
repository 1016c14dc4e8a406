using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>How to fit a study.</summary>
/// <param name="Method">The method.</param>
/// <param name="Execution">The seed and the threads.</param>
internal sealed record FitSettings(FitMethod Method, EnsembleSettings Execution)
{
    /// <summary>So much time at the end of the data is left out of the fit, to test it on.</summary>
    public double? Holdout { get; init; }

    /// <summary>The draws to keep from each chain.</summary>
    public int? SampleCount { get; init; }

    /// <summary>Told of each step that the chains make, and of how many there are.</summary>
    public Action<long, long>? Progress { get; init; }
}
