using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>Makes times and fields of a table whose times run down its rows.</summary>
internal static class LongTableReader
{
    /// <exception cref="StudyException">A row is malformed.</exception>
    public static SheetTable Read(Sheet sheet, TableLayout layout, List<DataRow> dataRows)
    {
        var timeColumn = layout.TimeColumn!.Value;
        var rows = dataRows.ConvertAll(row => row.Row);
        CheckForSplitNumbers(sheet, layout, rows, timeColumn);

        var timeColumns = layout.TimeColumns;
        var fields = new List<DataField>();
        foreach (var (column, name) in layout.ColumnNames.Index())
        {
            var isBlank = name == SheetCell.ColumnLetters(column) && !rows.Exists(row => row.IsFilled(column));
            if (!timeColumns.Contains(column) && !isBlank)
            {
                fields.Add(new DataField(name, [position => new SheetCell(sheet, rows[position], column)]));
            }
        }

        var hasContexts = layout.PartColumns.Count > 0 || dataRows.Exists(row => row.HeadingYear is not null);
        return new SheetTable(sheet, layout, rows.ConvertAll(row => new SheetCell(sheet, row, timeColumn)), fields)
        {
            Contexts = hasContexts
                ? dataRows.ConvertAll(row => layout.PartsOf(row.Row).Within(new PeriodLabel { Year = row.HeadingYear }))
                : null,
            EndCells = layout.EndColumn is { } end ? rows.ConvertAll(row => new SheetCell(sheet, row, end)) : null,
        };
    }

    /// <summary>In a CSV file, an unquoted number such as 0,62 becomes two cells, and makes its row too long.</summary>
    private static void CheckForSplitNumbers(Sheet sheet, TableLayout layout, List<SheetRow> rows, int timeColumn)
    {
        if (sheet.Separator != ',' || layout.HeaderRows.Count == 0)
        {
            return;
        }

        var width = layout.HeaderRows.Max(row => row.Cells.Length);
        foreach (var row in rows)
        {
            if (row.HasNumberIn(width) && HasTime(row, timeColumn))
            {
                throw DiagnosticBag.Failure(
                    DiagnosticCode.BadTable,
                    new SheetCell(sheet, row, width).Place,
                    LocalizedText.Of(
                        $"this row has {row.Cells.Length:plain} cells, but the header names only {width:plain} columns"
                    ),
                    LocalizedText.Of("a comma within a number splits it in two: remove it, or put the number in quotes")
                );
            }
        }
    }

    private static bool HasTime(SheetRow row, int timeColumn) =>
        row.HasDateIn(timeColumn)
        || row.HasNumberIn(timeColumn)
        || PeriodLabelParser.Parse(row[timeColumn]) is not null;
}
