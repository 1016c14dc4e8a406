using System.Text;
using Wabah.Language;

namespace Wabah.Data;

/// <summary>Matches what a user typed with what a file holds, whatever their case and spacing.</summary>
internal static class Names
{
    /// <summary>Joins the rows of a header that has several.</summary>
    public const string Joint = " / ";

    private static readonly int[] CodePages = [1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 936, 949, 950];

    public static string Fold(string name) =>
        string.Concat(name.Where(c => c != '_' && !Characters.IsSpace(c))).ToUpperInvariant();

    /// <summary>
    /// A test for one text. A file in another code page is read as Windows-1252, so the text is tried in that guise
    /// too.
    /// </summary>
    public static Func<string, bool> Matcher(string wanted)
    {
        var pages = CodePagesEncodingProvider.Instance;
        var guises = CodePages
            .Where(_ => !Ascii.IsValid(wanted))
            .Select(page => pages.GetEncoding(page)!)
            .Where(page => page.GetString(page.GetBytes(wanted)) == wanted)
            .Select(page => pages.GetEncoding(1252)!.GetString(page.GetBytes(wanted)));
        var folded = guises.Append(wanted).Select(Fold).ToHashSet();
        return text => folded.Contains(Fold(text));
    }

    /// <summary>
    /// The names that a text could mean: those that are the same; failing that, those that it is a part of.
    /// </summary>
    public static List<int> Candidates(string wanted, IReadOnlyList<string> names)
    {
        var all = Enumerable.Range(0, names.Count).ToList();
        var matches = Matcher(wanted);
        Predicate<int>[] tests =
        [
            i => names[i] == wanted,
            i => matches(names[i]),
            i =>
                names[i].Split(Joint) is var parts
                && parts.Where((_, k) => matches(string.Join(Joint, parts[k..]))).Any(),
            i => names[i].Split(Joint).Any(matches),
        ];
        return tests.Select(all.FindAll).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    /// <exception cref="StudyException">No name fits, or several do.</exception>
    public static int Find(Wanted wanted, IReadOnlyList<string> names, string file, LocalizedText? kind = null)
    {
        kind ??= LocalizedText.Of("column");
        var found = Candidates(wanted.Text, names);
        var listed = found.Select(i => names[i]).Distinct().ToList();
        return found is [var only]
            ? only
            : throw DiagnosticBag.Failure(
                Code.UnknownColumn,
                wanted.Place,
                found.Count > 1
                    ? LocalizedText.Of($"{file} has more than one {kind} {wanted}")
                    : LocalizedText.Of($"{file} has no {kind} {wanted}"),
                listed.Count > 1 ? Wanted.WriteOneOf(listed.Take(6))
                    : listed.Count == 1 ? LocalizedText.Of("give them different names in the file")
                    : Nearest(wanted.Text, names)
            );
    }

    /// <summary>A remedy that lists the nearest of some texts.</summary>
    public static LocalizedText Nearest(string wanted, IEnumerable<string> names)
    {
        var key = Fold(wanted.Length > Limits.NameLength ? wanted[..Limits.NameLength] : wanted);
        double Distance(string name) =>
            name.Split(Joint)
                .Append(name)
                .Select(Fold)
                .Min(part => part.Contains(key, StringComparison.Ordinal) ? 0.5 : Spelling.Distance(key, part));
        var nearest = names
            .Where(name => name.Length is > 0 and <= Limits.NameLength)
            .Distinct()
            .Take(5000)
            .OrderBy(Distance)
            .Take(5)
            .ToList();
        var listed = string.Join(", ", nearest.Select(Wanted.Quote));
        return nearest.Count == 0
            ? LocalizedText.Of("check that this is the right file")
            : LocalizedText.Of($"the nearest are {listed}");
    }
}
