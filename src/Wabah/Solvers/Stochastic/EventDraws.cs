using System.Runtime.CompilerServices;
using Wabah.Numerics;

namespace Wabah.Solvers.Stochastic;

/// <summary>A run's stream of random numbers, with the two that decide its next event already drawn.</summary>
internal struct EventDraws
{
    public RandomStream Random;

    /// <summary>
    /// Decides when the event comes. It is an exponential draw that is used up at the total rate of all events, and the
    /// event comes when none is left. What is left at a stop carries over, so a stop does not change the run.
    /// </summary>
    public double HazardLeft;

    /// <summary>
    /// Decides which event it is. It is a uniform draw, and each event has a share in proportion to its rate.
    /// </summary>
    public double Choice;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void DrawNextEvent()
    {
        Choice = Random.Uniform();
        HazardLeft = Random.Exponential();
    }
}
