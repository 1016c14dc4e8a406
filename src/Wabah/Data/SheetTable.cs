using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>A named series. It has several sources where the rows of a wide table are summed.</summary>
/// <param name="Name">Its full name.</param>
/// <param name="Sources">Each gives the cell that belongs to a position among the times.</param>
internal sealed record DataField(string Name, IReadOnlyList<Func<int, SheetCell>> Sources);

/// <summary>
/// The rows of a sheet that pass the filters, as times and fields, whichever way round the sheet has them.
/// </summary>
internal sealed partial record SheetTable(
    Sheet Sheet,
    TableLayout Layout,
    IReadOnlyList<SheetCell> TimeCells,
    IReadOnlyList<DataField> Fields
)
{
    /// <summary>The name of a wide table's rows taken together.</summary>
    public const string SumFieldName = "value";

    private const int MostValuesRemembered = 5000;

    public bool IsWide => Layout.TimeColumn is null;

    public string TimeColumnName => Layout.TimeColumn is { } column ? Layout.ColumnNames[column] : "";

    /// <exception cref="StudyException">
    /// A filter names no column or passes no row, or the table is malformed.
    /// </exception>
    public static SheetTable Read(Sheet sheet, TableLayout layout, DataRequest request)
    {
        var rows = Filter(sheet, layout, request);
        if (layout.TimeColumn is not { } time)
        {
            return Turn(sheet, layout, rows, request);
        }

        CheckWidth(sheet, layout, rows);
        var fields = layout
            .ColumnNames.Index()
            .Where(pair =>
                pair.Index != time
                && (
                    pair.Item != SheetCell.ColumnLetters(pair.Index)
                    || rows.Exists(sheetRow => sheetRow[pair.Index] is not "")
                )
            );
        return new SheetTable(
            sheet,
            layout,
            rows.ConvertAll(sheetRow => new SheetCell(sheet, sheetRow, time)),
            [.. fields.Select(pair => new DataField(pair.Item, [i => new SheetCell(sheet, rows[i], pair.Index)]))]
        );
    }

    /// <summary>The label of a row that adds up the others.</summary>
    [GeneratedRegex(
        @"^\W*(grand |sub ?)?(total|jumlah|sum)\W*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalLabel();

    private static List<SheetRow> Filter(Sheet sheet, TableLayout layout, DataRequest request)
    {
        var verdicts = request.Filters.Select(_ => new Dictionary<string, bool>()).ToList();
        var filters = request
            .Filters.Select(
                (filter, i) =>
                {
                    var matches = NameMatcher.CreateMatcher(filter.Value.Text);
                    return new RowFilter(NameMatcher.FindOne(filter.Column, layout.ColumnNames, sheet.Path), text =>
                        verdicts[i].TryGetValue(text, out var known) ? known
                        : verdicts[i].Count < MostValuesRemembered ? verdicts[i][text] = matches(text)
                        : matches(text)
                    );
                }
            )
            .ToList();
        var rows = new List<SheetRow>();
        var cells = 0L;
        foreach (var sheetRow in sheet.ReadRows(filters).Where(sheetRow => sheetRow.Number >= layout.FirstDataRow))
        {
            rows.Add(sheetRow);
            if ((cells += sheetRow.Cells.Length) > Limits.DataCells)
            {
                throw DiagnosticBag.LimitFailure(
                    request.DataLinePlace,
                    LocalizedText.Of($"{sheet.Path} has more than", context: "cells"),
                    Limits.DataCells,
                    LocalizedText.Of("cells"),
                    LocalizedText.Of("pick the rows that you need with a where filter")
                );
            }
        }

        if (rows.Count > 0)
        {
            return rows;
        }

        var failed = verdicts.FindIndex(seen => !seen.ContainsValue(true));
        var (column, value) = request.Filters[Math.Max(0, failed)];
        throw failed < 0
            ? DiagnosticBag.Failure(
                DiagnosticCode.NoRows,
                value.Place,
                LocalizedText.Of("no row passes all the filters at once"),
                LocalizedText.Of("remove one of them")
            )
            : DiagnosticBag.Failure(
                DiagnosticCode.NoRows,
                value.Place,
                LocalizedText.Of($"no row has {value} in {column}"),
                NameMatcher.SuggestNearest(value.Text, verdicts[failed].Keys.Except(layout.ColumnNames))
            );
    }

    /// <summary>A comma within a number, unless it is quoted, pushes the cells after it along.</summary>
    private static void CheckWidth(Sheet sheet, TableLayout layout, List<SheetRow> rows)
    {
        var width = layout.HeaderRows.Select(sheetRow => sheetRow.Cells.Length).DefaultIfEmpty(int.MaxValue).Max();
        var dated = rows.FindAll(sheetRow =>
            WrittenDate.Parse(sheetRow[layout.TimeColumn!.Value]) is not null
            || WrittenNumber.Parse(sheetRow[layout.TimeColumn.Value]).IsNumber
        );
        if (
            sheet.Separator == ','
            && dated.Find(sheetRow => sheetRow.Cells.Length > width && WrittenNumber.Parse(sheetRow[width]).IsNumber)
                is { } wide
        )
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadTable,
                new SheetCell(sheet, wide, width).Place,
                LocalizedText.Of(
                    $"this row has {wide.Cells.Length:plain} cells, but the header names only {width:plain} columns"
                ),
                LocalizedText.Of("a comma within a number splits it in two: remove it, or put the number in quotes")
            );
        }
    }

    /// <summary>In a wide table, each label names the sum of the rows that bear it.</summary>
    private static SheetTable Turn(Sheet sheet, TableLayout layout, List<SheetRow> rows, DataRequest request)
    {
        var header = layout.HeaderRows[0];
        var first = header.FilledColumns.First(column => WrittenDate.Parse(header[column]) is not null);
        var dates = header.FilledColumns.Where(column => column >= first).ToList();
        rows = rows.FindAll(sheetRow => dates.Exists(column => WrittenNumber.Parse(sheetRow[column]).IsNumber));
        IEnumerable<string> Labels(SheetRow sheetRow) =>
            Enumerable
                .Range(0, first)
                .Where(column => WrittenNumber.Parse(sheetRow[column]) is { IsNumber: false, IsMissing: false })
                .Select(sheetRow.Text)
                .Distinct();
        DataField Sum(string name, List<SheetRow> members) =>
            new(
                name,
                [
                    .. members
                        .Where(sheetRow =>
                            members.Count == 1
                            || TotalLabel().IsMatch(name)
                            || !Labels(sheetRow).Any(TotalLabel().IsMatch)
                        )
                        .Select(sheetRow => (Func<int, SheetCell>)(i => new SheetCell(sheet, sheetRow, dates[i]))),
                ]
            );
        var labelled = rows.SelectMany(sheetRow => Labels(sheetRow).Select(label => (label, sheetRow)))
            .GroupBy(pair => pair.label, pair => pair.sheetRow)
            .Select(group => Sum(group.Key, [.. group]));
        IEnumerable<DataField> whole = request.Filters.Count > 0 || rows.Count == 1 ? [Sum(SumFieldName, rows)] : [];
        return new SheetTable(
            sheet,
            layout,
            dates.ConvertAll(column => new SheetCell(sheet, header, column)),
            [.. whole.Concat(labelled).Where(dataField => dataField.Sources.Count > 0)]
        );
    }
}
