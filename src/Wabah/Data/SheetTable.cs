using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// The part of a sheet that passes the user's filters, arranged as times and fields. From here on, a long table and a
/// wide one look the same. A <i>position</i> is an index into <see cref="TimeCells"/>, in the order of the file.
/// </summary>
/// <param name="Sheet">The sheet that it comes from.</param>
/// <param name="Layout">Where it is in the sheet.</param>
/// <param name="TimeCells">The cells that should hold the times. Some may hold notes or mistakes.</param>
/// <param name="Fields">The series, each with a cell for every position.</param>
internal sealed record SheetTable(
    Sheet Sheet,
    TableLayout Layout,
    IReadOnlyList<SheetCell> TimeCells,
    IReadOnlyList<DataField> Fields
)
{
    /// <summary>The name of the sum of all a wide table's rows.</summary>
    public const string SumFieldName = "value";

    /// <summary>Whether the dates run across the header, and each series along a row.</summary>
    public bool IsWide => Layout.TimeColumn is null;

    /// <summary>Whether the first field is the sum of a wide table's rows.</summary>
    public bool HasSumField => IsWide && Fields is [{ Name: SumFieldName }, ..];

    public string TimeColumnName => Layout.TimeColumnName;

    /// <exception cref="StudyException">A filter names no column or passes no row, or a row is malformed.</exception>
    public static SheetTable Read(Sheet sheet, TableLayout layout, DataRequest request)
    {
        var rows = ReadFilteredRows(sheet, layout, request);
        if (layout.TimeColumn is not { } timeColumn)
        {
            return new WideTableReader(sheet, layout).Read(rows, isFiltered: request.Filters.Count > 0);
        }

        CheckForSplitNumbers(sheet, layout, rows, timeColumn);
        var timeCells = rows.ConvertAll(row => new SheetCell(sheet, row, timeColumn));
        var fields = new List<DataField>();
        foreach (var (column, name) in layout.ColumnNames.Index())
        {
            var isBlank = name == SheetCell.ColumnLetters(column) && !rows.Exists(row => row.IsFilled(column));
            if (column != timeColumn && !isBlank)
            {
                fields.Add(new DataField(name, [position => new SheetCell(sheet, rows[position], column)]));
            }
        }

        return new SheetTable(sheet, layout, timeCells, fields);
    }

    private static List<SheetRow> ReadFilteredRows(Sheet sheet, TableLayout layout, DataRequest request)
    {
        var filters = new List<RowFilter>();
        foreach (var (columnName, value) in request.Filters)
        {
            var column = NameMatcher.FindOne(columnName, layout.ColumnNames, sheet.Path);
            filters.Add(new RowFilter(column, value.Text));
        }

        var rows = new List<SheetRow>();
        var cellCount = 0L;
        foreach (var row in sheet.ReadRows(filters).Where(layout.IsDataRow))
        {
            rows.Add(row);
            cellCount += row.Cells.Length;
            if (cellCount > Limits.DataCells)
            {
                throw TooManyCellsError(sheet, request);
            }
        }

        if (rows.Count == 0)
        {
            throw NoRowPassesError(filters, layout, request);
        }

        return rows;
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
            var hasExtraNumber = row.Cells.Length > width && row.HasNumberIn(width);
            if (hasExtraNumber && (row.HasDateIn(timeColumn) || row.HasNumberIn(timeColumn)))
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

    private static StudyException TooManyCellsError(Sheet sheet, DataRequest request) =>
        DiagnosticBag.LimitFailure(
            request.DataLinePlace,
            LocalizedText.Of($"{sheet.Path} has more than", context: "cells"),
            Limits.DataCells,
            LocalizedText.Of("cells"),
            LocalizedText.Of("pick the rows that you need with a where filter")
        );

    /// <summary>Blames the first filter that matched nothing; or if each matched some row, all together.</summary>
    private static StudyException NoRowPassesError(List<RowFilter> filters, TableLayout layout, DataRequest request)
    {
        var unmatched = filters.FindIndex(filter => !filter.HasMatched);
        if (unmatched < 0)
        {
            return DiagnosticBag.Failure(
                DiagnosticCode.NoRows,
                request.Filters[0].Value.Place,
                LocalizedText.Of("no row passes all the filters at once"),
                LocalizedText.Of("remove one of them")
            );
        }

        var (column, value) = request.Filters[unmatched];
        var valuesInFile = filters[unmatched].ValuesSeen.Except(layout.ColumnNames);
        return DiagnosticBag.Failure(
            DiagnosticCode.NoRows,
            value.Place,
            LocalizedText.Of($"no row has {value} in {column}"),
            NameMatcher.SuggestNearest(value.Text, valuesInFile)
        );
    }
}
