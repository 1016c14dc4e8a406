using System.Text;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>Matches what a user typed with what a file holds, whatever their case and spacing.</summary>
internal static class NameMatcher
{
    /// <summary>Joins the rows of a header that has several.</summary>
    public const string HeaderSeparator = " / ";

    private static readonly int[] CodePages = [1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 936, 949, 950];

    public static string Normalize(string name) =>
        string.Concat(name.Where(c => c != '_' && !Characters.IsSpace(c))).ToUpperInvariant();

    /// <summary>
    /// A test for one text. A file in another code page is read as Windows-1252, so the text is tried in that guise
    /// too.
    /// </summary>
    public static Func<string, bool> CreateMatcher(string wanted)
    {
        var pages = CodePagesEncodingProvider.Instance;
        var guises = CodePages
            .Where(_ => !Ascii.IsValid(wanted))
            .Select(page => pages.GetEncoding(page)!)
            .Where(page => page.GetString(page.GetBytes(wanted)) == wanted)
            .Select(page => pages.GetEncoding(1252)!.GetString(page.GetBytes(wanted)));
        var folded = guises.Append(wanted).Select(Normalize).ToHashSet();
        return text => folded.Contains(Normalize(text));
    }

    /// <summary>
    /// The names that a text could mean: those that are the same; failing that, those that it is a part of.
    /// </summary>
    public static List<int> FindCandidates(string wanted, IReadOnlyList<string> names)
    {
        var all = Enumerable.Range(0, names.Count).ToList();
        var matches = CreateMatcher(wanted);
        Predicate<int>[] tests =
        [
            i => names[i] == wanted,
            i => matches(names[i]),
            i =>
                names[i].Split(HeaderSeparator) is var parts
                && parts.Where((_, k) => matches(string.Join(HeaderSeparator, parts[k..]))).Any(),
            i => names[i].Split(HeaderSeparator).Any(matches),
        ];
        return tests.Select(all.FindAll).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    /// <exception cref="StudyException">No name fits, or several do.</exception>
    public static int FindOne(UserText userText, IReadOnlyList<string> names, string file, LocalizedText? kind = null)
    {
        kind ??= LocalizedText.Of("column");
        var found = FindCandidates(userText.Text, names);
        var listed = found.Select(i => names[i]).Distinct().ToList();
        return found is [var only]
            ? only
            : throw DiagnosticBag.Failure(
                DiagnosticCode.UnknownColumn,
                userText.Place,
                found.Count > 1
                    ? LocalizedText.Of($"{file} has more than one {kind} {userText}")
                    : LocalizedText.Of($"{file} has no {kind} {userText}"),
                listed.Count > 1 ? UserText.SuggestOneOf(listed.Take(6))
                    : listed.Count == 1 ? LocalizedText.Of("give them different names in the file")
                    : SuggestNearest(userText.Text, names)
            );
    }

    /// <summary>A remedy that lists the nearest of some texts.</summary>
    public static LocalizedText SuggestNearest(string wanted, IEnumerable<string> names)
    {
        var key = Normalize(wanted.Length > Limits.NameLength ? wanted[..Limits.NameLength] : wanted);
        double Distance(string name) =>
            name.Split(HeaderSeparator)
                .Append(name)
                .Select(Normalize)
                .Min(part => part.Contains(key, StringComparison.Ordinal) ? 0.5 : Spelling.EditDistance(key, part));
        var nearest = names
            .Where(name => name.Length is > 0 and <= Limits.NameLength)
            .Distinct()
            .Take(5000)
            .OrderBy(Distance)
            .Take(5)
            .ToList();
        var listed = string.Join(", ", nearest.Select(UserText.Quote));
        return nearest.Count == 0
            ? LocalizedText.Of("check that this is the right file")
            : LocalizedText.Of($"the nearest are {listed}");
    }
}
