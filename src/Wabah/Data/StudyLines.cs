using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>
/// Writes the lines that tie a study to a table, so that every row from a given one on is compared with it.
/// </summary>
/// <param name="data">The table.</param>
/// <param name="observation">What the study observes; null if that is not known.</param>
internal sealed class StudyLines(DataSet data, SuggestedObservation? observation)
{
    /// <summary>
    /// The unit of such a study. One with dates is in days, and so is one whose numbers have no known unit.
    /// </summary>
    public TimeUnit Unit => data.Unit ?? TimeUnit.Days;

    private bool ObservesPeriods => observation is { ObservesActiveCases: false };

    private bool ObservesTotals => observation is { IsFromRunningTotal: true };

    /// <summary>
    /// The year 2019 runs from 2019 to 2020. Other numbers end their periods, unless the user says otherwise.
    /// </summary>
    private bool NumbersBeginPeriods =>
        data.CountsCalendarYears
            ? data.Request.PeriodAnchor != "end"
            : !data.IsDated && data.Request.PeriodAnchor == "start";

    /// <summary>The span begins where the first row's period does.</summary>
    public string WriteTimeLine(int firstRow, int? lastRow = null)
    {
        var last = lastRow ?? data.Times.Count - 1;
        var start = data.TimeIndex.Rows[firstRow].Written;
        var end = data.TimeIndex.Rows[last].Written;
        if (ObservesTotals)
        {
            var (rise, previousRow) = observation!.Columns[0].Differences().ElementAt(firstRow);
            start = data.TimeOfTotal(previousRow < 0 ? firstRow : previousRow);
            if (previousRow < 0 && double.IsFinite(rise))
            {
                start -= data.Spacing.PeriodOf(firstRow);
            }

            end = data.TimeOfTotal(last);
        }
        else if (ObservesPeriods)
        {
            start = Math.Round(data.Times[firstRow] - data.Spacing.PeriodOf(firstRow), RowSpacing.GapDecimals);
            end = data.Times[last];
        }

        var shift = ObservesPeriods && NumbersBeginPeriods ? data.Spacing.UsualPeriod : 0;
        var unit = data.Unit is { } known ? " " + known.Keyword() : "";
        return $"time {data.Format(start + shift)} to {data.Format(end + shift)}{unit}";
    }

    /// <summary>The data line spells out what was found or assumed, so that it can be seen and changed there.</summary>
    public string WriteDataLine(string path)
    {
        var request = data.Request;
        var table = data.SheetTable;
        var reading = data.TimeIndex.Reading;
        var namesColumns = table.EndCells is not null || (table.IsLineList && table.Layout.PartColumns.Count == 0);
        if (namesColumns && request.TimeColumns.Count == 0 && table.Layout.TimeColumnNames.All(IsUniqueName))
        {
            request = request with
            {
                TimeColumns = [.. table.Layout.TimeColumnNames.Select(name => new UserText(name))],
            };
        }

        if (reading.FirstWeekday is { } weekday && (weekday == DayOfWeek.Sunday || reading.IsAssembled))
        {
            request = request with { DateInterpretation = weekday == DayOfWeek.Sunday ? "epi-weeks" : "weeks" };
        }

        if (ObservesPeriods && reading.DatesBeginPeriods && !(ObservesTotals && reading.TotalsAreAtWrittenDates))
        {
            request = request with { PeriodAnchor = "start" };
        }

        if (ObservesPeriods && reading.HasUnanchoredWeeks)
        {
            request = request with { PeriodAnchor = "end" };
        }

        if (ObservesPeriods && ReportingCompleteness.FindShortfall(data) is { } shortfall)
        {
            request = request with { IncompleteRows = shortfall.IncompleteRows };
        }

        return request.ToDataLine(path);
    }

    private bool IsUniqueName(string name) =>
        NameMatcher.FindCandidates(name, data.SheetTable.Layout.ColumnNames).Count == 1;
}
