using System.CommandLine;
using Wabah.Data;

namespace Wabah.Cli.Flags;

/// <summary>The flags of every command that reads a data file without a study.</summary>
internal sealed class DataFlags
{
    private readonly Option<string> column = Flag.Text("--column", "NAME", "The column of cases");
    private readonly Option<string[]> where = Flag.Repeated(
        "--where",
        "COL=VALUE",
        "Keep only these rows; may be repeated"
    );
    private readonly Option<string> sheet = Flag.Text("--sheet", "NAME", "The workbook's sheet");
    private readonly Option<string> timeColumn = Flag.Text(
        "--time-column",
        "NAME",
        "The column of dates, if there are several"
    );
    private readonly Option<int?> year = new("--year")
    {
        Description = "The year of the earliest date, if the dates have none",
        HelpName = "Y",
    };
    private readonly Option<string> dates = Flag.Choice(
        "--dates",
        "How to read dates that the file leaves ambiguous",
        [.. DataRequest.DateInterpretations]
    );
    private readonly Option<string> decimalMark = Flag.Choice(
        "--decimal",
        "The decimal mark, if the file leaves it ambiguous",
        [.. DataRequest.DecimalMarks]
    );

    public void AddTo(Command command) => command.AddFlags(column, where, sheet, timeColumn, year, dates, decimalMark);

    /// <exception cref="StudyException">A flag's value is malformed.</exception>
    public DataOptions Read(ParseResult call)
    {
        var filters = Array.ConvertAll(call.GetValue(where) ?? [], ParseFilter);
        if (call.GetValue(year) is < 1000 or > 9999)
        {
            throw CommandLine.BadOption("--year takes a year of four digits", "write  --year 2020");
        }

        return new DataOptions
        {
            Column = call.GetValue(column),
            Where = filters,
            Sheet = call.GetValue(sheet),
            TimeColumn = call.GetValue(timeColumn),
            Year = call.GetValue(year),
            Dates = call.GetValue(dates),
            DecimalMark = call.GetValue(decimalMark),
            Spelling = new DataFlagSpelling(),
        };
    }

    private static (string Column, string Value) ParseFilter(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value])
        {
            return (name, value);
        }

        throw CommandLine.BadOption($"--where {text} has no =", "write  --where Province=Bali");
    }
}
