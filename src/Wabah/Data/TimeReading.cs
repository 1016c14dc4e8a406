namespace Wabah.Data;

/// <summary>What the cells of a table's times were found to say.</summary>
/// <param name="Rows">The time at each position of the table; null where there is none.</param>
/// <param name="Description">How they are written, in words, such as "day first"; null for plain numbers.</param>
internal sealed record TimeReading(IReadOnlyList<RowTime?> Rows, string? Description)
{
    public bool IsDated { get; init; }

    /// <summary>What the times count, if they are numbers and that is known.</summary>
    public TimeUnit? Unit { get; init; }

    /// <summary>
    /// The length of every row's period, where numbered rows each name one, as years and months' names do.
    /// </summary>
    public double? RowLength { get; init; }

    /// <summary>Whether the times needed more than the one column, or are numbers that were taken for dates.</summary>
    public bool IsAssembled { get; init; }

    /// <summary>Whether each row's one date is the first day of its period.</summary>
    public bool DatesBeginPeriods { get; init; }

    /// <summary>The day on which numbered weeks were taken to begin; null if there are none.</summary>
    public DayOfWeek? FirstWeekday { get; init; }

    /// <summary>
    /// Whether a running total is that of its written date, though its row's counts come after that date.
    /// </summary>
    public bool TotalsAreAtWrittenDates { get; init; }

    /// <summary>Whether the rows are weekly dates, of which nothing tells if they begin or end their weeks.</summary>
    public bool HasUnanchoredWeeks { get; init; }

    /// <summary>The positions that have a week 53 in a year with no such week.</summary>
    public IReadOnlySet<int> MissingWeeks { get; init; } = new HashSet<int>();

    /// <summary>Whether the numbers stand for months that the cells name, as in "Januari".</summary>
    public bool NamesMonths { get; init; }
}
