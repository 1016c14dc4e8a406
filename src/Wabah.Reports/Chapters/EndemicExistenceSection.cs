using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Proofs;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The theorem on how many endemic states there are with one pattern of empty compartments, and its proof.
/// </summary>
internal sealed class EndemicExistenceSection(EndemicText shared, EndemicState state)
{
    private const int ValueDigits = 6;

    private readonly ReportBuilder report = shared.Report;
    private readonly ReportText text = shared.Report.Text;

    private bool HasClosedForm => state.ClosedForm.Count > 0;

    /// <summary>Whether the last equation is linear with plain signs, so that its coefficients need no names.</summary>
    private bool IsSolvedAtOnce =>
        HasClosedForm && state is { LinearRight: not null, EmptyBelow: null, Above.Signs: [_, Sign.Positive] };

    public List<Block> Compose()
    {
        var heading =
            state.Empty.Count == 0
                ? text.Say($"Existence")
                : text.Say($"Existence without {shared.ListCompartments(state.Empty)}");
        var shown = HasClosedForm ? report.Number(state.ClosedForm.Select(shared.Show)) : ShowEquation();
        var theorem = report.CreateTheorem(
            text.Word("Endemic equilibrium"),
            RichText.Sentences(new EndemicExistenceStatement(shared, state).Compose(shown.Label!))
        );
        List<Block> blocks = [new Subheading(heading), theorem, shown];
        if (!HasClosedForm && state.Coefficients.Count > 0)
        {
            blocks.AddRange(ShowCoefficients());
        }

        var solving = Solve(out var stepsLabel);
        blocks.AddRange(
            IsSolvedAtOnce
                ? report.CreateProof([solving, .. SolveLinearEquation(shown.Label!, stepsLabel)])
                : report.CreateProof(solving, Substitute(shown.Label!, stepsLabel), CountRoots(shown.Label!))
        );
        if (!shared.Proofs.LacksValues && Paragraph.Of(DescribeValues()) is { Text.IsEmpty: false } values)
        {
            blocks.Add(values);
        }

        return blocks;
    }

    private Equations ShowEquation() => report.Number([shared.IsZero(state.Equation)]);

    private IEnumerable<Block> ShowCoefficients()
    {
        yield return new Paragraph(text.Word("with the coefficients"));
        yield return new Equations([.. state.Coefficients.Select(ShowCoefficient)]);
        if (state.Unprinted.Count > 0)
        {
            yield return new Paragraph(
                text.Say(
                    $"""
                    The formulas of {shared.List(state.Unprinted)} would fill a page, and the proof does not use them.
                    So only their values for this study are given.
                    """
                )
            );
        }

        if (state.CriticalThreshold is { } critical)
        {
            yield return new Paragraph(text.Word("and the critical value"));
            yield return new Equations([shared.Show(critical with { Formula = ShowRoot(critical.Formula) })]);
        }
    }

    private Equation ShowCoefficient(SolvedFor coefficient) =>
        state.Unprinted.Contains(coefficient.Symbol)
            ? new EquationBuilder(text).Equation(coefficient.Symbol, formula: null, coefficient.Value)
            : shared.Show(coefficient);

    private Expr ShowRoot(Expr power) =>
        state.ThresholdExponent == 1 ? power : Function.Sqrt.Of(Function.Max.Of(0, power));

    private List<Block> Solve(out string? label)
    {
        List<RichText> sentences = [text.Say($"Set the right-hand side of each equation to 0.")];
        foreach (var total in state.UsedTotals)
        {
            sentences.Add(
                total.IsConserved
                    ? text.Say($"The total {shared.DescribeSize(total)} never changes.")
                    : text.Say(
                        $"""
                        Adding the equations of {shared.ListCompartments(total.Members)} gives
                        {shared.DescribeSize(total)}.
                        """
                    )
            );
        }

        var blocks = new List<Block>();
        if (state.Forces.Count > 0)
        {
            blocks.Add(Paragraph.Of([.. sentences, text.Say($"Write the force of infection as")]));
            blocks.Add(report.Number(state.Forces.Select(shared.Show)));
            sentences.Clear();
        }

        var steps = report.Number(state.Steps.Select(shared.Show));
        label = steps.Label;
        if (label is null)
        {
            return [Paragraph.Of(sentences)];
        }

        blocks.Add(
            Paragraph.Of([.. sentences, text.Say($"Solve all the equations but one in terms of {state.Variable}:")])
        );
        blocks.Add(steps);
        return blocks;
    }

    private RichText DescribeSubstitution(string? stepsLabel) =>
        stepsLabel is null
            ? text.Say($"Divide out every factor that cannot be 0.")
            : text.Say(
                $"Put {stepsLabel} into the equation that is left, and divide out every factor that cannot be 0."
            );

    private List<List<Block>> SolveLinearEquation(string shownLabel, string? stepsLabel)
    {
        var equation = report.Number([new Equation(state.LinearLeft! * state.Variable, [state.LinearRight!])]);
        var excess = Build.Power(state.Threshold!, state.ThresholdExponent) - 1;

        // The factors may be known to be positive only where the threshold is above 1.
        var sign = state.Below is { IsNone: true }
            ? text.Say(
                $"""
                Apart from {state.Variable} and {excess}, every factor in {equation.Label} is positive. So
                {state.Variable} is positive exactly if {state.Threshold} > 1.
                """
            )
            : text.Say(
                $"""
                If {state.Threshold} > 1, every factor in {equation.Label} but {state.Variable} is positive, and so
                {state.Variable} is too.
                """
            );
        var solution = stepsLabel is null
            ? text.Say($"Solving for it gives {shownLabel}.")
            : text.Say($"Solving for it, and putting it into {stepsLabel}, gives {shownLabel}.");
        var others =
            state.IsPositive && stepsLabel is not null
                ? text.Say($"The other values there are then positive too.")
                : "";
        return
        [
            [Paragraph.Of(DescribeSubstitution(stepsLabel), text.Say($"That gives")), equation],
            [Paragraph.Of(sign, solution, others)],
        ];
    }

    private IEnumerable<Block> Substitute(string shownLabel, string? stepsLabel)
    {
        var action = DescribeSubstitution(stepsLabel);
        if (!HasClosedForm)
        {
            return [Paragraph.Of(action, text.Say($"That gives {shownLabel}."))];
        }

        return [Paragraph.Of(action, text.Say($"That gives")), ShowEquation(), .. ShowCoefficients()];
    }

    private IEnumerable<Block> CountRoots(string shownLabel)
    {
        if (state.Above is null)
        {
            return [];
        }

        var sentences = DescribeSigns().ToList();
        if (state.Degree == 1)
        {
            var root = -(state.Coefficients[1].Symbol / state.Coefficients[0].Symbol);
            sentences.Add(text.Say($"The only root is {shared.Equality(state.Variable, root)}."));
        }
        else
        {
            sentences.Add(
                text.Say(
                    $"""
                    By Descartes' rule, the positive roots are as many as the changes of sign along the coefficients, or
                    fewer by an even number.
                    """
                )
            );
        }

        if (state is { CriticalThreshold.Symbol: var critical, Threshold: { } r })
        {
            var a = state.Coefficients[0].Symbol;
            var b = state.Coefficients[1].Symbol;
            var c = state.Coefficients[2].Symbol;
            var discriminant = Build.Power(b, 2) - (4 * a * c);
            sentences.Add(
                text.Say(
                    $"""
                    So two roots need {r} < 1 and {b} < 0. They are real and distinct if {discriminant} > 0, which is
                    the same as {r} > {critical}.
                    """
                )
            );
        }

        if (HasClosedForm && state.Steps.Count > 0)
        {
            sentences.Add(text.Say($"Putting it into the other formulas gives {shownLabel}."));
        }

        if (state.EmptyBelow is { } empty)
        {
            sentences.Add(
                text.Say(
                    $"""
                    If {state.Threshold} ≤ 1, then {empty} is not positive. Otherwise every compartment is positive if
                    the root {state.Variable} is.
                    """
                )
            );
        }
        else if (state.IsPositive && state.Steps.Count > 0)
        {
            sentences.Add(text.Say($"Every other compartment is positive if the root {state.Variable} is."));
        }

        return [.. ShowSignedForms(), Paragraph.Of(sentences)];
    }

    private IEnumerable<Block> ShowSignedForms()
    {
        var found = state.SignedForms.Where(entry => entry.Form is not null).ToList();
        if (found.Count > 0)
        {
            var names = shared.List(found.Select(entry => entry.Coefficient));
            yield return new Paragraph(
                text.Say($"To see the sign, rewrite {names} as follows. Multiplying out both sides confirms it.")
            );
            yield return report.Number(found.Select(entry => new Equation(entry.Coefficient, [entry.Form!])));
        }
    }

    private IEnumerable<RichText> DescribeSigns()
    {
        var open = new List<Expr>();
        foreach (var (position, (symbol, _, _)) in state.Coefficients.Index())
        {
            var power = state.Degree - position;
            var above = state.Above!.Signs[power];
            var below = state.Below?.Signs[power] ?? above;
            if (power == 0 && state.Threshold is { } threshold)
            {
                yield return text.Say($"The sign of {symbol} is that of {1 - threshold}.");
            }
            else if (above == Sign.Unknown && below == Sign.Unknown)
            {
                open.Add(symbol);
            }
            else if (above == below)
            {
                yield return text.Say($"For all values, {Compare(symbol, above)}.");
            }
            else
            {
                if (above != Sign.Unknown)
                {
                    yield return text.Say($"If {state.Threshold} > 1, {Compare(symbol, above)}.");
                }

                if (below != Sign.Unknown)
                {
                    yield return text.Say($"If {state.Threshold} ≤ 1, {Compare(symbol, below)}.");
                }
            }
        }

        var unshown = state.SignedForms.Where(entry => entry.Form is null).Select(entry => entry.Coefficient).ToList();
        if (unshown.Count > 0)
        {
            yield return text.Say(
                $"""
                Wabah proved the sign of {shared.List(unshown)} by an exact rewriting in terms of one sign, but found no
                short form of it to print.
                """
            );
        }

        if (open.Count > 0)
        {
            yield return text.Say($"No sign is proved for {shared.List(open)}.");
        }
    }

    private RichText Compare(Symbol symbol, Sign sign) =>
        text.Formula(symbol)
        + sign switch
        {
            Sign.Positive => "\u00A0>\u00A00",
            Sign.Negative => "\u00A0<\u00A00",
            Sign.NonNegative => "\u00A0≥\u00A00",
            Sign.NonPositive => "\u00A0≤\u00A00",
            _ => "\u00A0=\u00A00",
        };

    private IEnumerable<RichText> DescribeValues()
    {
        if (state is { Threshold: { } threshold, ThresholdValue: { } value })
        {
            yield return text.Say($"With the study's values, {threshold} = {value:6}.");
        }

        var roots = text.List(
            state.Roots.Select(root =>
                ReportText.Equality(text.Formula(state.Variable), text.Number(root, ValueDigits))
            )
        );
        var isRuledOut =
            shared.Proofs.IsComplete || state is { ThresholdValue: <= 1, Below.IsNone: true, IsReversible: true };
        yield return state.Roots.Count switch
        {
            0 when shared.Proofs.Zeros.Count > 0 && shared.Proofs.Found.Count > 0 => "",
            0 when isRuledOut => text.Say($"The study has no such equilibrium."),
            0 => "",
            1 => text.Say($"The study has such an equilibrium at {roots}."),
            _ => text.Say($"The study has such equilibria at {roots}."),
        };

        var diagram = shared.Proofs.Diagram;
        if (
            state.CriticalThreshold is { Symbol: var critical }
            && shared.Proofs.States.Count == 1
            && diagram is { CriticalFold: { } fold }
        )
        {
            var name = text.Name(diagram.Parameter);
            yield return text.Say(
                $"""
                {critical} itself changes with the parameters. As {name} varies, the two equilibria merge at
                {name} = {fold.ParameterValue:6}, where {shared.Table.R0} = {critical} = {fold.R0:6}.
                """
            );
        }
    }
}
