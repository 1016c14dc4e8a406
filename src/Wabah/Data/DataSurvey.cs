using Wabah.Diagnostics;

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
        var fields = table.Fields.Where(data.IsNumeric).Take(table.HasSumField ? 1 : MaxColumnCount);

        // A wide table with a row for every country would give too many warnings about its separate rows.
        var hasManyLabels = table.IsWide && table.Fields.Count > MaxColumnCount;
        var columns = new List<TimeSeries>();
        foreach (var field in fields)
        {
            var isQuiet = hasManyLabels && field.Name != SheetTable.SumFieldName;
            var warnings = isQuiet ? new DiagnosticBag() : diagnostics;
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
        foreach (var series in columns)
        {
            series.WarnOfNegativeCounts(isUsed: _ => true, diagnostics);
        }
    }
}
