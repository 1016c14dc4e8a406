using Wabah.Algebra;

namespace Wabah.Reports.Text;

/// <summary>Sets rich text for pdfLaTeX. No character of it can become a command.</summary>
internal static class Latex
{
    public static string Of(RichText text) => string.Concat(text.Runs.Where(run => run.Text.Length > 0).Select(Of));

    private static string Of(Run run)
    {
        var isLetter =
            run.Face.HasFlag(Face.Italic)
            && run.Text is [var only]
            && (char.IsAsciiLetter(only) || Greek.SpellOut(run.Text) != run.Text);
        var text = isLetter
            ? $@"\({LatexNotation.Instance.Print(new Symbol(run.Text))}\)"
            : LatexNotation.Escape(run.Text);
        (Face Face, string Command)[] faces =
        [
            (Face.Italic, "textit"),
            (Face.Code, "texttt"),
            (Face.Subscript, "textsubscript"),
            (Face.Superscript, "textsuperscript"),
            (Face.Bold, "textbf"),
        ];
        return faces
            .Skip(isLetter ? 1 : 0)
            .Where(pair => run.Face.HasFlag(pair.Face))
            .Aggregate(text, (inner, pair) => $@"\{pair.Command}{{{inner}}}");
    }
}
