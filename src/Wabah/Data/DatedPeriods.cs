using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Gives each row of a column of dates its period. A date ends its period, unless the user's <c>period</c> option says
/// that it begins it, or the header does, or the dates are all on the 1st of their months.
/// </summary>
internal sealed class DatedPeriods
{
    private readonly SheetTable table;
    private readonly DateColumn column;
    private readonly DataRequest request;
    private readonly DiagnosticBag diagnostics;

    /// <summary>The distinct dates, in order.</summary>
    private readonly List<DateOnly> days;

    public DatedPeriods(SheetTable table, DateColumn column, DataRequest request, DiagnosticBag diagnostics)
    {
        this.table = table;
        this.column = column;
        this.request = request;
        this.diagnostics = diagnostics;
        days = [.. column.Dates.OfType<DateOnly>().Distinct().Order()];
    }

    /// <summary>The periods of rows that give both their first and their last day.</summary>
    public static TimeReading Between(
        IReadOnlyList<DateOnly?> firstDays,
        IReadOnlyList<DateOnly?> lastDays,
        string description
    )
    {
        var periods = firstDays.Zip(lastDays, ToPeriod).ToList();

        // Where each period "ends" on the day on which the next begins, that day belongs to the next.
        var known = periods.OfType<Period>().Distinct().ToList();
        var starts = known.Select(period => period.First).ToHashSet();
        var endsAreExclusive =
            2 * known.Count(period => period.DayCount > 1 && starts.Contains(period.Last)) >= known.Count;

        RowTime? ToRow(Period? written)
        {
            if (written is not { } period)
            {
                return null;
            }

            var isShortened = endsAreExclusive && period.DayCount > 1;
            return RowTime.Over(isShortened ? period with { Last = period.Last.AddDays(-1) } : period);
        }

        return new TimeReading(periods.ConvertAll(ToRow), description) { IsDated = true };
    }

    /// <summary>Says that a second column was found to end the periods, unless the user named it.</summary>
    public static void NoteEndColumn(
        SheetTable table,
        TimeReading reading,
        DataRequest request,
        DiagnosticBag diagnostics
    )
    {
        if (
            request.TimeColumns.Count > 0
            || table.Layout.TimeColumn > table.Layout.EndColumn
            || !reading.Rows.Any(row => row?.Length > 1)
        )
        {
            return;
        }

        var start = table.Layout.TimeColumnNames[^2];
        var end = table.Layout.TimeColumnNames[^1];
        diagnostics.Warn(
            DiagnosticCode.PeriodsFound,
            table.TimeCells[0].Place,
            LocalizedText.Of($"each row covers the days from its \"{start}\" to its \"{end}\""),
            LocalizedText.Of(
                $"""
                {request.SuggestAdding(request.FormatTimeColumns([start, end]))}  to confirm that;
                with  {request.FormatOption("period", "end")}  the first column alone is read, as each period's last day
                """
            )
        );
    }

    public TimeReading Read()
    {
        var asWritten = column.Dates.Select(date => date is { } day ? RowTime.At(day.DayNumber) : (RowTime?)null);
        var reading = new TimeReading([.. asWritten], column.Description) { IsDated = true };
        var mayMove = days.Count > 1 && days.TrueForAll(Period.IsInCalendar);
        if (request.PeriodAnchor == "end" || table.IsLineList || !mayMove)
        {
            return reading;
        }

        var spacing = new RowSpacing(days.ConvertAll(day => RowTime.At(day.DayNumber)), reading);
        var name = table.TimeColumnName;
        var isStart =
            request.PeriodAnchor == "start" || (TimeColumnNames.IsStartName(name) && !TimeColumnNames.IsEndName(name));
        var areShownAsMonths = AreShownAsMonths();
        var areFirstsOfMonths = days.TrueForAll(day => day.Day == 1) && !TimeColumnNames.IsEndName(name);
        if (spacing.Kind == PeriodKind.Day || !(isStart || areShownAsMonths || areFirstsOfMonths))
        {
            var isOpen = spacing.Kind == PeriodKind.Week && !TimeColumnNames.IsEndName(name);
            return reading with { HasUnanchoredWeeks = isOpen };
        }

        var periodByDay = areShownAsMonths || areFirstsOfMonths ? WholeMonths() : PeriodsFrom(spacing);
        NoteStartDates(periodByDay[days[0]]);
        var isOnlyByDates =
            !isStart && !areShownAsMonths && TimeColumnNames.PeriodMentionedBy(name) is null or PeriodKind.Day;
        return reading with
        {
            Rows = [.. column.Dates.Select(date => date is { } day ? RowOf(day, periodByDay[day]) : (RowTime?)null)],
            TotalsAreAtWrittenDates = isOnlyByDates,
            DatesBeginPeriods = true,
        };
    }

    private static Period? ToPeriod(DateOnly? first, DateOnly? last) =>
        first <= last && Period.IsInCalendar(first.Value) ? new Period(first.Value, last.Value) : null;

    private static LocalizedText SuggestPeriod(DataRequest request, string confirming)
    {
        var ending = request.FormatOption("period", "end");
        return LocalizedText.Of(
            $"{request.SuggestAdding(confirming)}  to confirm that, or  {ending}  to end each period on that date"
        );
    }

    /// <summary>Only the user's own word moves a level, such as the number ill, away from its written date.</summary>
    private RowTime RowOf(DateOnly day, Period period) =>
        request.PeriodAnchor == "start" ? RowTime.Over(period) : RowTime.Over(period) with { Written = day.DayNumber };

    /// <summary>Whether a workbook shows the dates without their days, and no month has two of them.</summary>
    private bool AreShownAsMonths() =>
        2 * table.TimeCells.Count(cell => cell.Value is ShownMonth) > column.Dates.Count(date => date is not null)
        && days.DistinctBy(day => (day.Year, day.Month)).Count() == days.Count;

    /// <summary>Each date begins as many whole months as there usually are from one date to the next.</summary>
    private Dictionary<DateOnly, Period> WholeMonths()
    {
        var shortestStep = Period.MonthSteps(days).Min();
        var monthCount = Math.Min(shortestStep, Period.MonthsIn(PeriodKind.Year));
        return days.ToDictionary(day => day, day => Period.OfMonths(new DateOnly(day.Year, day.Month, 1), monthCount));
    }

    /// <summary>A period lasts until the next date. Before a gap and at the end, it has the usual length.</summary>
    private Dictionary<DateOnly, Period> PeriodsFrom(RowSpacing spacing)
    {
        var monthCount = Period.MonthsIn(spacing.Kind);
        var periods = new Dictionary<DateOnly, Period>();
        foreach (var (row, day) in days.Index())
        {
            var reachesNext = row + 1 < days.Count && spacing.MissingCountBefore(row + 1) == 0;
            var usualLast = DateOnly.FromDayNumber(
                (int)Math.Min(day.DayNumber + spacing.UsualPeriod - 1, DateOnly.MaxValue.DayNumber)
            );
            var usual = monthCount > 0 ? Period.OfMonths(day, monthCount) : new Period(day, usualLast);
            periods[day] = reachesNext ? new Period(day, days[row + 1].AddDays(-1)) : usual;
        }

        return periods;
    }

    private void NoteStartDates(Period first)
    {
        if (request.PeriodAnchor is not null)
        {
            return;
        }

        var cell = table.TimeCells.Where((_, position) => column.Dates[position] == days[0]).First();
        diagnostics.Warn(
            DiagnosticCode.PeriodsFound,
            cell.Place,
            LocalizedText.Of(
                $"""
                each date is read as the start of its period, so the first row's counts are those
                {PeriodNames.Span(first)}
                """
            ),
            SuggestPeriod(request, request.FormatOption("period", "start"))
        );
    }
}
