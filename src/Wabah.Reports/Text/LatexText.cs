using Wabah.Algebra;

namespace Wabah.Reports.Text;

/// <summary>
/// Writes rich text for pdfLaTeX. Every special character is escaped, so a user's text cannot become a command.
/// </summary>
internal static class LatexText
{
    /// <summary>The command for each style. Where a run has several styles, the first here is the innermost.</summary>
    private static readonly (TextStyle Style, string Command)[] StyleCommands =
    [
        (TextStyle.Italic, "textit"),
        (TextStyle.Code, "texttt"),
        (TextStyle.Subscript, "textsubscript"),
        (TextStyle.Superscript, "textsuperscript"),
        (TextStyle.Bold, "textbf"),
    ];

    public static string From(RichText text) =>
        string.Concat(text.Runs.Where(run => run.Text.Length > 0).Select(WriteRun));

    private static string WriteRun(TextRun run)
    {
        if (!IsMathematicalLetter(run))
        {
            return ApplyStyles(LatexCharacters.Escape(run.Text), run.Style);
        }

        // Mathematics mode has the Greek letters, and is italic already.
        var letter = LatexNotation.Instance.Print(new Symbol(run.Text));
        return ApplyStyles($@"\({letter}\)", run.Style & ~TextStyle.Italic);
    }

    /// <summary>Whether a run is a single Latin or Greek letter in italics, as the symbols of a formula are.</summary>
    private static bool IsMathematicalLetter(TextRun run)
    {
        if (!run.Style.HasFlag(TextStyle.Italic) || run.Text.Length != 1)
        {
            return false;
        }

        var isGreek = Greek.SpellOut(run.Text) != run.Text;
        return isGreek || char.IsAsciiLetter(run.Text[0]);
    }

    private static string ApplyStyles(string latex, TextStyle styles)
    {
        foreach (var (style, command) in StyleCommands)
        {
            if (styles.HasFlag(style))
            {
                latex = $@"\{command}{{{latex}}}";
            }
        }

        return latex;
    }
}
