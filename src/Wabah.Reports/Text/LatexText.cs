using Wabah.Algebra;

namespace Wabah.Reports.Text;

/// <summary>Sets rich text for pdfLaTeX. No character of it can become a command.</summary>
internal static class LatexText
{
    public static string From(RichText text) =>
        string.Concat(text.Runs.Where(textRun => textRun.Text.Length > 0).Select(From));

    private static string From(TextRun textRun)
    {
        var isLetter =
            textRun.Style.HasFlag(TextStyle.Italic)
            && textRun.Text is [var only]
            && (char.IsAsciiLetter(only) || Greek.SpellOut(textRun.Text) != textRun.Text);
        var text = isLetter
            ? $@"\({LatexNotation.Instance.Print(new Symbol(textRun.Text))}\)"
            : LatexNotation.Escape(textRun.Text);
        (TextStyle Face, string Command)[] faces =
        [
            (TextStyle.Italic, "textit"),
            (TextStyle.Code, "texttt"),
            (TextStyle.Subscript, "textsubscript"),
            (TextStyle.Superscript, "textsuperscript"),
            (TextStyle.Bold, "textbf"),
        ];
        return faces
            .Skip(isLetter ? 1 : 0)
            .Where(pair => textRun.Style.HasFlag(pair.Face))
            .Aggregate(text, (inner, pair) => $@"\{pair.Command}{{{inner}}}");
    }
}
