namespace Wabah.Reports.Output;

/// <summary>The pieces of LaTeX that the writers of text, tables and equations share.</summary>
internal static class LatexLayout
{
    /// <summary>About how many characters of small type fit across the page.</summary>
    public const int CharactersPerLine = 92;

    public static string JoinLines(params IEnumerable<string> lines) => string.Join('\n', lines);

    public static string InEnvironment(string environment, params IEnumerable<string> lines) =>
        JoinLines([$@"\begin{{{environment}}}", .. lines, $@"\end{{{environment}}}"]);

    /// <summary>Scales something down to the width of the page, if it is wider.</summary>
    public static string ShrinkToFit(string content) =>
        $@"\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{{content}}}";
}
