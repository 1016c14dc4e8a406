using Wabah.Forecasting;

namespace Wabah.Reports.Text;

/// <summary>Writes a forecast's times and numbers. A forecast counts its days from the start of the study.</summary>
internal static class ForecastText
{
    /// <summary>More digits than this would claim more than a forecast knows.</summary>
    private const int Digits = 2;

    /// <summary>From this size on, a number's whole part has more than those digits.</summary>
    private const double SmallestWithMoreDigits = 100;

    /// <summary>The study's time on a day of the forecast.</summary>
    public static double TimeOfDay(this ReportText text, int day) => text.Timeline.Start + day;

    /// <summary>A forecast value to two significant digits, and as a whole number if it counts people.</summary>
    public static string ForecastValue(this ReportText text, double value, ForecastTarget target)
    {
        if (value >= SmallestWithMoreDigits)
        {
            var lastDigit = Math.Pow(10, Math.Floor(Math.Log10(value)) - (Digits - 1));
            return text.Number(Math.Round(value / lastDigit) * lastDigit, Digits);
        }

        return text.Number(RoundIfPeople(value, target), Digits);
    }

    /// <summary>The range that holds the middle so many per cent of a week's forecast, as in "120 to 340".</summary>
    public static string ForecastRange(
        this ReportText text,
        ForecastQuantiles quantiles,
        int percent,
        ForecastTarget target
    )
    {
        var (low, high) = quantiles.CentralInterval(percent);
        var to = text.Word("to");
        return $"{text.ForecastValue(low, target)} {to} {text.ForecastValue(high, target)}";
    }

    public static double RoundIfPeople(double value, ForecastTarget target) =>
        target.Unit == 1 ? Math.Round(value) : value;
}
