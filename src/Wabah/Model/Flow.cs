using Wabah.Algebra;
using Wabah.Diagnostics;

namespace Wabah.Model;

/// <summary>A movement from one compartment to another, such as <c>S -> I : beta*S*I/N</c>.</summary>
/// <param name="From">
/// The position of the compartment that it leaves, or null if it comes from outside, as births do.
/// </param>
/// <param name="To">
/// The position of the compartment that it enters, or null if it leaves the model, as deaths do.
/// </param>
/// <param name="Rate">How much moves in a unit of time.</param>
/// <param name="Place">Its line; for a flow that was deduced from equations, the equation of one of its ends.</param>
/// <param name="Description">The comment at the end of its line.</param>
internal sealed record Flow(int? From, int? To, Expr Rate, Place Place, string? Description = null)
{
    /// <summary>The reaction that it is a part of; null if it is an event by itself.</summary>
    public Reaction? Reaction { get; init; }

    /// <summary>How many individuals it moves in one event. <see cref="Rate"/> includes this factor.</summary>
    public int Count { get; init; } = 1;

    /// <summary>How often its event happens in a unit of time.</summary>
    public Expr EventRate => Reaction?.Rate ?? Rate;

    /// <summary>Whether it goes from inside the given set of compartments to outside it.</summary>
    public bool Leaves(IReadOnlyList<int> compartments)
    {
        var startsInside = From is { } from && compartments.Contains(from);
        var endsInside = To is { } to && compartments.Contains(to);
        return startsInside && !endsInside;
    }
}
