using Wabah.Data;
using Wabah.Diagnostics;

namespace Wabah;

/// <summary>Which part of a table to read, and the answers to whatever the table itself leaves ambiguous.</summary>
public sealed record DataOptions
{
    /// <summary>The column of cases. Without it, every column of numbers is read.</summary>
    public string? Column { get; init; }

    /// <summary>
    /// Keeps only the rows in which each of these columns has its value, as in <c>("Province", "Bali")</c>.
    /// </summary>
    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    /// <summary>The workbook's sheet. By default it is the first that holds a series.</summary>
    public string? Sheet { get; init; }

    /// <summary>The column of dates, if there are several.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The year of the earliest date, if the dates have none. It has four digits.</summary>
    public int? Year
    {
        get;
        init => field = (int?)OptionCheck.Between(value, 1000, 9999);
    }

    /// <summary>
    /// How to read ambiguous dates, as a study's data line says it: <c>day-first</c>, <c>month-first</c>, <c>weeks</c>,
    /// <c>months</c>, <c>swapped</c> or <c>as-written</c>.
    /// </summary>
    public string? Dates
    {
        get;
        init => field = OptionCheck.OneOf(value, DataRequest.DateInterpretations);
    }

    /// <summary>The decimal mark, <c>point</c> or <c>comma</c>, if the numbers are ambiguous.</summary>
    public string? DecimalMark
    {
        get;
        init => field = OptionCheck.OneOf(value, DataRequest.DecimalMarks);
    }

    /// <summary>How a remedy writes these options.</summary>
    internal DataOptionSpelling Spelling { get; init; } = new();

    internal DataRequest ToRequest(DataSource source) =>
        new(source.Name)
        {
            Contents = source.Contents,
            ExpectedColumns = Column is null ? [] : [Column],
            Filters = [.. Where.Select(filter => (new UserText(filter.Column), new UserText(filter.Value)))],
            SheetName = Sheet is null ? null : new UserText(Sheet),
            TimeColumn = TimeColumn is null ? null : new UserText(TimeColumn),
            Year = Year,
            DateInterpretation = Dates,
            DecimalMark = DecimalMark,
            Spelling = Spelling,
        };
}
