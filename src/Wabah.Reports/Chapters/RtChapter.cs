using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>Rt from the cases alone, beside the model's own Reff.</summary>
internal sealed class RtChapter(RunManuscript report)
{
    private readonly Voice voice = report.Voice;

    public IEnumerable<Block> Blocks()
    {
        if (report.Rt is not { } rt)
        {
            yield break;
        }

        var name = RtFigure.Name;
        var mean = rt.Interval.Mean;
        var deviation = rt.Interval.Deviation;
        var effective = voice.Name("R_eff");
        yield return new Paragraph(
            voice.Say(
                $"""
                {name} needs no model. It is the week's cases over those that earlier cases would cause at a rate of 1
                each, with a serial interval of {mean} days and a standard deviation of {deviation} (Cori et al. 2013).
                It lags the infections by the time that they take to be reported. If the model is right, its
                {effective} should tell much the same story.
                """
            )
        );
        yield return report.Figure(
            "rt",
            voice.Say(
                $"""
                The cases (above), and {name} beside the model's {effective} (below). Any shading marks windows with
                too few cases.
                """
            ),
            RtFigure.Paint(voice, rt, report.Main.Analysis.OverTime.Value?.Course(360))
        );
    }
}
