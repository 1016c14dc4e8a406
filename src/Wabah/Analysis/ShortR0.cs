using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>What a named part of R0 counts.</summary>
internal enum R0PartKind
{
    /// <summary>A term of a sum: the infections that a case causes while it is in one compartment.</summary>
    Route,

    /// <summary>An entry of K: the new cases in the second compartment from one that began in the first.</summary>
    Step,

    /// <summary>An argument of a maximum: the R0 of some compartments that infect one another.</summary>
    Cycle,
}

/// <summary>A part of R0 that has a name of its own, such as R_I in R0 = R_I + R_A.</summary>
internal sealed record R0Part(Symbol Symbol, R0PartKind Kind, IReadOnlyList<int> Compartments, double Value);

/// <summary>R0 and the steps to it, in the short names of the model's <see cref="Abbreviations"/>.</summary>
internal sealed record ShortR0
{
    /// <summary>Each compartment's value in the disease-free state.</summary>
    public required IReadOnlyList<Expr> DiseaseFree { get; init; }

    /// <summary>The same as symbols, such as S⁰, with 0 for each compartment that is empty.</summary>
    public required IReadOnlyList<Expr> DiseaseFreeSymbols { get; init; }

    /// <summary>The formulas that are zero at those values that have no closed form.</summary>
    public required IReadOnlyList<Expr> RootConditions { get; init; }

    public required IReadOnlyList<NamedTotal> Totals { get; init; }

    public required Expr[,] F { get; init; }

    public required Expr[,] V { get; init; }

    public required Expr[,] K { get; init; }

    /// <summary>R0 with no part named; null if it has no closed form.</summary>
    public Expr? WrittenOut { get; init; }

    /// <summary>R0 in terms of its <see cref="Parts"/>; null if it has none.</summary>
    public Expr? InParts { get; init; }

    public IReadOnlyList<R0Part> Parts { get; init; } = [];

    /// <summary>The parts of which R0 is the largest; empty if it is no maximum.</summary>
    public IReadOnlyList<R0Part> Cycles => [.. Parts.Where(part => part.Kind == R0PartKind.Cycle)];

    /// <summary>The form to quote, which is never longer than a line or two; null if R0 has no closed form.</summary>
    public Expr? Formula { get; init; }
}
