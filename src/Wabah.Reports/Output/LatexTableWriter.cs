using Wabah.Reports.Text;
using static Wabah.Reports.Output.LatexLayout;

namespace Wabah.Reports.Output;

/// <summary>
/// Lays out a table in LaTeX. A small one is a tabular, shrunk a little if need be. One that is too wide or too long
/// for a page is a longtable. Its columns have set widths, so that their text wraps and one pass of LaTeX aligns them.
/// </summary>
internal static class LatexTableWriter
{
    private const int MaxTabularRows = 30;

    // Widths are counted in characters.
    private const double ColumnGap = 3;
    private const double MaxTabularWidth = 1.3 * CharactersPerLine;
    private const double MaxColumnWidth = 42;

    /// <summary>A narrow longtable is not stretched across the page: its columns are shares of at least this.</summary>
    private const double MinPageWidth = 0.85 * CharactersPerLine;

    /// <summary>A longtable that is wider than this is set in smaller type.</summary>
    private const double MaxFootnoteSizeWidth = 1.1 * CharactersPerLine;

    /// <summary>The columns fill just under the whole line, since their widths are rounded.</summary>
    private const double FilledShare = 0.99;

    public static string Write(Table table)
    {
        // A heading can wrap between its words, so a column need only be as wide as the longest of them.
        var widths = new List<double>();
        var unwrappedWidth = 0.0;
        foreach (var (j, column) in table.Columns.Index())
        {
            var heading = column.Heading.ToString();
            var longestWord = heading.Split(' ').Max(word => word.Length);
            var longestText = table.Rows.Select(row => row[j].ToString().Length).Append(longestWord).Max();
            widths.Add(ColumnGap + longestText);
            unwrappedWidth += ColumnGap + Math.Max(longestText, heading.Length);
        }

        var isSmall = unwrappedWidth <= MaxTabularWidth && table.Rows.Count <= MaxTabularRows;
        return isSmall ? WriteTabular(table) : WriteLongTable(table, widths, unwrappedWidth);
    }

    private static string WriteTabular(Table table)
    {
        var alignments = string.Concat(table.Columns.Select(column => column.IsNumeric ? "r" : "l"));
        var body = JoinLines([
            $@"\begin{{tabular}}{{{alignments}}}",
            WriteHead(table),
            .. table.Rows.Select(WriteRow),
            @"\bottomrule\end{tabular}",
        ]);
        return JoinLines(
            @"\begin{table}[H]\centering\small",
            WriteCaption(table) + @"\medskip",
            ShrinkToFit(body),
            $@"\par\smallskip{{\footnotesize {WriteNote(table)}\par}}",
            @"\end{table}"
        );
    }

    private static string WriteLongTable(Table table, List<double> widths, double unwrappedWidth)
    {
        var cappedWidths = widths.ConvertAll(width => Math.Min(width, MaxColumnWidth));
        var pageWidth = cappedWidths.Sum();
        if (unwrappedWidth <= CharactersPerLine)
        {
            pageWidth = Math.Max(pageWidth, MinPageWidth);
        }

        var columns = table.Columns.Zip(cappedWidths, (column, width) =>
            WriteColumn(column, FilledShare * width / pageWidth)
        );
        var typeSize = pageWidth > MaxFootnoteSizeWidth ? @"\scriptsize" : @"\footnotesize";
        var head = WriteHead(table);
        return JoinLines([
            $@"{{{typeSize}\setlength{{\tabcolsep}}{{4pt}}",
            $@"\begin{{longtable}}{{{string.Concat(columns)}}}",
            WriteCaption(table) + @" \\",
            $@"{head} \endfirsthead",
            $@"{head} \endhead",
            @"\bottomrule \endlastfoot",
            .. table.Rows.Select(WriteRow),
            @"\end{longtable}",
            WriteNote(table) + @"\par}",
        ]);
    }

    private static string WriteColumn(Column column, double shareOfLine)
    {
        var alignment = column.IsNumeric ? @"\raggedleft" : @"\raggedright";
        var width = FormattableString.Invariant($@"\dimexpr{shareOfLine:0.###}\linewidth-2\tabcolsep");
        return $@">{{{alignment}\arraybackslash}}p{{{width}}}";
    }

    private static string WriteHead(Table table)
    {
        var headings = WriteRow(table.Columns.Select(column => column.Heading));
        return $@"\toprule {headings} \midrule";
    }

    private static string WriteRow(IEnumerable<RichText> cells) =>
        string.Join(" & ", cells.Select(LatexText.From)) + @" \\";

    private static string WriteCaption(Table table) => $@"\caption{{{LatexText.From(table.Caption)}}}";

    private static string WriteNote(Table table) => table.Note is null ? "" : LatexText.From(table.Note);
}
