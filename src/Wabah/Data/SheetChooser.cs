using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>A sheet, with where its table is.</summary>
internal sealed record LocatedTable(Sheet Sheet, TableLayout Layout);

/// <summary>
/// Chooses which sheet of a workbook to read. Unless the user names one, it is the sheet whose table has most of the
/// columns that the request mentions. Among equals, one that clearly has times is preferred, and then the first.
/// </summary>
internal static class SheetChooser
{
    private const int RowsSearchedForDate = 50;

    /// <exception cref="StudyException">The sheet that is named is not there, or no sheet has a table.</exception>
    public static LocatedTable Choose(List<Sheet> sheets, DataRequest request, DiagnosticBag diagnostics)
    {
        var mentionedColumns = MentionedColumns(request);
        var tables = FindTables(KeepNamedSheet(sheets, request), request)
            .OrderByDescending(table => CountColumnsPresent(table, mentionedColumns))
            .ThenByDescending(ClearlyHasTimes)
            .ToList();
        if (tables.Count == 0)
        {
            throw NoTableError(request);
        }

        var chosen = tables[0];
        var rival = tables.Skip(1).FirstOrDefault(table => HasAllColumns(table, mentionedColumns));
        if (rival is not null)
        {
            WarnOfRivalSheet(chosen.Sheet, rival.Sheet, request, diagnostics);
        }

        if (request.TimeColumn is null)
        {
            return chosen;
        }

        return chosen with
        {
            Layout = TableFinder.Find(chosen.Sheet, request.TimeColumn)!,
        };
    }

    private static List<Sheet> KeepNamedSheet(List<Sheet> sheets, DataRequest request)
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

    private static List<LocatedTable> FindTables(List<Sheet> sheets, DataRequest request)
    {
        // Among several sheets, it is no error for one to lack the user's time column, so that is looked for later.
        var timeColumn = sheets.Count == 1 ? request.TimeColumn : null;
        var tables = new List<LocatedTable>();
        foreach (var sheet in sheets)
        {
            if (TableFinder.Find(sheet, timeColumn) is { } layout)
            {
                tables.Add(new LocatedTable(sheet, layout));
            }
        }

        return tables;
    }

    private static List<string> MentionedColumns(DataRequest request)
    {
        List<string> names = [.. request.ExpectedColumns, .. request.Filters.Select(filter => filter.Column.Text)];
        if (request.TimeColumn is not null)
        {
            names.Add(request.TimeColumn.Text);
        }

        return names;
    }

    private static int CountColumnsPresent(LocatedTable table, List<string> names) =>
        names.Count(name => NameMatcher.FindCandidates(name, table.Layout.ColumnNames).Count > 0);

    private static bool HasAllColumns(LocatedTable table, List<string> names) =>
        names.Count > 0 && CountColumnsPresent(table, names) == names.Count;

    /// <summary>Whether the times are dates or are named as times, and are not merely some rising numbers.</summary>
    private static bool ClearlyHasTimes(LocatedTable table)
    {
        if (table.Layout.TimeColumn is not { } timeColumn)
        {
            // A wide table is found by its dates.
            return true;
        }

        return TimeColumnNames.IsTimeName(table.Layout.TimeColumnName)
            || table.Sheet.ReadRows().Take(RowsSearchedForDate).Any(row => row.HasDateIn(timeColumn));
    }

    private static void WarnOfRivalSheet(Sheet chosen, Sheet rival, DataRequest request, DiagnosticBag diagnostics)
    {
        var option = request.FormatOption("sheet", chosen.Name!);
        diagnostics.Warn(
            DiagnosticCode.Assumption,
            request.DataLinePlace,
            LocalizedText.Of($"the sheet \"{chosen.Name}\" is read, but \"{rival.Name}\" has such columns too"),
            LocalizedText.Of($"name the sheet with  {option}")
        );
    }

    private static StudyException NoTableError(DataRequest request) =>
        DiagnosticBag.Failure(
            DiagnosticCode.BadTable,
            request.DataLinePlace,
            LocalizedText.Of($"{request.Path} has no column of dates or times with figures beside it"),
            LocalizedText.Of("give it a column of dates such as 2021-10-31, or one of numbers named \"time\"")
        );
}
