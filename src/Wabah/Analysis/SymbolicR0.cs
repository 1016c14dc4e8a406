using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>One term of R0: the infections that a case causes while it is in one compartment.</summary>
internal sealed record TransmissionRoute(int Compartment, Expr Formula);

/// <summary>R0 in closed form, with the steps that lead to it, as a paper would show them.</summary>
/// <param name="DiseaseFree">Each compartment's value in the disease-free state.</param>
/// <param name="F">The matrix of new infections.</param>
/// <param name="V">The matrix of all other movement.</param>
/// <param name="K">The next-generation matrix FV⁻¹.</param>
/// <param name="Formula">Its spectral radius; null if no closed form is known, or if it is too long to read.</param>
/// <param name="Routes">The terms of the formula, if it is a sum over the infectious compartments.</param>
internal sealed record SymbolicR0(
    IReadOnlyList<Expr> DiseaseFree,
    Expr[,] F,
    Expr[,] V,
    Expr[,] K,
    Expr? Formula,
    IReadOnlyList<TransmissionRoute> Routes
);
