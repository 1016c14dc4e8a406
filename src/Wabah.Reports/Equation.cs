using Wabah.Algebra;

namespace Wabah.Reports;

/// <summary>
/// A displayed equation, such as R0 = β/γ = 2.5. It keeps its expression trees, and each writer prints them in its own
/// notation.
/// </summary>
/// <param name="Left">What stands before the first equals sign.</param>
/// <param name="Right">What stands after it, and after each further equals sign.</param>
internal sealed record Equation(EquationSide Left, IReadOnlyList<EquationSide> Right)
{
    /// <summary>Words that stand beside it, such as the meaning of what it defines.</summary>
    public string? Remark { get; init; }
}

/// <summary>What can stand on one side of an equals sign.</summary>
internal abstract record EquationSide;

/// <summary>A formula, or just a name.</summary>
internal sealed record FormulaSide(Expr Formula) : EquationSide
{
    /// <summary>Whether it is a factor times a sum, and so wide that the line may break inside the brackets.</summary>
    public bool BreaksInsideBrackets { get; init; }
}

/// <summary>A computed number, to be shown with so many significant digits.</summary>
internal sealed record NumberSide(double Value, int Digits) : EquationSide;

/// <summary>A compartment's rate of change, such as dS/dt.</summary>
internal sealed record DerivativeSide(string Compartment) : EquationSide;

/// <summary>A square matrix of formulas or numbers.</summary>
internal sealed record MatrixSide(IReadOnlyList<IReadOnlyList<EquationSide>> Rows) : EquationSide;
