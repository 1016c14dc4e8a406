using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// A number in a formula that is shown as it was written: a date, <c>pi</c>, or a data column that stands for its value
/// at the start. <see cref="Rule.InlineConstants"/> replaces it by the bare number before the formula is evaluated.
/// </summary>
internal sealed class NamedConstant(string text, double value) : Symbol(text)
{
    public double Value { get; } = value;
}
