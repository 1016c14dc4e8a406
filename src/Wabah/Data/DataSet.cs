using Wabah.Diagnostics;
using Wabah.Localization;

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

    private readonly NumberColumnReader numbers;
    private readonly Dictionary<DataField, TimeSeries> read = [];

    public DataSet(DataRequest request, SheetTable sheetTable, TimeIndex index, IReadOnlyList<string> sheets)
    {
        Request = request;
        SheetTable = sheetTable;
        TimeIndex = index;
        SheetNames = sheets;
        numbers = new NumberColumnReader(sheetTable, [.. index.PositionsByTime.SelectMany(rows => rows)], request);
        Spacing = new RowSpacing(index.Times, IsDated, index.DateColumn?.Period);
    }

    /// <summary>The request that gives these data again, with any sheet or series that was chosen for it.</summary>
    public DataRequest Request { get; }

    public SheetTable SheetTable { get; }

    public TimeIndex TimeIndex { get; }

    /// <summary>The names of all the workbook's sheets.</summary>
    public IReadOnlyList<string> SheetNames { get; }

    public RowSpacing Spacing { get; }

    public string Path => Request.Path;

    /// <summary>
    /// Rising and distinct: day numbers if <see cref="IsDated"/>, and otherwise the numbers in the file.
    /// </summary>
    public IReadOnlyList<double> Times => TimeIndex.Times;

    public bool IsDated => TimeIndex.DateColumn is not null;

    public IReadOnlyList<string> ColumnNames => [.. SheetTable.Fields.Select(column => column.Name)];

    public string FormatTime(int row) =>
        IsDated
            ? Locale.FormatIsoDate(DateOnly.FromDayNumber((int)Times[row]))
            : FormattableString.Invariant($"{Times[row]}");

    public bool IsNumeric(DataField dataField) => numbers.IsNumeric(dataField);

    /// <exception cref="StudyException">There is no such column, or it cannot be read for certain.</exception>
    public TimeSeries ReadColumn(UserText name, DiagnosticBag diagnostics)
    {
        var meansWhole =
            SheetTable is { IsWide: true, Fields: [{ Name: SheetTable.SumFieldName }, ..] }
            && NameMatcher.FindCandidates(name.Text, ColumnNames).Count == 0
            && WholeNames.Any(NameMatcher.CreateMatcher(name.Text));
        return ReadColumn(
            SheetTable.Fields[meansWhole ? 0 : NameMatcher.FindOne(name, ColumnNames, Path)],
            diagnostics
        );
    }

    /// <exception cref="StudyException">It cannot be read for certain.</exception>
    public TimeSeries ReadColumn(DataField dataField, DiagnosticBag diagnostics)
    {
        if (read.TryGetValue(dataField, out var known))
        {
            return known;
        }

        var values = new Queue<double>(numbers.Read(dataField, diagnostics));
        var versions = TimeIndex
            .PositionsByTime.Select(rows =>
                rows.Select(_ => values.Dequeue()).ToList().Where(double.IsFinite).Distinct().ToList()
            )
            .ToList();
        var timeSeries = new TimeSeries(
            dataField.Name,
            [.. versions.Select(all => all is [var only] ? only : double.NaN)],
            i => dataField.Sources[0](TimeIndex.PositionsByTime[i][0])
        );
        ReportRepeats(dataField, versions, diagnostics);
        if (dataField.Sources.Count > 1)
        {
            var count = dataField.Sources.Count;
            var rows =
                string.Join(", ", dataField.Sources.Take(8).Select(source => source(0).SheetRow.Number))
                + (dataField.Sources.Count > 8 ? ", …" : "");
            diagnostics.Warn(
                DiagnosticCode.Assumption,
                timeSeries.CellOf(0).Place,
                LocalizedText.Of($"{count} rows match, and are summed (rows {rows})"),
                LocalizedText.Of("to read one alone, add a filter")
            );
        }

        return read[dataField] = timeSeries;
    }

    /// <summary>Warns of the times, among those wanted, that come after a stretch with no rows.</summary>
    public void WarnOfGaps(Func<int, bool> wanted, DiagnosticBag diagnostics)
    {
        if (Spacing.LessFrequentRows.Where(wanted).Order().ToList() is [var first, ..] coarser)
        {
            var count = coarser.Count;
            var since = FormatTime(first - 1);
            diagnostics.Warn(
                DiagnosticCode.IrregularData,
                SheetTable.TimeCells[TimeIndex.PositionsByTime[first][0]].Place,
                LocalizedText.Of(
                    $"""
                    the rows come less often after {since}, so {count} of them are read as counts since the row before
                    """
                ),
                LocalizedText.Of("if they cover no longer than the others, add the rows between with blank values")
            );
        }

        var gaps = Enumerable
            .Range(1, Times.Count - 1)
            .Where(i => wanted(i) && Spacing.MissingCountBefore(i) > 0)
            .ToList();
        if (gaps.Count > 0)
        {
            var missing = gaps.Sum(Spacing.MissingCountBefore);
            var cells = gaps.ConvertAll(i => SheetTable.TimeCells[TimeIndex.PositionsByTime[i][0]]);
            var after = FormatTime(gaps[0] - 1);
            var before = FormatTime(gaps[0]);
            var names = SheetCell.ListNames(cells);
            diagnostics.Warn(
                DiagnosticCode.IrregularData,
                cells[0].Place,
                LocalizedText.Of(
                    $"the series skips {Skipped(missing)}, first between {after} and {before} (gaps next to {names})"
                ),
                LocalizedText.Of("they are read as missing, not as 0; add them if you know their values")
            );
        }
    }

    private LocalizedText Skipped(int count) =>
        (IsDated && Spacing.UsualPeriod == 1, count) switch
        {
            (true, 1) => LocalizedText.Of("1 day", context: "missing from a series"),
            (true, _) => LocalizedText.Of($"{count} days", context: "missing from a series"),
            (false, 1) => LocalizedText.Of("1 row"),
            (false, _) => LocalizedText.Of($"{count} rows"),
        };

    private void ReportRepeats(DataField dataField, List<List<double>> versions, DiagnosticBag diagnostics)
    {
        foreach (
            var same in Enumerable
                .Range(0, Times.Count)
                .Where(i => TimeIndex.PositionsByTime[i].Length > 1)
                .GroupBy(i => versions[i].Count > 1)
        )
        {
            var cells = same.SelectMany(i => TimeIndex.PositionsByTime[i]).Select(dataField.Sources[0]).ToList();
            var time = FormatTime(same.First());
            var names = SheetCell.ListNames(cells);
            var more = same.Count() - 1;
            var others = more == 0 ? "" : LocalizedText.Of($", like {more} more");
            diagnostics.Warn(
                DiagnosticCode.IrregularData,
                cells[1].Place,
                same.Key
                    ? LocalizedText.Of(
                        $"""
                        {time} is repeated with different values of "{dataField.Name}"{others}, so it is read as missing
                        ({names})
                        """
                    )
                    : LocalizedText.Of($"{time} is repeated{others}, and is read once ({names})"),
                LocalizedText.Of("keep one row for each time")
            );
        }
    }
}
