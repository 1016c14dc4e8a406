using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>Looks over a whole data file, for a user who wants to see what it holds before choosing a column.</summary>
internal static class DataSurvey
{
    private const int MaxColumnCount = 60;

    /// <summary>
    /// Reads the columns of numbers that have any values. If one cannot be read for certain, its error is added to the
    /// diagnostics, and the rest are still read.
    /// </summary>
    public static IReadOnlyList<TimeSeries> ReadNumericColumns(DataSet data, DiagnosticBag diagnostics)
    {
        // Where a wide table has the sum of its rows, that is the series wanted, and the rest are only its parts.
        var table = data.SheetTable;
        var fields = table
            .Fields.Where(field => !field.IsLabel && IsWorthAdding(data, field) && data.IsNumeric(field))
            .Take(table.SumFieldCount > 0 ? table.SumFieldCount : MaxColumnCount);

        // A wide table with a row for every country would give too many warnings about its separate rows.
        var hasManyLabels = table.SumFieldCount == 0 && table.HasSeriesInRows && table.Fields.Count > MaxColumnCount;
        var columns = new List<TimeSeries>();
        foreach (var field in fields)
        {
            var warnings = hasManyLabels ? new DiagnosticBag() : diagnostics;
            var series = diagnostics.TryRun(() => data.ReadColumn(field, warnings));
            if (series is not null && series.Values.Any(double.IsFinite))
            {
                columns.Add(series);
            }
        }

        return columns;
    }

    /// <summary>Warns of gaps in the times, and then of each column's negative values and falling totals.</summary>
    public static void WarnOfOddities(DataSet data, IReadOnlyList<TimeSeries> columns, DiagnosticBag diagnostics)
    {
        data.WarnOfGaps(isUsed: _ => true, diagnostics);
        WarnOfSecondTable(data, diagnostics);
        UnreadColumns.WarnOfCasesAsText(data, diagnostics);
        UnreadColumns.WarnOfMonthsToTheRight(data, diagnostics);
        ReportingCompleteness.WarnOfShortfall(data, diagnostics);
        if (SuggestedObservation.FindAll(data) is [var cases])
        {
            UnfilledRows.Warn(data, cases, diagnostics);
        }

        if (columns.Any(series => series.Kind == SeriesKind.Counts))
        {
            data.NoteUnanchoredWeeks(diagnostics);
            NoteUnevenRows(data, diagnostics);
        }

        foreach (var series in columns.Where(series => columns.Count == 1 || CasesColumns.MayBeCases(data, series)))
        {
            series.WarnOfNegativeCounts(isUsed: _ => true, diagnostics);
        }
    }

    /// <summary>Uneven dates may be those of reports, or of events with nothing between them.</summary>
    private static void NoteUnevenRows(DataSet data, DiagnosticBag diagnostics)
    {
        if (data.IsDated && !data.Spacing.IsRegular && data.TimeIndex.Rows[0].Period is null)
        {
            var perDay = data.Request.SuggestAdding(data.Request.FormatOption("per", "day"));
            diagnostics.Warn(
                DiagnosticCode.PeriodsFound,
                data.TimeCellOf(0).Place,
                LocalizedText.Of(
                    "the dates are unevenly spaced, so each row's counts are taken to be those since the row before"
                ),
                LocalizedText.Of($"if each row is of its own day alone, {perDay}")
            );
        }
    }

    /// <summary>A sum of codes or of rates means nothing.</summary>
    private static bool IsWorthAdding(DataSet data, DataField field) =>
        data.Sums is null
        || !(ColumnMeaning.IsNamedAsIdentifier(field.Name) || ColumnMeaning.IsNamedAsIntensity(field.Name));

    /// <summary>
    /// A table may go on beside itself, as when January to June stand to the left of July to December.
    /// </summary>
    private static void WarnOfSecondTable(DataSet data, DiagnosticBag diagnostics)
    {
        var table = data.SheetTable;
        if (table.Fields.FirstOrDefault(field => field.Name == table.TimeColumnName) is { } second)
        {
            diagnostics.Warn(
                DiagnosticCode.DataLeftOut,
                second.CellAt(0).Place,
                LocalizedText.Of($"the file has a second column \"{second.Name}\", whose times are not read"),
                LocalizedText.Of("if the table goes on there, move those rows below the others")
            );
        }
    }
}
