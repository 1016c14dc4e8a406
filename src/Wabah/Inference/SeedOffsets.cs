namespace Wabah.Inference;

/// <summary>What each step of a fit adds to the user's seed, so that the steps draw different random numbers.</summary>
internal static class SeedOffsets
{
    public const ulong Bootstrap = 1;
    public const ulong MarkovChains = 2;
    public const ulong PredictionBands = 3;
    public const ulong RidgeCorners = 4;
}
