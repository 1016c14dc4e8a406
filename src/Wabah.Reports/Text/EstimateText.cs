using Wabah.Numerics;

namespace Wabah.Reports.Text;

/// <summary>Writes an estimate with its interval, as in "0.52 (0.48 to 0.57)".</summary>
internal static class EstimateText
{
    // An interval gets more digits the narrower it is: three if its width is a tenth of the value, four if a hundredth.
    private const double DigitsBeyondWidth = 1.3;
    private const int MinDigits = 3;
    private const int MaxDigits = 7;
    private const int DigitsWithoutWidth = 4;

    /// <summary>An estimate and its interval, with enough digits to tell them apart.</summary>
    public static string Estimate(this ReportText text, Estimate estimate)
    {
        var digits = ChooseDigits(estimate);
        var value = text.Number(estimate.Value, digits);
        return WithInterval(text, value, text.Number(estimate.Lower, digits), text.Number(estimate.Upper, digits));
    }

    /// <summary>An estimate of a time, such as a peak's, that may not come within the time span.</summary>
    public static string TimeEstimate(this ReportText text, Estimate time)
    {
        // A time that is never reached is NaN, which fails this test too.
        bool IsWithinSpan(double value) => value < text.Timeline.End;
        string Write(double value) => IsWithinSpan(value) ? text.TimeCell(value) : text.Word("later");

        if (!IsWithinSpan(time.Lower))
        {
            return text.Word("not within the time span");
        }

        var earliest = Write(time.Lower);
        var latest = Write(time.Upper);
        return earliest == latest ? Write(time.Value) : WithInterval(text, Write(time.Value), earliest, latest);
    }

    /// <summary>An estimate of a time, with its interval, as dates.</summary>
    public static string DateEstimate(this ReportText text, Estimate time) =>
        WithInterval(text, text.TimeCell(time.Value), text.TimeCell(time.Lower), text.TimeCell(time.Upper));

    private static int ChooseDigits(Estimate estimate)
    {
        var relativeWidth = (estimate.Upper - estimate.Lower) / Math.Abs(estimate.Value);
        var digits = Math.Ceiling(DigitsBeyondWidth - Math.Log10(relativeWidth));
        return relativeWidth > 0 ? (int)Math.Clamp(digits, MinDigits, MaxDigits) : DigitsWithoutWidth;
    }

    private static string WithInterval(ReportText text, string value, string lower, string upper)
    {
        var to = text.Word("to");
        return $"{value} ({lower} {to} {upper})";
    }
}
