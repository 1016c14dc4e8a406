using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>
/// A form for a whole year often has zeros in the periods that are still to come, put there by hand or by a formula.
/// They are no reports, and the present is the last row before them.
/// </summary>
internal static class UnfilledRows
{
    // Fewer rows without cases may be a late report, or a long weekend.
    private const int MinRows = 2;
    private const int MinDays = 4;

    /// <summary>After fewer cases than this, an outbreak may simply have ended.</summary>
    private const double MinCasesBefore = 5;

    /// <summary>Zeros are nothing unusual in a series that had one among this many rows before.</summary>
    private const int ComparedRows = 12;

    private const int LastWeek = 52;

    /// <summary>The first of the rows at the end that are not filled in yet; null if there are none.</summary>
    public static int? FindFirst(DataSet data, SuggestedObservation cases)
    {
        if (cases.ObservesActiveCases || data.SheetTable.IsLineList)
        {
            return null;
        }

        var values = cases.Values.ToList();
        var first = values.FindLastIndex(value => value > 0) + 1;
        var declared = data.Request.IncompleteRows ?? ReportingCompleteness.FindShortfall(data)?.IncompleteRows;
        if (first == 0 || (declared is null && !(EndsWithItsForm(data) && DropsAtOnce(values[..first]))))
        {
            return null;
        }

        first = Math.Max(first, values.Count - (declared ?? values.Count));
        var zeroCount = values.Skip(first).Count(double.IsFinite);
        var minCount = data.Spacing.Kind == PeriodKind.Day ? MinDays : MinRows;
        return first > 0 && zeroCount >= minCount ? first : null;
    }

    /// <summary>Warns of such rows, unless the user has said that they are incomplete.</summary>
    public static void Warn(DataSet data, SuggestedObservation cases, DiagnosticBag diagnostics)
    {
        if (data.Request.IncompleteRows is not null || FindFirst(data, cases) is not { } first)
        {
            return;
        }

        var addOption = data.Request.SuggestAdding(data.Request.FormatOption("incomplete", "0"));
        diagnostics.Warn(
            DiagnosticCode.DoubtfulData,
            cases.Columns[0].CellOf(first).Place,
            LocalizedText.Of(
                $"""
                the last {data.Times.Count - first} rows have no cases, as in a form that is not filled in yet, so a
                brief ends before them
                """
            ),
            LocalizedText.Of($"if there really were no cases, {addOption}")
        );
    }

    private static bool DropsAtOnce(List<double> reported)
    {
        var sinceFirstCase = reported.Where(double.IsFinite).SkipWhile(value => value <= 0);
        return reported[^1] >= MinCasesBefore && !sinceFirstCase.TakeLast(ComparedRows).Contains(0);
    }

    /// <summary>Whether the last row ends a year, or with a row for each day, a month.</summary>
    private static bool EndsWithItsForm(DataSet data)
    {
        var end = data.Times[^1];
        if (!data.IsDated)
        {
            return (data.Unit == TimeUnit.Weeks && end is LastWeek or LastWeek + 1)
                || (data.Unit == TimeUnit.Months && end == TimeUnits.MonthsPerYear);
        }

        var day = DateOnly.FromDayNumber((int)end);
        var daysFromNewYear = Math.Min(day.DayOfYear, TimeUnits.DaysPerYear - day.DayOfYear);
        return data.Spacing.Kind switch
        {
            PeriodKind.Day => Period.EndsItsMonth(day),
            PeriodKind.Year => false,
            _ => daysFromNewYear <= TimeUnits.DaysPerWeek,
        };
    }
}
