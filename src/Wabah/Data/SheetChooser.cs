using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>A sheet, with where its table is.</summary>
internal sealed record LocatedTable(Sheet Sheet, TableLayout Layout)
{
    /// <summary>The year or month in the sheet's name, with the name's other words; null if it has none.</summary>
    public (PeriodLabel Label, string OtherWords)? NamedPeriod => PeriodNamedBy(Sheet);

    public static (PeriodLabel Label, string OtherWords)? PeriodNamedBy(Sheet sheet) =>
        PeriodLabelParser.ParseWithin(sheet.Name ?? "") is { Label.Kind: PeriodKind.Year or PeriodKind.Month } named
            ? named
            : null;
}

/// <summary>
/// Chooses which sheet of a workbook to read. Unless the user names one, it is the sheet whose table has most of the
/// columns that the request mentions. Among equals, one that clearly has times is preferred, and then the first.
/// </summary>
internal sealed class SheetChooser
{
    private readonly DataRequest request;
    private readonly List<string> mentionedColumns;

    /// <summary>The sheets that have a table, the best first.</summary>
    private readonly List<LocatedTable> tables;

    /// <exception cref="StudyException">The sheet that is named is not there, or no sheet has a table.</exception>
    public SheetChooser(List<Sheet> sheets, DataRequest request)
    {
        this.request = request;
        mentionedColumns =
        [
            .. request.ExpectedColumns,
            .. request.Filters.Select(filter => filter.Column.Text),
            .. request.TimeColumns.Select(column => column.Text),
        ];
        var candidates = KeepNamedSheet(sheets);
        tables = [.. FindTables(candidates).OrderByDescending(CountColumnsPresent).ThenByDescending(ClearlyHasTimes)];
        var mayUseNames =
            candidates.Count > 1
            && request is { TimeColumns: [], KeepsNumbers: false }
            && !tables.Exists(ClearlyHasTimes);
        if (mayUseNames && candidates.Select(DatedSheet.Locate).OfType<LocatedTable>().ToList() is [_, _, ..] dated)
        {
            tables = dated;
        }

        if (tables.Count == 0)
        {
            throw NoTableError(candidates[0]);
        }
    }

    public LocatedTable Best => tables[0];

    /// <summary>
    /// The best sheet with the others of its kind, if there is one for each year or month, in their order; else null.
    /// </summary>
    public List<LocatedTable>? FindSheetsByPeriod()
    {
        if (request.KeepsNumbers || Best.NamedPeriod is not var (period, words))
        {
            return null;
        }

        bool IsOfSameKind(LocatedTable table) =>
            table.NamedPeriod is var (other, otherWords)
            && other.Kind == period.Kind
            && NameMatcher.Normalize(otherWords) == NameMatcher.Normalize(words)
            && (table.Layout.Across is null) == (Best.Layout.Across is null)
            && table.Layout.TimePart == Best.Layout.TimePart;

        var kin = tables.FindAll(IsOfSameKind);
        var areDistinct = kin.DistinctBy(table => table.NamedPeriod!.Value.Label).Count() == kin.Count;
        return kin.Count > 1 && areDistinct ? kin : null;
    }

    /// <summary>Warns if the best sheet is read alone, though another would have served as well.</summary>
    public void WarnOfRival(DiagnosticBag diagnostics)
    {
        bool IsRival(LocatedTable table) =>
            mentionedColumns.Count > 0
                ? CountColumnsPresent(table) == mentionedColumns.Count
                : table.Layout.ColumnNames.SequenceEqual(Best.Layout.ColumnNames);

        if (tables.Skip(1).FirstOrDefault(IsRival) is not { } rival)
        {
            return;
        }

        var option = request.FormatOption("sheet", Best.Sheet.Name!);
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            request.DataLinePlace,
            LocalizedText.Of(
                $"the sheet \"{Best.Sheet.Name}\" is read, but \"{rival.Sheet.Name}\" has such columns too"
            ),
            LocalizedText.Of($"name the sheet with  {option}")
        );
    }

    /// <summary>Whether the times are dates or are named as times, and are not merely some rising numbers.</summary>
    private static bool ClearlyHasTimes(LocatedTable table) =>
        table.Layout.TimeColumn is not { } timeColumn
        || table.Layout.TimePart is not null
        || TimeColumnNames.IsTimeName(table.Layout.TimeColumnName)
        || table.Layout.SampleRows.Any(row => row.HasDateIn(timeColumn));

    private List<Sheet> KeepNamedSheet(List<Sheet> sheets)
    {
        var isWorkbook = sheets[0].Name is not null;
        if (request.SheetName is null || !isWorkbook)
        {
            return sheets;
        }

        var names = sheets.ConvertAll(sheet => sheet.Name!);
        var index = NameMatcher.FindOne(request.SheetName, names, request.Path, LocalizedText.Of("sheet"));
        return [sheets[index]];
    }

    /// <summary>Among several sheets, one that cannot be read as asked is an error only if none can.</summary>
    private List<LocatedTable> FindTables(List<Sheet> sheets)
    {
        var found = new List<LocatedTable>();
        StudyException? firstError = null;
        foreach (var sheet in sheets)
        {
            try
            {
                if (TableFinder.Find(sheet, request) is { } layout)
                {
                    found.Add(new LocatedTable(sheet, layout));
                }
            }
            catch (StudyException error)
            {
                firstError ??= error;
            }
        }

        return found.Count == 0 && firstError is not null ? throw firstError : found;
    }

    private int CountColumnsPresent(LocatedTable table) =>
        mentionedColumns.Count(name => NameMatcher.FindCandidates(name, table.Layout.ColumnNames).Count > 0);

    private StudyException NoTableError(Sheet sheet)
    {
        var rows = sheet.ReadRows().Take(2).ToList();
        if (rows.Count < 2)
        {
            return DiagnosticBag.Failure(
                DiagnosticCode.NoRows,
                request.DataLinePlace,
                rows.Count == 0
                    ? LocalizedText.Of($"{request.Path} has no rows")
                    : LocalizedText.Of($"{request.Path} has no rows below its header"),
                LocalizedText.Of("check that this is the right file")
            );
        }

        var option = request.FormatAnyTimeColumn();
        return DiagnosticBag.Failure(
            DiagnosticCode.BadTable,
            request.DataLinePlace,
            LocalizedText.Of($"{request.Path} has no column of dates or times with figures beside it"),
            LocalizedText.Of(
                $"""
                write times such as 2021-10-31, Okt 2021 or 2021-W43; or if they are numbers, name their column
                with  {option}
                """
            )
        );
    }
}
