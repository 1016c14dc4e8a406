using System.Text.RegularExpressions;
using Wabah.Algebra;
using static Wabah.Mending.Patterns;

namespace Wabah.Mending;

/// <summary>Knows the lines that come with a pasted model and are no part of it.</summary>
internal static partial class ProseLines
{
    /// <summary>A line with fewer words might be a statement with a misspelt keyword.</summary>
    private const int MinSentenceWords = 4;

    /// <summary>Whether a word looks like one of a sentence, and not like symbols that are run together.</summary>
    public static bool IsProse(string word) =>
        PlainWord().IsMatch(word) && Greek.ToLetter(word) == word && !Function.ByName.ContainsKey(word);

    /// <summary>Whether nothing is left of some code but punctuation, or the number of an equation.</summary>
    public static bool IsLeftover(string code) => Leftover().IsMatch(code);

    /// <summary>Whether some code is words for the reader: a heading, a sentence, or "S(0) ≥ 0".</summary>
    public static bool IsRemark(string code)
    {
        if (LeadingWords().IsMatch(code) || SignConditions().IsMatch(code))
        {
            return true;
        }

        var proseCount = WholeWord().Matches(code).Count(word => IsProse(word.Value));
        return Sentence().IsMatch(code) && proseCount >= MinSentenceWords;
    }

    /// <summary>Whether a right side says in words what a symbol means, as in "β = laju penularan".</summary>
    public static bool IsLegend(string right, NameTable names)
    {
        var words = WholeWord().Matches(right).Select(word => word.Value).ToList();
        bool IsUnknownWord(string word) => IsProse(word) && names.Find(word) is null;
        return Legend().IsMatch(right) && words.Count >= 2 && words.Take(2).All(IsUnknownWord);
    }

    [GeneratedRegex("^[A-Za-z][a-z]{3,}$")]
    private static partial Regex PlainWord();

    [GeneratedRegex($@"^[\s{RowBreak}{{}},;.…]*(?:{EquationNumber}[\s{RowBreak}}},;.]*)?$")]
    private static partial Regex Leftover();

    [GeneratedRegex($@"^[\s{RowBreak}]*(?:{LeadingWord}[\s,:.{RowBreak}]*)+$")]
    private static partial Regex LeadingWords();

    [GeneratedRegex(
        $@"^[\s{RowBreak}]*(?:{LeadingWord}[\s,:]*)*"
            + $@"(?:{Word}(?:\([0t]\))?\s*(?:,\s*|>=?\s*0(?![0-9]|[.,][0-9])[\s,;.{RowBreak}]*(?:{JoiningWord}\s*)?))+"
            + $@"(?<=>=?\s*0[\s,;.{RowBreak}]*)$"
    )]
    private static partial Regex SignConditions();

    /// <summary>No number but that of an equation may stand in it, since a value must not be lost.</summary>
    [GeneratedRegex($@"^(?:[\p{{L}}\s,.:]|(?<=\p{{L}})-(?:\p{{L}}|19)|{EquationNumber})+$")]
    private static partial Regex Sentence();

    [GeneratedRegex(@"^(?:[\p{L}\s,.()]|(?<=\p{L})-(?:\p{L}|19))+$")]
    private static partial Regex Legend();
}
