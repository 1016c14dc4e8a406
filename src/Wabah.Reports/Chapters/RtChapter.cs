using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>Rt from the cases alone, beside the model's own Reff.</summary>
internal sealed class RtChapter(SimulationReportBuilder report)
{
    private readonly ReportText reportText = report.Text;

    public IEnumerable<Block> Compose()
    {
        if (report.RtAnalysis is not { } rtAnalysis)
        {
            yield break;
        }

        var name = RtFigure.Name;
        var mean = rtAnalysis.SerialInterval.Mean;
        var deviation = rtAnalysis.SerialInterval.StandardDeviation;
        var effective = reportText.Name("R_eff");
        yield return new Paragraph(
            reportText.Say(
                $"""
                {name} needs no model. It is the week's cases over those that earlier cases would cause at a rate of 1
                each, with a serial interval of {mean} days and a standard deviation of {deviation} (Cori et al. 2013).
                It lags the infections by the time that they take to be reported. If the model is right, its
                {effective} should tell much the same story.
                """
            )
        );
        yield return report.CreateFigure(
            "rt",
            reportText.Say(
                $"""
                The cases (above), and {name} beside the model's {effective} (below). Any shading marks windows with
                too few cases.
                """
            ),
            RtFigure.Paint(reportText, rtAnalysis, report.MainScenario.Analysis.OverTime.Value?.SampleEffective(360))
        );
    }
}
