using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// A data file as it was read: its periods in order, and its columns. A <i>row</i> here is an index into
/// <see cref="Times"/>. A column is read as numbers only when it is asked for, so the others may hold anything.
/// </summary>
internal sealed class DataSet
{
    private readonly NumberColumnReader numberReader;
    private readonly Dictionary<DataField, (TimeSeries Series, IReadOnlyList<Diagnostic> Warnings)> columnsByField = [];
    private readonly HashSet<DataField> warnedFields = [];

    public DataSet(DataRequest request, SheetTable table, TimeIndex timeIndex, IReadOnlyList<string> sheetNames)
    {
        Request = request;
        SheetTable = table;
        TimeIndex = timeIndex;
        SheetNames = sheetNames;
        Spacing = new RowSpacing(timeIndex.Rows, timeIndex.Reading);
        Sums = request.Sums || request.Counts ? new RowSums(table, timeIndex, request) : null;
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

    /// <summary>How the rows of each time are added up; null if they are not.</summary>
    public RowSums? Sums { get; }

    /// <summary>The name of a line list's column of ones, by which a study may call its counts.</summary>
    public string? OtherNameOfCount { get; init; }

    /// <summary>The series among which one was taken, where the file holds several and no filter picks one.</summary>
    public IReadOnlyList<SeriesChoice> SeriesChoices { get; init; } = [];

    public string Path => Request.Path;

    /// <summary>
    /// The end of each row's period, increasing and distinct: day numbers if <see cref="IsDated"/>, and otherwise the
    /// numbers in the file.
    /// </summary>
    public IReadOnlyList<double> Times => TimeIndex.Times;

    public bool IsDated => TimeIndex.Reading.IsDated;

    /// <summary>What the times count, if they are numbers and that is known.</summary>
    public TimeUnit? Unit => TimeIndex.Reading.Unit;

    /// <summary>Whether the times are years of the calendar, such as 2019.</summary>
    public bool CountsCalendarYears =>
        Unit == TimeUnit.Years && Times[0] >= PeriodLabel.MinYear && Times[^1] <= PeriodLabel.MaxYear;

    public IReadOnlyList<string> ColumnNames => field ??= [.. SheetTable.Fields.Select(column => column.Name)];

    private List<RowYear> Years => field ??= YearToDate.ListYears(this);

    /// <summary>A time of the table as a study would write it.</summary>
    public string Format(double time) =>
        IsDated
            ? Locale.FormatIsoDate(DateOnly.FromDayNumber((int)Math.Max(0, time)))
            : FormattableString.Invariant($"{time}");

    /// <summary>A row's time as a study would write it.</summary>
    public string FormatTime(int row) => Format(Times[row]);

    /// <summary>The days that a row's counts cover; null if the table has no dates.</summary>
    public Period? PeriodOf(int row) =>
        IsDated ? new RowTime(Times[row], Math.Min(Spacing.PeriodOf(row), Times[row] + 1), Times[row]).Period : null;

    /// <summary>
    /// The time of a row's running total. It is the end of its period, unless its date is all that is known.
    /// </summary>
    public double TimeOfTotal(int row) =>
        TimeIndex.Reading.TotalsAreAtWrittenDates ? TimeIndex.Rows[row].Written : Times[row];

    public bool IsNumeric(DataField field) => numberReader.IsNumeric(field);

    /// <summary>Whether a word such as "kasus" stands for a series that has no name in the file.</summary>
    public bool IsAliasOf(string word, TimeSeries series) =>
        series.Name is SheetTable.CasesName or SheetTable.SumFieldName && FindCasesField(word)?.Name == series.Name;

    public bool HasColumn(string name) =>
        FindCasesField(name) is not null || NameMatcher.FindCandidates(name, ColumnNames).Count > 0;

    /// <exception cref="StudyException">There is no such column, or it cannot be read for certain.</exception>
    public TimeSeries ReadColumn(UserText name, DiagnosticBag diagnostics)
    {
        var field = FindCasesField(name.Text) ?? FindSubColumnOfTotal(name.Text);
        if (field is null)
        {
            CheckIsOneSeries(name);
        }
        else if (SheetTable is { HasSeriesInRows: true, SumFieldCount: 0 })
        {
            NoteOwnTotal(name, field, diagnostics);
        }

        return ReadColumn(field ?? SheetTable.Fields[NameMatcher.FindOne(name, ColumnNames, Path)], diagnostics);
    }

    /// <summary>Reads a column. Its warnings are given only the first time.</summary>
    /// <exception cref="StudyException">It cannot be read for certain.</exception>
    public TimeSeries ReadColumn(DataField field, DiagnosticBag diagnostics)
    {
        var series = Peek(field);
        if (warnedFields.Add(field))
        {
            diagnostics.AddRange(columnsByField[field].Warnings);
            Sums?.Warnings.WarnOfRows(FormatTime, diagnostics);
        }

        return series;
    }

    /// <summary>Reads a column only to look at it, and keeps its warnings for whoever uses it.</summary>
    /// <exception cref="StudyException">It cannot be read for certain.</exception>
    public TimeSeries Peek(DataField field)
    {
        if (columnsByField.TryGetValue(field, out var column))
        {
            return column.Series;
        }

        var warnings = new DiagnosticBag();
        var cellValues = numberReader.Read(field, warnings);
        var (values, kind) = Sums?.Add(field, cellValues, warnings)
            ?? (new RepeatedTimes(this).ReadOnce(field, cellValues, warnings), null);
        if (SheetTable.HasSeriesInRows)
        {
            WideTableReader.WarnOfSummedRows(field, Request, warnings);
        }

        var series = new TimeSeries(field.Name, values, row => field.CellAt(FirstPositionOf(row)))
        {
            RowPeriod = Spacing.Kind,
            KnownKind = kind,
            Years = Years,
        };
        columnsByField[field] = (series, warnings.Sorted());
        return series;
    }

    /// <summary>Warns of the rows that come after a longer step in time than usual.</summary>
    /// <param name="isUsed">Whether the caller uses a row. The others get no warning.</param>
    /// <param name="diagnostics">Receives the warnings.</param>
    public void WarnOfGaps(Func<int, bool> isUsed, DiagnosticBag diagnostics) =>
        new GapCheck(this).Warn(isUsed, diagnostics);

    /// <summary>Says how weekly dates were taken, if nothing tells whether they begin or end their weeks.</summary>
    public void NoteUnanchoredWeeks(DiagnosticBag diagnostics)
    {
        // No usual week begins on a Saturday.
        if (
            !TimeIndex.Reading.HasUnanchoredWeeks || PeriodOf(0) is not { Last.DayOfWeek: not DayOfWeek.Saturday } first
        )
        {
            return;
        }

        var addEnd = Request.SuggestAdding(Request.FormatOption("period", "end"));
        var start = Request.FormatOption("period", "start");
        diagnostics.Warn(
            DiagnosticCode.PeriodsFound,
            TimeCellOf(0).Place,
            LocalizedText.Of(
                $"""
                each date is taken as the last day of its week, so the first row's counts are those
                {PeriodNames.Span(first)}
                """
            ),
            LocalizedText.Of($"{addEnd}  to confirm that, or  {start}  if it is the first day")
        );
    }

    public SheetCell TimeCellOf(int row) => SheetTable.TimeCells[FirstPositionOf(row)];

    /// <summary>A period in which a line list has no case borrows the next one's. The last always has a case.</summary>
    private int FirstPositionOf(int row) =>
        TimeIndex.PositionsByTime.Skip(row).First(positions => positions.Length > 0)[0];

    /// <summary>The field that a word such as "cases" means, where the file gives its series no name.</summary>
    private DataField? FindCasesField(string name)
    {
        var isAlias =
            ColumnMeaning.IsAliasOfCases(name)
            || (OtherNameOfCount is { } other && NameMatcher.CreateMatcher(name)(other));
        if (
            !isAlias
            || NameMatcher.FindCandidates(name, ColumnNames).Count == 1
            || !(SheetTable.IsWide || SheetTable.IsLineList)
        )
        {
            return null;
        }

        var table = SheetTable;
        var whole = table.HasSeriesInRows ? table.WholeFields : table.Fields.Where(field => !field.IsLabel).ToList();
        if (whole.Count > 1 && SuggestedObservation.FindNewCases(CasesColumns.ReadCandidates(this)) is [var cases])
        {
            return whole.Find(field => field.Name == cases.Name);
        }

        return whole is [var only] ? only : null;
    }

    /// <summary>In a table with a row of totals, the name of a sub-column alone means that row's.</summary>
    private DataField? FindSubColumnOfTotal(string name)
    {
        if (!SheetTable.HasSeriesInRows || NameMatcher.FindCandidates(name, ColumnNames).Count < 2)
        {
            return null;
        }

        var whole = SheetTable.WholeFields;
        return NameMatcher.FindCandidates(name, whole.ConvertAll(field => field.Name)) is [var only]
            ? whole[only]
            : null;
    }

    private void NoteOwnTotal(UserText name, DataField field, DiagnosticBag diagnostics)
    {
        var addSum = Request.SuggestAdding(Request.FormatSwitch("sum"));
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            name.Place,
            LocalizedText.Of(
                $"{name} is read from row {field.CellAt(0).Row.Number:plain}, which is the file's own total"
            ),
            LocalizedText.Of($"to add up the other rows instead, {addSum}")
        );
    }

    /// <summary>"Cases" of a wide table with a row for each district could be any of them, or their sum.</summary>
    private void CheckIsOneSeries(UserText name)
    {
        if (SheetTable is not { HasSeriesInRows: true, SumFieldCount: 0, Fields: [var first, ..] })
        {
            return;
        }

        var matchCount = NameMatcher.FindCandidates(name.Text, ColumnNames).Count;
        var isSubName = NameMatcher.FindCandidates(name.Text, SheetTable.Layout.Across!.SubNames).Count > 0;
        if ((matchCount == 0 && ColumnMeaning.IsAliasOfCases(name.Text)) || (matchCount > 1 && isSubName))
        {
            var addSum = Request.SuggestAdding(Request.FormatSwitch("sum"));
            throw DiagnosticBag.Failure(
                DiagnosticCode.UnknownColumn,
                name.Place,
                LocalizedText.Of($"{Path} has a series in each of its rows, so {name} could be any of them"),
                LocalizedText.Of($"{addSum}  to add them up, or name one, such as {UserText.Quote(first.Name)}")
            );
        }
    }
}
