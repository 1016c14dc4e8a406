using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>The uncertainty of a fit that has a sample of draws already. Its intervals are percentiles.</summary>
/// <param name="kind">Where the draws came from.</param>
/// <param name="estimates">Each parameter's estimate.</param>
/// <param name="drawsForIntervals">The draws at which a formula is evaluated to find its interval.</param>
/// <param name="drawsForRuns">The draws for which the model is run. They are fewer, since a run costs more.</param>
internal sealed class SampledUncertainty(
    IntervalKind kind,
    double[] estimates,
    IReadOnlyList<Draw> drawsForIntervals,
    IReadOnlyList<Draw> drawsForRuns
) : IUncertainty
{
    public IntervalKind Kind => kind;

    public Estimate IntervalOf(Func<double[], double> quantity) =>
        PercentileInterval.Around(quantity(estimates), drawsForIntervals.Select(draw => quantity(draw.Values)));

    public PlausibleValues MakeDraws(Fit fit) => new(drawsForRuns, Alternatives: []);
}
