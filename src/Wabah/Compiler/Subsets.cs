namespace Wabah.Compiler;

/// <summary>Lists the subsets of a few items.</summary>
internal static class Subsets
{
    /// <summary>More items than this have too many subsets to try.</summary>
    public const int MaxItemCount = 10;

    /// <summary>Every subset, from the empty one on. Those of the earlier items come first.</summary>
    public static IEnumerable<List<T>> Of<T>(List<T> items)
    {
        // Each bit of the number says whether one item is in the subset.
        List<T> Subset(int number) => [.. items.Where((_, i) => ((number >> i) & 1) == 1)];
        return Enumerable.Range(0, 1 << items.Count).Select(Subset);
    }
}
