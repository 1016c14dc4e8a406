using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The chapter that puts a growing population in proportions, for the analysis after it.</summary>
internal sealed class ProportionsChapter(ReportBuilder report, Proportions proportions)
{
    private readonly ReportText text = report.Text;

    public IEnumerable<Block> Compose()
    {
        var structure = proportions.Study.Structure;
        var total = proportions.Total;
        var variables = structure.Compartments.Select(name => new Symbol(name)).ToList();
        var shares = proportions.Shares.Select(pair => new Symbol(pair.Share)).ToList();
        var originals = proportions.Shares.Select(pair => new Symbol(pair.Original)).ToList();
        var definitions = text.List(
            shares.Zip(originals, (share, original) =>
                ReportText.Equality(text.Formula(share), text.Formula(original / total))
            )
        );
        var sum = ReportText.Equality(text.Formula(total), text.Formula(Build.Sum(originals)));
        yield return new Paragraph(
            text.Say(
                $"""
                The population {sum} grows without bound, so the numbers have no disease-free state. The analysis
                is therefore of the proportions {definitions}, which add up to 1. The size itself follows
                """
            )
        );
        yield return report.Number([new Equation(new DerivativeSide(total), [proportions.GrowthRate * total])]);

        var rule =
            text.Formula(shares[0])
            + "′ = "
            + text.Formula(originals[0])
            + "′/"
            + text.Formula(total)
            + " − "
            + text.Formula(shares[0] * total)
            + "′/"
            + text.Formula(total);
        yield return new Paragraph(
            text.Say(
                $"""
                By the quotient rule {rule}, and likewise for the others. With {Build.Sum(shares)} = 1, that gives
                equations without {total}:
                """
            )
        );
        Equation RateOf(Symbol share, Expr rate) => new(new DerivativeSide(share), [rate]);
        yield return report.Number(variables.Zip(proportions.PlainRates, RateOf));
        yield return new Paragraph(
            text.Say(
                $"Writing 1 as {Build.Sum(shares)} gives the same equations as flows from one proportion to another:"
            )
        );
        yield return report.Number(variables.Zip(structure.Derivatives, RateOf));

        var scope = text.Word(
            """
            All that follows in the analysis is about these equations. A proportion can fall while the number that it
            stands for rises.
            """
        );
        var unscaled = variables.Except(shares).Select(text.Formula).ToList();
        yield return Paragraph.Of(
            unscaled.Count > 0 ? text.Say($"The other compartments, {text.List(unscaled)}, stay in numbers.") : "",
            scope,
            proportions.RatesChange ? text.Word("They have the rates at the start.") : ""
        );
    }
}
