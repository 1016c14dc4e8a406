namespace Wabah.Sweeps;

/// <summary>Is told that some more runs are finished.</summary>
/// <param name="finishedCount">How many were finished since the last call.</param>
/// <param name="totalCount">How many runs there will be in all.</param>
internal delegate void RunProgress(long finishedCount, long totalCount);
