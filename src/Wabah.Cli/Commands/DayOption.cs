using System.CommandLine;
using System.Globalization;
using Wabah.Diagnostics;
using Wabah.Sweeps;

namespace Wabah.Cli.Commands;

/// <summary>An option that takes a date, or a number where time has no dates.</summary>
internal sealed class DayOption : Option<string>
{
    public DayOption(string name, string description)
        : base(name)
    {
        Description = description;
        HelpName = "DATE";
    }

    /// <summary>The time, in days since the origin if there is one.</summary>
    /// <exception cref="StudyException">It is neither.</exception>
    public double? Read(ParseResult call, DateOnly? origin) =>
        call.GetValue(this) is not { } text ? null
        : origin is { } zero
        && DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date.DayNumber - zero.DayNumber
        : origin is null
        && SweepFactor.ParseNumber(text) is var number
        && double.IsInteger(number)
        && Math.Abs(number) < 1e9
            ? number
        : throw DiagnosticBag.Failure(
            DiagnosticCode.BadOption,
            null,
            $"{Name} {text} is not {(origin is null ? "a whole number" : "a date")}",
            $"write  {Name} {(origin is null ? "30" : "2021-10-31")}"
        );
}
