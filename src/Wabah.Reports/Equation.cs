using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Reports.Text;

namespace Wabah.Reports;

/// <summary>
/// A displayed equation, such as R0 = β/γ = 2.5. It keeps its expression trees, and each writer prints them in its own
/// notation.
/// </summary>
public sealed record Equation
{
    internal Equation(EquationSide Left, IReadOnlyList<EquationSide> Right)
    {
        this.Left = Left;
        this.Right = Right;
    }

    internal EquationSide Left { get; }

    internal IReadOnlyList<EquationSide> Right { get; }

    /// <summary>Words that stand beside it, such as the meaning of what it defines.</summary>
    public string? Remark { get; init; }

    internal Locale Locale { get; init; } = Locale.English;

    internal string Plain => PlainEquation.Print(this, Locale);

    internal (string Left, string Right) Latex => (LatexEquation.PrintLeft(this), LatexEquation.PrintRight(this));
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
