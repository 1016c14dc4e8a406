using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Data;

/// <summary>
/// Which file to read and which of its rows, with the user's answers to whatever the file leaves ambiguous. It holds
/// what a study's <c>data</c> line says, and can write such a line.
/// </summary>
/// <param name="Path">The file, as messages name it.</param>
internal sealed record DataRequest(string Path)
{
    public static readonly string[] DateInterpretations =
    [
        "day-first",
        "month-first",
        "weeks",
        "months",
        "swapped",
        "as-written",
    ];

    public static readonly string[] DecimalMarks = ["point", "comma"];

    /// <summary>The study's data line; null if the file is read without a study.</summary>
    public Place? DataLinePlace { get; init; }

    /// <summary>The file to open, if that differs from <see cref="Path"/>.</summary>
    public string? ResolvedPath { get; init; }

    /// <summary>The file's bytes, if they are in memory already. Then no file is opened.</summary>
    public byte[]? Contents { get; init; }

    /// <summary>The workbook's sheet; null to have it chosen.</summary>
    public UserText? SheetName { get; init; }

    /// <summary>A row is kept only if it has each of these values in its column.</summary>
    public IReadOnlyList<(UserText Column, UserText Value)> Filters { get; init; } = [];

    /// <summary>The columns that will be asked for, by which a workbook's sheet is chosen.</summary>
    public IReadOnlyList<string> ExpectedColumns { get; init; } = [];

    /// <summary>The column of times; null to have it found.</summary>
    public UserText? TimeColumn { get; init; }

    /// <summary>The year of the earliest date, for dates that have none.</summary>
    public int? Year { get; init; }

    /// <summary>One of <see cref="DateInterpretations"/>; null to let the dates decide.</summary>
    public string? DateInterpretation { get; init; }

    /// <summary>One of <see cref="DecimalMarks"/>; null to let the numbers decide.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>Whether a file of several series gives its first, in place of an error.</summary>
    public bool TakesFirstSeries { get; init; }

    /// <summary>How a remedy writes an option, so that the user can give it as it stands.</summary>
    public DataOptionSpelling Spelling { get; init; } = new();

    public string FormatOption(string name, string value) => Spelling.Option(name, value);

    public string FormatFilter(string column, string value) => Spelling.Filter(column, value);

    /// <summary>A remedy that asks the user to add one of some options.</summary>
    public LocalizedText SuggestAdding(params IEnumerable<string> options)
    {
        var choices = LocalizedText.Join(LocalizedText.Of("  or  "), options);
        return DataLinePlace is null
            ? LocalizedText.Of($"add  {choices}")
            : LocalizedText.Of($"end the data line with  {choices}");
    }

    /// <summary>The study's line for this request, with the file named as given.</summary>
    public string ToDataLine(string file)
    {
        List<string> parts = ["data", UserText.Quote(file.Replace('\\', '/'))];
        if (SheetName is not null)
        {
            parts.Add($"sheet {SheetName}");
        }

        if (Filters.Count > 0)
        {
            var conditions = Filters.Select(filter => $"{filter.Column} = {filter.Value}");
            parts.Add("where " + string.Join(" and ", conditions));
        }

        if (TimeColumn is not null)
        {
            parts.Add($"time {TimeColumn}");
        }

        if (Year is not null)
        {
            parts.Add($"year {Year}");
        }

        if (DateInterpretation is not null)
        {
            parts.Add($"dates \"{DateInterpretation}\"");
        }

        if (DecimalMark is not null)
        {
            parts.Add($"decimal \"{DecimalMark}\"");
        }

        return string.Join(' ', parts);
    }
}
