using Wabah.Algebra;
using Wabah.Diagnostics;

namespace Wabah.Model;

/// <summary>
/// A line such as <c>beta = 0.1 from 30 until 60</c>, which gives a quantity another value for a while.
/// </summary>
/// <param name="Name">The quantity's name.</param>
/// <param name="Value">Its value meanwhile. Here its own name means the value that it would otherwise have.</param>
/// <param name="From">The first time at which the line holds, or null if it holds from the start.</param>
/// <param name="Until">The first time at which it no longer holds, or null if it holds to the end.</param>
/// <param name="Place">Where the line stands.</param>
/// <param name="Description">The comment behind the line.</param>
/// <param name="InScenario">Whether the line is in a scenario, and not in the baseline.</param>
internal sealed record Override(
    string Name,
    Expr Value,
    Expr? From,
    Expr? Until,
    Place Place,
    string? Description,
    bool InScenario
)
{
    /// <summary>The time <see cref="From"/> if it is written as a bare number or a date, and otherwise null.</summary>
    public double? LiteralStart =>
        From switch
        {
            Number number => number.Value,
            NamedConstant date => date.Value,
            _ => null,
        };
}

/// <summary>The times, as numbers, between which an override holds. An open end is infinite.</summary>
internal readonly record struct TimeWindow(double From, double Until);
