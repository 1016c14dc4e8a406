using Wabah.Solvers.Ode;

namespace Wabah.Analysis;

/// <summary>The effective reproduction number along a run, sampled finely enough to draw.</summary>
/// <param name="Points">Its values, wherever it exists.</param>
/// <param name="FirstTimeBelowOne">When it first falls below 1, having been above it.</param>
internal sealed record ReffCurve(IReadOnlyList<CurvePoint> Points, double? FirstTimeBelowOne)
{
    private const int SampleCount = 300;

    /// <summary>With no more samples than this, Reff is missing from most of the run, and no curve is given.</summary>
    private const int TooFewSamples = 100;

    /// <summary>Whether it is below 1 before it is ever above 1.</summary>
    public bool IsBelowOneEarly =>
        Points
            .TakeWhile(point => point.Value <= 1 + ReproductionOverTime.CrossingMargin)
            .Any(point => point.Value < 1 - ReproductionOverTime.CrossingMargin);

    /// <summary>Null if the model shows no infection, the run failed, or Reff seldom exists.</summary>
    public static ReffCurve? Compute(ModelAnalysis analysis)
    {
        if (analysis.Reff is not { } overTime)
        {
            return null;
        }

        var points = overTime.SampleEffective(SampleCount);

        // A model with groups may be sampled less often, and gives no points if too few exist.
        var exists = points.Count > (analysis.OfGroups is null ? TooFewSamples : 0);
        return exists ? new ReffCurve(points, ReproductionOverTime.FirstTimeBelowOne(points, overTime)) : null;
    }
}
