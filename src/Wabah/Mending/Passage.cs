using System.Text.RegularExpressions;
using static Wabah.Mending.Patterns;

namespace Wabah.Mending;

/// <summary>Lines that are mended together, because a formula runs on from one to the next.</summary>
internal sealed partial class Passage
{
    private const string Separators = $" \t{RowBreak}";

    private readonly List<PastedLine> lines;

    private Passage(int firstLine, PastedLine line)
    {
        FirstLine = firstLine;
        lines = [line];
        Code = line.Code;
        Keyword = KeywordLines.KeywordOf(line.Code);
    }

    /// <summary>The number of its first line, counted from 1.</summary>
    public int FirstLine { get; }

    public IReadOnlyList<PastedLine> Lines => lines;

    /// <summary>The code of its lines, with a line feed between each and the next.</summary>
    public string Code { get; private set; }

    /// <summary>The keyword that it starts with, as it was written; null if it has none.</summary>
    public string? Keyword { get; private set; }

    /// <summary>Its lines as they stand, with a line feed between each and the next.</summary>
    public string Written => string.Join('\n', lines.Select(line => line.Written));

    public bool IsTooLong => Code.Length > PastedLine.MaxLength;

    public static List<Passage> ReadAll(string text)
    {
        var passages = new List<Passage>();
        var blankLines = new List<Passage>();
        foreach (var (index, line) in PastedLine.ReadAll(text).Index())
        {
            if (line.IsBlank)
            {
                blankLines.Add(new Passage(index + 1, line));
                continue;
            }

            if (passages.Count > 0 && passages[^1].GoesOnWith(line, isAdjacent: blankLines.Count == 0))
            {
                passages[^1].Add([.. blankLines.SelectMany(blank => blank.lines), line]);
            }
            else
            {
                passages.AddRange(blankLines);
                passages.Add(new Passage(index + 1, line));
            }

            blankLines.Clear();
        }

        return [.. passages, .. blankLines];
    }

    /// <summary>Puts a study's words in place of a paper's notation. Its formulas are still to be mended.</summary>
    public void Restate(string code)
    {
        Code = code;
        Keyword = KeywordLines.KeywordOf(code);
    }

    private void Add(List<PastedLine> further)
    {
        lines.AddRange(further);
        if (!IsTooLong)
        {
            Code += string.Concat(further.Select(line => "\n" + line.Code));
        }
    }

    private bool GoesOnWith(PastedLine line, bool isAdjacent)
    {
        var last = lines[^1].Code.AsSpan().TrimEnd(Separators).ToString();
        var next = line.Code.AsSpan().Trim(Separators).ToString();
        if (last.Length == 0 || next.Length == 0 || line.IsSetAside || lines[^1].IsSetAside)
        {
            return false;
        }

        if (line.IsInTable || lines[^1].IsInTable || KeywordLines.ReadSpan(next) is not null)
        {
            return false;
        }

        if (ControlProblem.StartsIn(next))
        {
            return false;
        }

        if (KeywordLines.KeywordOf(next) is not null && !EndsWithOperator().IsMatch(last))
        {
            return false;
        }

        if (UpperPartOfDerivative().IsMatch(last) && LowerPartOfDerivative().IsMatch(next))
        {
            return true;
        }

        if (StartsStatement().IsMatch(next))
        {
            // A jump may give each of its changes a line, and Maple may give a set of equations a name.
            var awaitsChange = Keyword is "at" or "when" && last[^1] is ',' or ':';
            return awaitsChange || AwaitsEquations().IsMatch(last);
        }

        if (StartsWithOperator().IsMatch(next) || EndsWithOperator().IsMatch(last))
        {
            return true;
        }

        if (Keyword is not null)
        {
            return last[^1] == ',' || HasOpenBracket();
        }

        return HasOpenBracket() || LowerPartOfDerivative().IsMatch(next) || (isAdjacent && IsFragment(last, next));
    }

    private bool HasOpenBracket() => Code.Count(sign => sign is '(' or '[') > Code.Count(sign => sign is ')' or ']');

    /// <summary>
    /// Whether a line is a piece of a formula, such as the N under a fraction's bar. The formula above it must then not
    /// be taken for a whole one.
    /// </summary>
    private bool IsFragment(string last, string next)
    {
        var followsFormula = Code.Contains('=', StringComparison.Ordinal) && last[^1] is not (';' or ':');
        var hasWords = WholeWord().Matches(next).Any(word => ProseLines.IsProse(word.Value));
        return followsFormula && !hasWords && Fragment().IsMatch(next);
    }

    [GeneratedRegex($@"^(?:[-•*]\s+)?(?:{LeftSide}\s*:?{EqualsSign}|(?:{Word}\s*)?->.*:)")]
    private static partial Regex StartsStatement();

    [GeneratedRegex(@":=\s*[\[{]?$")]
    private static partial Regex AwaitsEquations();

    [GeneratedRegex(@"^[-+*/=)\]]")]
    private static partial Regex StartsWithOperator();

    [GeneratedRegex(@"[-+*/^=<>(\[]$|->[^:=]*:$|[\w)] (?:and|or)$")]
    private static partial Regex EndsWithOperator();

    [GeneratedRegex($@"(?:(?:^|[,;{{]\s*|\)\s+)d ?{Word}{OfTime}|^[-_─]+)$")]
    private static partial Regex UpperPartOfDerivative();

    /// <summary>The bar or the dt of a derivative that is printed over several lines.</summary>
    [GeneratedRegex(@"^(?:d ?t\b|[_─]+\s*(?:=|$))")]
    private static partial Regex LowerPartOfDerivative();

    /// <summary>A line with no equals sign, but not the number of an equation or the top of a derivative.</summary>
    [GeneratedRegex(
        $@"^(?!\{{?\s*d ?{Word}{OfTime}$|{EquationNumber}$|{LeadingWord})" + $@"[^=<>:]*[\p{{L}}0-9][^=<>:]*$"
    )]
    private static partial Regex Fragment();
}
