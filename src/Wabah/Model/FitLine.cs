using Wabah.Algebra;
using Wabah.Syntax;

namespace Wabah.Model;

/// <summary>A checked <c>fit</c> line: a parameter or an initial value that is to be estimated.</summary>
/// <param name="Name">The parameter's name, or an initial value's, such as <c>I(0)</c>.</param>
/// <param name="Low">The lower end of the range that is searched.</param>
/// <param name="High">The upper end.</param>
/// <param name="Prior">The prior distribution, if the line gives one.</param>
/// <param name="Statement">The line as it was written.</param>
internal sealed record FitLine(string Name, double Low, double High, Prior? Prior, FitStatement Statement)
{
    /// <summary>How far rounding may put a time from a multiple of <see cref="ChangeInterval"/>.</summary>
    private const double TimeTolerance = 1e-9;

    /// <summary>The length of each period, if the line says <c>changing every</c>.</summary>
    public double? ChangeInterval { get; init; }

    /// <summary>The times at which a new period begins, in order, if the line lists them.</summary>
    public IReadOnlyList<double> ChangeTimes { get; init; } = [];

    /// <summary>The same times in the order of the <see cref="Statement"/>, for a message that points at one.</summary>
    public IReadOnlyList<double> ChangeTimesAsWritten { get; init; } = [];

    /// <summary>Whether the parameter has several periods, each with its own estimate.</summary>
    public bool IsTimeVarying => ChangeInterval is not null || ChangeTimes.Count > 0;

    /// <summary>Whether the study gives it a value too, which serves when nothing is fitted.</summary>
    public bool HasWrittenValue { get; init; }

    /// <summary>
    /// Whether an override such as <c>beta = 0.2 from 14</c> does no more than give one of this line's periods a
    /// number. A fit replaces such an override, and keeps any other.
    /// </summary>
    /// <param name="change">The override.</param>
    /// <param name="start">The start of the study's time span.</param>
    public bool Supersedes(Override change, double start)
    {
        if (change.Name != Name || change.InScenario || change.Until is not null)
        {
            return false;
        }

        var isNumber = change.Value is Number or Negation { Operand: Number };
        return isNumber && change.LiteralStart is { } time && BeginsPeriod(time, start);
    }

    private bool BeginsPeriod(double time, double start)
    {
        if (ChangeTimes.Contains(time))
        {
            return true;
        }

        return ChangeInterval is { } interval && Math.Abs(Math.IEEERemainder(time - start, interval)) < TimeTolerance;
    }
}
