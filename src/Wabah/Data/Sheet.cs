using System.Globalization;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>A row that holds anything. A cell is trimmed text; or from a workbook, a double or a DateOnly.</summary>
internal sealed record SheetRow(int Number, object[] Cells)
{
    public object this[int column] => column < Cells.Length ? Cells[column] : "";

    public IEnumerable<int> FilledColumns => Enumerable.Range(0, Cells.Length).Where(column => Cells[column] is not "");

    public string Text(int column) =>
        this[column] switch
        {
            double number => number.ToString("R", CultureInfo.InvariantCulture),
            DateOnly date => Locale.FormatIsoDate(date),
            var text => (string)text,
        };
}

/// <summary>Passes a row by the text of one of its cells.</summary>
internal sealed record RowFilter(int Column, Func<string, bool> Passes);

/// <summary>A text file, or one sheet of a workbook.</summary>
/// <param name="Path">The file.</param>
/// <param name="Name">The sheet's name; null for a text file.</param>
/// <param name="FormatDescription">What kind of file it is, in words.</param>
/// <param name="Separator">What stands between the cells of a text file.</param>
/// <param name="ReadRows">Reads the rows that pass some filters, from the top. The others are never kept.</param>
internal sealed record Sheet(
    string Path,
    string? Name,
    string FormatDescription,
    char? Separator,
    Func<IReadOnlyList<RowFilter>, IEnumerable<SheetRow>> ReadRows
);

/// <summary>A cell, which can say where it is.</summary>
internal readonly record struct SheetCell(Sheet Sheet, SheetRow SheetRow, int Column)
{
    public object Value => SheetRow[Column];

    public string Text => SheetRow.Text(Column);

    /// <summary>The cell as a spreadsheet names it, such as B17.</summary>
    public string Name => ColumnLetters(Column) + SheetRow.Number.ToString(CultureInfo.InvariantCulture);

    /// <summary>The cell within its row, which is written out again since the file is not kept.</summary>
    public Place Place
    {
        get
        {
            var cells = Enumerable
                .Range(0, Math.Max(SheetRow.Cells.Length, Column + 1))
                .Select(SheetRow.Text)
                .Select(text => text.ReplaceLineEndings(" "))
                .ToList();
            var separator = Sheet.Separator?.ToString() ?? " | ";
            var source = new SourceText(
                Sheet.Name is null ? Sheet.Path : $"{Sheet.Path} [{Sheet.Name}]",
                string.Join(separator, cells),
                SheetRow.Number
            );
            var start = Math.Min(source.Text.Length, cells.Take(Column).Sum(text => text.Length + separator.Length));
            return new Place(source, start, Math.Min(source.Text.Length, start + cells[Column].Length));
        }
    }

    public static string ColumnLetters(int column) =>
        (column >= 26 ? ColumnLetters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    /// <summary>The first few of some cells, by name.</summary>
    public static string ListNames(IReadOnlyList<SheetCell> cells) =>
        string.Join(", ", cells.Take(5).Select(sheetCell => sheetCell.Name)) + (cells.Count > 5 ? ", …" : "");

    public override string ToString() => $"\"{(Text.Length > 40 ? Text[..39] + "…" : Text)}\"";
}
