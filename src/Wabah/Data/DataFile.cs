using Wabah.Language;

namespace Wabah.Data;

/// <summary>The one way in for every data file: tells its kind by its content, and finds the table in it.</summary>
internal static class DataFile
{
    /// <summary>The data, with warnings of whatever was left out or assumed.</summary>
    /// <exception cref="StudyException">The file cannot be read for certain.</exception>
    public static DataSet Read(DataRequest request, DiagnosticBag diagnostics)
    {
        var faults = new DiagnosticBag();
        var bytes = TextFile.ReadBytes(request.Location ?? request.Path, Limits.DataBytes, request.CitedAt, faults);
        faults.ThrowIfErrors();
        var sheets = Workbook.Holds(bytes) ? Workbook.Open(request, bytes!) : [TextTable.Open(request, bytes!)];
        var (sheet, layout) = Choose(sheets, request, diagnostics);
        request = sheets.Count > 1 ? request with { Sheet = new Wanted(sheet.Name!) } : request;
        while (true)
        {
            var found = new DiagnosticBag();
            var table = Table.Read(sheet, layout, request);
            var index = new TimeIndex(table, request, found);
            if (Grouping(table, index) is not var (field, cell))
            {
                diagnostics.AddRange(found.Sorted());
                return new DataSet(request, table, index, [.. sheets.Select(other => other.Name).OfType<string>()]);
            }

            var pick = request.Settle(request.Filter(field.Name, cell.Text));
            var message = LocalizedText.Of($"the file holds several series, told apart by \"{field.Name}\"");
            var help = LocalizedText.Of($"to pick one, {pick}");
            if (!request.TakesFirstSeries)
            {
                throw DiagnosticBag.Failure(Code.RepeatedTime, cell.Place, message, help);
            }

            diagnostics.Warn(Code.Assumed, cell.Place, LocalizedText.Of($"{message}; this shows {cell}"), help);
            request = request with { Filters = [.. request.Filters, (new Wanted(field.Name), new Wanted(cell.Text))] };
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
        if (request.Sheet is { } wanted && sheets[0].Name is not null)
        {
            sheets =
            [
                sheets[
                    Names.Find(wanted, sheets.ConvertAll(sheet => sheet.Name!), request.Path, LocalizedText.Of("sheet"))
                ],
            ];
        }

        var columns = request
            .Columns.Concat(request.Filters.Select(filter => filter.Column.Text))
            .Append(request.TimeColumn?.Text)
            .OfType<string>()
            .ToList();
        int Holds(TableLayout layout) => columns.Count(name => Names.Candidates(name, layout.Names).Count > 0);
        var tables = sheets
            .Select(sheet =>
                (Sheet: sheet, Layout: TableLayout.Find(sheet, sheets.Count == 1 ? request.TimeColumn : null)!)
            )
            .Where(table => table.Layout is not null)
            .OrderByDescending(table =>
                (
                    Holds(table.Layout),
                    table.Layout.TimeColumn is not { } time
                        || TableLayout.TimeName().IsMatch(table.Layout.Names[time])
                        || table.Sheet.Read([]).Take(50).Any(row => WrittenDate.Parse(row[time]) is not null)
                )
            )
            .ToList();
        if (tables is not [var (sheet, layout), ..])
        {
            throw DiagnosticBag.Failure(
                Code.BadTable,
                request.CitedAt,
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
                Code.Assumed,
                request.CitedAt,
                LocalizedText.Of($"the sheet \"{sheet.Name}\" is read, but \"{other}\" has such columns too"),
                LocalizedText.Of($"name the sheet with  {request.Option("sheet", sheet.Name!)}")
            );
        }

        return (sheet, request.TimeColumn is null ? layout : TableLayout.Find(sheet, request.TimeColumn)!);
    }

    /// <summary>The field that tells apart the rows of one time, if most times have several.</summary>
    /// <exception cref="StudyException">Most times have several rows, and nothing tells them apart.</exception>
    private static (Field Field, Cell Cell)? Grouping(Table table, TimeIndex index)
    {
        var repeated = index.Rows.Where(rows => rows.Length > 1).ToList();
        var sample = repeated.Take(200).ToList();
        bool Differs(Field field, int[] rows) =>
            rows.Any(row => Names.Fold(field.Sources[0](row).Text) != Names.Fold(field.Sources[0](rows[0]).Text));
        bool IsLabel(Field field) =>
            sample.All(rows => Differs(field, rows))
            && !sample.Exists(rows => WrittenNumber.Parse(field.Sources[0](rows[0]).Value).IsNumber);
        if (
            table.IsWide
            || repeated.Count == 0
            || (
                repeated.Count < Math.Max(3, index.Rows.Count / 4)
                && !(repeated.Count > index.Rows.Count / 2 && table.Fields.Any(IsLabel))
            )
        )
        {
            return null;
        }

        // Of the labels that tell most rows apart, the longest is the likeliest to be a name and not a code.
        var first = sample[0][0];
        if (
            table
                .Fields.Where(field => IsLabel(field) && table.Fields.Count(other => other.Name == field.Name) == 1)
                .MaxBy(field =>
                    (
                        sample.Sum(rows =>
                            rows.Select(row => field.Sources[0](row).Text)
                                .Where(text => text.Length > 0)
                                .Distinct()
                                .Count()
                        ),
                        field.Sources[0](first).Text.Length
                    )
                ) is
            { } label
        )
        {
            return (label, label.Sources[0](first));
        }

        var a = table.Times[first];
        var b = table.Times[sample[0][1]];
        return !table.Fields.Any(field => sample.Exists(rows => Differs(field, rows)))
            ? null
            : throw DiagnosticBag.Failure(
                Code.RepeatedTime,
                b.Place,
                LocalizedText.Of(
                    $"{b} is in row {a.Row.Number:plain} too, and {repeated.Count - 1:plain} more times are repeated"
                ),
                LocalizedText.Of("keep one row for each time, or pick one series with a where filter")
            );
    }
}
