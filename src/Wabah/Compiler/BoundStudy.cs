using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// A study halfway through the compiler: its names have their meanings, but nothing has been evaluated.
/// </summary>
/// <param name="Structure">The compartments, with only those flows that the study writes.</param>
/// <param name="Equations">The compartments that have an equation, by position, and where each equation stands.</param>
/// <param name="Scenarios">The baseline, and then each scenario.</param>
/// <param name="DeclaredRoles">What the study says of who is infected.</param>
internal sealed record BoundStudy(
    Structure Structure,
    IReadOnlyDictionary<int, Place> Equations,
    IReadOnlyList<BoundScenario> Scenarios,
    DeclaredRoles DeclaredRoles
)
{
    public BoundScenario Baseline => Scenarios[0];
}

/// <summary>A scenario whose lines are bound, but not yet turned into rules.</summary>
/// <param name="Name">The scenario's name.</param>
/// <param name="Description">The comment behind the <c>scenario</c> line.</param>
/// <param name="Binder">Binds further expressions in this scenario's scope.</param>
/// <param name="Statements">Its own statements, without the baseline's.</param>
/// <param name="Assumptions">The baseline's lines, and then its own.</param>
internal sealed record BoundScenario(
    string Name,
    string? Description,
    ExpressionBinder Binder,
    IReadOnlyList<Statement> Statements,
    Assumptions Assumptions
);
