using Wabah.Diagnostics;
using Wabah.IO;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>The one way in for every data file: tells its kind by its content, and finds the table in it.</summary>
internal static class DataFile
{
    /// <summary>The data, with warnings of whatever was left out or assumed.</summary>
    /// <exception cref="StudyException">The file cannot be read for certain.</exception>
    public static DataSet Read(DataRequest request, DiagnosticBag diagnostics)
    {
        var faults = new DiagnosticBag();
        var bytes = TextFile.ReadBytes(
            request.ResolvedPath ?? request.Path,
            Limits.DataBytes,
            request.DataLinePlace,
            faults
        );
        faults.ThrowIfErrors();
        var sheets = WorkbookReader.IsWorkbook(bytes)
            ? WorkbookReader.Open(request, bytes!)
            : [DelimitedTextReader.Open(request, bytes!)];
        var (sheet, layout) = Choose(sheets, request, diagnostics);
        request = sheets.Count > 1 ? request with { SheetName = new UserText(sheet.Name!) } : request;
        while (true)
        {
            var found = new DiagnosticBag();
            var sheetTable = SheetTable.Read(sheet, layout, request);
            var index = new TimeIndex(sheetTable, request, found);
            if (Grouping(sheetTable, index) is not var (dataField, sheetCell))
            {
                diagnostics.AddRange(found.Sorted());
                return new DataSet(
                    request,
                    sheetTable,
                    index,
                    [.. sheets.Select(other => other.Name).OfType<string>()]
                );
            }

            var pick = request.SuggestAdding(request.FormatFilter(dataField.Name, sheetCell.Text));
            var message = LocalizedText.Of($"the file holds several series, told apart by \"{dataField.Name}\"");
            var help = LocalizedText.Of($"to pick one, {pick}");
            if (!request.TakesFirstSeries)
            {
                throw DiagnosticBag.Failure(DiagnosticCode.RepeatedTime, sheetCell.Place, message, help);
            }

            diagnostics.Warn(
                DiagnosticCode.Assumption,
                sheetCell.Place,
                LocalizedText.Of($"{message}; this shows {sheetCell}"),
                help
            );
            request = request with
            {
                Filters = [.. request.Filters, (new UserText(dataField.Name), new UserText(sheetCell.Text))],
            };
        }
    }

    /// <summary>
    /// The sheet that was asked for; or else the first with a series, and with the columns that are wanted.
    /// </summary>
    private static (Sheet Sheet, TableLayout Layout) Choose(
        List<Sheet> sheets,
        DataRequest request,
        DiagnosticBag diagnostics
    )
    {
        if (request.SheetName is { } userText && sheets[0].Name is not null)
        {
            sheets =
            [
                sheets[
                    NameMatcher.FindOne(
                        userText,
                        sheets.ConvertAll(sheet => sheet.Name!),
                        request.Path,
                        LocalizedText.Of("sheet")
                    )
                ],
            ];
        }

        var columns = request
            .ExpectedColumns.Concat(request.Filters.Select(filter => filter.Column.Text))
            .Append(request.TimeColumn?.Text)
            .OfType<string>()
            .ToList();
        int Holds(TableLayout layout) =>
            columns.Count(name => NameMatcher.FindCandidates(name, layout.ColumnNames).Count > 0);
        var tables = sheets
            .Select(sheet =>
                (Sheet: sheet, Layout: TableLayout.Find(sheet, sheets.Count == 1 ? request.TimeColumn : null)!)
            )
            .Where(table => table.Layout is not null)
            .OrderByDescending(table =>
                (
                    Holds(table.Layout),
                    table.Layout.TimeColumn is not { } time
                        || TableLayout.TimeNamePattern().IsMatch(table.Layout.ColumnNames[time])
                        || table
                            .Sheet.ReadRows([])
                            .Take(50)
                            .Any(sheetRow => WrittenDate.Parse(sheetRow[time]) is not null)
                )
            )
            .ToList();
        if (tables is not [var (sheet, layout), ..])
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadTable,
                request.DataLinePlace,
                LocalizedText.Of($"{request.Path} has no column of dates or times with figures beside it"),
                LocalizedText.Of("give it a column of dates such as 2021-10-31, or one of numbers named \"time\"")
            );
        }

        if (
            tables
                .Skip(1)
                .Where(table => columns.Count > 0 && Holds(table.Layout) == columns.Count)
                .Select(table => table.Sheet.Name!)
                .ToList()
            is [var other, ..]
        )
        {
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                request.DataLinePlace,
                LocalizedText.Of($"the sheet \"{sheet.Name}\" is read, but \"{other}\" has such columns too"),
                LocalizedText.Of($"name the sheet with  {request.FormatOption("sheet", sheet.Name!)}")
            );
        }

        return (sheet, request.TimeColumn is null ? layout : TableLayout.Find(sheet, request.TimeColumn)!);
    }

    /// <summary>The field that tells apart the rows of one time, if most times have several.</summary>
    /// <exception cref="StudyException">Most times have several rows, and nothing tells them apart.</exception>
    private static (DataField Field, SheetCell Cell)? Grouping(SheetTable sheetTable, TimeIndex index)
    {
        var repeated = index.PositionsByTime.Where(rows => rows.Length > 1).ToList();
        var sample = repeated.Take(200).ToList();
        bool Differs(DataField dataField, int[] rows) =>
            rows.Any(row =>
                NameMatcher.Normalize(dataField.Sources[0](row).Text)
                != NameMatcher.Normalize(dataField.Sources[0](rows[0]).Text)
            );
        bool IsLabel(DataField dataField) =>
            sample.All(rows => Differs(dataField, rows))
            && !sample.Exists(rows => WrittenNumber.Parse(dataField.Sources[0](rows[0]).Value).IsNumber);
        if (
            sheetTable.IsWide
            || repeated.Count == 0
            || (
                repeated.Count < Math.Max(3, index.PositionsByTime.Count / 4)
                && !(repeated.Count > index.PositionsByTime.Count / 2 && sheetTable.Fields.Any(IsLabel))
            )
        )
        {
            return null;
        }

        // Of the labels that tell most rows apart, the longest is the likeliest to be a name and not a code.
        var first = sample[0][0];
        if (
            sheetTable
                .Fields.Where(dataField =>
                    IsLabel(dataField) && sheetTable.Fields.Count(other => other.Name == dataField.Name) == 1
                )
                .MaxBy(dataField =>
                    (
                        sample.Sum(rows =>
                            rows.Select(row => dataField.Sources[0](row).Text)
                                .Where(text => text.Length > 0)
                                .Distinct()
                                .Count()
                        ),
                        dataField.Sources[0](first).Text.Length
                    )
                ) is
            { } label
        )
        {
            return (label, label.Sources[0](first));
        }

        var a = sheetTable.TimeCells[first];
        var b = sheetTable.TimeCells[sample[0][1]];
        return !sheetTable.Fields.Any(dataField => sample.Exists(rows => Differs(dataField, rows)))
            ? null
            : throw DiagnosticBag.Failure(
                DiagnosticCode.RepeatedTime,
                b.Place,
                LocalizedText.Of(
                    $"{b} is in row {a.SheetRow.Number:plain} too, and {repeated.Count - 1:plain} more times are repeated"
                ),
                LocalizedText.Of("keep one row for each time, or pick one series with a where filter")
            );
    }
}
