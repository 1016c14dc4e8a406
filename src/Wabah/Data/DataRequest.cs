using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Syntax;

namespace Wabah.Data;

/// <summary>A name or a value that a user gave, with where it stands if that is in a study.</summary>
internal sealed record UserText(string Text, Place? Place = null)
{
    public static UserText? FromSyntax(QuotedSyntax? quoted) => quoted is null ? null : new(quoted.Text, quoted.Place);

    /// <summary>The text as a study writes it.</summary>
    public static string Quote(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static LocalizedText SuggestOneOf(IEnumerable<string> texts)
    {
        var choices = LocalizedText.Join(LocalizedText.Of(" or "), texts.Select(Quote));
        return LocalizedText.Of($"write {choices}");
    }

    public override string ToString() => Quote(Text);
}

/// <summary>Which file to read and which of its rows, with the answers to whatever it leaves ambiguous.</summary>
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

    /// <summary>The file to open, if its path is only how messages name it.</summary>
    public string? ResolvedPath { get; init; }

    public UserText? SheetName { get; init; }

    public IReadOnlyList<(UserText Column, UserText Value)> Filters { get; init; } = [];

    /// <summary>The columns that will be asked for, by which a workbook's sheet is chosen.</summary>
    public IReadOnlyList<string> ExpectedColumns { get; init; } = [];

    public UserText? TimeColumn { get; init; }

    /// <summary>The year of the earliest date, for dates that have none.</summary>
    public int? Year { get; init; }

    public string? DateInterpretation { get; init; }

    public string? DecimalMark { get; init; }

    /// <summary>Whether a file of several series gives its first, in place of an error.</summary>
    public bool TakesFirstSeries { get; init; }

    /// <summary>How a remedy writes an option, so that the user can give it as it stands.</summary>
    public DataOptionSpelling Spelling { get; init; } = new();

    public string FormatOption(string name, string value) => Spelling.Option(name, value);

    public string FormatFilter(string column, string value) => Spelling.Filter(column, value);

    /// <summary>The remedy of giving one of some options.</summary>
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
        var filters = string.Join(" and ", Filters.Select(filter => $"{filter.Column} = {filter.Value}"));
        string?[] parts =
        [
            $"data {UserText.Quote(file.Replace('\\', '/'))}",
            SheetName is null ? null : $"sheet {SheetName}",
            filters.Length == 0 ? null : $"where {filters}",
            TimeColumn is null ? null : $"time {TimeColumn}",
            Year is null ? null : $"year {Year}",
            DateInterpretation is null ? null : $"dates \"{DateInterpretation}\"",
            DecimalMark is null ? null : $"decimal \"{DecimalMark}\"",
        ];
        return string.Join(' ', parts.OfType<string>());
    }
}
