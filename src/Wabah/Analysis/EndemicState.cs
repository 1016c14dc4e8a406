using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>
/// What the algebra says of the endemic states with one pattern of occupied compartments, for any positive values of
/// the parameters. The formulas are ready to print: S* stands for S, and the study's abbreviations are in.
/// </summary>
internal sealed record EndemicState
{
    /// <summary>The compartments that hold nobody in these states.</summary>
    public required IReadOnlyList<int> Empty { get; init; }

    /// <summary>The one unknown that is left, such as I* or λ*.</summary>
    public required Symbol Variable { get; init; }

    /// <summary>The definition of each force of infection that serves as an unknown.</summary>
    public required IReadOnlyList<SolvedFor> Forces { get; init; }

    /// <summary>The populations whose known size was used.</summary>
    public required IReadOnlyList<FixedTotal> UsedTotals { get; init; }

    /// <summary>Every other unknown, each in terms of the variable and of those before it.</summary>
    public required IReadOnlyList<SolvedFor> Steps { get; init; }

    /// <summary>Whether those are proved to be positive wherever the variable is a positive root.</summary>
    public required bool IsPositive { get; init; }

    /// <summary>Whether no step divides by something that could be zero.</summary>
    public required bool IsReversible { get; init; }

    /// <summary>What must be zero, in terms of the variable and the symbols of the coefficients.</summary>
    public required Expr Equation { get; init; }

    /// <summary>The coefficients, the highest power first; empty if the equation is no polynomial.</summary>
    public IReadOnlyList<SolvedFor> Coefficients { get; init; } = [];

    /// <summary>The coefficients whose formulas are too long to print, and are not ready for that.</summary>
    public IReadOnlyList<Symbol> Unprinted { get; init; } = [];

    /// <summary>
    /// For each coefficient whose proved sign is hidden by a difference, an equal form that shows it. The form is null
    /// if none is short enough to print.
    /// </summary>
    public IReadOnlyList<(Symbol Coefficient, Expr? Form)> SignedForms { get; init; } = [];

    /// <summary>For a linear equation with a threshold, what its first term equals, such as μk₁(R0 − 1).</summary>
    public Expr? LinearRight { get; init; }

    /// <summary>The coefficient of that first term. The factors that the two sides share are divided out.</summary>
    public Expr? LinearLeft { get; init; }

    /// <summary>
    /// R0, or another number that makes the constant term negative if it is above 1; null if none does.
    /// </summary>
    public Symbol? Threshold { get; init; }

    public double? ThresholdValue { get; init; }

    /// <summary>The power of the threshold in the constant term.</summary>
    public int ThresholdExponent { get; init; } = 1;

    /// <summary>The positive roots where the threshold is above 1, or for all values if there is none.</summary>
    public RootCount? Above { get; init; }

    /// <summary>The positive roots where the threshold is at most 1; null if there is no threshold.</summary>
    public RootCount? Below { get; init; }

    /// <summary>An unknown that cannot be positive where the threshold is at most 1, whatever the roots are.</summary>
    public Symbol? EmptyBelow { get; init; }

    /// <summary>For a quadratic that may have two positive roots, the threshold at which they meet.</summary>
    public SolvedFor? CriticalThreshold { get; init; }

    /// <summary>Every unknown in closed form; empty unless the polynomial is linear.</summary>
    public IReadOnlyList<SolvedFor> ClosedForm { get; init; } = [];

    /// <summary>The polynomial for other programs, in the study's own names; null if the equation is none.</summary>
    public EndemicPolynomial? Plain { get; init; }

    /// <summary>The variable's value at each endemic state that there is with the study's values.</summary>
    public IReadOnlyList<double> Roots { get; init; } = [];

    /// <summary>Whether one of those is stable.</summary>
    public bool HasStableRoot { get; init; }

    public int Degree => Coefficients.Count - 1;

    /// <summary>Whether it is proved that there is exactly one such state when the threshold is above 1.</summary>
    public bool IsUniqueAbove => IsPositive && IsReversible && Above is { IsExactlyOne: true };
}

/// <summary>The polynomial of which an endemic state is a root.</summary>
/// <param name="Variable">The name of a compartment, or of a force of infection.</param>
/// <param name="Definition">The formula of that force; null for a compartment.</param>
/// <param name="Formula">The polynomial.</param>
/// <param name="Coefficients">Its coefficients with the study's values, the highest power first.</param>
internal sealed record EndemicPolynomial(
    string Variable,
    Expr? Definition,
    Expr Formula,
    IReadOnlyList<double> Coefficients
);
