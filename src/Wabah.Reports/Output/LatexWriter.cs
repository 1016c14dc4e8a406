using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;

namespace Wabah.Reports.Output;

/// <summary>
/// A report as one LaTeX file. It defines no commands, so any part can be pasted into another document.
/// </summary>
internal static class LatexWriter
{
    /// <summary>About how many characters of small type fit across the page.</summary>
    private const int PageWidth = 92;

    public static string Write(Document document) =>
        Lines([
            "% A part of this file needs only the packages named here, wherever it is pasted.",
            @"\documentclass[a4paper,11pt]{article}",
            @"\usepackage[utf8]{inputenc}",
            @"\usepackage[T1]{fontenc}",
            @"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}",
            @"\usepackage[margin=2.5cm]{geometry}",
            @"\usepackage{amsmath,array,booktabs,float,graphicx,longtable,tikz}",
            @"\setlength{\parindent}{0pt}\setlength{\parskip}{6pt}",
            @"\setlength{\emergencystretch}{3em}\setlength{\LTcapwidth}{\textwidth}",
            .. document.Language == "id"
                ? [@"\renewcommand{\figurename}{Gambar}\renewcommand{\tablename}{Tabel}"]
                : Array.Empty<string>(),
            $@"\title{{{Latex.Of(document.Title)}}}\author{{}}\date{{\normalsize {Latex.Of(document.Subtitle)}}}",
            @"\begin{document}",
            @"\maketitle",
            .. document
                .Chapters.SelectMany(chapter =>
                    chapter
                        .Blocks.Select(block => Write(block, document.Language))
                        .Prepend($@"\section{(chapter.Number is null ? "*" : "")}{{{Latex.Of(chapter.Heading)}}}")
                )
                .Select(part => "\n" + part),
            "",
            @"\end{document}",
            "",
        ]);

    private static string Lines(params IEnumerable<string> lines) => string.Join('\n', lines);

    private static string Within(string environment, params IEnumerable<string> lines) =>
        Lines([$@"\begin{{{environment}}}", .. lines, $@"\end{{{environment}}}"]);

    private static string Shrunk(string content) =>
        $@"\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{{content}}}";

    /// <summary>In Indonesian, a formula's decimal point is a comma.</summary>
    private static string Marked(string formulas, string language) =>
        language == "id" ? Regex.Replace(formulas, @"(?<=\d)\.(?=\d)", "{,}") : formulas;

    private static string Write(Block block, string language) =>
        block switch
        {
            Paragraph paragraph => Latex.Of(paragraph.Text),
            Subheading subheading => $@"\subsection*{{{Latex.Of(subheading.Text)}}}",
            Findings { Items.Count: > 0 } findings => Within(
                "itemize",
                findings.Items.Select(item => @"\item " + Latex.Of(item))
            ),
            Equations { Lines.Count: > 0 } equations => Marked(Write(equations), language),
            Table table => Write(table),
            Figure figure => Lines(
                @"\begin{figure}[H]\centering",
                TikzWriter.Write(figure.Scene),
                $@"\caption{{{Latex.Of(figure.Caption)}}}",
                @"\end{figure}"
            ),
            Notice notice => Within(
                "quote",
                $@"\textbf{{{notice.Code}.}} {Latex.Of(notice.Message)}",
                notice.Place is null ? "" : Latex.Of($"({notice.Place}: " + Voice.Code(notice.Source ?? "") + ")"),
                Latex.Of(notice.Help)
            ),
            Listing listing => Within(
                "flushleft",
                listing
                    .Lines.Select(line =>
                        $@"\mbox{{}}{LatexNotation.Escape(line).Replace("  ", @"\ \ ", StringComparison.Ordinal)}\\"
                    )
                    .Prepend(@"\footnotesize\ttfamily")
            ),
            _ => "",
        };

    /// <summary>About how many characters wide a formula is set. Of a matrix, the widest row counts.</summary>
    private static int Width(Equation line)
    {
        var bare = Regex.Replace(
            $"{line.Latex.Left} = {line.Latex.Right} {line.Remark}",
            @"\\(left|right|text|itshape|mathit|frac|begin\{\w+\}|end\{\w+\})|[{}_^]",
            ""
        );
        var rows = bare.Split(@"\\").Select(row => Regex.Replace(row, @"\\([a-zA-Z]+|,)", "x").Length);
        return IsMatrix(line) ? rows.Max() : rows.Sum();
    }

    private static bool IsMatrix(Equation line) => line.Plain.EndsWith(']');

    /// <summary>Short equations are aligned, longer ones shrunk a little, and the longest broken over lines.</summary>
    private static string Write(Equations equations)
    {
        static string Right(Equation line) =>
            line.Latex.Right + (line.Remark is null ? "" : $@" \qquad \text{{{Latex.Of(line.Remark)}}}");
        static string Inline(Equation line) => $@"\(\displaystyle {line.Latex.Left} = {Right(line)}\)";
        static string Alone(Equation line) =>
            Width(line) <= 1.6 * PageWidth || IsMatrix(line)
                ? Within("center", Shrunk(Inline(line)))
                : Within("center", Breakable(Inline(line)));
        return equations.Lines.All(line => Width(line) <= 0.85 * PageWidth)
            ? Within(
                "align*",
                string.Join(" \\\\\n", equations.Lines.Select(line => $"{line.Latex.Left} &= {Right(line)}"))
            )
            : Lines(equations.Lines.Select(Alone));
    }

    /// <summary>TeX breaks no line inside a fraction, a choice or brackets that grow, so these are laid flat.</summary>
    private static string Breakable(string formula) =>
        @"\def\frac#1#2{(#1)/(#2)}"
        + new (string Set, string Flat)[]
        {
            (@"\left", @"\bigl"),
            (@"\right", @"\bigr"),
            (@"\begin{cases}", "["),
            (@"\end{cases}", "]"),
            (@" & \text{otherwise}", @"\text{ otherwise}"),
            (" & ", @"\text{ if }"),
            (@" \\ ", @",\allowbreak\ "),
            (@"\,", @"\,\allowbreak "),
        }.Aggregate(formula, (text, pair) => text.Replace(pair.Set, pair.Flat, StringComparison.Ordinal));

    /// <summary>A table too wide or too long for a page has columns of set widths, so one pass aligns it.</summary>
    private static string Write(Table table)
    {
        var widths = table
            .Columns.Select(
                (column, j) =>
                    3.0
                    + table
                        .Rows.Select(row => row[j].ToString().Length)
                        .Append(column.Heading.ToString().Split(' ').Max(word => word.Length))
                        .Max()
            )
            .ToList();
        var natural = table
            .Columns.Select((column, j) => Math.Max(widths[j], 3 + column.Heading.ToString().Length))
            .Sum();
        static string Row(IEnumerable<RichText> cells) => string.Join(" & ", cells.Select(Latex.Of)) + @" \\";
        var head = $@"\toprule {Row(table.Columns.Select(column => column.Heading))} \midrule";
        var caption = $@"\caption{{{Latex.Of(table.Caption)}}}";
        var note = table.Note is null ? "" : Latex.Of(table.Note);
        if (natural <= 1.3 * PageWidth && table.Rows.Count <= 30)
        {
            var alignments = string.Concat(table.Columns.Select(column => column.IsNumeric ? "r" : "l"));
            var body = Lines([
                $@"\begin{{tabular}}{{{alignments}}}",
                head,
                .. table.Rows.Select(Row),
                @"\bottomrule\end{tabular}",
            ]);
            return Lines(
                @"\begin{table}[H]\centering\small",
                caption + @"\medskip",
                Shrunk(body),
                $@"\par\smallskip{{\footnotesize {note}\par}}",
                @"\end{table}"
            );
        }

        var capped = widths.ConvertAll(width => Math.Min(width, 42));
        var total = Math.Max(capped.Sum(), natural <= PageWidth ? 0.85 * PageWidth : 0);
        var columns = table.Columns.Select(
            (column, j) =>
                $@">{{\ragged{(column.IsNumeric ? "left" : "right")}\arraybackslash}}"
                + FormattableString.Invariant($@"p{{\dimexpr{0.99 * capped[j] / total:0.###}\linewidth-2\tabcolsep}}")
        );
        return Lines([
            $@"{{{(total > 1.1 * PageWidth ? @"\scriptsize" : @"\footnotesize")}\setlength{{\tabcolsep}}{{4pt}}",
            $@"\begin{{longtable}}{{{string.Concat(columns)}}}",
            caption + @" \\",
            $@"{head} \endfirsthead",
            $@"{head} \endhead",
            @"\bottomrule \endlastfoot",
            .. table.Rows.Select(Row),
            @"\end{longtable}",
            note + @"\par}",
        ]);
    }
}
