using System.Text;
using Wabah.Localization;

namespace Wabah.Tests.Localization;

/// <summary>
/// Brings the PO file up to date with the code. It keeps its header, its translations and what translators noted.
/// </summary>
internal static class CatalogueWriter
{
    private const int LongestHint = 60;

    public static string Merge(string oldText, IEnumerable<SourceMessage> messages)
    {
        var oldEntries = oldText.ReplaceLineEndings("\n").Split("\n\n", StringSplitOptions.RemoveEmptyEntries);
        var text = new StringBuilder(oldEntries[0].TrimEnd()).Append('\n');
        var known = ByKey(oldEntries.Skip(1));
        foreach (var uses in messages.GroupBy(message => message.Key))
        {
            var old = known.GetValueOrDefault(uses.Key, new OldEntry("", [], IsFuzzy: false));
            text.Append('\n');
            foreach (var line in Lines([.. uses], old))
            {
                text.Append(line).Append('\n');
            }
        }

        return text.ToString();
    }

    private static Dictionary<(string? Context, string English), OldEntry> ByKey(IEnumerable<string> entries)
    {
        var known = new Dictionary<(string? Context, string English), OldEntry>();
        foreach (var entry in entries)
        {
            var lines = entry.Split('\n');
            var notes = lines.Where(line => line.StartsWith("# ", StringComparison.Ordinal)).ToList();
            var isFuzzy = lines.Any(line => line.StartsWith("#,", StringComparison.Ordinal) && line.Contains("fuzzy"));
            var withoutComments = string.Join('\n', lines.Where(line => !line.StartsWith('#')));
            foreach (var (key, translation) in Catalogue.Parse(withoutComments).Translations)
            {
                known[key] = new OldEntry(translation, notes, isFuzzy);
            }
        }

        return known;
    }

    private static IEnumerable<string> Lines(List<SourceMessage> uses, OldEntry old)
    {
        var message = uses[0];
        foreach (var note in old.Notes)
        {
            yield return note;
        }

        foreach (var (number, code) in message.Holes.Index())
        {
            var hint = code.Length <= LongestHint ? code : code[..LongestHint] + "…";
            yield return $"#. {{{number}}} is {hint}";
        }

        yield return "#: " + string.Join(' ', uses.Select(use => use.File).Distinct());
        if (old.IsFuzzy)
        {
            yield return "#, fuzzy";
        }

        if (message.English.Contains("{0", StringComparison.Ordinal))
        {
            yield return "#, csharp-format";
        }

        if (message.Context is not null)
        {
            yield return "msgctxt " + Quote(message.Context);
        }

        yield return "msgid " + Quote(message.English);
        yield return "msgstr " + Quote(old.Translation);
    }

    private static string Quote(string text) =>
        "\"" + text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\t", "\\t") + "\"";

    private sealed record OldEntry(string Translation, IReadOnlyList<string> Notes, bool IsFuzzy);
}
