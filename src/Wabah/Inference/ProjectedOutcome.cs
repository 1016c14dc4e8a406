using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>One outcome, such as the peak, in the run with a fit's estimates and in the run with each draw.</summary>
internal sealed record ProjectedOutcome(double AtEstimates, double[] AtDraws)
{
    /// <summary>The outcome at the estimates, with the middle 95 % of the draws as its interval.</summary>
    public Estimate ToEstimate() => PercentileInterval.Around(AtEstimates, AtDraws);

    /// <summary>
    /// The difference, draw by draw. Uncertainty that the two outcomes share then cancels, and leaves a narrower
    /// interval.
    /// </summary>
    public ProjectedOutcome Minus(ProjectedOutcome other)
    {
        var differences = AtDraws.Zip(other.AtDraws, (left, right) => left - right);
        return new ProjectedOutcome(AtEstimates - other.AtEstimates, [.. differences]);
    }
}
