using System.CommandLine;
using Wabah.Data;
using Wabah.Diagnostics;

namespace Wabah.Cli.Commands;

/// <summary>The options of every command that reads a data file without a study.</summary>
internal sealed class DataFlags
{
    private readonly Option<string> column = new("--column") { Description = "The column of cases", HelpName = "NAME" };
    private readonly Option<string[]> where = new("--where")
    {
        Description = "Keep only these rows; may be repeated",
        HelpName = "COL=VALUE",
    };
    private readonly Option<string> sheet = new("--sheet") { Description = "The workbook's sheet", HelpName = "NAME" };
    private readonly Option<string> time = new("--time-column")
    {
        Description = "The column of dates, if there are several",
        HelpName = "NAME",
    };
    private readonly Option<int?> year = new("--year")
    {
        Description = "The year of the earliest date, if the dates have none",
        HelpName = "Y",
    };
    private readonly Option<string> dates = new("--dates")
    {
        Description = "How to read dates that the file leaves ambiguous",
    };
    private readonly Option<string> mark = new("--decimal")
    {
        Description = "The decimal mark, if the file leaves it ambiguous",
    };

    public void AddTo(Command command)
    {
        Option[] options =
        [
            column,
            where,
            sheet,
            time,
            year,
            dates.AcceptOnlyFromAmong(DataRequest.DateInterpretations),
            mark.AcceptOnlyFromAmong(DataRequest.DecimalMarks),
        ];
        Array.ForEach(options, command.Add);
    }

    public UserText? Column(ParseResult call) => Text(call, column);

    /// <exception cref="StudyException">An option is malformed.</exception>
    public DataRequest Request(ParseResult call, string path) =>
        new(path)
        {
            ExpectedColumns = Column(call) is { } userText ? [userText.Text] : [],
            Filters = [.. (call.GetValue(where) ?? []).Select(Filter)],
            SheetName = Text(call, sheet),
            TimeColumn = Text(call, time),
            Year = call.GetValue(year) is not (< 1000 or > 9999)
                ? call.GetValue(year)
                : throw DiagnosticBag.Failure(
                    DiagnosticCode.BadOption,
                    null,
                    "--year takes a year of four digits",
                    "write  --year 2020"
                ),
            DateInterpretation = call.GetValue(dates),
            DecimalMark = call.GetValue(mark),
            Spelling = new DataFlagSpelling(),
        };

    private static UserText? Text(ParseResult call, Option<string> option) =>
        call.GetValue(option) is { } text ? new UserText(text) : null;

    private static (UserText, UserText) Filter(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            ? (new UserText(name), new UserText(value))
            : throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                null,
                $"--where {text} has no =",
                "write  --where Province=Bali"
            );
}
