using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Model;

/// <summary>The time span and output spacing of a study. With an origin, time is days since that date.</summary>
internal sealed record Timeline(double Start, double End, double OutputStep, DateOnly? ZeroDate, Place? Place = null)
{
    /// <summary>Times closer than this are the same time, told apart only by rounding.</summary>
    public double Resolution => 1e-13 * Math.Max(Math.Abs(Start), Math.Abs(End));

    public bool Contains(double time) => time >= Start - Resolution && time <= End + Resolution;

    /// <summary>The day during which a time falls.</summary>
    public DateOnly? DateOf(double time) =>
        ZeroDate?.DayNumber + Math.Floor(time + 1e-9) is { } day && day >= 0 && day <= DateOnly.MaxValue.DayNumber
            ? DateOnly.FromDayNumber((int)day)
            : null;

    /// <summary>A time as a study writes it.</summary>
    public string Format(double time) =>
        double.IsInteger(time) && DateOf(time) is { } day
            ? Locale.FormatIsoDate(day)
            : FormattableString.Invariant($"{time}");

    /// <summary>A time for use after "at" in a message.</summary>
    public LocalizedText Describe(double time)
    {
        var number = Locale.English.FormatNumber(time, 6).Replace(",", "", StringComparison.Ordinal);
        var date = DateOf(time) is { } day ? $" ({Locale.FormatIsoDate(day)})" : "";
        return LocalizedText.Verbatim($"t = {LocalizedText.Numeral(number)}{date}");
    }

    /// <summary>The output times: every step of the grid, and the end even if the grid misses it.</summary>
    /// <exception cref="StudyException">There would be too many.</exception>
    public double[] OutputTimes()
    {
        var steps = Math.Ceiling(((End - Start) / OutputStep) - 1e-9);
        if (steps >= Limits.OutputRows)
        {
            var help = LocalizedText.Of("ask for fewer with  every  on the time line; the results do not depend on it");
            throw DiagnosticBag.LimitFailure(
                Place,
                LocalizedText.Of("the output would have more than"),
                Limits.OutputRows,
                LocalizedText.Of("rows"),
                help
            );
        }

        var timeGrid = new TimeGrid(Start, OutputStep);
        return [.. Enumerable.Range(0, Math.Max(1, (int)steps)).Select(k => timeGrid[k]), End];
    }
}

/// <summary>Evenly spaced times that land on the decimals meant: three steps of 0.1 reach 0.3 exactly.</summary>
internal readonly struct TimeGrid
{
    private readonly double first;
    private readonly double step;
    private readonly double scale = 1;

    public TimeGrid(double start, double spacing)
    {
        first = start;
        step = spacing;
        foreach (var power in (double[])[1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, Math.Round(1 / spacing)])
        {
            var a = Math.Round(start * power);
            var b = Math.Round(spacing * power);
            if (a / power == start && b / power == spacing)
            {
                first = a;
                step = b;
                scale = power;
                break;
            }
        }
    }

    public double this[long k] => (first + (k * step)) / scale;
}
