using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// The distinct times of a table in increasing order, each with the positions in the table that have it. A row whose
/// time is unreadable or plainly mistyped is left out with a warning, and so is a year's row among its own months.
/// </summary>
internal sealed class TimeIndex
{
    private readonly SheetTable table;
    private readonly LeftOutRows leftOut;

    /// <exception cref="StudyException">The times cannot be read for certain.</exception>
    public TimeIndex(SheetTable table, DataRequest request, DiagnosticBag diagnostics)
    {
        this.table = table;
        Reading = TimeReader.Read(table, request, diagnostics);
        var positions = Enumerable.Range(0, table.TimeCells.Count).ToList();
        var timed = positions.FindAll(position => Reading.Rows[position] is not null);
        if (timed.Count == 0)
        {
            throw NoTimesError(request);
        }

        leftOut = new LeftOutRows(table, Reading, request, diagnostics);
        TotalOrNoteCells = leftOut.SortUntimed(positions.FindAll(position => Reading.Rows[position] is null), timed);
        var kept = Reading.IsDated ? LeaveOutLongerPeriods(LeaveOutStrayDates(timed, request)) : timed;
        if (kept.Count == 0)
        {
            throw NoTimesError(request);
        }

        var groups = kept.GroupBy(position => Reading.Rows[position]!.Value.End).OrderBy(group => group.Key);
        var rows = groups.Select(group => new IndexedRow(Reading.Rows[group.First()]!.Value, [.. group])).ToList();
        if (table.IsLineList || request.Per is not null)
        {
            rows = new PeriodGrouping(table, Reading, request, diagnostics).Regroup(rows);
        }

        Rows = rows.ConvertAll(row => row.Time);
        Times = rows.ConvertAll(row => row.Time.End);
        PositionsByTime = rows.ConvertAll(row => row.Positions);
    }

    /// <summary>How the times were read.</summary>
    public TimeReading Reading { get; }

    public IReadOnlyList<RowTime> Rows { get; }

    /// <summary>The <see cref="DateOnly.DayNumber"/> on which each period ends, or the file's own numbers.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>
    /// For each time, its positions in the table: several if it is repeated, none if a list has no case then.
    /// </summary>
    public IReadOnlyList<int[]> PositionsByTime { get; }

    /// <summary>The time column's cell in each row of totals or notes.</summary>
    public IReadOnlyList<SheetCell> TotalOrNoteCells { get; }

    /// <summary>Returns the positions that remain.</summary>
    private List<int> LeaveOutStrayDates(List<int> positions, DataRequest request)
    {
        // Only a single series is expected to be in order.
        var isOneSeries = !request.Sums && table.Sheets.Count == 1 && (table.HasSeriesInRows || !table.IsWide);
        var days = positions.ConvertAll(position => Reading.Rows[position]!.Value.Written);
        List<int> strays = [];
        if (table.IsLineList)
        {
            var farFromRest = StrayDateFinder.FindInList(days, positions.ConvertAll(leftOut.RowCountAt));
            var outsideCalendar = Enumerable
                .Range(0, days.Count)
                .Where(i => !Period.IsInCalendar(DateOnly.FromDayNumber((int)days[i])));
            strays = [.. farFromRest.Union(outsideCalendar)];
        }
        else if (isOneSeries && positions.DistinctBy(KindAt).Count() == 1)
        {
            strays = StrayDateFinder.Find(days);
        }

        var strayPositions = strays.ConvertAll(index => positions[index]);
        leftOut.Warn(strayPositions, LocalizedText.Of("is out of step with the dates around it"));
        return [.. positions.Except(strayPositions)];
    }

    /// <summary>A year or a quarter that has rows for its own months is their total.</summary>
    private List<int> LeaveOutLongerPeriods(List<int> positions)
    {
        var periods = positions
            .Select(position => Reading.Rows[position]!.Value)
            .Where(row => row.Length > 0)
            .Distinct()
            .OrderBy(row => row.End)
            .ThenBy(row => row.Length)
            .ToList();
        var longer = new HashSet<RowTime>();
        RowTime? lastKept = null;
        foreach (var period in periods)
        {
            if (
                lastKept is { } inner
                && inner.Length < period.Length
                && inner.End - inner.Length >= period.End - period.Length
            )
            {
                longer.Add(period);
            }
            else
            {
                lastKept = period;
            }
        }

        var totals =
            longer.Count == 0 ? [] : positions.FindAll(position => longer.Contains(Reading.Rows[position]!.Value));
        leftOut.WarnOfLongerPeriods(totals);
        return [.. positions.Except(totals)];
    }

    private PeriodKind KindAt(int position) => Reading.Rows[position]!.Value.Period?.Kind ?? PeriodKind.Other;

    private StudyException NoTimesError(DataRequest request) =>
        DiagnosticBag.Failure(
            DiagnosticCode.NoRows,
            request.DataLinePlace,
            LocalizedText.Of($"no row of {table.Sheet.Path} has a date"),
            LocalizedText.Of("write dates as 2021-10-31")
        );
}

/// <summary>One time of a table, with the positions that have it.</summary>
internal sealed record IndexedRow(RowTime Time, int[] Positions);
