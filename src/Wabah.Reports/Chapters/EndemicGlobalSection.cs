using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The global stability of the endemic state by a Goh–Volterra function, or why it is not claimed.</summary>
internal sealed class EndemicGlobalSection(EndemicText shared)
{
    private static readonly Source Goh = new(
        ["Goh"],
        1977,
        "Goh, B. S.",
        "Global stability in many-species systems",
        "The American Naturalist, 111, 135–143"
    );

    private readonly ReportBuilder report = shared.Report;
    private readonly ReportText text = shared.Report.Text;
    private readonly EndemicProofs proofs = shared.Proofs;

    public List<Block> Compose()
    {
        List<Block> blocks = proofs.Global is { } global ? Prove(global) : [];
        var disproof = proofs.LacksValues ? "" : Disprove();
        var remarks = disproof.IsEmpty ? Paragraph.Of(ExplainLackOfProof(), DescribeTest()) : Paragraph.Of(disproof);
        if (!remarks.Text.IsEmpty)
        {
            blocks.Add(remarks);
        }

        return blocks.Count == 0 ? [] : [new Subheading(text.Word("Global stability")), .. blocks];
    }

    private RichText Disprove() =>
        proofs switch
        {
            { AreAllUnstable: true } => text.Say(
                $"""
                With the study's values no endemic equilibrium is globally stable, since those that were found are
                not even locally stable.
                """
            ),
            { HasRival: false } => "",
            { StableCount: > 1 } => text.Say(
                $"""
                With the study's values no endemic equilibrium is globally stable. There are {proofs.StableCount}
                stable equilibria, and each attracts the solutions that start near it.
                """
            ),
            { Test.Counterexample: not null } => text.Say(
                $"""
                With the study's values the endemic equilibrium is not globally stable: a solution from another
                start came to rest at another stable state.
                """
            ),
            _ => text.Say(
                $"""
                With the study's values no endemic equilibrium is globally stable, since a solution that starts at
                one of them never reaches another.
                """
            ),
        };

    private RichText ExplainLackOfProof() =>
        proofs is { Global: null, TriesStability: true, HasUnstableState: false }
            ? text.Say(
                $"""
                Wabah found no Goh–Volterra function whose derivative is never positive, and so claims nothing
                about global stability. Another method may still prove it.
                """
            )
            : "";

    private RichText DescribeTest()
    {
        if (proofs.Test is not { } test)
        {
            return "";
        }

        var setting = text.Say(
            $"As a test, the equations were solved with the study's values from {test.StartCount} starts."
        );
        var unsettledCount = test.StartCount - test.ArrivedCount;
        var result =
            unsettledCount == 0
                ? text.Say($"Every solution reached the stable endemic equilibrium.")
                : text.Say(
                    $"No solution came to rest elsewhere, but {unsettledCount} had not settled when the test ended."
                );
        var isProved = proofs.Global is { CoversValues: true } && proofs.FoundInterior.Any();
        var meaning = isProved
            ? text.Say(
                $"""
                At each start, the formula for the derivative of {proofs.Global!.Proof.Symbol} agreed with the
                equations, and was negative.
                """
            )
            : text.Say($"That is no proof.");
        return RichText.Sentences(setting, result, meaning);
    }

    private List<Block> Prove(EndemicTheorem<VolterraFunction> global)
    {
        var function = global.Proof;
        var totals = proofs
            .Totals.Where(total => total.IsConserved || total.IsInRates)
            .Select(shared.DescribeSize)
            .ToList();
        var settling = function
            .Removed.Select(entry => entry.Total)
            .Where(total => !total.IsConserved && !total.IsInRates);
        totals.AddRange(settling.Select(shared.DescribeSize));
        var claim =
            totals.Count == 0
                ? text.Say(
                    $"""
                    The endemic equilibrium {shared.Point} is globally asymptotically stable: every solution whose
                    compartments are all positive tends to it.
                    """
                )
                : text.Say(
                    $"""
                    The endemic equilibrium {shared.Point} is globally asymptotically stable in the set where
                    {text.List(totals)}: every solution there whose compartments are all positive tends to it.
                    """
                );
        var theorem = report.CreateTheorem(
            text.Say($"Global stability of {shared.Point}"),
            RichText.Sentences(shared.Suppose(global.NeedsZeros), claim)
        );
        var definition = Define(function, totals.Count > 0).ToList();
        var steps = function.Invariance is { } invariance
            ? report.CreateProof(
                definition,
                Differentiate(function).ToList(),
                [Paragraph.Of(FindSigns(function))],
                [Paragraph.Of(Conclude(function, invariance))]
            )
            : report.CreateProof(definition, DifferentiateSquares(function).ToList(), [ConcludeFromSquares()]);
        return [theorem, .. steps];
    }

    private IEnumerable<Block> Define(VolterraFunction function, bool hasTotals)
    {
        var sentences = new List<RichText>();
        if (hasTotals)
        {
            sentences.Add(text.Say($"A solution that starts in that set stays in it."));
        }

        foreach (var (compartment, total) in function.Removed)
        {
            var remainder =
                shared.Table.Shorten(total.Size)
                - Build.Sum(total.Members.Except([compartment]).Select(shared.SymbolOf));
            sentences.Add(text.Say($"Write {shared.Equality(shared.SymbolOf(compartment), remainder)}."));
        }

        if (function.Varying is { } varying)
        {
            sentences.Add(shared.DescribeChange(varying));
        }

        var hasSquares = function.Invariance is null;
        sentences.Add(
            hasSquares
                ? text.Say($"Take the Lyapunov function")
                : text.Say($"Following {report.Cite(Goh)}, take the function")
        );
        yield return Paragraph.Of(sentences);
        yield return report.Number([new Equation(function.Symbol, [function.Formula])]);
        if (function.Weights.Count > 0)
        {
            yield return new Paragraph(text.Word("with the positive weights"));
            yield return new Equations([.. function.Weights.Select(shared.Show)]);
        }

        yield return new Paragraph(
            text.Say(
                $"""
                Each term is 0 at the endemic value, and positive elsewhere. It grows without bound as its variable
                does, and one with a logarithm also as its variable tends to 0.
                """
            )
        );
    }

    private IEnumerable<Block> DifferentiateSquares(VolterraFunction function)
    {
        yield return new Paragraph(text.Say($"Every rate is 0 at {shared.Point}, so the equations can be written as"));
        var rates = report.Number(
            function.RatesInDifferences.Select(rate => new Equation(new DerivativeSide(rate.Symbol), [rate.Formula]))
        );
        yield return rates;
        yield return new Paragraph(
            text.Say(
                $"""
                Differentiate {function.Symbol} along a solution, and put in {rates.Label}. The weights cancel every
                product of two different brackets, which leaves
                """
            )
        );
        yield return ShowDerivative(function);
    }

    private Paragraph ConcludeFromSquares() =>
        new(
            text.Say(
                $"""
                That is negative everywhere but at {shared.Point}. So by Lyapunov's theorem, {shared.Point} is stable,
                and every such solution tends to it.
                """
            )
        );

    private Equations ShowDerivative(VolterraFunction function)
    {
        var derivative = Build.Sum(function.Derivative.Select(term => term.Formula));
        return report.Number([new Equation(new DerivativeSide(function.Symbol), [derivative])]);
    }

    private IEnumerable<Block> Differentiate(VolterraFunction function)
    {
        yield return new Paragraph(text.Say($"At {shared.Point}, what each compartment gains equals what it loses:"));
        var balances = report.Number(
            function.Balances.Select(balance => new Equation(balance.Gains, [balance.Losses]))
        );
        yield return balances;
        yield return new Paragraph(
            text.Say(
                $"""
                Differentiate {function.Symbol} along a solution, and use {balances.Label} to collect the terms:
                """
            )
        );
        yield return ShowDerivative(function);
    }

    private IEnumerable<RichText> FindSigns(VolterraFunction function)
    {
        foreach (var kind in function.Derivative.Select(term => term.Kind).Distinct())
        {
            yield return kind switch
            {
                VolterraTermKind.Means => text.Say(
                    $"""
                    In each bracket of ratios, the ratios have the product 1. Their arithmetic mean is at least their
                    geometric mean, so the bracket is at most 0, and is 0 only if every ratio is 1.
                    """
                ),
                VolterraTermKind.Logarithm => text.Say(
                    $"""
                    The logarithm of a ratio is at most that ratio less 1. So each bracket with a logarithm is at most
                    0, and is 0 only if its ratio is 1.
                    """
                ),
                _ => text.Say($"Each square is subtracted, and is 0 only at the endemic value."),
            };
        }

        yield return text.Say($"What multiplies them is positive, so {function.Symbol} never rises.");
    }

    private IEnumerable<RichText> Conclude(VolterraFunction function, InvarianceArgument argument)
    {
        var fixedValues = argument.Fixed.Select(i => shared.Equality(shared.SymbolOf(i), shared.StarOf(i)));
        var proportions = argument.InProportion.Select(group =>
            RichText.Join(" = ", group.Select(i => text.Formula(shared.SymbolOf(i) / shared.StarOf(i))))
        );
        yield return text.Say(
            $"""
            A solution on which {function.Symbol} stays constant has
            {text.List(fixedValues.Concat(proportions))}.
            """
        );
        if (argument.UsedEquations.Count > 0)
        {
            var used = shared.ListCompartments(argument.UsedEquations);
            var rest = function
                .Compartments.Except(argument.Fixed)
                .Select(i => shared.Equality(shared.SymbolOf(i), shared.StarOf(i)));
            yield return text.Say($"The rate of change of {used} is then 0, which gives {text.List(rest)}.");
        }

        yield return text.Say(
            $"""
            By the invariance principle of {report.Cite(Source.LaSalle)}, these compartments tend to their endemic
            values on every solution.
            """
        );
        if (function.Downstream.Count > 0)
        {
            var downstream = shared.ListCompartments(function.Downstream);
            yield return text.Say(
                $"""
                The same follows for {downstream}, since a compartment settles if its inflow does and it is left
                at a constant rate.
                """
            );
        }
    }
}
