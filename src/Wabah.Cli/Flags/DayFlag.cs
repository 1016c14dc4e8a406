using System.CommandLine;
using System.Globalization;
using Wabah.Syntax;

namespace Wabah.Cli.Flags;

/// <summary>A flag that takes a date, or a whole number where the times are not dates.</summary>
internal sealed class DayFlag : Option<string>
{
    public DayFlag(string name, string description)
        : base(name)
    {
        Description = description;
        HelpName = "DATE";
    }

    /// <summary>The time; null if the flag is not given.</summary>
    /// <exception cref="StudyException">Its value is not of the kind that is wanted.</exception>
    public TimePoint? Read(ParseResult call, bool hasDates)
    {
        if (call.GetValue(this) is not { } text)
        {
            return null;
        }

        return hasDates ? new TimePoint(ParseDate(text)) : new TimePoint(ParseNumber(text));
    }

    private DateOnly ParseDate(string text)
    {
        if (
            !DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        )
        {
            throw CommandLine.BadOption($"{Name} {text} is not a date", $"write  {Name} 2021-10-31");
        }

        return date;
    }

    private double ParseNumber(string text)
    {
        var number = TypedNumber.Parse(text);
        if (!TimePoint.IsWholeDay(number))
        {
            throw CommandLine.BadOption($"{Name} {text} is not a whole number", $"write  {Name} 30");
        }

        return number;
    }
}
