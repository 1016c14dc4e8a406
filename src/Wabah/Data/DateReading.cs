namespace Wabah.Data;

/// <summary>
/// One way to read a whole column of dates, such as "day first", with the measures by which it is compared with
/// another way. The right reading usually makes a date of every cell, and puts the dates in order and close together.
/// </summary>
/// <param name="Dates">Each cell's date, or null if the cell is no date when it is read this way.</param>
internal sealed record DateReading(IReadOnlyList<DateOnly?> Dates)
{
    public int CountUnreadable() => Dates.Count(date => date is null);

    /// <summary>
    /// Counts the steps from one date to the next that go against the column's direction. A column may run from
    /// oldest to newest or the other way, so its direction is the one that most steps take.
    /// </summary>
    public int CountStepsOutOfOrder()
    {
        var days = DayNumbers();
        var steps = days.Zip(days.Skip(1), (previous, next) => next - previous).ToList();
        return Math.Min(steps.Count(step => step > 0), steps.Count(step => step < 0));
    }

    /// <summary>The days from the earliest date to the latest. A reading with no dates has the worst span.</summary>
    public int SpanInDays()
    {
        var days = DayNumbers();
        return days.Count == 0 ? int.MaxValue : days.Max() - days.Min();
    }

    public IEnumerable<int> PositionsThatDifferFrom(DateReading other) =>
        Enumerable.Range(0, Dates.Count).Where(i => Dates[i] != other.Dates[i]);

    private List<int> DayNumbers() => [.. Dates.OfType<DateOnly>().Select(date => date.DayNumber)];
}
