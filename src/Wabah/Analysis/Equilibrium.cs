using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>A state at which nothing changes.</summary>
/// <param name="State">
/// Each compartment's value. It is NaN for one that only accumulates, such as a count of deaths, which never settles.
/// </param>
/// <param name="IsEndemic">Whether anyone is infected.</param>
/// <param name="IsDiseaseFree">Whether nobody is. Both are false if it is not known who the infected are.</param>
/// <param name="Formulas">Each compartment's formula, which may use R0; null if elimination gives none.</param>
/// <param name="Jacobian">The Jacobian of the whole model there.</param>
/// <param name="Stability">What the Jacobian's eigenvalues say.</param>
internal sealed record Equilibrium(
    double[] State,
    bool IsEndemic,
    bool IsDiseaseFree,
    IReadOnlyList<Expr?>? Formulas,
    double[,] Jacobian,
    Stability Stability
);
