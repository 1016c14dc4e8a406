using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// A data file as it was read: its times in order, and its columns. A <i>row</i> here is an index into
/// <see cref="Times"/>. A column is read as numbers only when it is asked for, so the others may hold anything.
/// </summary>
internal sealed class DataSet
{
    private const int MaxListedRows = 8;

    /// <summary>What else a user may call the sum of a wide table's rows, which has no name in the file.</summary>
    private static readonly string[] SumFieldAliases =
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

    private readonly NumberColumnReader numberReader;
    private readonly Dictionary<DataField, TimeSeries> seriesByField = [];

    public DataSet(DataRequest request, SheetTable table, TimeIndex timeIndex, IReadOnlyList<string> sheetNames)
    {
        Request = request;
        SheetTable = table;
        TimeIndex = timeIndex;
        SheetNames = sheetNames;
        Spacing = new RowSpacing(timeIndex.Times, IsDated, timeIndex.DateColumn?.Period);
        var positionsInTimeOrder = timeIndex.PositionsByTime.SelectMany(positions => positions).ToList();
        numberReader = new NumberColumnReader(table, positionsInTimeOrder, request);
    }

    /// <summary>The request that gives these data again, with any sheet or series that was chosen for it.</summary>
    public DataRequest Request { get; }

    public SheetTable SheetTable { get; }

    public TimeIndex TimeIndex { get; }

    /// <summary>The names of all the workbook's sheets; none for a text file.</summary>
    public IReadOnlyList<string> SheetNames { get; }

    public RowSpacing Spacing { get; }

    public string Path => Request.Path;

    /// <summary>
    /// Increasing and distinct: day numbers if <see cref="IsDated"/>, and otherwise the numbers in the file.
    /// </summary>
    public IReadOnlyList<double> Times => TimeIndex.Times;

    public bool IsDated => TimeIndex.DateColumn is not null;

    public IReadOnlyList<string> ColumnNames => [.. SheetTable.Fields.Select(column => column.Name)];

    /// <summary>A row's time as a study would write it.</summary>
    public string FormatTime(int row) =>
        IsDated
            ? Locale.FormatIsoDate(DateOnly.FromDayNumber((int)Times[row]))
            : FormattableString.Invariant($"{Times[row]}");

    public bool IsNumeric(DataField field) => numberReader.IsNumeric(field);

    /// <exception cref="StudyException">There is no such column, or it cannot be read for certain.</exception>
    public TimeSeries ReadColumn(UserText name, DiagnosticBag diagnostics)
    {
        var index = IsAliasOfSumField(name.Text) ? 0 : NameMatcher.FindOne(name, ColumnNames, Path);
        return ReadColumn(SheetTable.Fields[index], diagnostics);
    }

    /// <summary>Reads a column. Its warnings are given only the first time.</summary>
    /// <exception cref="StudyException">It cannot be read for certain.</exception>
    public TimeSeries ReadColumn(DataField field, DiagnosticBag diagnostics)
    {
        if (seriesByField.TryGetValue(field, out var series))
        {
            return series;
        }

        // A time that is repeated with different values counts as missing.
        var valuesByRow = ReadDistinctValues(field, diagnostics);
        var values = valuesByRow.ConvertAll(distinct => distinct.Count == 1 ? distinct[0] : double.NaN);
        series = new TimeSeries(field.Name, values, row => field.CellAt(FirstPositionOf(row)));

        var repeatedRows = Enumerable.Range(0, Times.Count).Where(row => TimeIndex.PositionsByTime[row].Length > 1);
        foreach (var rows in repeatedRows.GroupBy(row => valuesByRow[row].Count > 1))
        {
            WarnOfRepeatedTimes(field, [.. rows], valuesDiffer: rows.Key, diagnostics);
        }

        if (field.Sources.Count > 1)
        {
            WarnOfSummedRows(field, diagnostics);
        }

        seriesByField[field] = series;
        return series;
    }

    /// <summary>Warns of the rows that come after a longer step in time than usual.</summary>
    /// <param name="isUsed">Whether the caller uses a row. The others get no warning.</param>
    /// <param name="diagnostics">Receives the warnings.</param>
    public void WarnOfGaps(Func<int, bool> isUsed, DiagnosticBag diagnostics)
    {
        var lessFrequentRows = Spacing.LessFrequentRows.Where(isUsed).ToList();
        if (lessFrequentRows.Count > 0)
        {
            WarnOfLessFrequentRows(lessFrequentRows, diagnostics);
        }

        var laterRows = Enumerable.Range(1, Times.Count - 1);
        var rowsAfterGaps = laterRows.Where(row => isUsed(row) && Spacing.MissingCountBefore(row) > 0).ToList();
        if (rowsAfterGaps.Count > 0)
        {
            WarnOfMissingRows(rowsAfterGaps, diagnostics);
        }
    }

    private int FirstPositionOf(int row) => TimeIndex.PositionsByTime[row][0];

    private SheetCell TimeCellOf(int row) => SheetTable.TimeCells[FirstPositionOf(row)];

    private bool IsAliasOfSumField(string name) =>
        SheetTable.HasSumField
        && NameMatcher.FindCandidates(name, ColumnNames).Count == 0
        && SumFieldAliases.Any(NameMatcher.CreateMatcher(name));

    /// <summary>For each row, the different values that the file gives for its time. Usually there is one.</summary>
    private List<List<double>> ReadDistinctValues(DataField field, DiagnosticBag diagnostics)
    {
        var values = numberReader.Read(field, diagnostics);
        var valuesByRow = new List<List<double>>();
        var start = 0;
        foreach (var positions in TimeIndex.PositionsByTime)
        {
            var end = start + positions.Length;
            valuesByRow.Add([.. values[start..end].Where(double.IsFinite).Distinct()]);
            start = end;
        }

        return valuesByRow;
    }

    private void WarnOfRepeatedTimes(DataField field, List<int> rows, bool valuesDiffer, DiagnosticBag diagnostics)
    {
        var cells = rows.SelectMany(row => TimeIndex.PositionsByTime[row]).Select(field.CellAt).ToList();
        var cellNames = SheetCell.ListNames(cells);
        var time = FormatTime(rows[0]);
        var moreCount = rows.Count - 1;
        var others = moreCount == 0 ? "" : LocalizedText.Of($", like {moreCount} more");
        var message = LocalizedText.Of($"{time} is repeated{others}, and is read once ({cellNames})");
        if (valuesDiffer)
        {
            message = LocalizedText.Of(
                $"""
                {time} is repeated with different values of "{field.Name}"{others}, so it is read as missing
                ({cellNames})
                """
            );
        }

        var firstRepeat = cells[1];
        var help = LocalizedText.Of("keep one row for each time");
        diagnostics.Warn(DiagnosticCode.IrregularData, firstRepeat.Place, message, help);
    }

    private void WarnOfSummedRows(DataField field, DiagnosticBag diagnostics)
    {
        var rowNumbers = field.Sources.Select(cellAt => cellAt(0).Row.Number).ToList();
        var listed = string.Join(", ", rowNumbers.Take(MaxListedRows));
        if (rowNumbers.Count > MaxListedRows)
        {
            listed += ", …";
        }

        diagnostics.Warn(
            DiagnosticCode.Assumption,
            field.CellAt(FirstPositionOf(0)).Place,
            LocalizedText.Of($"{rowNumbers.Count} rows match, and are summed (rows {listed})"),
            LocalizedText.Of("to read one alone, add a filter")
        );
    }

    private void WarnOfLessFrequentRows(List<int> rows, DiagnosticBag diagnostics)
    {
        var first = rows.Min();
        var since = FormatTime(first - 1);
        diagnostics.Warn(
            DiagnosticCode.IrregularData,
            TimeCellOf(first).Place,
            LocalizedText.Of(
                $"""
                the rows come less often after {since}, so {rows.Count} of them are read as counts since the row before
                """
            ),
            LocalizedText.Of("if they cover no longer than the others, add the rows between with blank values")
        );
    }

    private void WarnOfMissingRows(List<int> rowsAfterGaps, DiagnosticBag diagnostics)
    {
        var skipped = DescribeMissingRows(rowsAfterGaps.Sum(Spacing.MissingCountBefore));
        var gapStart = FormatTime(rowsAfterGaps[0] - 1);
        var gapEnd = FormatTime(rowsAfterGaps[0]);
        var cells = rowsAfterGaps.ConvertAll(TimeCellOf);
        var cellNames = SheetCell.ListNames(cells);
        diagnostics.Warn(
            DiagnosticCode.IrregularData,
            cells[0].Place,
            LocalizedText.Of(
                $"the series skips {skipped}, first between {gapStart} and {gapEnd} (gaps next to {cellNames})"
            ),
            LocalizedText.Of("they are read as missing, not as 0; add them if you know their values")
        );
    }

    private LocalizedText DescribeMissingRows(int count)
    {
        var isDaily = IsDated && Spacing.UsualPeriod == 1;
        return count switch
        {
            1 when isDaily => LocalizedText.Of("1 day", context: "missing from a series"),
            _ when isDaily => LocalizedText.Of($"{count} days", context: "missing from a series"),
            1 => LocalizedText.Of("1 row"),
            _ => LocalizedText.Of($"{count} rows"),
        };
    }
}
