using Wabah.Numerics;
using Wabah.Plots;
using Wabah.Reports.Chapters;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Sweeps;

namespace Wabah.Reports.Plots;

/// <summary>The bars of an outcome's PRCC or Sobol indices, what they show, and a table with the ranges.</summary>
internal sealed class SensitivityPlotSection(ReportBuilder report, StudyResults results, SensitivityPlot plot)
{
    private const int IndexDecimals = 2;

    // A PRCC lies between −1 and 1. The axis leaves room beyond that for the bars' values, but has no tick there.
    private const double PrccAxisEnd = 1.22;
    private const int PrccTickCount = 6;

    private const string DoubtMark = "\u2009*";

    private readonly ReportText text = report.Text;
    private readonly PlotText words = new(report.Text, results);
    private readonly SensitivitySummary summary = plot.Summary;
    private readonly List<int> strongestFirst = [.. new SensitivityFigure(plot.Summary).StrongestFirst];

    private RichText Outcome => words.Outcome(plot.Line.Subjects[0]);

    public IEnumerable<Block> Compose()
    {
        var axisTitle = summary.IsSobol ? text.Word("Sobol index") : "PRCC";
        var bars = strongestFirst.SelectMany(factor => summary.Indices.Select(indices => CreateBar(factor, indices)));
        var axis = summary.IsSobol ? null : Axis.Spanning(-PrccAxisEnd, PrccAxisEnd, PrccTickCount, text.Locale);
        var scene = BarChart.Paint(text, axisTitle, bars.ToList(), axis);
        var figure = report.CreateFigure(PlotText.FileName(plot.Line), WriteCaption(), scene);
        yield return figure;

        List<RichText> sentences =
        [
            text.Say($"{figure.Label} shows how {Outcome} depends on each parameter, within the ranges below."),
            .. summary.IsSobol ? DescribeSobol() : DescribePrcc(),
            .. words.DescribeRuns(plot.Line.Subjects[0], plot.Counts, leavesOutLatePeaks: false),
            .. words.DescribeFaults(plot.Counts.Failed, plot.Counts.Total, plot.HasNegativeStart),
        ];
        if (plot.Counts.Failed + plot.Counts.Blank + plot.Counts.BeforePeak > 0 || plot.HasNegativeStart)
        {
            sentences.Add(text.Word("So the indices may mislead."));
        }

        yield return Paragraph.Of([.. sentences, .. words.DescribeSetting(plot.Setting)]);
        yield return Tabulate(figure);
    }

    private bool IsDoubtful(int factor) => !summary.IsSobol && plot.FactorTrends[factor] == Trend.RisesAndFalls;

    private RichText NameOf(int factor) => text.Name(summary.Factors[factor].Name);

    private RichText MarkedName(int factor) => NameOf(factor) + (IsDoubtful(factor) ? DoubtMark : "");

    private RichText ListNames(IEnumerable<int> factors) => text.List(factors.Select(NameOf));

    /// <summary>A factor's PRCC, or its total index.</summary>
    private Estimate MainIndex(int factor) => summary.Indices[^1].Estimates[factor];

    private string Write(double index) => text.Locale.FormatFixed(index, IndexDecimals);

    private RichText WriteCaption()
    {
        var ofIndices = summary.IsSobol
            ? text.Say($"Sobol indices of {Outcome}{words.InScenario}, with {95.0:%0} intervals.")
            : text.Say(
                $"""
                Partial rank correlation coefficients (PRCC) of {Outcome}{words.InScenario}, with
                {95.0:%0} intervals.
                """
            );
        var ofMarks = strongestFirst.Exists(IsDoubtful) ? text.Word("A grey bar with * is not to be trusted.") : "";
        return RichText.Sentences([ofIndices, ofMarks]);
    }

    private Bar CreateBar(int factor, SensitivityIndices indices)
    {
        var estimate = indices.Estimates[factor];
        return indices.Kind switch
        {
            SensitivityIndexKind.FirstOrder => new Bar(
                text.Say($"{NameOf(factor)}, first order"),
                estimate,
                Palette.InnerBand
            ),
            SensitivityIndexKind.Total => new Bar(text.Say($"{NameOf(factor)}, total"), estimate, Palette.Blue),
            _ => new Bar(MarkedName(factor), estimate, IsDoubtful(factor) ? Palette.Faint : null),
        };
    }

    /// <summary>The first of some factors, and those whose intervals reach up to its own in size.</summary>
    private List<int> FindLeaders(List<int> factors)
    {
        static double Largest(Estimate index) => Math.Max(Math.Abs(index.Lower), Math.Abs(index.Upper));
        static double Smallest(Estimate index) => Math.Max(0, Math.Max(index.Lower, -index.Upper));
        return factors.FindAll(factor => Largest(MainIndex(factor)) >= Smallest(MainIndex(factors[0])));
    }

    private IEnumerable<RichText> DescribePrcc()
    {
        // A sign is given only if the runs that move one parameter alone agree with it.
        var rising = strongestFirst.FindAll(factor =>
            MainIndex(factor).Lower > 0 && plot.FactorTrends[factor] == Trend.Rises
        );
        var falling = strongestFirst.FindAll(factor =>
            MainIndex(factor).Upper < 0 && plot.FactorTrends[factor] == Trend.Falls
        );
        var doubtful = strongestFirst.FindAll(IsDoubtful);
        var unclear = strongestFirst.Except([.. rising, .. falling, .. doubtful]).ToList();
        if (rising.Count > 0)
        {
            yield return text.Say($"It tends to be higher with higher {ListNames(rising)}.");
        }

        if (falling.Count > 0)
        {
            yield return text.Say($"It tends to be lower with higher {ListNames(falling)}.");
        }

        if (unclear.Count > 0)
        {
            yield return text.Say($"These runs show no clear effect of {ListNames(unclear)}.");
        }

        // A doubtful factor may matter more than all the others, so there is then no ranking.
        if (doubtful.Count > 0)
        {
            yield return text.Say(
                $"""
                It rises with {ListNames(doubtful)} in some places and falls in others. A PRCC cannot measure that, so
                it cannot rank these parameters; Sobol indices can.
                """
            );
        }
        else if (strongestFirst.Count > 1 && !unclear.Contains(strongestFirst[0]))
        {
            var leaders = FindLeaders(strongestFirst);
            yield return leaders is [var only]
                ? text.Say($"The strongest correlation is with {NameOf(only)}, {Write(MainIndex(only).Value)}.")
                : text.Say(
                    $"The strongest correlations are with {ListNames(leaders)}, whose intervals overlap in size."
                );
        }
    }

    private IEnumerable<RichText> DescribeSobol()
    {
        yield return text.Word(
            """
            A first-order index is the share of the variance that a parameter explains alone, and a total index includes
            what it does together with others.
            """
        );
        if (strongestFirst.Count > 1)
        {
            var leaders = FindLeaders(strongestFirst);
            yield return leaders is [var only]
                ? text.Say($"{NameOf(only)} has the largest total index, {Write(MainIndex(only).Value)}.")
                : text.Say($"The largest total indices are those of {ListNames(leaders)}, whose intervals overlap.");
        }
    }

    private Table Tabulate(Figure figure)
    {
        string Heading(SensitivityIndices indices) =>
            indices.Kind switch
            {
                SensitivityIndexKind.FirstOrder => text.Word("First order"),
                SensitivityIndexKind.Total => text.Word("Total"),
                _ => "PRCC",
            };
        RichText Cell(Estimate index) =>
            text.Say($"{Write(index.Value)} ({Write(index.Lower)} to {Write(index.Upper)})");
        RichText[] Row(int factor) =>
            [
                MarkedName(factor),
                text.Number(summary.Factors[factor].Low),
                text.Number(summary.Factors[factor].High),
                .. summary.Indices.Select(indices => Cell(indices.Estimates[factor])),
            ];

        Column[] columns =
        [
            report.TextColumn("Parameter"),
            report.NumberColumn("From"),
            report.NumberColumn("To", context: "the end of a range"),
            .. summary.Indices.Select(indices => Column.Numeric(Heading(indices))),
        ];
        var caption = text.Say($"The ranges and the indices of {figure.Label}.");
        var note = text.Say(
            $"""
            From {summary.SampleCount} points of a Latin hypercube, with each parameter uniform over its range. Other
            ranges give other indices.
            """
        );
        return report.CreateTable(caption, columns, strongestFirst.Select(Row), note);
    }
}
