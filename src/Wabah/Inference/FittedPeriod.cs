using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// A stretch of time in which no fitted rate changes. Its R0 is read at its start, or when the infection arrives if
/// that is within it: the rates of a time when nobody was infected need not have anything to do with the outbreak.
/// </summary>
internal sealed record FittedPeriod(double From, double Until, Estimate R0)
{
    /// <summary>When the infection arrives, if it is not there at the start and comes in this period.</summary>
    public double? Arrival { get; init; }

    /// <summary>
    /// R0 with the same rates in the population as the study starts it. Null unless that is notably different, as it is
    /// with vaccination, with births, or if some are immune already.
    /// </summary>
    public Estimate? R0AtStart { get; init; }

    /// <summary>Whether <see cref="R0"/> is that of a population in which nobody is protected.</summary>
    public bool IsWhollySusceptible { get; init; }

    /// <summary>Whether the study's other rates have changed R0 by the end of the period.</summary>
    public bool IsDifferentAtEnd { get; init; }

    /// <summary>The period in which the outbreak begins; null if there are no periods.</summary>
    public static FittedPeriod? FirstWithInfection(IReadOnlyList<FittedPeriod> periods) =>
        periods.Count == 0 ? null : periods.FirstOrDefault(period => period.Arrival is not null, periods[0]);
}
