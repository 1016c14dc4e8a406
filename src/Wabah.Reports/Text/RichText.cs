using System.Text;
using Wabah.Algebra;

namespace Wabah.Reports.Text;

/// <summary>How a piece of text is set. Styles can be combined.</summary>
[Flags]
internal enum TextStyle
{
    Plain = 0,
    Italic = 1,
    Bold = 2,
    Subscript = 4,
    Superscript = 8,
    Code = 16,
}

/// <summary>A formula within some text, and how many runs it is typeset in.</summary>
internal sealed record FormulaSpan(Expr Formula, int RunCount);

/// <summary>A piece of text that is all in one style.</summary>
internal readonly record struct TextRun(string Text, TextStyle Style = TextStyle.Plain)
{
    /// <summary>The name of the symbol that begins with this piece; null if none does.</summary>
    public string? SymbolName { get; init; }

    /// <summary>
    /// The formula that begins with this piece, for a writer that typesets it anew; null if none does.
    /// </summary>
    public FormulaSpan? Span { get; init; }

    /// <summary>What stands for it where there are no styles, if that is not its own text.</summary>
    public string? PlainText { get; init; }
}

/// <summary>
/// Text with styles, which each writer turns into its own markup. It holds no markup itself, so whatever a user wrote
/// stays text wherever it is shown.
/// </summary>
internal sealed record RichText(IReadOnlyList<TextRun> Runs)
{
    public bool IsEmpty => Runs.All(run => run.Text.Length == 0);

    public static implicit operator RichText(string text) => new([new TextRun(text)]);

    public static RichText operator +(RichText left, RichText right) => new([.. left.Runs, .. right.Runs]);

    public static RichText Join(RichText separator, IEnumerable<RichText> items)
    {
        var runs = new List<TextRun>();
        foreach (var (i, item) in items.Index())
        {
            if (i > 0)
            {
                runs.AddRange(separator.Runs);
            }

            runs.AddRange(item.Runs);
        }

        return new RichText(runs);
    }

    /// <summary>Sentences in a row. Those that are empty leave no gap.</summary>
    public static RichText Sentences(params IEnumerable<RichText> sentences) =>
        Join(" ", sentences.Where(sentence => !sentence.IsEmpty));

    /// <summary>The same text with a style added to those that it has.</summary>
    public static RichText Styled(TextStyle style, RichText text) =>
        new([.. text.Runs.Select(run => run with { Style = run.Style | style })]);

    /// <summary>The same text, marked as the typeset form of a formula.</summary>
    public RichText StandingFor(Expr formula) =>
        new([Runs[0] with { Span = new FormulaSpan(formula, Runs.Count) }, .. Runs.Skip(1)]);

    /// <summary>The text without its styles. A caret marks where a superscript begins, as in x^2.</summary>
    public override string ToString()
    {
        var plain = new StringBuilder();
        for (var i = 0; i < Runs.Count; i++)
        {
            if (i > 0 && IsSuperscript(Runs[i]) && !IsSuperscript(Runs[i - 1]))
            {
                plain.Append('^');
            }

            plain.Append(Runs[i].PlainText ?? Runs[i].Text);
        }

        return plain.ToString();
    }

    private static bool IsSuperscript(TextRun run) => run.Style.HasFlag(TextStyle.Superscript) && run.PlainText != "";
}
