using Wabah.Algebra;
using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>A rate that was counted from the data as events over person-time, with the figures behind it.</summary>
/// <param name="Flows">The flows that it drives, written as arrows.</param>
/// <param name="Events">The number of people who moved along those flows.</param>
/// <param name="AtRisk">The rate of those flows without the parameter, such as I or S*I/N.</param>
/// <param name="PersonTime">The integral of <paramref name="AtRisk"/> over time.</param>
/// <param name="ObservedTime">The length of time that the rows cover.</param>
/// <param name="IsDuration">Whether the parameter divides the flows' rate. It is then person-time over events.</param>
internal sealed record CountedRate(
    string Flows,
    double Events,
    Expr AtRisk,
    double PersonTime,
    double ObservedTime,
    bool IsDuration
)
{
    /// <summary>
    /// What the trapezoid rule's person-time was multiplied by to give <see cref="PersonTime"/>; see
    /// <see cref="PersonTimeCorrection"/>.
    /// </summary>
    public double Correction { get; init; } = 1;

    public double Value => ValueFor(Events);

    /// <summary>The parameter's value, with Garwood's exact interval for a Poisson count of events.</summary>
    public Estimate Estimate
    {
        get
        {
            var fewestEvents = Events > 0 ? Estimate.GammaQuantile(Events, 0.025) : 0;
            var mostEvents = Estimate.GammaQuantile(Events + 1, 0.975);
            var lower = ValueFor(IsDuration ? mostEvents : fewestEvents);
            var upper = ValueFor(IsDuration ? fewestEvents : mostEvents);
            return new Estimate(Value, lower, upper);
        }
    }

    /// <summary>
    /// A value from the posterior under Jeffreys' prior, in which the expected events are Gamma(events + ½).
    /// </summary>
    public double DrawValue(ref RandomStream random) => ValueFor(random.Gamma(Events + 0.5));

    private double ValueFor(double events) => IsDuration ? PersonTime / events : events / PersonTime;
}
