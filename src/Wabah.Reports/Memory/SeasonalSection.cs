using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Model;
using Wabah.Reports.Chapters;
using Wabah.Reports.Text;
using static Wabah.Reports.Text.ReportSymbols;

namespace Wabah.Reports.Memory;

/// <summary>The periodic R0: its definition, its value, and the averaged one beside it.</summary>
internal sealed class SeasonalSection(ReportText text, AnalysisDetails analysis, SeasonalR0 r0)
{
    private const int Digits = 6;
    private const int MaxRangesListed = 8;
    private const int MaxMatrixSize = 8;

    /// <summary>A number this near to 1 is given all its digits, so that it shows on which side it lies.</summary>
    private const double NearThreshold = 1e-3;

    private static readonly Source BacaerGuernaoui = new(
        ["Bacaër", "Guernaoui"],
        2006,
        "Bacaër, N., & Guernaoui, S.",
        "The epidemic threshold of vector-borne diseases with seasonality",
        "Journal of Mathematical Biology, 53, 421–436"
    );

    private static readonly Source WangZhao = new(
        ["Wang", "Zhao"],
        2008,
        "Wang, W., & Zhao, X.-Q.",
        "Threshold dynamics for compartmental epidemic models in periodic environments",
        "Journal of Dynamics and Differential Equations, 20, 699–717"
    );

    /// <summary>The sentences for the findings.</summary>
    public RichText Summarise()
    {
        var value = ReportText.Bold(ReportText.Equality(text.Formula(R0), FormatNumber(r0.Value)));
        var meaning = r0 switch
        {
            { IsAtThreshold: true } => text.Word("That is exactly the threshold."),
            { Value: > 1 } => text.Word(
                """
                So in a population that has settled without the infection, a few cases multiply from one cycle to the
                next.
                """
            ),
            _ => text.Word(
                """
                So in a population that has settled without the infection, a few cases die out in the end, though they
                may multiply for a season.
                """
            ),
        };
        var opening = text.Say(
            $"Over a cycle of {text.Duration(r0.Period, 4)}, the periodic basic reproduction number is {value}."
        );
        return RichText.Sentences(opening, meaning, CompareWithAveraged(), NoteChanges(), NoteSeparateInfections());
    }

    public IEnumerable<Block> Compose(ReportBuilder report)
    {
        var table = analysis.Abbreviations!;
        var f = table.Reserve("F", "F");
        var v = table.Reserve("V", "V");
        var builder = new EquationBuilder(text);
        var matrixF = builder.SymbolicMatrix(f, WithPi(r0.F));
        var matrixV = builder.SymbolicMatrix(v, WithPi(r0.V));
        var areShown = report.Study.Roles.Infected.Count <= MaxMatrixSize && matrixF.Count > 0 && matrixV.Count > 0;
        var infected = text.List(report.Study.Roles.Infected.Select(NameOf));
        yield return Paragraph.Of(
            text.Say(
                $"""
                The rates repeat after {text.Duration(r0.Period, Digits)}, so no single moment's rates decide whether an
                outbreak grows.
                """
            ),
            text.Say(
                $"The threshold is the periodic {R0} of {report.Cite(BacaerGuernaoui)} and of {report.Cite(WangZhao)}."
            ),
            DescribeDiseaseFree(),
            areShown
                ? text.Say(
                    $"There, new infections enter {infected} by the matrix {f}, and all other movement is in {v}:"
                )
                : text.Say($"There, the matrix {f} holds the new infections, and {v} all other movement.")
        );

        if (areShown)
        {
            yield return report.Number([.. matrixF, .. matrixV]);
        }

        yield return new Paragraph(
            text.Say(
                $"""
                If {f} is divided by {R0}, a few cases neither grow nor shrink over one cycle: the largest Floquet
                multiplier is 1. That gives
                """
            )
        );
        yield return report.Number([builder.Equation(table.R0, null, r0.Value, Digits)], R0DerivationSection.R0Key);
        yield return Paragraph.Of(CompareWithAveraged(), DescribeGrowth(), NoteChanges(), NoteSeparateInfections());
    }

    private Expr[,] WithPi(Expr[,] matrix)
    {
        var shown = (Expr[,])matrix.Clone();
        for (var row = 0; row < shown.GetLength(0); row++)
        {
            for (var column = 0; column < shown.GetLength(1); column++)
            {
                shown[row, column] = NamedConstant.RestorePi(matrix[row, column], analysis.Model);
            }
        }

        return shown;
    }

    private RichText NameOf(int compartment) => text.Name(analysis.Model.Structure.Compartments[compartment]);

    private string FormatNumber(double value) =>
        text.Number(value, Math.Abs(value - 1) < NearThreshold ? Digits + 1 : 4);

    private RichText DescribeDiseaseFree()
    {
        RichText Describe(CycleRange range) =>
            text.Number(range.Lowest) == text.Number(range.Highest)
                ? ReportText.Equality(NameOf(range.Compartment), text.Number(range.Highest))
                : text.Say($"{NameOf(range.Compartment)} between {range.Lowest:4} and {range.Highest:4}");

        var ranges = r0.DiseaseFree.Take(MaxRangesListed).Select(Describe).ToList();
        if (ranges.Count == 0)
        {
            return text.Word("Without the infection, every compartment is empty.");
        }

        var list = text.List(r0.DiseaseFree.Count > MaxRangesListed ? [.. ranges, "…"] : ranges);
        return r0.IsDiseaseFreePeriodic
            ? text.Say($"Without the infection, the population settles into a cycle of its own, with {list}.")
            : text.Say($"Without the infection, the population settles at {list}.");
    }

    private RichText CompareWithAveraged() =>
        r0 switch
        {
            { EqualsAveraged: true } => text.Word("The averaged rates give the same number in this model."),
            { IsAveragedOnOtherSide: true, Averaged: { } averaged } => text.Say(
                $"""
                The averaged rates give {FormatNumber(averaged)}, which is on the other side of 1 and so would mislead.
                """
            ),
            { Averaged: { } averaged } when FormatNumber(averaged) == FormatNumber(r0.Value) => text.Word(
                "The averaged rates give nearly the same number in this model."
            ),
            { Averaged: { } averaged } => text.Say(
                $"The averaged rates give {FormatNumber(averaged)}, which is not the threshold."
            ),
            _ => "",
        };

    private RichText DescribeGrowth()
    {
        if (r0.IsAtThreshold)
        {
            return "";
        }

        var time = text.Duration(R0Details.TimeToDoubleOrHalve(r0.GrowthRate));
        var factor = double.IsNormal(r0.Multiplier)
            ? text.Say($"Each cycle multiplies a few cases by {r0.Multiplier:6}.") + " "
            : "";
        return factor
            + (
                r0.GrowthRate > 0
                    ? text.Say(
                        $"On average over a cycle they double every {time}, though the pace changes with the season."
                    )
                    : text.Say(
                        $"On average over a cycle they halve every {time}, though the pace changes with the season."
                    )
            );
    }

    private RichText NoteSeparateInfections() =>
        r0.HasSeparateInfections
            ? text.Say(
                $"""
                The model has separate infections, such as strains or groups that do not meet. Each has its own {R0},
                and only the largest is given.
                """
            )
            : "";

    private string NoteChanges() =>
        r0.LeavesOutChanges ? text.Word("That leaves out the changes that the study makes after the start.") : "";
}
