using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// A row of data, with the year of the heading above it, where a sheet has a block of rows for each year.
/// </summary>
internal readonly record struct DataRow(SheetRow Row, int? HeadingYear);

/// <summary>
/// Reads the rows of a table that pass the user's filters. What is written once for several rows, or in a heading over
/// them, is first given to each, so that a filter finds them all.
/// </summary>
internal sealed class TableRows
{
    private readonly WrittenOnce writtenOnce;
    private readonly Sheet sheet;
    private readonly TableLayout layout;
    private readonly DataRequest request;
    private readonly List<RowFilter> filters = [];

    /// <exception cref="StudyException">A filter names no column.</exception>
    public TableRows(Sheet sheet, TableLayout layout, DataRequest request)
    {
        this.sheet = sheet;
        this.layout = layout;
        this.request = request;
        writtenOnce = new WrittenOnce(sheet, layout, request);
        foreach (var (columnName, value) in request.Filters)
        {
            var column = NameMatcher.FindOne(columnName, layout.ColumnNames, sheet.Path);
            filters.Add(new RowFilter(column, value.Text));
        }
    }

    /// <summary>Reads some columns alone, one row at a time.</summary>
    public IEnumerable<SheetRow> Stream(IReadOnlyList<int> columns)
    {
        if (!writtenOnce.Columns.Intersect([.. columns, .. filters.Select(filter => filter.Column)]).Any())
        {
            return sheet.ReadColumns(columns, filters).Where(layout.IsDataRow);
        }

        return ReadInBlocks(hasHeadings: false).Select(row => row.Row.WithOnly(columns));
    }

    /// <summary>Says how blank labels were read, where that decides which rows are picked.</summary>
    public void NoteBlankLabels(DiagnosticBag diagnostics) =>
        writtenOnce.Note(filters.Select(filter => filter.Column), diagnostics);

    /// <exception cref="StudyException">There are too many cells, or a row is malformed.</exception>
    public List<DataRow> Read()
    {
        var hasHeadings =
            layout.LacksYears
            && !request.KeepsNumbers
            && sheet.ReadRows().Select(HeadingYearOf).OfType<int>().Distinct().Skip(1).Any();
        var source =
            writtenOnce.Columns.Count == 0 && !hasHeadings
                ? sheet.ReadRows(filters).Where(layout.IsDataRow).Select(row => new DataRow(row, null))
                : ReadInBlocks(hasHeadings);

        var rows = new List<DataRow>();
        var cellCount = 0L;
        foreach (var row in source)
        {
            rows.Add(row);
            cellCount += row.Row.Cells.Length;
            if (cellCount > Limits.DataCells)
            {
                throw TooManyCellsError();
            }
        }

        return rows;
    }

    /// <summary>Blames the first filter that matched nothing; or if each matched some row, all together.</summary>
    public StudyException NoRowPassesError()
    {
        var unmatched = filters.FindIndex(filter => !filter.HasMatched);
        if (unmatched < 0)
        {
            return DiagnosticBag.Failure(
                DiagnosticCode.NoRows,
                request.Filters.Select(filter => filter.Value.Place).FirstOrDefault(),
                LocalizedText.Of("no row passes all the filters at once"),
                LocalizedText.Of("remove one of them")
            );
        }

        var (column, value) = request.Filters[unmatched];

        // The other names in a list of patients are not shown.
        var isPersonal =
            request.Counts && ColumnMeaning.IsNamedAsPersonal(layout.ColumnNames[filters[unmatched].Column]);
        var valuesInFile = isPersonal ? [] : filters[unmatched].ValuesSeen.Except(layout.ColumnNames);
        return DiagnosticBag.Failure(
            DiagnosticCode.NoRows,
            value.Place,
            LocalizedText.Of($"no row has {value} in {column}"),
            NameMatcher.SuggestNearest(value.Text, valuesInFile)
        );
    }

    /// <summary>The year of a row that holds nothing else, such as "Tahun 2021".</summary>
    private static int? HeadingYearOf(SheetRow row) =>
        row.FilledColumns.Take(2).ToList() is [var only] && !DateParser.IsDate(row[only])
            ? PeriodLabelParser.FindYear(row.Text(only))
            : null;

    private IEnumerable<DataRow> ReadInBlocks(bool hasHeadings)
    {
        int? year = null;

        foreach (var written in sheet.ReadRows())
        {
            if (hasHeadings && HeadingYearOf(written) is { } heading)
            {
                year = heading;
            }
            else if (layout.IsDataRow(written))
            {
                var row = writtenOnce.Fill(written);
                if (RowFilter.AllPass(filters, row))
                {
                    yield return new DataRow(row, year);
                }
            }
        }
    }

    private StudyException TooManyCellsError() =>
        DiagnosticBag.LimitFailure(
            request.DataLinePlace,
            LocalizedText.Of($"{sheet.Path} has more than", context: "cells"),
            Limits.DataCells,
            LocalizedText.Of("cells"),
            LocalizedText.Of("pick the rows that you need with a where filter")
        );
}
