using Wabah.CodeGen;
using Wabah.Solvers.Stochastic;

namespace Wabah.Sweeps;

/// <summary>How to make many runs. The number of threads and the width of a vector change only the speed.</summary>
internal sealed record EnsembleSettings
{
    public int ThreadCount { get; init; } = Environment.ProcessorCount;

    /// <summary>The seed of all random numbers: the same seed gives the same results.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>
    /// The stochastic method, and the number of runs at each point of the design; null for deterministic runs. The
    /// design must repeat each of its points that many times in a row.
    /// </summary>
    public (StochasticMethod Method, int Runs)? Stochastic { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The width of the processor's vectors to use, in bits; 64 solves one run at a time.</summary>
    public int VectorBits { get; init; } = LaneKernel.WidestBits;
}
