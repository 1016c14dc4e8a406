namespace Wabah.Data;

/// <summary>
/// Finds the table in a sheet, among any titles and notes, by looking for its times in the first rows. It tries three
/// things in turn: a row of dates, which makes a wide table; a column of dates; and a column of plain numbers that
/// could be times. The rows above the first time then give the header (<see cref="TableHeader"/>).
/// </summary>
internal sealed class TableFinder
{
    // Only the top left of a sheet is searched.
    private const int SampledRowCount = 120;
    private const int SampledColumnCount = 60;

    /// <summary>The table is as wide as the longest of its header rows and this many rows of data.</summary>
    private const int RowsMeasuredForWidth = 20;

    private const int MinDatesInWideHeader = 3;

    /// <summary>Text with this many digits may be a mistyped date.</summary>
    private const int MinDigitsInMistypedDate = 3;

    private readonly List<SheetRow> rows;
    private readonly List<int> columns;

    /// <summary>For each row, the columns in which it has a date.</summary>
    private readonly List<List<int>> dateColumnsByRow;

    private readonly List<int> dateCountByColumn;

    private TableFinder(Sheet sheet)
    {
        rows = [.. sheet.ReadRows().Take(SampledRowCount)];
        var width = rows.Select(row => row.Cells.Length).DefaultIfEmpty(0).Max();
        columns = [.. Enumerable.Range(0, Math.Min(SampledColumnCount, width))];
        dateColumnsByRow = rows.ConvertAll(row => columns.FindAll(row.HasDateIn));
        dateCountByColumn = columns.ConvertAll(column => dateColumnsByRow.Count(dated => dated.Contains(column)));
    }

    /// <summary>The layout of the sheet's table, or null if it holds no series.</summary>
    /// <param name="sheet">The sheet to search.</param>
    /// <param name="timeColumn">The name of the column of times, if the user gave it.</param>
    /// <exception cref="StudyException">The table has no column of that name.</exception>
    public static TableLayout? Find(Sheet sheet, UserText? timeColumn)
    {
        var finder = new TableFinder(sheet);
        if (timeColumn is null)
        {
            return finder.FindWideTable() ?? finder.FindDatedTable() ?? finder.FindNumberedTable(acceptsAny: false);
        }

        // Any column of times shows where the header is. The header then tells which column the user means.
        var layout = finder.FindDatedTable() ?? finder.FindNumberedTable(acceptsAny: true);
        if (layout is null)
        {
            return null;
        }

        return layout with
        {
            TimeColumn = NameMatcher.FindOne(timeColumn, layout.ColumnNames, sheet.Path),
        };
    }

    private TableLayout? FindWideTable()
    {
        var headerIndex = dateColumnsByRow.FindIndex(IsWideHeader);
        if (headerIndex < 0 || headerIndex == rows.Count - 1)
        {
            return null;
        }

        // If some column has as many dates as this row, the times run down the sheet after all.
        if (dateCountByColumn.Max() >= dateColumnsByRow[headerIndex].Count)
        {
            return null;
        }

        var header = rows[headerIndex];
        var names = TableHeader.NameColumns([header], header.Cells.Length, timeColumn: null);
        return new TableLayout([header], names, rows[headerIndex + 1].Number, TimeColumn: null);
    }

    /// <summary>Whether a row has several dates, most of which are the only date in their column.</summary>
    private bool IsWideHeader(List<int> dateColumns) =>
        dateColumns.Count >= MinDatesInWideHeader
        && dateColumns.Count(column => dateCountByColumn[column] == 1) > dateColumns.Count / 2;

    /// <summary>
    /// Of several columns of dates, one whose dates differ is preferred, since a date that is the same in every row
    /// says when the file was made. Next, one that is named "date" is preferred, and then the leftmost.
    /// </summary>
    private TableLayout? FindDatedTable() =>
        columns
            .Where(IsRichInDates)
            .Select(column => FindTableWithTimesIn(column, row => dateColumnsByRow[row].Contains(column)))
            .OfType<TableLayout>()
            .Where(HasDatesInAThirdOfItsRows)
            .OrderByDescending(layout => TimeValues(layout).Distinct().Count() > 1)
            .ThenByDescending(layout => TimeColumnNames.IsDateName(layout.TimeColumnName))
            .FirstOrDefault();

    /// <summary>Whether a column has at least half as many dates as any other.</summary>
    private bool IsRichInDates(int column) =>
        dateCountByColumn[column] > 0 && 2 * dateCountByColumn[column] >= dateCountByColumn.Max();

    private bool HasDatesInAThirdOfItsRows(TableLayout layout)
    {
        var rowCount = rows.Count(row => layout.IsDataRow(row) && row.FilledColumns.Count() > 1);
        return 3 * dateCountByColumn[layout.TimeColumn!.Value] >= rowCount;
    }

    /// <summary>Chooses a column of plain numbers as the times, by its name or else by its values.</summary>
    /// <param name="acceptsAny">Whether the leftmost column of numbers will do, even if it is unlike times.</param>
    private TableLayout? FindNumberedTable(bool acceptsAny)
    {
        var candidates = columns
            .Select(column => FindTableWithTimesIn(column, row => rows[row].HasNumberIn(column)))
            .OfType<TableLayout>()
            .ToList();
        var namedAsTimes = candidates.FindAll(layout => TimeColumnNames.IsTimeName(layout.TimeColumnName));
        var best = candidates.Find(layout => TimeColumnNames.IsDateName(layout.TimeColumnName))
            ?? candidates.Find(HasSpreadsheetDayCounts)
            ?? namedAsTimes.Find(HasIncreasingTimes)
            ?? namedAsTimes.FirstOrDefault();
        if (best is not null || candidates.Count == 0)
        {
            return best;
        }

        var leftmost = candidates[0];
        var couldBeSeries =
            leftmost.ColumnNames.Count > 1 && TimeNumbers(leftmost).Count > 1 && HasIncreasingTimes(leftmost);
        return acceptsAny || couldBeSeries ? leftmost : null;
    }

    /// <summary>Whether the times are like 44500, 44501, and so on: daily or weekly dates shown as numbers.</summary>
    private bool HasSpreadsheetDayCounts(TableLayout layout)
    {
        var times = TimeNumbers(layout);
        var steps = times.Zip(times.Skip(1), (time, next) => next - time);
        return times.Count > 1 && times[0] >= DateParser.MinDayCount && steps.All(step => step is 1 or 7 or null);
    }

    /// <summary>Whether each time is less than the next. Text, such as a note, may follow the last.</summary>
    private bool HasIncreasingTimes(TableLayout layout)
    {
        var times = TimeNumbers(layout);
        var stepsRise = times.Zip(times.Skip(1), (time, next) => next is null || time < next);
        return stepsRise.All(rises => rises);
    }

    private IEnumerable<object> TimeValues(TableLayout layout) =>
        rows.Where(layout.IsDataRow).Select(row => row[layout.TimeColumn!.Value]);

    private List<double?> TimeNumbers(TableLayout layout) =>
        [.. TimeValues(layout).Select(value => WrittenNumber.Parse(value).WithDecimalPoint)];

    /// <summary>The table that the sheet holds if its times are in a given column; null if there is none.</summary>
    /// <param name="timeColumn">The column.</param>
    /// <param name="hasTime">Whether the row at an index has a time in that column.</param>
    private TableLayout? FindTableWithTimesIn(int timeColumn, Func<int, bool> hasTime)
    {
        var firstTimed = Enumerable.Range(0, rows.Count).FirstOrDefault(i => BeginsData(i, timeColumn, hasTime), -1);
        if (firstTimed < 0)
        {
            return null;
        }

        var beginsWithSlip = firstTimed > 0 && HasMistypedDate(rows[firstTimed - 1], timeColumn);
        var start = beginsWithSlip ? firstTimed - 1 : firstTimed;
        var header = TableHeader.FindRows(rows[..start], rows[firstTimed], timeColumn);
        var width = rows.Skip(start).Take(RowsMeasuredForWidth).Concat(header).Max(row => row.Cells.Length);
        return new TableLayout(
            header,
            TableHeader.NameColumns(header, width, timeColumn),
            rows[start].Number,
            timeColumn
        );
    }

    /// <summary>A title may hold a date too, so the data begin at a time that more times follow.</summary>
    private bool BeginsData(int index, int timeColumn, Func<int, bool> hasTime)
    {
        if (!hasTime(index) || TableHeader.IsColumnNumbering(rows[index]))
        {
            return false;
        }

        if (index + 1 < rows.Count && hasTime(index + 1))
        {
            return true;
        }

        // The second time may be mistyped, or the table may end here. Then the row must have figures of its own.
        var timesResume = index + 2 >= rows.Count || hasTime(index + 2);
        return timesResume && HasFigures(rows[index], timeColumn);
    }

    private static bool HasMistypedDate(SheetRow row, int timeColumn) =>
        HasFigures(row, timeColumn) && row.Text(timeColumn).Count(char.IsAsciiDigit) >= MinDigitsInMistypedDate;

    private static bool HasFigures(SheetRow row, int timeColumn) =>
        row.FilledColumns.Any(column => column != timeColumn && row.HasNumberIn(column));
}
