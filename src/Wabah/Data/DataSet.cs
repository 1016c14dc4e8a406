using Wabah.Language;

namespace Wabah.Data;

/// <summary>
/// The rows of a table in order of time. Columns are read only when asked for, so the rest may hold anything.
/// </summary>
internal sealed class DataSet
{
    private static readonly string[] TimeNames =
    [
        "date",
        "tanggal",
        "time",
        "t",
        "day",
        "days",
        "hari",
        "waktu",
        "week",
        "minggu",
        "month",
        "bulan",
        "year",
        "tahun",
    ];

    private readonly Table table;
    private readonly TableRow[] rows;
    private readonly Dictionary<int, double[]?> columns = [];

    private DataSet(Table table, TableRow[] rows, double[] times, bool isDated)
    {
        this.table = table;
        this.rows = rows;
        Times = times;
        IsDated = isDated;
    }

    public string Path => table.Source.Name;

    public IReadOnlyList<string> Names => table.Header.Cells;

    /// <summary>
    /// Rising and distinct: day numbers if <see cref="IsDated"/>, and otherwise the numbers in the file.
    /// </summary>
    public IReadOnlyList<double> Times { get; }

    public bool IsDated { get; }

    /// <summary>The rows that pass the filters, or null after reporting why they make no series.</summary>
    public static DataSet? From(
        Table table,
        IReadOnlyList<(QuotedSyntax Column, QuotedSyntax Value)> filters,
        DiagnosticBag diagnostics
    )
    {
        if (
            Filter(table, filters, diagnostics) is not { } rows
            || TimeColumn(table, rows, diagnostics) is not { } column
        )
        {
            return null;
        }

        var isDated = rows.Exists(row => Cell.Day(row[column]) is not null);
        var times = rows.Select(row => (isDated ? Cell.Day(row[column]) : Cell.Number(row[column])) ?? double.NaN)
            .ToArray();
        if (Array.FindIndex(times, double.IsNaN) is >= 0 and var bad)
        {
            var message = $"\"{rows[bad][column]}\" in column \"{table.Header[column]}\" is not a date or a time";
            var help = "write dates as 2021-10-31, and remove any totals or notes below the data";
            diagnostics.Error(Code.BadCell, table.PlaceOf(rows[bad], column), message, help);
            return null;
        }

        var order = Enumerable.Range(0, times.Length).OrderBy(i => times[i]).ToArray();
        var set = new DataSet(table, [.. order.Select(i => rows[i])], [.. order.Select(i => times[i])], isDated);
        return set.HasDistinctTimes(column, diagnostics) ? set : null;
    }

    /// <summary>A column's values, NaN where missing; null after reporting why it cannot be read.</summary>
    public IReadOnlyList<double>? Column(QuotedSyntax name, DiagnosticBag diagnostics)
    {
        if (table.Find(name, diagnostics) is not { } column)
        {
            return null;
        }

        if (!columns.TryGetValue(column, out var values))
        {
            columns[column] = values = Read(column, diagnostics);
        }

        return values;
    }

    private static List<TableRow>? Filter(
        Table table,
        IReadOnlyList<(QuotedSyntax Column, QuotedSyntax Value)> filters,
        DiagnosticBag diagnostics
    )
    {
        var rows = table.Rows.ToList();
        foreach (var (name, value) in filters)
        {
            if (table.Find(name, diagnostics) is not { } column)
            {
                return null;
            }

            var present = rows.Select(row => row[column]).Distinct().ToList();
            var wanted = present.Where(cell => Table.SameName(cell, value.Text)).ToHashSet();
            if (wanted.Count == 0)
            {
                var help = Spelling.Nearest(value.Text, present.Where(cell => cell.Length <= Limits.NameLength))
                    is { } meant
                    ? $"did you mean \"{meant}\"?"
                    : $"the column holds values such as \"{present[0]}\"";
                diagnostics.Error(
                    Code.NoRows,
                    value.Place,
                    $"no row has {value.Place.Excerpt} in {name.Place.Excerpt}",
                    help
                );
                return null;
            }

            rows.RemoveAll(row => !wanted.Contains(row[column]));
        }

        return rows;
    }

    /// <summary>
    /// A column of dates wins over one of numbers, and a column named like a time over one that is not.
    /// </summary>
    private static int? TimeColumn(Table table, List<TableRow> rows, DiagnosticBag diagnostics)
    {
        int Rank(int column) => Array.FindIndex(TimeNames, name => Table.SameName(name, table.Header[column]));
        var all = Enumerable.Range(0, table.Header.Cells.Length).ToList();
        var named = all.Where(column => Rank(column) >= 0).OrderBy(Rank).ToList();
        var first = rows[0];
        int? found = named
            .Concat(all)
            .Where(column => Cell.Day(first[column]) is not null)
            .Concat(named.Concat(all).Where(column => Cell.OtherDate().IsMatch(first[column])))
            .Concat(named)
            .Concat(all.Take(1).Where(column => Rises(rows, column)))
            .Cast<int?>()
            .FirstOrDefault();
        if (found is null || Cell.Day(table.Header[found.Value]) is not null)
        {
            var help = "put the names in the first row, with a column \"date\" (2021-10-31) or \"time\" (numbers)";
            diagnostics.Error(
                Code.BadTable,
                table.Source.Line(table.Header.Line),
                "no column is named as the time",
                help
            );
            return null;
        }

        if (!named.Contains(found.Value) && Cell.Number(first[found.Value]) is not null)
        {
            var name = table.Header[found.Value];
            diagnostics.Warn(
                Code.Assumed,
                table.PlaceOf(table.Header, found.Value),
                Phrase.Of(
                    $"the first column, \"{name}\", is taken as the time",
                    $"kolom pertama, \"{name}\", dianggap sebagai waktu"
                ),
                new Phrase("name the column of times \"time\"", "beri nama \"waktu\" pada kolom waktu")
            );
        }

        return found;
    }

    private static bool Rises(List<TableRow> rows, int column) =>
        rows.Zip(rows.Skip(1)).All(pair => Cell.Number(pair.First[column]) < Cell.Number(pair.Second[column]));

    private bool HasDistinctTimes(int column, DiagnosticBag diagnostics)
    {
        var second = Enumerable.Range(1, rows.Length - 1).FirstOrDefault(i => Times[i] == Times[i - 1]);
        if (second > 0)
        {
            var (a, b) = (rows[second - 1], rows[second]);
            var group = Enumerable
                .Range(0, table.Header.Cells.Length)
                .FirstOrDefault(i => i != column && a[i] != b[i] && Cell.Number(a[i]) is null, -1);
            var help =
                group < 0
                    ? "keep one row for each time"
                    : $"pick one series by ending the data line with  where \"{table.Header[group]}\" = \"{a[group]}\"";
            diagnostics.Error(
                Code.RepeatedTime,
                table.PlaceOf(b, column),
                $"{b[column]} is on line {a.Line} too",
                help
            );
        }

        return second == 0;
    }

    private double[]? Read(int column, DiagnosticBag diagnostics)
    {
        var name = table.Header[column];
        var values = rows.Select(row => Cell.Number(row[column])).ToArray();
        if (Array.IndexOf(values, null) is >= 0 and var bad)
        {
            var others = values.Count(value => value is null) - 1;
            var message =
                $"\"{rows[bad][column]}\" in column \"{name}\" is not a number"
                + (others > 0 ? $", nor are {others} more of its cells" : "");
            var help = "write numbers as 4415000 or 0.62, and leave a missing one blank";
            diagnostics.Error(Code.BadCell, table.PlaceOf(rows[bad], column), message, help);
            return null;
        }

        var pointed = rows.Where(row => row[column].Contains('.', StringComparison.Ordinal)).ToList();
        if (
            pointed.Count > 0
            && pointed.TrueForAll(row => Cell.GroupedByPoint().IsMatch(row[column]))
            && !values.Any(value => value >= 1000)
        )
        {
            var text = pointed[0][column];
            diagnostics.Warn(
                Code.DoubtfulData,
                table.PlaceOf(pointed[0], column),
                Phrase.Of(
                    $"{text} in \"{name}\" is read as a decimal, but its point may mark thousands",
                    $"{text} pada \"{name}\" dibaca sebagai desimal, padahal titiknya mungkin pemisah ribuan"
                ),
                new Phrase("if so, remove the points from the column", "jika demikian, hapus titik dari kolom itu")
            );
        }

        return [.. values.Select(value => value!.Value)];
    }
}
