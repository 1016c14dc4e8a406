using Wabah.Algebra;
using Wabah.Syntax;

namespace Wabah.Model;

/// <summary>A parameter, or an initial value such as <c>I(0)</c>, that is to be estimated.</summary>
internal sealed record FitLine(string Name, double Low, double High, Prior? Prior, FitStatement Statement)
{
    public double? ChangeInterval { get; init; }

    /// <summary>The times at which it changes, if they are named.</summary>
    public IReadOnlyList<double> ChangeTimes { get; init; } = [];

    public bool IsTimeVarying => ChangeInterval is not null || ChangeTimes.Count > 0;

    /// <summary>Whether an override only gives one of its periods a value, which a fit then replaces.</summary>
    public bool Supersedes(Override change, double start) =>
        change
            is {
                InScenario: false,
                Until: null,
                Value: Number or Negation { Operand: Number },
                From: Number or NamedConstant
            }
        && change.Name == Name
        && Rule.InlineConstants(change.From).Evaluate(_ => 0) is var time
        && (
            ChangeTimes.Contains(time)
            || Math.Abs(Math.IEEERemainder(time - start, ChangeInterval ?? double.NaN)) < 1e-9
        );

    /// <summary>Whether the study gives it a value too, which serves when nothing is fitted.</summary>
    public bool HasWrittenValue { get; init; }
}
