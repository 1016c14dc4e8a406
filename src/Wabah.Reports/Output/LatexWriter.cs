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
            @"\setlength{\parindent}{0pt}\setlength{\parskip}{6pt}\setlength{\emergencystretch}{3em}\setlength{\LTcapwidth}{\textwidth}",
            .. document.Language == "id"
                ? [@"\renewcommand{\figurename}{Gambar}\renewcommand{\tablename}{Tabel}"]
                : Array.Empty<string>(),
            $@"\title{{{Latex.Of(document.Title)}}}\author{{}}\date{{\normalsize {Latex.Of(document.Subtitle)}}}",
            @"\begin{document}",
            @"\maketitle",
            .. document
                .Chapters.SelectMany(chapter =>
                    chapter
                        .Blocks.Select(Write)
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

    private static string Write(Block block) =>
        block switch
        {
            Paragraph paragraph => Latex.Of(paragraph.Text),
            Subheading subheading => $@"\subsection*{{{Latex.Of(subheading.Text)}}}",
            Findings { Items.Count: > 0 } findings => Within(
                "itemize",
                findings.Items.Select(item => @"\item " + Latex.Of(item))
            ),
            Equations { Lines.Count: > 0 } equations => Write(equations),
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

    /// <summary>
    /// Short equations are aligned. A long sum breaks over lines, and anything else is shrunk to fit.
    /// </summary>
    private static string Write(Equations equations)
    {
        static string Remark(Equation line) => line.Remark is null ? "" : $@" \qquad \text{{{Latex.Of(line.Remark)}}}";
        static string Whole(Equation line) =>
            $@"\(\displaystyle {line.Latex.Left} = {line.Latex.Right}{Remark(line)}\)";
        return equations.Lines.All(line =>
            line.Plain.Split('\n').Max(row => row.Length) + (line.Remark?.Length ?? 0) <= 0.8 * PageWidth
        )
            ? Within(
                "align*",
                string.Join(
                    " \\\\\n",
                    equations.Lines.Select(line => $"{line.Latex.Left} &= {line.Latex.Right}{Remark(line)}")
                )
            )
            : Lines(
                equations.Lines.Select(line =>
                    Within(
                        "center",
                        line.Right.Count > 3 && !line.Latex.Right.Contains(@"\frac", StringComparison.Ordinal)
                            ? Whole(line)
                            : Shrunk(Whole(line))
                    )
                )
            );
    }

    /// <summary>Where it is too wide, columns of words share what the numbers leave.</summary>
    private static string Write(Table table)
    {
        var widths = table
            .Columns.Select(
                (column, j) =>
                    2.0
                    + table
                        .Rows.Select(row => row[j].ToString().Length)
                        .Append(column.Heading.ToString().Split(' ').Max(word => word.Length))
                        .Max()
            )
            .ToList();
        var isWrapped =
            table.Columns.Select((column, j) => Math.Max(widths[j], 2 + column.Heading.ToString().Length)).Sum()
            > PageWidth;
        var capped = widths.ConvertAll(width => Math.Min(width, 42));
        var (total, size) = (capped.Sum(), capped.Sum() > 1.1 * PageWidth ? @"\scriptsize" : @"\small");
        var columns = table.Columns.Select(
            (column, j) =>
                !isWrapped
                    ? (column.IsNumeric ? "r" : "l")
                    : FormattableString.Invariant(
                        $@">{{\{(column.IsNumeric ? "raggedleft" : "raggedright")}\arraybackslash}}p{{\dimexpr{0.99 * capped[j] / total:0.###}\linewidth-2\tabcolsep}}"
                    )
        );
        static string Row(IEnumerable<RichText> cells) => string.Join(" & ", cells.Select(Latex.Of)) + @" \\";
        var head = $@"\toprule {Row(table.Columns.Select(column => column.Heading))} \midrule";
        return Lines([
            $@"{{{size}\setlength{{\tabcolsep}}{{4pt}}",
            $@"\begin{{longtable}}{{{string.Concat(columns)}}}",
            $@"\caption{{{Latex.Of(table.Caption)}}} \\",
            $@"{head} \endfirsthead",
            $@"{head} \endhead",
            @"\bottomrule \endlastfoot",
            .. table.Rows.Select(Row),
            @"\end{longtable}",
            (table.Note is null ? "" : Latex.Of(table.Note)) + @"\par}",
        ]);
    }
}
