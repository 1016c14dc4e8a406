using MathNet.Numerics;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Model;

/// <summary>
/// The distribution of the days from one case's symptoms to those of a case that it infects. It is taken to be 1 day
/// plus a gamma variable, with the given mean and standard deviation in all.
/// </summary>
internal sealed record SerialInterval(double Mean, double StandardDeviation)
{
    /// <summary>The largest mean, and the largest standard deviation, that is accepted.</summary>
    private const double MaxDays = 1000;

    /// <summary>The smallest standard deviation that is accepted, as a share of the mean.</summary>
    private const double MinRelativeDeviation = 0.01;

    /// <summary>Checks the two numbers. The place is their line, or null if they come from an option.</summary>
    /// <exception cref="StudyException">There is no such distribution.</exception>
    public static SerialInterval Create(double mean, double deviation, Place? place)
    {
        if (mean is > 1 and <= MaxDays && deviation >= MinRelativeDeviation * mean && deviation <= MaxDays)
        {
            return new SerialInterval(mean, deviation);
        }

        var message = LocalizedText.Of(
            """
            a serial interval needs a mean of more than 1 day, and a standard deviation of at least a hundredth of that
            """
        );
        var help = place is null
            ? LocalizedText.Of("give a mean and a standard deviation such as 4.7 and 2.9")
            : LocalizedText.Of("write  serial interval 4.7, 2.9");
        throw DiagnosticBag.Failure(DiagnosticCode.BadOption, place, message, help);
    }

    /// <summary>
    /// The probability of a whole number of days. An interval between two whole numbers is shared linearly between them
    /// (Cori et al. 2013, appendix 11), which comes to a second difference of the integrated distribution function.
    /// </summary>
    public double Probability(int days) =>
        Math.Max(0, IntegratedCdf(days) - (2 * IntegratedCdf(days - 1)) + IntegratedCdf(days - 2));

    /// <summary>The integral, from 0 to x, of the gamma variable's cumulative distribution function.</summary>
    private double IntegratedCdf(double x)
    {
        if (x <= 0)
        {
            return 0;
        }

        var shape = Math.Pow((Mean - 1) / StandardDeviation, 2);
        var scale = StandardDeviation * StandardDeviation / (Mean - 1);
        var cdf = SpecialFunctions.GammaLowerRegularized(shape, x / scale);
        var partialMean = shape * scale * SpecialFunctions.GammaLowerRegularized(shape + 1, x / scale);
        return (x * cdf) - partialMean;
    }
}
