using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// One outcome, such as the peak, in the run with a fit's estimates and in the runs with its
/// <see cref="PlausibleValues"/>.
/// </summary>
internal sealed record ProjectedOutcome(double AtEstimates, double[] AtDraws, double[] AtAlternatives)
{
    /// <summary>
    /// The outcome at the estimates. Its interval is the middle 95 % of the draws, stretched to hold the alternatives.
    /// As among the draws, NaN stands for a time that is never reached, and so is above every number.
    /// </summary>
    public Estimate ToEstimate()
    {
        var ofDraws = PercentileInterval.Around(AtEstimates, AtDraws);
        var lower = AtAlternatives.Aggregate(ofDraws.Lower, double.MinNumber);
        var upper = AtAlternatives.Aggregate(ofDraws.Upper, Math.Max);
        return new Estimate(AtEstimates, lower, upper);
    }

    /// <summary>
    /// The difference, draw by draw. Uncertainty that the two outcomes share then cancels, and leaves a narrower
    /// interval.
    /// </summary>
    public ProjectedOutcome Minus(ProjectedOutcome other)
    {
        static double[] Subtract(double[] left, double[] right) => [.. left.Zip(right, (a, b) => a - b)];

        return new ProjectedOutcome(
            AtEstimates - other.AtEstimates,
            Subtract(AtDraws, other.AtDraws),
            Subtract(AtAlternatives, other.AtAlternatives)
        );
    }
}
