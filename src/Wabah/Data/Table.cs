using System.Text.RegularExpressions;
using Wabah.Language;

namespace Wabah.Data;

/// <summary>A named series. It has several sources where the rows of a wide table are summed.</summary>
/// <param name="Name">Its full name.</param>
/// <param name="Sources">Each gives the cell that belongs to a position among the times.</param>
internal sealed record Field(string Name, IReadOnlyList<Func<int, Cell>> Sources);

/// <summary>
/// The rows of a sheet that pass the filters, as times and fields, whichever way round the sheet has them.
/// </summary>
internal sealed partial record Table(
    Sheet Sheet,
    TableLayout Layout,
    IReadOnlyList<Cell> Times,
    IReadOnlyList<Field> Fields
)
{
    /// <summary>The name of a wide table's rows taken together.</summary>
    public const string Whole = "value";

    private const int MostValuesRemembered = 5000;

    public bool IsWide => Layout.TimeColumn is null;

    public string TimeName => Layout.TimeColumn is { } column ? Layout.Names[column] : "";

    /// <exception cref="StudyException">
    /// A filter names no column or passes no row, or the table is malformed.
    /// </exception>
    public static Table Read(Sheet sheet, TableLayout layout, DataRequest request)
    {
        var rows = Filter(sheet, layout, request);
        if (layout.TimeColumn is not { } time)
        {
            return Turn(sheet, layout, rows, request);
        }

        CheckWidth(sheet, layout, rows);
        var fields = layout
            .Names.Index()
            .Where(pair =>
                pair.Index != time
                && (pair.Item != Cell.Letters(pair.Index) || rows.Exists(row => row[pair.Index] is not ""))
            );
        return new Table(
            sheet,
            layout,
            rows.ConvertAll(row => new Cell(sheet, row, time)),
            [.. fields.Select(pair => new Field(pair.Item, [i => new Cell(sheet, rows[i], pair.Index)]))]
        );
    }

    /// <summary>The label of a row that adds up the others.</summary>
    [GeneratedRegex(
        @"^\W*(grand |sub ?)?(total|jumlah|sum)\W*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalLabel();

    private static List<Row> Filter(Sheet sheet, TableLayout layout, DataRequest request)
    {
        var verdicts = request.Filters.Select(_ => new Dictionary<string, bool>()).ToList();
        var filters = request
            .Filters.Select(
                (filter, i) =>
                {
                    var matches = Names.Matcher(filter.Value.Text);
                    return new RowFilter(Names.Find(filter.Column, layout.Names, sheet.Path), text => verdicts[i]
                            .TryGetValue(text, out var known)
                            ? known
                        : verdicts[i].Count < MostValuesRemembered ? verdicts[i][text] = matches(text)
                        : matches(text));
                }
            )
            .ToList();
        var rows = new List<Row>();
        var cells = 0L;
        foreach (var row in sheet.Read(filters).Where(row => row.Number >= layout.FirstRow))
        {
            rows.Add(row);
            if ((cells += row.Cells.Length) > Limits.DataCells)
            {
                throw DiagnosticBag.LimitFailure(
                    request.CitedAt,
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
                Code.NoRows,
                value.Place,
                LocalizedText.Of("no row passes all the filters at once"),
                LocalizedText.Of("remove one of them")
            )
            : DiagnosticBag.Failure(
                Code.NoRows,
                value.Place,
                LocalizedText.Of($"no row has {value} in {column}"),
                Names.Nearest(value.Text, verdicts[failed].Keys.Except(layout.Names))
            );
    }

    /// <summary>A comma within a number, unless it is quoted, pushes the cells after it along.</summary>
    private static void CheckWidth(Sheet sheet, TableLayout layout, List<Row> rows)
    {
        var width = layout.Header.Select(row => row.Cells.Length).DefaultIfEmpty(int.MaxValue).Max();
        var dated = rows.FindAll(row =>
            WrittenDate.Parse(row[layout.TimeColumn!.Value]) is not null
            || WrittenNumber.Parse(row[layout.TimeColumn.Value]).IsNumber
        );
        if (
            sheet.Separator == ','
            && dated.Find(row => row.Cells.Length > width && WrittenNumber.Parse(row[width]).IsNumber) is { } wide
        )
        {
            throw DiagnosticBag.Failure(
                Code.BadTable,
                new Cell(sheet, wide, width).Place,
                LocalizedText.Of(
                    $"this row has {wide.Cells.Length:plain} cells, but the header names only {width:plain} columns"
                ),
                LocalizedText.Of("a comma within a number splits it in two: remove it, or put the number in quotes")
            );
        }
    }

    /// <summary>In a wide table, each label names the sum of the rows that bear it.</summary>
    private static Table Turn(Sheet sheet, TableLayout layout, List<Row> rows, DataRequest request)
    {
        var header = layout.Header[0];
        var first = header.Filled.First(column => WrittenDate.Parse(header[column]) is not null);
        var dates = header.Filled.Where(column => column >= first).ToList();
        rows = rows.FindAll(row => dates.Exists(column => WrittenNumber.Parse(row[column]).IsNumber));
        IEnumerable<string> Labels(Row row) =>
            Enumerable
                .Range(0, first)
                .Where(column => WrittenNumber.Parse(row[column]) is { IsNumber: false, IsMissing: false })
                .Select(row.Text)
                .Distinct();
        Field Sum(string name, List<Row> members) =>
            new(
                name,
                [
                    .. members
                        .Where(row =>
                            members.Count == 1 || TotalLabel().IsMatch(name) || !Labels(row).Any(TotalLabel().IsMatch)
                        )
                        .Select(row => (Func<int, Cell>)(i => new Cell(sheet, row, dates[i]))),
                ]
            );
        var labelled = rows.SelectMany(row => Labels(row).Select(label => (label, row)))
            .GroupBy(pair => pair.label, pair => pair.row)
            .Select(group => Sum(group.Key, [.. group]));
        IEnumerable<Field> whole = request.Filters.Count > 0 || rows.Count == 1 ? [Sum(Whole, rows)] : [];
        return new Table(
            sheet,
            layout,
            dates.ConvertAll(column => new Cell(sheet, header, column)),
            [.. whole.Concat(labelled).Where(field => field.Sources.Count > 0)]
        );
    }
}
