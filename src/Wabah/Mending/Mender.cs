using System.Text;
using Wabah.Diagnostics;
using Wabah.Syntax;

namespace Wabah.Mending;

/// <summary>A passage as it is to be written, with what is left for its writer to decide.</summary>
/// <param name="Passage">The passage.</param>
/// <param name="Lines">Its new lines. There are none if it was only markup.</param>
/// <param name="Choices">
/// Each choice, with the index among those lines of the first and the last that it is about.
/// </param>
internal sealed record MendedPassage(
    Passage Passage,
    IReadOnlyList<string> Lines,
    IReadOnlyList<(int First, int Last, Choice Choice)> Choices
)
{
    public bool IsChanged => !Lines.SequenceEqual(Passage.Lines.Select(line => line.Written));

    /// <summary>The passage as it was written, with no choices.</summary>
    public MendedPassage Undone() => new PassageWriter(Passage).Unchanged();
}

/// <summary>
/// Rewrites a model that was typed or pasted as a paper prints it, wherever there is only one reading.
/// </summary>
/// <remarks>
/// The steps, in order:
/// <list type="number">
/// <item>Take the markup out of each line, and gather the lines into passages.</item>
/// <item>Restate fractional derivatives and a control problem in the words of a study.</item>
/// <item>Cut the passages into statements, and decide what their left sides mean.</item>
/// <item>Collect the names that they define.</item>
/// <item>Mend each formula with those names. One that has two readings is left, with the choice to be made.</item>
/// </list>
/// Whatever comes out is parsed, and is used only if it is free of syntax errors and differs from what was written.
/// </remarks>
internal sealed class Mender
{
    private readonly List<Passage> passages;
    private readonly Dictionary<Passage, List<PastedStatement>> statementsOf = [];
    private readonly ControlProblem controlProblem;
    private readonly CaputoEquations caputo;
    private readonly NameTable names;
    private readonly UnitCheck units;
    private readonly LostBars lostBars;
    private readonly bool hasDecimalCommas;
    private readonly bool hasTimeLine;

    private Mender(string text)
    {
        passages = Passage.ReadAll(text);
        caputo = CaputoEquations.Restate(passages);
        controlProblem = ControlProblem.Restate(passages);
        var words = new TextWords(passages.Select(passage => passage.Code));
        foreach (var passage in passages.Where(MayHoldStatements))
        {
            if (StatementSplitter.Split(KeywordLines.WithoutClosingSpan(passage.Code), words) is { } statements)
            {
                statementsOf[passage] = statements;
            }
        }

        var isPasted = statementsOf.Keys.Any(passage => !IsAccepted(passage.Written));
        var renamed = LeftSideReader.Read([.. statementsOf.Values], isPasted);
        var all = statementsOf.Values.SelectMany(statements => statements).ToList();
        var others = passages.Where(passage => !statementsOf.ContainsKey(passage) && !passage.IsTooLong);
        names = NameTable.Collect(all, others.Select(passage => passage.Code), renamed);
        var timeLine = passages.Find(passage => KeywordLines.InEnglish(passage.Keyword ?? "") == "time");
        hasTimeLine = timeLine is not null;
        timeLine ??= passages.Find(passage => KeywordLines.ReadSpan(passage.Code) is not null);
        units = new UnitCheck(passages, timeLine, all, names);
        lostBars = LostBarFinder.Find([.. statementsOf.Keys.Select(passage => passage.Code)]);
        hasDecimalCommas = all.Exists(statement => PastedNumbers.StartsWithDecimalComma(statement.Right));
    }

    /// <summary>Every passage of a text in its order, mended or not.</summary>
    public static List<MendedPassage> Mend(string text)
    {
        var mender = new Mender(text);
        return mender.passages.ConvertAll(mender.MendPassage);
    }

    /// <summary>The whole new text. Its lines end as those did whose place they take.</summary>
    public static string Join(List<MendedPassage> mended)
    {
        var usualEnding = mended is [{ Passage.Lines: [{ Ending: { Length: > 0 } first }, ..] }, ..] ? first : "\n";
        var text = new StringBuilder();
        foreach (var (passage, lines, _) in mended)
        {
            foreach (var (i, line) in lines.Index())
            {
                var ownEnding = i < passage.Lines.Count - 1 ? passage.Lines[i].Ending : usualEnding;
                text.Append(line).Append(i == lines.Count - 1 ? passage.Lines[^1].Ending : ownEnding);
            }
        }

        return text.ToString();
    }

    private static bool MayHoldStatements(Passage passage) =>
        passage.Keyword is null
        && !passage.IsTooLong
        && passage.Lines[0] is { IsSetAside: false, Choice: null }
        && KeywordLines.ReadSpan(passage.Code) is null;

    /// <summary>Whether the parser takes a text without an error.</summary>
    private static bool IsAccepted(string text)
    {
        var diagnostics = new DiagnosticBag();
        var statements = diagnostics.TryRun(() => Parser.Parse(new SourceText("", text), diagnostics));
        return statements is not null && !diagnostics.HasErrors;
    }

    /// <summary>Whether two texts that the parser accepts differ only in their spacing and their glyphs.</summary>
    private static bool AreSame(string first, string second)
    {
        static IEnumerable<(string Text, double Value)> TokensOf(string text) =>
            new Lexer(new SourceText("", text), new DiagnosticBag())
                .ReadLines()
                .SelectMany(line => line.Tokens)
                .Select(token => (token.Kind == TokenKind.Number ? "" : token.Text, token.Value));

        return TokensOf(first).SequenceEqual(TokensOf(second));
    }

    private MendedPassage MendPassage(Passage passage)
    {
        var writer = new PassageWriter(passage);

        // Only a jump has formulas whose names may be run together.
        var isSound = passage.Keyword is not (null or "at" or "when") && IsAccepted(passage.Written);
        if (passage.IsTooLong || isSound)
        {
            return writer.Unchanged();
        }

        if (caputo.OrderLineBefore(passage) is { } orderLine)
        {
            writer.AddMended(orderLine, remark: "Caputo");
        }

        if ((passage.Lines[0].Choice ?? controlProblem.ChoiceIn(passage)) is { } choice)
        {
            writer.AddUnmended(passage.Code, choice);
        }
        else if (KeywordLines.ReadSpan(passage.Code) is { } span)
        {
            AddSpan(span, writer);
        }
        else if (statementsOf.TryGetValue(passage, out var statements))
        {
            var isPasted = !IsAccepted(passage.Written);
            foreach (var statement in statements)
            {
                MendStatement(isPasted ? statement.WithoutSignCondition() : statement, writer);
            }

            if (KeywordLines.ReadClosingSpan(passage.Code) is { } closingSpan)
            {
                AddSpan(closingSpan, writer);
            }
        }
        else if (passage.Keyword is { } keyword)
        {
            TryToMend(passage.Code.Trim(), writer, () => KeywordLines.Mend(passage.Code, keyword, names).Trim());
            if (writer.HasMended && controlProblem.SpanOf(passage) is { } limits)
            {
                AddSpan(limits, writer);
            }
        }
        else if (passage.Lines[0].IsSetAside || ProseLines.IsRemark(passage.Code))
        {
            return writer.AsComment();
        }
        else if (!ProseLines.IsLeftover(passage.Code))
        {
            return writer.Unchanged();
        }

        var mended = writer.Finish();
        var isSame = IsAccepted(passage.Written) && AreSame(passage.Written, string.Join('\n', mended.Lines));
        return isSame ? writer.Unchanged() : mended;
    }

    /// <summary>A study's own time line comes before the span of its source.</summary>
    private void AddSpan(string span, PassageWriter writer) => writer.AddMended(hasTimeLine ? $"# {span}" : span);

    private void MendStatement(PastedStatement statement, PassageWriter writer)
    {
        if (statement.Kind == LeftKind.Definition && ProseLines.IsLegend(statement.Right, names))
        {
            writer.AddMended("# " + statement.Code.ReplaceLineEndings(" "));
            return;
        }

        var value = statement.Kind == LeftKind.Equation ? null : ValueWithUnit.Read(statement.Right, names);
        var remark = $"{value?.Remark} {statement.Remark}".Trim();
        var written = $"{statement.Code} {statement.Remark}".TrimEnd();
        if ((statement.Choice ?? ProgramCode.Check(statement) ?? units.Check(statement)) is { } choice)
        {
            writer.AddUnmended(written, choice);
            return;
        }

        var formula = value?.Value ?? statement.Right;
        string Write() => SpellLeft(statement) + statement.Sign + new FormulaMender(names, lostBars).Mend(formula);
        TryToMend(written, writer, Write, remark);
        var doubt = hasDecimalCommas ? PastedNumbers.CheckForThousands(formula) : null;
        doubt ??= units.CheckDuration(statement) ?? PastedNumbers.CheckForYearsTimesDays(statement.Right);
        if (doubt is not null)
        {
            writer.AddChoice(doubt);
        }
    }

    private static void TryToMend(string written, PassageWriter writer, Func<string> mend, string remark = "")
    {
        try
        {
            var mended = Quotations.Restore(mend());
            if (IsAccepted(mended))
            {
                writer.AddMended(mended, remark);
            }
            else
            {
                writer.AddUnmended(written, choice: null);
            }
        }
        catch (UnclearTextException unclear)
        {
            writer.AddUnmended(written, unclear.Choice);
        }
    }

    private string SpellLeft(PastedStatement statement)
    {
        if (statement.Kind == LeftKind.Flow)
        {
            return NameTable.Spell(statement.Left);
        }

        // The d of dS/dt is no part of the name.
        var hasDifferential =
            statement.Kind == LeftKind.Equation
            && !statement.Left.StartsWith(statement.Name + "'", StringComparison.Ordinal);
        var start = hasDifferential ? 1 : 0;
        var name = names.Find(statement.Name) ?? NameTable.Spell(statement.Name);
        return statement.Left[..start] + name + statement.Left[(start + statement.Name.Length)..];
    }
}
