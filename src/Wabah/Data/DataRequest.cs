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
        "epi-weeks",
        "months",
        "swapped",
        "as-written",
    ];

    public static readonly string[] DecimalMarks = ["point", "comma"];

    public static readonly string[] PeriodAnchors = ["start", "end"];

    /// <summary>What may follow <c>per</c>.</summary>
    public static readonly string[] PeriodWords = ["day", "week", "month", "quarter", "year"];

    public static readonly string[] TotalsChoices = ["add"];

    public static readonly string[] LabelsChoices = ["fill", "as-written"];

    public static readonly string[] RepeatsChoices = ["once"];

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

    /// <summary>The columns of times; none to have them found.</summary>
    public IReadOnlyList<UserText> TimeColumns { get; init; } = [];

    /// <summary>The year of the earliest date, for dates that have none.</summary>
    public int? Year { get; init; }

    /// <summary>One of <see cref="DateInterpretations"/>; null to let the dates decide.</summary>
    public string? DateInterpretation { get; init; }

    /// <summary>One of <see cref="DecimalMarks"/>; null to let the numbers decide.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>Whether a row's date is the "start" or the "end" of its period; null to let the table decide.</summary>
    public string? PeriodAnchor { get; init; }

    /// <summary>Whether rows with the same time are added up.</summary>
    public bool Sums { get; init; }

    /// <summary>Whether each row is one case, so that the rows are counted.</summary>
    public bool Counts { get; init; }

    /// <summary>The periods into which rows are counted or added up; null for their own.</summary>
    public PeriodKind? Per { get; init; }

    /// <summary>Whether a sum takes in rows that seem to be totals, unless they are labelled just "Total".</summary>
    public bool AddsTotals { get; init; }

    /// <summary>Whether equal rows are copies, even where they look like single cases.</summary>
    public bool ReadsRepeatsOnce { get; init; }

    /// <summary>
    /// One of <see cref="LabelsChoices"/>: whether a blank label repeats the one above. Null lets the table decide.
    /// </summary>
    public string? Labels { get; init; }

    /// <summary>How many of the last rows are still being reported, if the user says.</summary>
    public int? IncompleteRows { get; init; }

    /// <summary>
    /// Whether numbered weeks or months stay numbers, for a study with no dates, though their years are known.
    /// </summary>
    public bool KeepsNumbers { get; init; }

    /// <summary>Whether a file of several series gives its first, in place of an error.</summary>
    public bool TakesFirstSeries { get; init; }

    /// <summary>The series to give in place of the first, by the column that tells the series apart.</summary>
    public IReadOnlyDictionary<string, string> PickedSeries { get; init; } = new Dictionary<string, string>();

    /// <summary>How a remedy writes an option, so that the user can give it as it stands.</summary>
    public DataOptionSpelling Spelling { get; init; } = new();

    /// <summary>What the <c>dates</c> option says that bare numbers count; null if it does not say.</summary>
    public PeriodKind? NumberedPeriod =>
        DateInterpretation switch
        {
            "weeks" or "epi-weeks" => PeriodKind.Week,
            "months" => PeriodKind.Month,
            _ => null,
        };

    public static string WordFor(PeriodKind kind) => PeriodWords[kind - PeriodKind.Day];

    /// <summary>The period that one of <see cref="PeriodWords"/> names; null for anything else.</summary>
    public static PeriodKind? PeriodNamed(string? word) =>
        PeriodWords.Contains(word) ? PeriodKind.Day + Array.IndexOf(PeriodWords, word) : null;

    public string FormatOption(string name, string value) => Spelling.Option(name, value);

    public string FormatSwitch(string name) => Spelling.Switch(name);

    public string FormatTimeColumns(IEnumerable<string> names) => Spelling.TimeColumns(names);

    /// <summary>The option that names the column of times, with a placeholder for the name.</summary>
    public LocalizedText FormatAnyTimeColumn()
    {
        var placeholder = LocalizedText.Of("NAME");
        return LocalizedText.PerLocale(locale => FormatOption("time", placeholder.In(locale)));
    }

    public string FormatFilter(string column, string value) => Spelling.Filter(column, value);

    /// <summary>A remedy that asks the user to add one of some options.</summary>
    public LocalizedText SuggestAdding(params IEnumerable<string> options)
    {
        var choices = LocalizedText.Join(LocalizedText.Of("  or  "), options);
        return DataLinePlace is null
            ? LocalizedText.Of($"add  {choices}")
            : LocalizedText.Of($"end the data line with  {choices}");
    }

    /// <exception cref="StudyException">Two of the options exclude each other.</exception>
    public void CheckOptions()
    {
        if (Sums && Counts)
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                DataLinePlace,
                LocalizedText.Of("rows are either added up or counted, not both"),
                LocalizedText.Of(
                    $"""
                    keep  {FormatSwitch("sum")}  if the rows hold counts, or  {FormatSwitch("count")}  if each is one
                    case
                    """
                )
            );
        }
    }

    /// <summary>The study's line for this request, with the file named as given.</summary>
    public string ToDataLine(string file)
    {
        var inStudy = new DataOptionSpelling();
        List<string> parts = ["data", UserText.Quote(file.Replace('\\', '/'))];

        void Add(string name, object? value)
        {
            if (value is not null)
            {
                parts.Add(inStudy.Option(name, FormattableString.Invariant($"{value}")));
            }
        }

        Add("sheet", SheetName?.Text);
        if (Filters.Count > 0)
        {
            var conditions = Filters.Select(filter => $"{filter.Column} = {filter.Value}");
            parts.Add("where " + string.Join(" and ", conditions));
        }

        if (TimeColumns.Count > 0)
        {
            parts.Add(inStudy.TimeColumns(TimeColumns.Select(column => column.Text)));
        }

        Add("year", Year);
        Add("dates", DateInterpretation);
        Add("period", PeriodAnchor);
        Add("decimal", DecimalMark);
        if (Sums || Counts)
        {
            parts.Add(Sums ? "sum" : "count");
        }

        Add("per", Per is { } per ? WordFor(per) : null);
        Add("totals", AddsTotals ? "add" : null);
        Add("repeats", ReadsRepeatsOnce ? "once" : null);
        Add("labels", Labels);
        Add("incomplete", IncompleteRows);
        return string.Join(' ', parts);
    }
}
