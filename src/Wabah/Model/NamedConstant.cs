using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// A number in a formula that is shown as it was written: a date, <c>pi</c>, or a data column that stands for its value
/// at the start. <see cref="Rule.InlineConstants"/> replaces it by the bare number before the formula is evaluated.
/// </summary>
internal sealed class NamedConstant(string text, double value) : Symbol(text)
{
    public double Value { get; } = value;

    public static NamedConstant Pi { get; } = new("pi", Math.PI);

    /// <summary>A derived formula with pi in place of its digits, unless the study has a pi of its own.</summary>
    public static Expr RestorePi(Expr formula, ScenarioModel model) =>
        formula.Rewrite(node => node is Number { Value: Math.PI } && model.Scope.Find(Pi.Name) is null ? Pi : node);
}
