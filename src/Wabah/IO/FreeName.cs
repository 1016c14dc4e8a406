namespace Wabah.IO;

/// <summary>Names a new file so that it takes the place of no other.</summary>
internal static class FreeName
{
    /// <summary>The name itself if it is free, and otherwise the first free one of name-2, name-3 and so on.</summary>
    /// <param name="stem">The name without its ending.</param>
    /// <param name="ending">The ending, with its dot.</param>
    /// <param name="isTaken">Whether a whole name cannot be used.</param>
    public static string Find(string stem, string ending, Func<string, bool> isTaken)
    {
        var name = stem + ending;
        for (var number = 2; isTaken(name); number++)
        {
            name = $"{stem}-{number}{ending}";
        }

        return name;
    }
}
