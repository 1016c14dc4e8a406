using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>A sheet whose rows are all in memory, as those of every format but plain text are.</summary>
internal sealed class StoredSheet(string path, string? name, string formatDescription, List<SheetRow> rows) : Sheet
{
    public override string Path => path;

    public override string? Name => name;

    public override string FormatDescription => formatDescription;

    public override char? Separator => null;

    /// <summary>By the number of a row, the columns in which it shows a percentage.</summary>
    public required Dictionary<int, int[]> PercentageColumns { get; init; }

    /// <summary>The cells that hold a formula but not its result, in the order of the file.</summary>
    public required List<(int RowNumber, int Column)> UncalculatedCells { get; init; }

    public override IEnumerable<SheetRow> ReadRows(params IReadOnlyList<RowFilter> filters) =>
        rows.Where(row => RowFilter.AllPass(filters, row));

    public override bool ShowsPercentage(int rowNumber, int column) =>
        PercentageColumns.TryGetValue(rowNumber, out var columns) && columns.Contains(column);

    public void WarnOfUncalculatedCells(DiagnosticBag diagnostics)
    {
        if (UncalculatedCells.Count == 0)
        {
            return;
        }

        const int enoughToList = 10;
        var cells = UncalculatedCells.Take(enoughToList).Select(FindCell).ToList();
        var cellNames = SheetCell.ListNames(cells);
        var count = UncalculatedCells.Count;
        var message =
            count == 1
                ? LocalizedText.Of($"a formula was saved without its result, so it is read as missing ({cellNames})")
                : LocalizedText.Of(
                    $"{count} formulas were saved without their results, so they are read as missing ({cellNames})"
                );
        diagnostics.Warn(
            DiagnosticCode.DataLeftOut,
            cells[0].Place,
            message,
            LocalizedText.Of(
                "open the file in a spreadsheet, recalculate it (Ctrl+Shift+F9 in LibreOffice), and save it"
            )
        );
    }

    private SheetCell FindCell((int RowNumber, int Column) cell)
    {
        var row = rows.Find(row => row.Number == cell.RowNumber) ?? new SheetRow(cell.RowNumber, []);
        return new SheetCell(this, row, cell.Column);
    }
}
