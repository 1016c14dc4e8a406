using System.Text.RegularExpressions;

namespace Wabah.Data;

/// <summary>Where a sheet's table is, as its first rows show.</summary>
/// <param name="HeaderRows">The rows of names; in a wide table, the one row of dates.</param>
/// <param name="ColumnNames">Each column's name, with the rows of the header joined.</param>
/// <param name="FirstDataRow">The number of the first row of data.</param>
/// <param name="TimeColumn">The column of times; null in a wide table, whose columns are the dates.</param>
internal sealed partial record TableLayout(
    IReadOnlyList<SheetRow> HeaderRows,
    IReadOnlyList<string> ColumnNames,
    int FirstDataRow,
    int? TimeColumn
)
{
    private const int RowsSampled = 120;
    private const int MostHeaderRows = 4;
    private const int WidestSampled = 60;

    /// <summary>The layout, or null if the sheet holds no series.</summary>
    /// <exception cref="StudyException">The column of times that was asked for is not there.</exception>
    public static TableLayout? Find(Sheet sheet, UserText? timeColumn)
    {
        var rows = sheet.ReadRows([]).Take(RowsSampled).ToList();
        var width = Math.Min(WidestSampled, rows.Select(sheetRow => sheetRow.Cells.Length).DefaultIfEmpty().Max());
        var dated = rows.ConvertAll(sheetRow =>
            Enumerable.Range(0, width).Where(column => WrittenDate.Parse(sheetRow[column]) is not null).ToList()
        );
        var counts = Enumerable
            .Range(0, width)
            .Select(column => dated.Count(columns => columns.Contains(column)))
            .ToList();
        var across = dated.FindIndex(columns =>
            columns.Count >= 3 && columns.Count(column => counts[column] == 1) > columns.Count / 2
        );
        if (
            across >= 0
            && across < rows.Count - 1
            && counts.Max() < Math.Max(2, dated[across].Count)
            && timeColumn is null
        )
        {
            return new TableLayout(
                [rows[across]],
                NamesOf([rows[across]], rows[across].Cells.Length, -1),
                rows[across + 1].Number,
                null
            );
        }

        var layouts = Enumerable
            .Range(0, width)
            .Where(column => counts[column] > 0 && 2 * counts[column] >= counts.Max())
            .Select(column => Around(rows, column, i => dated[i].Contains(column)))
            .OfType<TableLayout>()
            .Where(layout =>
                3 * counts[layout.TimeColumn!.Value]
                >= rows.Count(sheetRow => sheetRow.Number >= layout.FirstDataRow && sheetRow.FilledColumns.Count() > 1)
            )
            .OrderBy(layout => !Varies(rows, layout))
            .ThenBy(layout => !DateNamePattern().IsMatch(layout.ColumnNames[layout.TimeColumn!.Value]));
        var found = layouts.FirstOrDefault() ?? WithNumericTimes(rows, width, timeColumn is not null);
        return found is null || timeColumn is null
            ? found
            : found with
            {
                TimeColumn = NameMatcher.FindOne(timeColumn, found.ColumnNames, sheet.Path),
            };
    }

    /// <summary>A name that a column of dates has, and one of plain numbers seldom does.</summary>
    [GeneratedRegex(
        @"(^|/ )(date|tanggal|tgl\.?|fecha|datum)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex DateNamePattern();

    [GeneratedRegex(
        @"(^|/ )(t|(date|tanggal|tgl|time|days?|hari|waktu|"
            + @"weeks?|minggu|pekan|months?|bulan|years?|tahun)([ _(.-].*)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex TimeNamePattern();

    /// <summary>A column that gives one date on every row says when the file was made.</summary>
    private static bool Varies(List<SheetRow> rows, TableLayout layout) =>
        rows.Where(sheetRow => sheetRow.Number >= layout.FirstDataRow)
            .DistinctBy(sheetRow => sheetRow[layout.TimeColumn!.Value])
            .Skip(1)
            .Any();

    private static TableLayout? WithNumericTimes(List<SheetRow> rows, int width, bool takesAny)
    {
        var layouts = Enumerable
            .Range(0, width)
            .Select(column => Around(rows, column, i => WrittenNumber.Parse(rows[i][column]).IsNumber))
            .OfType<TableLayout>()
            .ToList();
        string Name(TableLayout layout) => layout.ColumnNames[layout.TimeColumn!.Value];
        List<double?> Values(TableLayout layout) =>
            [
                .. rows.Where(sheetRow => sheetRow.Number >= layout.FirstDataRow)
                    .Select(sheetRow => WrittenNumber.Parse(sheetRow[layout.TimeColumn!.Value]).WithDecimalPoint),
            ];
        bool Rises(TableLayout layout) =>
            Values(layout) is var values
            && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second || pair.Second is null);
        bool CountsDays(TableLayout layout) =>
            Values(layout) is [>= 20_000, _, ..] values
            && values.Zip(values.Skip(1)).All(pair => pair.Second - pair.First is 1 or 7 or null);
        return layouts.Find(layout => DateNamePattern().IsMatch(Name(layout)))
            ?? layouts.Find(CountsDays)
            ?? layouts
                .Where(layout => TimeNamePattern().IsMatch(Name(layout)))
                .OrderBy(layout => !Rises(layout))
                .FirstOrDefault()
            ?? layouts
                .Take(1)
                .FirstOrDefault(layout =>
                    takesAny || (layout.ColumnNames.Count > 1 && Values(layout).Count > 1 && Rises(layout))
                );
    }

    /// <summary>
    /// The table whose times are in a column: its data begin at the first time that is not alone or in a title.
    /// </summary>
    private static TableLayout? Around(List<SheetRow> rows, int column, Func<int, bool> isTime)
    {
        bool HasFigures(int i) =>
            rows[i].FilledColumns.Any(other => other != column && WrittenNumber.Parse(rows[i][other]).IsNumber);
        var first = Enumerable
            .Range(0, rows.Count)
            .FirstOrDefault(
                i =>
                    isTime(i)
                    && !NumbersColumns(rows[i])
                    && (
                        i + 1 < rows.Count && isTime(i + 1)
                            ? true
                            : HasFigures(i) && (i + 2 >= rows.Count || isTime(i + 2))
                    ),
                -1
            );
        if (first < 0)
        {
            return null;
        }

        // The first date may be the mistyped one.
        var start =
            first > 0 && HasFigures(first - 1) && rows[first - 1].Text(column).Count(char.IsAsciiDigit) > 2
                ? first - 1
                : first;
        var above = rows.Take(start).Reverse().Where(sheetRow => !NumbersColumns(sheetRow)).ToList();
        var figures = above
            .TakeWhile(
                (sheetRow, i) =>
                    i + 1 < above.Count
                    && sheetRow.FilledColumns.Any(other => WrittenNumber.Parse(sheetRow[other]).IsNumber)
                    && sheetRow.FilledColumns.Count(other => !WrittenNumber.Parse(sheetRow[other]).IsNumber) <= 1
                    && !TimeNamePattern().IsMatch(sheetRow.Text(column))
            )
            .Count();
        var header = HeaderOf(
            [
                .. above
                    .Skip(figures)
                    .SkipWhile(
                        (sheetRow, i) =>
                            sheetRow.FilledColumns.Count() == 1
                            && rows[first].FilledColumns.Count() > 2
                            && i + figures + 1 < above.Count
                    ),
            ],
            column
        );
        var width = rows.Skip(start).Take(20).Concat(header).Max(sheetRow => sheetRow.Cells.Length);
        return new TableLayout(header, NamesOf(header, width, column), rows[start].Number, column);
    }

    /// <summary>Official tables number their columns (1), (2), (3) under the names.</summary>
    private static bool NumbersColumns(SheetRow sheetRow) =>
        sheetRow.FilledColumns.Count() > 2
        && sheetRow
            .FilledColumns.Select((column, i) => sheetRow.Text(column).Trim('(', ')', '[', ']', '-') == $"{i + 1}")
            .All(matches => matches);

    /// <summary>
    /// The row above the data, and those above it that group its names. A title fills only its first cells.
    /// </summary>
    private static List<SheetRow> HeaderOf(List<SheetRow> above, int time)
    {
        var header = above.Take(1).ToList();
        foreach (var sheetRow in above.Skip(1).Take(MostHeaderRows - 1))
        {
            var top = header[0];
            var repeats = top.FilledColumns.Select(top.Text).Distinct().Count() < top.FilledColumns.Count();
            var groups =
                sheetRow.FilledColumns.Any(column => column != sheetRow.FilledColumns.First() || column > time)
                && (
                    sheetRow[time] is ""
                    || sheetRow[time].Equals(top[time])
                    || repeats
                    || (TimeNamePattern().IsMatch(sheetRow.Text(time)) && !TimeNamePattern().IsMatch(top.Text(time)))
                    || (top[time] is "" && !sheetRow.Text(time).EndsWith(':'))
                );
            if (
                !groups
                || sheetRow.Number
                    < top.Number
                        - 1
                        - top.Cells.Max(cell => (cell as string)?.Count(c => c == '\n') ?? 0)
                        - sheetRow.Cells.Sum(cell => (cell as string)?.Count(c => c == '\n') ?? 0)
            )
            {
                break;
            }

            header.Insert(0, sheetRow);
        }

        return header;
    }

    /// <summary>
    /// A merged cell holds its text at its left end, so a group's name runs on over the names below it.
    /// </summary>
    private static List<string> NamesOf(List<SheetRow> header, int width, int time)
    {
        var names = new List<string>();
        var groups = new string[header.Count];
        for (var column = 0; column < width; column++)
        {
            var own = header.ConvertAll(sheetRow =>
                string.Join(' ', sheetRow.Text(column).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            );
            var level = own.FindIndex(text => text.Length > 0);
            var parts = level < 0 ? [] : own.Select((text, k) => k < level ? groups[k] : text).ToArray();
            groups =
                level < 0 || (column == time && own.Count(text => text.Length > 0) < 2)
                    ? new string[header.Count]
                    : parts;
            var name = string.Join(
                NameMatcher.HeaderSeparator,
                parts.Where(part => !string.IsNullOrEmpty(part)).Distinct()
            );
            names.Add(name.Length > 0 ? name : SheetCell.ColumnLetters(column));
        }

        return names;
    }
}
