using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>Splits a column's name into its words, so that "kasus_bulanan" is not taken to say "bulan".</summary>
internal static partial class NameWords
{
    /// <summary>The words in small letters. "ISO_WeekNo" has "iso", "week" and "no".</summary>
    public static List<string> Of(string name) =>
        [.. WordPattern().Matches(name).Select(match => match.Value.ToLowerInvariant())];

    /// <summary>Those words with a space between each and the next, for a pattern to search.</summary>
    public static string Spaced(string name) => string.Join(' ', Of(name));

    /// <summary>
    /// The last part of a name that joins several rows of a header, such as "Report / Date". A unit in brackets is
    /// passed over.
    /// </summary>
    public static string LastPart(string name) =>
        name.Split(NameMatcher.HeaderSeparator).LastOrDefault(part => part is not ['(' or '[', ..], name);

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|[0-9]+|%")]
    private static partial Regex WordPattern();
}
