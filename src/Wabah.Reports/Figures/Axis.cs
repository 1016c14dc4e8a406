using Wabah.Localization;

namespace Wabah.Reports.Figures;

internal readonly record struct Tick(double Value, string Text);

/// <summary>A range of values, with ticks at round numbers or round dates.</summary>
internal sealed record Axis(double Low, double High, IReadOnlyList<Tick> Ticks)
{
    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double FractionOf(double value) =>
        IsLogarithmic ? Math.Log(Math.Max(value, Low) / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);

    public double ValueAt(double fraction) =>
        IsLogarithmic ? Low * Math.Pow(High / Low, fraction) : Low + (fraction * (High - Low));

    private bool IsLogarithmic { get; init; }

    /// <summary>An axis of powers of ten that covers the values, down to a least one.</summary>
    public static Axis Logarithmic(IEnumerable<double> values, double least, Locale locale)
    {
        var logs = values
            .Where(value => value < 1e300)
            .Select(value => Math.Log10(Math.Max(value, least)))
            .DefaultIfEmpty()
            .ToList();
        var low = (int)Math.Floor(logs.Min());
        var high = (int)Math.Ceiling(Math.Max(logs.Max(), Math.Floor(logs.Min()) + 1));
        var marked = Enumerable
            .Range(low, high - low + 1)
            .Where(power => (high - power) % (1 + ((high - low) / 8)) == 0)
            .Select(power => Math.Pow(10, power));
        return new(
            Math.Pow(10, low),
            Math.Pow(10, high),
            [.. marked.Select(value => new Tick(value, locale.FormatNumber(value)))]
        )
        {
            IsLogarithmic = true,
        };
    }

    /// <summary>An axis that covers the values and ends on ticks.</summary>
    public static Axis Covering(IEnumerable<double> values, int maxTickCount, Locale locale)
    {
        var all = values.Where(value => Math.Abs(value) < 1e300).DefaultIfEmpty().ToList();
        var low = all.Min();
        var high = all.Max();

        // Rounding noise just below zero is no reason for a negative tick.
        low = low < 0 && low > -1e-9 * high ? 0 : low;
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (high - low <= Math.Max(1e-9 * size, 1e-290))
        {
            (low, high) = size < 1e-290 ? (0, 1) : (Math.Min(0, low * 1.25), Math.Max(0, high * 1.25));
        }

        var step = Step(high - low, maxTickCount);
        return Between(Math.Floor((low / step) + 1e-6) * step, Math.Ceiling((high / step) - 1e-6) * step, step, locale);
    }

    /// <summary>An axis with exactly these ends.</summary>
    public static Axis Spanning(double low, double high, int maxTickCount, Locale locale) =>
        Between(low, high, Step(high - low, maxTickCount), locale);

    /// <summary>An axis of days since an origin, marked with dates.</summary>
    public static Axis Dated(double low, double high, DateOnly origin, int maxTickCount, Locale locale)
    {
        var first = origin.DayNumber + Math.Ceiling(low);
        var last = origin.DayNumber + Math.Floor(high);
        if (first < 0 || last > DateOnly.MaxValue.DayNumber || last - first < 1)
        {
            return Spanning(low, high, maxTickCount, locale);
        }

        var days = Enumerable.Range((int)first, (int)(last - first) + 1).Select(DateOnly.FromDayNumber);
        var stride = ((int[])[1, 2, 3, 7, 14]).FirstOrDefault(length => (high - low) / length <= maxTickCount);
        var months = ((int[])[1, 2, 3, 4, 6, 12, 24, 60, 120, 240, 600, 1200, 6000]).FirstOrDefault(
            length => (high - low) / 30.44 / length <= maxTickCount,
            24000
        );
        var (marked, text) =
            stride > 0 && high - low < 100
                ? (days.Where((_, i) => i % stride == 0), day => $"{day.Day} {locale.ShortMonthName(day.Month)}")
                : (
                    days.Where(day => day.Day == 1 && ((day.Year * 12) + day.Month - 1) % months == 0),
                    new Func<DateOnly, string>(day =>
                        months >= 12 ? $"{day.Year}" : $"{locale.ShortMonthName(day.Month)} {day.Year}"
                    )
                );
        return new Axis(low, high, [.. marked.Select(day => new Tick(day.DayNumber - origin.DayNumber, text(day)))]);
    }

    private static double Step(double range, int maxTickCount)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(range / maxTickCount)));
        return ((double[])[1, 2, 2.5, 5, 10])
            .Select(multiple => multiple * power)
            .First(step => range / step <= maxTickCount * (1 + 1e-9));
    }

    private static Axis Between(double low, double high, double step, Locale locale)
    {
        var first = Math.Ceiling((low / step) - 1e-6);
        var values = Enumerable
            .Range(0, 50)
            .Select(i => (first + i) * step)
            .TakeWhile(value => value <= high + (1e-6 * step))
            .ToList();
        var decimals = Enumerable
            .Range(0, 16)
            .FirstOrDefault(count => Math.Abs(Math.Round(step, count) - step) < 1e-6 * step, 16);
        var plain = Math.Max(Math.Abs(low), Math.Abs(high)) is >= 1e-3 and < 1e13;
        return new Axis(
            low,
            high,
            [
                .. values.Select(value => new Tick(
                    value,
                    plain && value != 0 ? locale.FormatFixed(value, decimals) : locale.FormatNumber(value, 10)
                )),
            ]
        );
    }
}
