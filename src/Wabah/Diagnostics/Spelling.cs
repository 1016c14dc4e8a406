using Wabah.Localization;

namespace Wabah.Diagnostics;

/// <summary>Finds what a misspelt word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>
    /// The candidate with the least edit distance, if it is close enough to be worth suggesting. Upper and lower case
    /// count only to break a tie.
    /// </summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        var maxEdits = MaxEdits(word);
        var upper = word.ToUpperInvariant();
        return candidates
            .Where(candidate => candidate != word && Math.Abs(candidate.Length - word.Length) <= maxEdits)
            .Select(candidate => (Word: candidate, Edits: EditDistance(upper, candidate.ToUpperInvariant())))
            .Where(match => match.Edits <= maxEdits)
            .OrderBy(match => match.Edits)
            .ThenBy(match => EditDistance(word, match.Word))
            .Select(match => match.Word)
            .FirstOrDefault();
    }

    public static LocalizedText DidYouMean(string meant) => LocalizedText.Of($"did you mean  {meant}?");

    /// <summary>Splits a word such as <c>βSI</c> into two or more known names, or gives null.</summary>
    public static List<string>? SplitIntoNames(string word, Func<string, bool> isName)
    {
        // Working back from the end, splits[i] becomes the shortest list of names that spells the word from i on.
        var splits = new List<string>?[word.Length + 1];
        splits[word.Length] = [];
        for (var start = word.Length - 1; start >= 0; start--)
        {
            for (var end = word.Length; end > start; end--)
            {
                if (splits[end] is not { } rest)
                {
                    continue;
                }

                var fewestSoFar = splits[start]?.Count ?? int.MaxValue;
                if (rest.Count + 1 < fewestSoFar && isName(word[start..end]))
                {
                    splits[start] = [word[start..end], .. rest];
                }
            }
        }

        return splits[0] is { Count: > 1 } names ? names : null;
    }

    /// <summary>
    /// The fewest insertions, deletions, substitutions and swaps of neighbours that turn one word into the other: the
    /// optimal string alignment distance.
    /// </summary>
    public static int EditDistance(string a, string b)
    {
        // distance[i, j] is that between the first i letters of a and the first j letters of b.
        var distance = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    distance[i, j] = i + j;
                    continue;
                }

                var byDeleting = distance[i - 1, j] + 1;
                var byInserting = distance[i, j - 1] + 1;
                var bySubstituting = distance[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                distance[i, j] = Math.Min(Math.Min(byDeleting, byInserting), bySubstituting);

                var areSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (areSwapped)
                {
                    distance[i, j] = Math.Min(distance[i, j], distance[i - 2, j - 2] + 1);
                }
            }
        }

        return distance[a.Length, b.Length];
    }

    /// <summary>A short word is allowed fewer edits, or every other short word would be near it.</summary>
    private static int MaxEdits(string word) =>
        word.Length switch
        {
            <= 1 => 0,
            <= 5 => 1,
            _ => 2,
        };
}
