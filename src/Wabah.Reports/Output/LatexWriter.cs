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
    private const int CharactersPerLine = 92;

    public static string Write(Document document) =>
        JoinLines([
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
            $@"\title{{{LatexText.From(document.Title)}}}\author{{}}\date{{\normalsize {LatexText.From(document.Subtitle)}}}",
            @"\begin{document}",
            @"\maketitle",
            .. document
                .Chapters.SelectMany(chapter =>
                    chapter
                        .Blocks.Select(block => Write(block, document.Language))
                        .Prepend($@"\section{(chapter.Number is null ? "*" : "")}{{{LatexText.From(chapter.Heading)}}}")
                )
                .Select(part => "\n" + part),
            "",
            @"\end{document}",
            "",
        ]);

    private static string JoinLines(params IEnumerable<string> lines) => string.Join('\n', lines);

    private static string InEnvironment(string environment, params IEnumerable<string> lines) =>
        JoinLines([$@"\begin{{{environment}}}", .. lines, $@"\end{{{environment}}}"]);

    private static string ShrinkToFit(string content) =>
        $@"\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{{content}}}";

    /// <summary>In Indonesian, a formula's decimal point is a comma.</summary>
    private static string LocalizeDecimalMarks(string formulas, string language) =>
        language == "id" ? Regex.Replace(formulas, @"(?<=\d)\.(?=\d)", "{,}") : formulas;

    private static string Write(Block block, string language) =>
        block switch
        {
            Paragraph paragraph => LatexText.From(paragraph.Text),
            Subheading subheading => $@"\subsection*{{{LatexText.From(subheading.Text)}}}",
            FindingList { Items.Count: > 0 } findingList => InEnvironment(
                "itemize",
                findingList.Items.Select(item => @"\item " + LatexText.From(item))
            ),
            Equations { Lines.Count: > 0 } equations => LocalizeDecimalMarks(Write(equations), language),
            Table table => Write(table),
            Figure figure => JoinLines(
                @"\begin{figure}[H]\centering",
                TikzWriter.Write(figure.Scene),
                $@"\caption{{{LatexText.From(figure.Caption)}}}",
                @"\end{figure}"
            ),
            WarningNotice warningNotice => InEnvironment(
                "quote",
                $@"\textbf{{{warningNotice.Code}.}} {LatexText.From(warningNotice.Message)}",
                warningNotice.Place is null
                    ? ""
                    : LatexText.From($"({warningNotice.Place}: " + ReportText.Code(warningNotice.Source ?? "") + ")"),
                LatexText.From(warningNotice.Help)
            ),
            SourceListing sourceListing => InEnvironment(
                "flushleft",
                sourceListing
                    .Lines.Select(line =>
                        $@"\mbox{{}}{LatexNotation.Escape(line).Replace("  ", @"\ \ ", StringComparison.Ordinal)}\\"
                    )
                    .Prepend(@"\footnotesize\ttfamily")
            ),
            _ => "",
        };

    /// <summary>About how many characters wide a formula is set. Of a matrix, the widest row counts.</summary>
    private static int EstimateWidth(Equation line)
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
            line.Latex.Right + (line.Remark is null ? "" : $@" \qquad \text{{{LatexText.From(line.Remark)}}}");
        static string Inline(Equation line) => $@"\(\displaystyle {line.Latex.Left} = {Right(line)}\)";
        static string Alone(Equation line) =>
            EstimateWidth(line) <= 1.6 * CharactersPerLine || IsMatrix(line)
                ? InEnvironment("center", ShrinkToFit(Inline(line)))
                : InEnvironment("center", AllowLineBreaks(Inline(line)));
        return equations.Lines.All(line => EstimateWidth(line) <= 0.85 * CharactersPerLine)
            ? InEnvironment(
                "align*",
                string.Join(" \\\\\n", equations.Lines.Select(line => $"{line.Latex.Left} &= {Right(line)}"))
            )
            : JoinLines(equations.Lines.Select(Alone));
    }

    /// <summary>TeX breaks no line inside a fraction, a choice or brackets that grow, so these are laid flat.</summary>
    private static string AllowLineBreaks(string formula) =>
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
        static string Row(IEnumerable<RichText> cells) => string.Join(" & ", cells.Select(LatexText.From)) + @" \\";
        var head = $@"\toprule {Row(table.Columns.Select(column => column.Heading))} \midrule";
        var caption = $@"\caption{{{LatexText.From(table.Caption)}}}";
        var note = table.Note is null ? "" : LatexText.From(table.Note);
        if (natural <= 1.3 * CharactersPerLine && table.Rows.Count <= 30)
        {
            var alignments = string.Concat(table.Columns.Select(column => column.IsNumeric ? "r" : "l"));
            var body = JoinLines([
                $@"\begin{{tabular}}{{{alignments}}}",
                head,
                .. table.Rows.Select(Row),
                @"\bottomrule\end{tabular}",
            ]);
            return JoinLines(
                @"\begin{table}[H]\centering\small",
                caption + @"\medskip",
                ShrinkToFit(body),
                $@"\par\smallskip{{\footnotesize {note}\par}}",
                @"\end{table}"
            );
        }

        var capped = widths.ConvertAll(width => Math.Min(width, 42));
        var total = Math.Max(capped.Sum(), natural <= CharactersPerLine ? 0.85 * CharactersPerLine : 0);
        var columns = table.Columns.Select(
            (column, j) =>
                $@">{{\ragged{(column.IsNumeric ? "left" : "right")}\arraybackslash}}"
                + FormattableString.Invariant($@"p{{\dimexpr{0.99 * capped[j] / total:0.###}\linewidth-2\tabcolsep}}")
        );
        return JoinLines([
            $@"{{{(total > 1.1 * CharactersPerLine ? @"\scriptsize" : @"\footnotesize")}\setlength{{\tabcolsep}}{{4pt}}",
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
