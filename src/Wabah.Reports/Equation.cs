using Wabah.Algebra;
using Wabah.Reports.Text;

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

    /// <summary>The sign before each part of <see cref="Right"/>. Where none is given, it is an equals sign.</summary>
    public IReadOnlyList<Relation> Signs { get; init; } = [];

    public Relation SignBefore(int position) => Signs.ElementAtOrDefault(position) ?? Relation.Equal;

    /// <summary>The same line, continued by a sign and a further side, as in a = b ≤ c.</summary>
    public Equation Then(Relation sign, EquationSide side) =>
        this with
        {
            Right = [.. Right, side],
            Signs = [.. Enumerable.Range(0, Right.Count).Select(SignBefore), sign],
        };
}

/// <summary>The sign between two sides, as each writer spells it.</summary>
internal sealed record Relation(string Typeset, string Plain, string Latex)
{
    public static readonly Relation Equal = new("=", "=", "=");
    public static readonly Relation Less = new("<", "<", "<");
    public static readonly Relation Greater = new(">", ">", ">");
    public static readonly Relation AtMost = new("≤", "<=", @"\le");
    public static readonly Relation AtLeast = new("≥", ">=", @"\ge");
}

/// <summary>What can stand on one side of an equals sign.</summary>
internal abstract record EquationSide
{
    public static implicit operator EquationSide(Expr formula) => new FormulaSide(formula);
}

/// <summary>A formula, or just a name.</summary>
internal sealed record FormulaSide(Expr Formula) : EquationSide
{
    /// <summary>Whether plain text too gives each case of a choice its own line, as a typeset formula does.</summary>
    public bool ListsCases { get; init; }
}

/// <summary>A computed number, to be shown with so many significant digits.</summary>
internal sealed record NumberSide(double Value, int Digits) : EquationSide;

/// <summary>A rate of change, such as dS/dt.</summary>
internal sealed record DerivativeSide(Symbol Quantity) : EquationSide
{
    public DerivativeSide(string compartment)
        : this(new Symbol(compartment)) { }
}

/// <summary>A partial derivative, such as ∂H/∂S.</summary>
internal sealed record PartialSide(Symbol Quantity, Symbol Variable) : EquationSide
{
    /// <summary>Whether a minus sign stands before it.</summary>
    public bool IsNegated { get; init; }
}

/// <summary>An integral over time, and what is added to it. The line may break between any two terms.</summary>
internal sealed record IntegralSide(Expr From, Expr Until, Expr Integrand, Expr Added) : EquationSide
{
    /// <summary>The dt that closes the integral.</summary>
    public static Expr Differential => new Product([new Symbol("d"), Symbol.Time]);
}

/// <summary>
/// The sign of an integral with its limits, as it begins an <see cref="IntegralSide"/> that is cut up.
/// </summary>
internal sealed record IntegralSignSide(Expr From, Expr Until) : EquationSide;

/// <summary>A point or a vector in round brackets, such as (S, 0, 0). The line may break after any item.</summary>
internal sealed record TupleSide(IReadOnlyList<EquationSide> Items) : EquationSide
{
    /// <summary>Whether an item has a decimal mark, with which a comma between the items could be confused.</summary>
    public bool HasDecimals =>
        Items.Any(item =>
            item is not FormulaSide side
            || side.Formula.Nodes().Any(node => node is Number number && !double.IsInteger(number.Value))
        );
}

/// <summary>What no formula can say, such as a set or a determinant, written as in a sentence.</summary>
internal sealed record TextSide(RichText Text) : EquationSide;

/// <summary>A matrix of formulas or numbers.</summary>
internal sealed record MatrixSide(IReadOnlyList<IReadOnlyList<EquationSide>> Rows) : EquationSide;
