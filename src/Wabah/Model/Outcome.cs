using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>A question about a run whose answer is one number, such as <c>peak(I)/N</c>.</summary>
/// <param name="Text">The outcome as it was typed.</param>
/// <param name="Formula">The same as a formula of <see cref="Measure"/> symbols and parameters.</param>
internal sealed record Outcome(string Text, Expr Formula)
{
    /// <summary>Whether the answer is a time, and so may be shown as a date.</summary>
    public bool IsTime => Formula is Measure { IsTime: true };

    /// <summary>Whether the answer is in per cent already.</summary>
    public bool IsPercentage => Formula is Measure { Kind: MeasureKind.Mape };
}
