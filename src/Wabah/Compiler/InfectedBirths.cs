using Wabah.Algebra;

namespace Wabah.Compiler;

/// <summary>The infected young that a compartment's members bear.</summary>
/// <param name="Young">The compartment that the young enter: their parents', or another of the infected.</param>
/// <param name="Rate">The births, such as qμI.</param>
/// <param name="Susceptible">The compartment whose equation takes them off its own births, if one does.</param>
/// <param name="HealthyRate">The other young of the same parents, (1 − q)μI, if that equation shows them.</param>
/// <param name="Pieces">Where the equations have these rates.</param>
internal sealed record InfectedBirths(
    int Young,
    Expr Rate,
    int? Susceptible,
    Expr? HealthyRate,
    IReadOnlyList<TermPiece> Pieces
);

/// <summary>A piece of a written term of a compartment's equation, as qμI is of −(1 − q)μI.</summary>
internal sealed record TermPiece(int Compartment, Expr Written, Expr Value);
