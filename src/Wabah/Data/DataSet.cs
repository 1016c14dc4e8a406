using Wabah.Language;

namespace Wabah.Data;

/// <summary>
/// A table's rows in order of time. A column is read only when it is asked for, so the rest may hold anything.
/// </summary>
internal sealed class DataSet
{
    /// <summary>What a user may call the one series of a wide table, which has no name in the file.</summary>
    private static readonly string[] WholeNames =
    [
        "values",
        "cases",
        "confirmed",
        "count",
        "total",
        "sum",
        "kasus",
        "jumlah",
        "nilai",
    ];

    private readonly NumberColumn numbers;
    private readonly Dictionary<Field, Series> read = [];

    public DataSet(DataRequest request, Table table, TimeIndex index, IReadOnlyList<string> sheets)
    {
        Request = request;
        Table = table;
        Index = index;
        Sheets = sheets;
        numbers = new NumberColumn(table, [.. index.Rows.SelectMany(rows => rows)], request);
        Cadence = new Cadence(index.Times, IsDated, index.Dates?.Period);
    }

    /// <summary>The request that gives these data again, with any sheet or series that was chosen for it.</summary>
    public DataRequest Request { get; }

    public Table Table { get; }

    public TimeIndex Index { get; }

    /// <summary>The names of all the workbook's sheets.</summary>
    public IReadOnlyList<string> Sheets { get; }

    public Cadence Cadence { get; }

    public string Path => Request.Path;

    /// <summary>
    /// Rising and distinct: day numbers if <see cref="IsDated"/>, and otherwise the numbers in the file.
    /// </summary>
    public IReadOnlyList<double> Times => Index.Times;

    public bool IsDated => Index.Dates is not null;

    public IReadOnlyList<string> Names => [.. Table.Fields.Select(column => column.Name)];

    public string TimeText(int row) =>
        IsDated ? Locale.Iso(DateOnly.FromDayNumber((int)Times[row])) : FormattableString.Invariant($"{Times[row]}");

    public bool IsNumeric(Field field) => numbers.IsNumeric(field);

    /// <exception cref="StudyException">There is no such column, or it cannot be read for certain.</exception>
    public Series Column(Wanted name, DiagnosticBag diagnostics)
    {
        var meansWhole =
            Table is { IsWide: true, Fields: [{ Name: Table.Whole }, ..] }
            && Data.Names.Candidates(name.Text, Names).Count == 0
            && WholeNames.Any(Data.Names.Matcher(name.Text));
        return Column(Table.Fields[meansWhole ? 0 : Data.Names.Find(name, Names, Path)], diagnostics);
    }

    /// <exception cref="StudyException">It cannot be read for certain.</exception>
    public Series Column(Field field, DiagnosticBag diagnostics)
    {
        if (read.TryGetValue(field, out var known))
        {
            return known;
        }

        var values = new Queue<double>(numbers.Read(field, diagnostics));
        var versions = Index
            .Rows.Select(rows => rows.Select(_ => values.Dequeue()).ToList().Where(double.IsFinite).Distinct().ToList())
            .ToList();
        var series = new Series(field.Name, [.. versions.Select(all => all is [var only] ? only : double.NaN)], i =>
            field.Sources[0](Index.Rows[i][0])
        );
        ReportRepeats(field, versions, diagnostics);
        if (field.Sources.Count > 1)
        {
            var count = field.Sources.Count;
            var rows =
                string.Join(", ", field.Sources.Take(8).Select(source => source(0).Row.Number))
                + (field.Sources.Count > 8 ? ", …" : "");
            diagnostics.Warn(
                Code.Assumed,
                series.CellOf(0).Place,
                LocalizedText.Of($"{count} rows match, and are summed (rows {rows})"),
                LocalizedText.Of("to read one alone, add a filter")
            );
        }

        return read[field] = series;
    }

    /// <summary>Warns of the times, among those wanted, that come after a stretch with no rows.</summary>
    public void ReportGaps(Func<int, bool> wanted, DiagnosticBag diagnostics)
    {
        if (Cadence.Coarser.Where(wanted).Order().ToList() is [var first, ..] coarser)
        {
            var count = coarser.Count;
            var since = TimeText(first - 1);
            diagnostics.Warn(
                Code.Irregular,
                Table.Times[Index.Rows[first][0]].Place,
                LocalizedText.Of(
                    $"""
                    the rows come less often after {since}, so {count} of them are read as counts since the row before
                    """
                ),
                LocalizedText.Of("if they cover no longer than the others, add the rows between with blank values")
            );
        }

        var gaps = Enumerable.Range(1, Times.Count - 1).Where(i => wanted(i) && Cadence.MissingBefore(i) > 0).ToList();
        if (gaps.Count > 0)
        {
            var missing = gaps.Sum(Cadence.MissingBefore);
            var cells = gaps.ConvertAll(i => Table.Times[Index.Rows[i][0]]);
            var after = TimeText(gaps[0] - 1);
            var before = TimeText(gaps[0]);
            var names = Cell.List(cells);
            diagnostics.Warn(
                Code.Irregular,
                cells[0].Place,
                LocalizedText.Of(
                    $"the series skips {Skipped(missing)}, first between {after} and {before} (gaps next to {names})"
                ),
                LocalizedText.Of("they are read as missing, not as 0; add them if you know their values")
            );
        }
    }

    private LocalizedText Skipped(int count) =>
        (IsDated && Cadence.Usual == 1, count) switch
        {
            (true, 1) => LocalizedText.Of("1 day", context: "missing from a series"),
            (true, _) => LocalizedText.Of($"{count} days", context: "missing from a series"),
            (false, 1) => LocalizedText.Of("1 row"),
            (false, _) => LocalizedText.Of($"{count} rows"),
        };

    private void ReportRepeats(Field field, List<List<double>> versions, DiagnosticBag diagnostics)
    {
        foreach (
            var same in Enumerable
                .Range(0, Times.Count)
                .Where(i => Index.Rows[i].Length > 1)
                .GroupBy(i => versions[i].Count > 1)
        )
        {
            var cells = same.SelectMany(i => Index.Rows[i]).Select(field.Sources[0]).ToList();
            var time = TimeText(same.First());
            var names = Cell.List(cells);
            var more = same.Count() - 1;
            var others = more == 0 ? "" : LocalizedText.Of($", like {more} more");
            diagnostics.Warn(
                Code.Irregular,
                cells[1].Place,
                same.Key
                    ? LocalizedText.Of(
                        $"""
                        {time} is repeated with different values of "{field.Name}"{others}, so it is read as missing
                        ({names})
                        """
                    )
                    : LocalizedText.Of($"{time} is repeated{others}, and is read once ({names})"),
                LocalizedText.Of("keep one row for each time")
            );
        }
    }
}
