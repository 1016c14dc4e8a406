using System.Runtime.CompilerServices;

namespace Wabah.Solvers.Stochastic;

/// <summary>A flow as an event: it moves individuals from one compartment to another, and counts them.</summary>
/// <param name="From">The compartment that they leave, or <see cref="Outside"/>.</param>
/// <param name="To">The compartment that they enter, or <see cref="Outside"/>.</param>
/// <param name="TotalIndex">The position of the flow's running total in the state.</param>
internal readonly record struct Transition(int From, int To, int TotalIndex)
{
    /// <summary>Where births come from and deaths go to.</summary>
    public const int Outside = -1;

    public bool HasSource => From != Outside;

    /// <summary>Moves so many individuals in a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(double[] state, double count)
    {
        state[TotalIndex] += count;
        if (From != Outside)
        {
            state[From] -= count;
        }

        if (To != Outside)
        {
            state[To] += count;
        }
    }
}
