using Wabah.Diagnostics;
using Wabah.Sweeps;

namespace Wabah;

/// <summary>What every call that makes many runs can be told: the seed, and how many cores to use.</summary>
public abstract record ExecutionOptions
{
    /// <summary>More threads than this for each core would only take memory.</summary>
    private const int MaxThreadsPerCore = 4;

    private protected ExecutionOptions() { }

    /// <summary>The seed of the random numbers. The same seed gives the same results.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>The most threads to use; by default, one for each core. It changes no result.</summary>
    public int? Threads
    {
        get;
        init => field = OptionCheck.Positive(value);
    }

    internal EnsembleSettings ToEnsembleSettings(CancellationToken cancellation) =>
        new()
        {
            ThreadCount = Math.Min(
                Threads ?? Environment.ProcessorCount,
                MaxThreadsPerCore * Environment.ProcessorCount
            ),
            Seed = Seed,
            Cancellation = cancellation,
        };
}
