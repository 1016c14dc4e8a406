namespace Wabah;

/// <summary>How the intervals of a fit were found.</summary>
public enum IntervalKind
{
    /// <summary>From the profile likelihood.</summary>
    Profile,

    /// <summary>From the curvature of the likelihood at its maximum (Wald intervals).</summary>
    Curvature,

    /// <summary>The middle 95 % of the posterior.</summary>
    Posterior,

    /// <summary>Exact for a Poisson count of events.</summary>
    Poisson,
}
