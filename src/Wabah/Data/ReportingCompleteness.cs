using System.Text.RegularExpressions;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Data;

/// <summary>
/// Surveillance tables often say how many of their units have reported, or what share of them. Where that is well below
/// its usual value in the last rows, their cases are not all in, however ordinary they look.
/// </summary>
internal static partial class ReportingCompleteness
{
    /// <summary>
    /// The usual value is the median of this many last rows, since units join and leave over the years.
    /// </summary>
    private const int ComparedRows = 26;

    private const int MinRows = 4;

    /// <summary>A row with less than this share of the usual reports would pass for a fall in the cases.</summary>
    private const double MinShareOfUsual = 0.85;

    /// <summary>Null if nothing in the table shows incomplete rows, or the user has given their number.</summary>
    public static PartialLastRows? FindShortfall(DataSet data)
    {
        if (data.Request.IncompleteRows is not null)
        {
            return null;
        }

        var columns = data
            .SheetTable.Fields.Where(field => !field.IsLabel && IsNamedSo(field.Name) && data.IsNumeric(field))
            .Select(field => new DiagnosticBag().TryRun(() => data.Peek(field)))
            .OfType<TimeSeries>();
        PartialLastRows?[] signs =
        [
            .. columns.Select(FindLowLastRows),
            PartialLastRows.FindFootnoted(data),
            PartialLastRows.FindSilentPlace(data),
            PartialLastRows.FindShortSum(data),
        ];
        return signs.OfType<PartialLastRows>().MaxBy(found => found.IncompleteRows);
    }

    public static void WarnOfShortfall(DataSet data, DiagnosticBag diagnostics)
    {
        if (FindShortfall(data) is not { } found)
        {
            return;
        }

        diagnostics.Warn(
            DiagnosticCode.DoubtfulData,
            found.Cell.Place,
            found.Message,
            LocalizedText.Of(
                "give the number of incomplete rows with the data option  incomplete; it is 0 if all are complete"
            )
        );
    }

    private static PartialLastRows? FindLowLastRows(TimeSeries column)
    {
        var count = CountLowLastRows(column.Values);
        if (count == 0)
        {
            return null;
        }

        var message = LocalizedText.Of(
            $"""
            "{column.Name}" is well below its usual value at the end of the table, so the reports are not all in
            (incomplete rows: {count})
            """
        );
        return new PartialLastRows(count, column.CellOf(column.Values.Count - count), message);
    }

    private static bool IsNamedSo(string name)
    {
        var words = NameWords.Spaced(name);
        var countsUnits = UnitPattern().IsMatch(words) && ReportingPattern().IsMatch(words);
        var isOfReports = countsUnits && !ColumnMeaning.IsNamedAsCases(name);
        return (isOfReports || CompletenessPattern().IsMatch(words)) && !NegationPattern().IsMatch(words);
    }

    /// <summary>
    /// A form for the whole year has blank or zero rows after the last report. Those are no rows yet.
    /// </summary>
    private static int CountLowLastRows(IReadOnlyList<double> values)
    {
        var reported = values.Where(value => value > 0).TakeLast(ComparedRows).ToList();
        if (reported.Count < MinRows)
        {
            return 0;
        }

        var least = MinShareOfUsual * new SortedSample(reported).Quantile(0.5, QuantileRule.Linear);
        var lastRows = values.Reverse().TakeWhile(value => !(value >= least)).ToList();
        return lastRows.Exists(value => value > 0) ? lastRows.Count : 0;
    }

    [GeneratedRegex(@"\b(kelengkapan|completeness|reporting rate)\b")]
    private static partial Regex CompletenessPattern();

    [GeneratedRegex(@"\b(puskesmas|pkm|faskes|fasyankes|rs|units?|sites?|facilities|clinics|hospitals)\b")]
    private static partial Regex UnitPattern();

    [GeneratedRegex(@"\b(melapor|melaporkan|lapor|pelapor|reporting|reported)\b")]
    private static partial Regex ReportingPattern();

    [GeneratedRegex(@"\b(tidak|tdk|belum|terlambat|not|non|late|imunisasi)\b")]
    private static partial Regex NegationPattern();
}
