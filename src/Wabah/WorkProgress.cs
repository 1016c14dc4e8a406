namespace Wabah;

/// <summary>How far some long work has come. The total grows when the work goes on to a further stage.</summary>
/// <param name="Done">The steps that are done: runs, steps of a chain, or days of a filter.</param>
/// <param name="Total">The steps that are known of so far.</param>
public readonly record struct WorkProgress(long Done, long Total);
