using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>The statement that a symbol equals a formula, with its value for the study if that is known.</summary>
internal sealed record SolvedFor(Symbol Symbol, Expr Formula, double? Value = null);
