using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using static Wabah.Reports.Text.ReportSymbols;

namespace Wabah.Reports.Chapters;

/// <summary>The chapter that shows Rt, estimated from the cases alone, beside the model's own Reff.</summary>
internal sealed class RtChapter(ReportBuilder report, StudyResults results)
{
    private readonly ReportText text = report.Text;

    public IEnumerable<Block> Compose()
    {
        if (results.Rt is not { } estimates)
        {
            yield break;
        }

        var mean = estimates.SerialInterval.Mean;
        var deviation = estimates.SerialInterval.StandardDeviation;
        var method = text.Say(
            $"""
            {Rt} needs no model. It is the week's cases over those that earlier cases would cause at a rate of 1 each,
            with a serial interval of {mean} days and a standard deviation of {deviation} (Cori et al. 2013). It lags
            the infections by the time that they take to be reported. If the model is right, its {Reff} should tell
            much the same story.
            """
        );
        yield return new Paragraph(method);

        var caption = text.Say(
            $"""
            The cases (above), and {Rt} beside the model's {Reff} (below). Any shading marks windows with too few
            cases.
            """
        );
        yield return report.CreateFigure("rt", caption, RtFigure.Paint(text, estimates, results.ReffBesideRt));
    }
}
