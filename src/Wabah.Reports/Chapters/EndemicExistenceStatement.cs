using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>What the theorem on the existence of endemic states says. It claims no more than the signs prove.</summary>
internal sealed class EndemicExistenceStatement(EndemicText shared, EndemicState state)
{
    private readonly ReportText text = shared.Report.Text;

    /// <summary>
    /// Whether the roots and the equilibria are proved to be as many, so that the theorem can count the latter.
    /// </summary>
    private bool CountsEquilibria => state.IsPositive && state.IsReversible;

    /// <param name="label">The number of the equations that follow the statement.</param>
    public IEnumerable<RichText> Compose(string label)
    {
        var entries = shared.Proofs.Compartments.Select(i =>
            state.Empty.Contains(i) ? Expr.Zero : (Expr)shared.StarOf(i)
        );
        var point = "(" + RichText.Join(", ", entries.Select(text.Formula)) + ")";
        yield return state.Empty.Count == 0
            ? text.Say($"Consider the equilibria {shared.Point} = {point} in which every compartment is positive.")
            : text.Say($"Consider the equilibria {point} in which every other compartment is positive.");
        if (!state.IsReversible)
        {
            yield return text.Say($"Suppose that no divisor in the proof is 0.");
        }

        if (state.Above is { MayVanish: true } || state.Below is { MayVanish: true })
        {
            yield return text.Say($"Suppose that the coefficients in the proof are not all 0.");
        }

        foreach (var sentence in StateCounts(label))
        {
            yield return sentence;
        }

        if (!CountsEquilibria)
        {
            yield return text.Say(
                $"""
                A positive {state.Variable} gives an equilibrium only if it makes the other compartments positive
                too.
                """
            );
        }

        yield return state.ClosedForm.Count > 0
            ? text.Say($"Where it exists, the equilibrium is")
            : text.Say($"At each equilibrium, {state.Variable} is a root of");
    }

    private IEnumerable<RichText> StateCounts(string label)
    {
        if (state.Above is not { } above)
        {
            yield break;
        }

        var isSameBelow =
            state is { Below: { } other, CriticalThreshold: null, EmptyBelow: null }
            && DescribeCount(other, label).ToString() == DescribeCount(above, label).ToString();
        if (isSameBelow || state is not { Threshold: { } r, Below: { } below })
        {
            yield return text.Say($"For all values of the parameters, {DescribeCount(above, label)}.");
            yield break;
        }

        yield return text.Say($"If {r} > 1, {DescribeCount(above, label)}.");
        if (state.CriticalThreshold is not { Symbol: var critical })
        {
            var count = state.EmptyBelow is null ? DescribeCount(below, label) : text.Say($"there is none");
            yield return text.Say($"If {r} ≤ 1, {count}.");
            yield break;
        }

        var middle = state.Coefficients[1].Symbol;
        var two = CountsEquilibria ? text.Say($"there are two") : text.Say($"{label} has two positive roots");
        yield return text.Say(
            $"""
            If {middle} < 0 and {critical} < {r} < 1, {two}. They merge into one where {r} = {critical}, and one is left
            where {r} = 1. In every other case with {r} ≤ 1, there is none.
            """
        );
    }

    /// <summary>A clause that counts the equilibria, or else the values of the variable.</summary>
    private RichText DescribeCount(RootCount count, string label)
    {
        if (CountsEquilibria || count.IsNone)
        {
            return count switch
            {
                { IsNone: true } => text.Say($"there is none"),
                { IsExactlyOne: true } => text.Say($"there is exactly one"),
                { HasRoot: true } => text.Say($"there is at least one, and there are at most {count.AtMost}"),
                { AtMost: <= 1 } => text.Say($"there is at most one"),
                _ => text.Say($"there are at most {count.AtMost}"),
            };
        }

        return count switch
        {
            { IsExactlyOne: true } => text.Say($"{label} gives exactly one positive {state.Variable}"),
            { AtMost: <= 1 } => text.Say($"there is at most one"),
            _ => text.Say($"there are at most {count.AtMost}"),
        };
    }
}
