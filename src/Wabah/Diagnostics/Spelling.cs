using Wabah.Localization;

namespace Wabah.Diagnostics;

/// <summary>Finds what a misspelt word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The candidate fewest slips away, if it is close enough to be worth suggesting.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        var allowed =
            word.Length <= 1 ? 0
            : word.Length <= 5 ? 1
            : 2;
        var upper = word.ToUpperInvariant();
        return candidates
            .Where(candidate => candidate != word && Math.Abs(candidate.Length - word.Length) <= allowed)
            .Select(candidate => (candidate, slips: EditDistance(upper, candidate.ToUpperInvariant())))
            .Where(pair => pair.slips <= allowed)
            .OrderBy(pair => pair.slips)
            .ThenBy(pair => EditDistance(word, pair.candidate))
            .Select(pair => pair.candidate)
            .FirstOrDefault();
    }

    public static LocalizedText DidYouMean(string meant) => LocalizedText.Of($"did you mean  {meant}?");

    /// <summary>Splits a word such as <c>βSI</c> into two or more known names, or gives null.</summary>
    public static List<string>? SplitIntoNames(string word, Func<string, bool> isName)
    {
        // tails[i] is the shortest list of names that spells the word from i on.
        var tails = new List<string>?[word.Length + 1];
        tails[word.Length] = [];
        for (var start = word.Length - 1; start >= 0; start--)
        {
            for (var end = word.Length; end > start; end--)
            {
                if (
                    tails[end] is { } tail
                    && tail.Count + 1 < (tails[start]?.Count ?? int.MaxValue)
                    && isName(word[start..end])
                )
                {
                    tails[start] = [word[start..end], .. tail];
                }
            }
        }

        return tails[0] is { Count: > 1 } parts ? parts : null;
    }

    /// <summary>
    /// Insertions, deletions, changes and swaps of neighbours: the optimal string alignment distance.
    /// </summary>
    public static int EditDistance(string a, string b)
    {
        var d = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                d[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(d[i - 1, j], d[i, j - 1]) + 1,
                            d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
                }
            }
        }

        return d[a.Length, b.Length];
    }
}
