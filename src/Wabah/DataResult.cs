using Wabah.Data;
using Wabah.Model;

namespace Wabah;

/// <summary>A table of cases, and how it was understood.</summary>
public sealed record DataResult
{
    internal DataResult(
        DataSet data,
        IReadOnlyList<TimeSeries> columns,
        TimeSeries? chosen,
        IReadOnlyList<Diagnostic> diagnostics
    )
    {
        var table = data.SheetTable;
        var timeline = TimelineOf(data);
        Format = table.Sheet.FormatDescription;
        Sheet = table.Sheet.Name;
        HeaderRows = [.. table.Layout.HeaderRows.Select(row => row.Number)];
        TimeColumn = table.IsWide ? null : table.TimeColumnName;
        DateFormat = data.TimeIndex.DateColumn?.Description;
        Spacing = data.Spacing.Description;
        MissingRows = Enumerable.Range(1, data.Times.Count - 1).Sum(row => (long)data.Spacing.MissingCountBefore(row));
        Times = [.. data.Times.Select(time => TimePoint.On(timeline, time))];
        Columns = [.. columns.Select(series => new DataColumnResult(series))];
        StudyLines = [.. SuggestStudyLines(data, chosen)];
        Diagnostics = diagnostics;
        Data = data;
        Series = columns;
    }

    /// <summary>The kind of file, in words.</summary>
    public string Format { get; }

    /// <summary>The sheet that was read; null for a text file.</summary>
    public string? Sheet { get; }

    /// <summary>The rows that hold the columns' names, counted from 1.</summary>
    public IReadOnlyList<int> HeaderRows { get; }

    /// <summary>The column of times; null if the times run across the columns.</summary>
    public string? TimeColumn { get; }

    /// <summary>How the dates are written, in words; null if the times are numbers.</summary>
    public string? DateFormat { get; }

    /// <summary><c>daily</c>, <c>weekly</c>, <c>monthly</c>, <c>regular</c> or <c>irregular</c>.</summary>
    public string Spacing { get; }

    /// <summary>How many rows the table skips, going by its usual spacing.</summary>
    public long MissingRows { get; }

    /// <summary>The time of each row, the earliest first.</summary>
    public IReadOnlyList<TimePoint> Times { get; }

    /// <summary>The column that was asked for, or else every column of numbers.</summary>
    public IReadOnlyList<DataColumnResult> Columns { get; }

    /// <summary>The lines that tie a study to this table.</summary>
    public IReadOnlyList<string> StudyLines { get; }

    /// <summary>
    /// Warnings of what was left out or assumed, and an error for each column that could not be read.
    /// </summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    internal DataSet Data { get; }

    /// <summary>The columns as they were read, for the table that shows them.</summary>
    internal IReadOnlyList<TimeSeries> Series { get; }

    /// <summary>
    /// The span of a table. Its times count days from the first day of the calendar, if it has dates.
    /// </summary>
    internal static Timeline TimelineOf(DataSet data) =>
        new(data.Times[0], data.Times[^1], 1, data.IsDated ? DateOnly.MinValue : null);

    private static IEnumerable<string> SuggestStudyLines(DataSet data, TimeSeries? chosen)
    {
        yield return $"time {data.FormatTime(0)} to {data.FormatTime(data.Times.Count - 1)}";
        yield return data.Request.ToDataLine(data.Path);
        var observation = chosen is null ? SuggestedObservation.Create(data) : SuggestedObservation.Create(chosen);
        if (observation is not null)
        {
            yield return observation.ObserveLine;
        }
    }
}

/// <summary>One column of a table of cases.</summary>
public sealed record DataColumnResult
{
    internal DataColumnResult(TimeSeries series)
    {
        Name = series.Name;
        Kind = series.Kind;
        Values = [.. series.Values];
        Missing = series.Values.Count(double.IsNaN);
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>What it seems to hold, going by its name and its shape.</summary>
    public SeriesKind Kind { get; }

    /// <summary>Its value in each row; NaN where it has none.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>How many rows have no value.</summary>
    public int Missing { get; }
}
