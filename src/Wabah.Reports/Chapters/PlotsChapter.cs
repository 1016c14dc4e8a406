using Wabah.Plots;
using Wabah.Reports.Plots;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The chapter of the figures that the study's <c>plot</c> lines ask for, in their order.</summary>
internal sealed class PlotsChapter(ReportBuilder report, StudyResults results)
{
    private readonly ReportText text = report.Text;

    public IEnumerable<Block> Compose()
    {
        if (text.HidesValues && results.Study.PlotLines.Count > 0)
        {
            return [new Paragraph(text.Word("The figures that the study asks for need a value for every parameter."))];
        }

        var blocks = results.Plots.SelectMany(ComposeSection).ToList();
        var figures = blocks.OfType<Figure>().ToList();
        return figures.Count == 0 ? blocks : [Introduce(figures, [.. blocks.OfType<Table>()]), .. blocks];
    }

    private Paragraph Introduce(List<Figure> figures, List<Table> tables)
    {
        var tableLabels = text.List(tables.Select(table => (RichText)table.Label));
        return Paragraph.Of(
            text.Say($"The model's behaviour is explored in {report.ReferTo(figures)}."),
            tables.Count == 0 ? "" : text.Say($"The main numbers are given in {tableLabels}.")
        );
    }

    private IEnumerable<Block> ComposeSection(Plot plot) =>
        plot switch
        {
            TimePlot overTime => new TimePlotSection(report, results, overTime).Compose(),
            RangePlot range => new RangePlotSection(report, results, range).Compose(),
            SensitivityPlot sensitivity => new SensitivityPlotSection(report, results, sensitivity).Compose(),
            _ => [DescribeFailure((FailedPlot)plot)],
        };

    private Paragraph DescribeFailure(FailedPlot plot)
    {
        var line = ReportText.Code(plot.Line.Statement.Place.Text.ReplaceLineEndings(" "));
        var reason = plot.Reason.In(text.Locale);
        var help = plot.Failures[0].LocalizedHelp.In(text.Locale);
        return new Paragraph(text.Say($"The line {line} gives no figure, because {reason} ({help})."));
    }
}
