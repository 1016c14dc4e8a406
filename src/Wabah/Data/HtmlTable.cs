using System.Globalization;
using System.Text;

namespace Wabah.Data;

/// <summary>
/// Lays out the cells of a web page's table as a browser does. A cell or a row ends when the next begins, whether or
/// not it was closed. A cell that spans several has its text at the top left.
/// </summary>
/// <param name="workbook">The file that the table is in.</param>
/// <param name="heading">The heading above the table, if there is one.</param>
internal sealed class HtmlTable(WorkbookBuilder workbook, string heading)
{
    // The HTML standard cuts spans down to these.
    private const int MaxColumnSpan = 1000;
    private const int MaxRowSpan = 65_534;

    private readonly CoveredCells coveredCells = new(workbook);
    private readonly StringBuilder text = new();
    private string caption = "";
    private bool isInCaption;
    private bool isInRow;
    private bool beginsSuperscript;
    private int rowNumber;
    private long column;
    private long nextColumn;

    /// <summary>The exact number that a spreadsheet saved beside the cell's text, and the cell's format.</summary>
    private double? storedNumber;

    private ShownAs shownAs;

    public SheetBuilder Sheet { get; } = new(workbook);

    public bool IsInCell { get; private set; }

    public string Title => CollapseSpaces(caption.Length > 0 ? caption : heading);

    public void BeginCaption()
    {
        EndCell();
        isInCaption = true;
    }

    public void BeginRow()
    {
        EndRow();
        isInRow = true;
        rowNumber++;
        nextColumn = 0;
    }

    public void BeginCell(HtmlTokenizer tag)
    {
        EndCell();
        if (!isInRow)
        {
            BeginRow();
        }

        column = coveredCells.FindFreeColumn(rowNumber, nextColumn);

        // A span of 0 rows reaches to the end of the section.
        var columnSpan = Math.Clamp(ParseSpan(tag.Attribute("colspan")), 1, MaxColumnSpan);
        var rowSpan = ParseSpan(tag.Attribute("rowspan"));
        rowSpan = rowSpan is 0 or > MaxRowSpan ? MaxRowSpan : rowSpan;
        nextColumn = column + columnSpan;
        if (rowSpan > 1)
        {
            coveredCells.Cover(column, columnSpan, lastRow: rowNumber + rowSpan - 1);
        }

        // Excel saves the number as x:num, and LibreOffice as sdval.
        storedNumber = NumberFormat.ParseStored(tag.Attribute("x:num") ?? tag.Attribute("sdval"));
        shownAs = ParseFormat(tag.Attribute("sdnum"));
        IsInCell = true;
    }

    public void AddText(string piece)
    {
        if (!IsInCell && !isInCaption)
        {
            return;
        }

        // A raised 1 after 41 points to a footnote, and must not make 411.
        if (beginsSuperscript && piece is [>= '0' and <= '9', ..])
        {
            text.Append('^');
        }

        beginsSuperscript = false;
        text.Append(piece.ReplaceLineEndings(" "));
    }

    public void BreakLine()
    {
        if (text.Length > 0)
        {
            text.Append('\n');
        }
    }

    public void BeginSuperscript() => beginsSuperscript = text.Length > 0;

    public void EndCell()
    {
        if (isInCaption)
        {
            caption = text.ToString().Trim();
        }
        else if (IsInCell)
        {
            var lines = text.ToString().Split('\n').Select(CollapseSpaces).Where(line => line.Length > 0);
            Sheet.Set(column, ToValue(string.Join('\n', lines)));
        }

        text.Clear();
        isInCaption = false;
        IsInCell = false;
        beginsSuperscript = false;
    }

    public void EndRow()
    {
        EndCell();
        Sheet.EndRow(rowNumber);
        isInRow = false;
    }

    /// <summary>No cell reaches from the head of a table into its body, or from there into its foot.</summary>
    public void EndSection()
    {
        EndRow();
        coveredCells.Clear();
    }

    private static string CollapseSpaces(string line) =>
        string.Join(' ', line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    /// <summary>
    /// LibreOffice's attribute is "language;language;format". In some languages a format has other letters for the day
    /// and the year, so a month is recognised only beside the English y.
    /// </summary>
    private static ShownAs ParseFormat(string? attribute)
    {
        var code = attribute?.Split(';').ElementAtOrDefault(2) ?? "";
        var kind = NumberFormat.FromCode(code);
        return kind == ShownAs.Month && !code.Contains('y', StringComparison.OrdinalIgnoreCase) ? ShownAs.Date : kind;
    }

    /// <summary>The digits at the start of an attribute, or 1 if it has none.</summary>
    private static int ParseSpan(string? attribute)
    {
        var digits = string.Concat((attribute ?? "").Trim().TakeWhile(char.IsAsciiDigit));
        if (digits.Length == 0)
        {
            return 1;
        }

        return int.TryParse(digits, CultureInfo.InvariantCulture, out var span) ? span : int.MaxValue;
    }

    /// <summary>
    /// The stored number is better than the text, which may be rounded, but only if its kind is known.
    /// </summary>
    private object ToValue(string shown)
    {
        if (storedNumber is not { } number)
        {
            return shown;
        }

        if (shown.EndsWith('%'))
        {
            return new ShownPercentage(number);
        }

        if (WrittenNumber.Parse(shown).IsNumber && shownAs == ShownAs.Number)
        {
            return number;
        }

        // The text must bear the date out, since a page does not say from which year its days are counted.
        var value = NumberFormat.ToCell(number, shownAs);
        var date = value is ShownMonth month ? month.Date : value as DateOnly?;
        var shortYear = date?.ToString("yy", CultureInfo.InvariantCulture);
        return shortYear is not null && shown.Contains(shortYear, StringComparison.Ordinal) ? value : shown;
    }
}
