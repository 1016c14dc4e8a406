using MathNet.Numerics;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Model;

/// <summary>The days from one case's symptoms to those of a case that it infects: 1 plus a gamma variable.</summary>
internal sealed record SerialInterval(double Mean, double StandardDeviation)
{
    /// <exception cref="StudyException">There is no such distribution.</exception>
    public static SerialInterval Create(double mean, double deviation, Place? place) =>
        mean is > 1 and <= 1000 && deviation >= 0.01 * mean && deviation <= 1000
            ? new(mean, deviation)
            : throw DiagnosticBag.Failure(
                DiagnosticCode.BadOption,
                place,
                LocalizedText.Of(
                    "a serial interval needs a mean of more than 1 day, and a standard deviation of at least a "
                        + "hundredth of that"
                ),
                place is null
                    ? LocalizedText.Of("give a mean and a standard deviation such as 4.7 and 2.9")
                    : LocalizedText.Of("write  serial interval 4.7, 2.9")
            );

    /// <summary>
    /// The chance of each whole number of days, shared linearly between neighbours (Cori et al. 2013, appendix 11).
    /// </summary>
    public double Probability(int days)
    {
        var shape = Math.Pow((Mean - 1) / StandardDeviation, 2);
        var scale = StandardDeviation * StandardDeviation / (Mean - 1);
        double Integral(double x) =>
            x <= 0
                ? 0
                : (x * SpecialFunctions.GammaLowerRegularized(shape, x / scale))
                    - (shape * scale * SpecialFunctions.GammaLowerRegularized(shape + 1, x / scale));
        return Math.Max(0, Integral(days) - (2 * Integral(days - 1)) + Integral(days - 2));
    }
}
