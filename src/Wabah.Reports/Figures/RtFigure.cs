using Wabah.Forecasting;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Figures;

/// <summary>The cases above, and Rt with its band below. Windows with too few cases are shaded.</summary>
internal static class RtFigure
{
    public static RichText Name => new([new("R", TextStyle.Italic), new("t", TextStyle.Italic | TextStyle.Subscript)]);

    /// <param name="reportText">The language and the dates.</param>
    /// <param name="rtAnalysis">The estimates.</param>
    /// <param name="modelReff">The model's own Reff, if there is a model.</param>
    public static Scene Paint(ReportText reportText, RtAnalysis rtAnalysis, List<CurvePoint>? modelReff = null)
    {
        var first = rtAnalysis.DailyCounts.FirstTime;
        var windows = rtAnalysis.Windows;
        var span = (From: first - 1, Until: first + rtAnalysis.DailyCounts.Counts.Length - 1);
        var outline = rtAnalysis.DailyCounts.Counts.SelectMany(
            (count, day) =>
                new CurvePoint[]
                {
                    new(first + day - 1, rtAnalysis.DailyCounts.IsKnown[day] ? count : 0),
                    new(first + day, rtAnalysis.DailyCounts.IsKnown[day] ? count : 0),
                }
        );
        var cases = new Chart(reportText.Word("Cases a day"), [])
        {
            XRange = span,
            Areas = [new([new(span.From, 0), .. outline, new(span.Until, 0)], Palette.Faint)],
        };
        List<CurvePoint> Line(Func<RtWindow, double> value) =>
            [.. windows.Select(window => new CurvePoint(window.Time, value(window)))];

        // The first windows, and those with few cases, would set a scale on which the rest could not be read.
        var sound = windows
            .Where(window =>
                !window.HasTooFewCases
                && window.Time > first + rtAnalysis.WindowDays + (2 * rtAnalysis.SerialInterval.Mean)
            )
            .DefaultIfEmpty(windows[^1]);
        var below = new Chart(
            Name,
            [
                new("", [new(span.From, 1), new(span.Until, 1)], new Pen(Palette.Foreground, 1, [3, 3])),
                new(
                    Name + reportText.Word(", from the cases"),
                    Line(window => window.Estimate.Value),
                    Palette.SeriesPen(0)
                ),
                .. modelReff is null
                    ? []
                    : new ChartSeries[]
                    {
                        new(
                            reportText.Name("R_eff") + reportText.Word(", from the model"),
                            modelReff.FindAll(curvePoint =>
                                curvePoint.Time >= span.From && curvePoint.Time <= span.Until
                            ),
                            Palette.SeriesPen(1)
                        ),
                    },
            ]
        )
        {
            XRange = span,
            YMaximum = Axis.Covering([0, 2, sound.Max(window => window.Estimate.Upper)], 5, reportText.Locale).High,
            Areas =
            [
                ChartArea.Band(
                    Line(window => window.Estimate.Lower),
                    Line(window => window.Estimate.Upper),
                    Palette.InnerBand,
                    reportText.Word("95 % interval")
                ),
            ],
            ShadedRanges =
            [
                .. windows
                    .Select((window, i) => (window, Since: i > 0 ? windows[i - 1].Time : window.Time - 1))
                    .Where(pair => pair.window.HasTooFewCases)
                    .Select(pair => (pair.Since - 0.2, pair.window.Time)),
            ],
        };
        return ChartPainter.Paint(reportText, [cases, below], panelHeight: 240);
    }

    public static RichText DescribeLatest(ReportText reportText, RtAnalysis rtAnalysis)
    {
        var last = rtAnalysis.Windows[^1];
        var meaning =
            last.HasTooFewCases ? reportText.Word("but there are too few cases to tell")
            : last.Estimate.Lower > 1 ? reportText.Word("so the outbreak is growing")
            : last.Estimate.Upper < 1 ? reportText.Word("so the outbreak is shrinking")
            : reportText.Word("so it is not clear whether the outbreak is growing");
        var value = ReportText.Bold(Chapters.FitFindings.FormatEstimate(reportText, last.Estimate));
        var end = reportText.Time(last.Time);
        return reportText.Say(
            $"In the {rtAnalysis.WindowDays} days to {end}, the cases give {Name} = {value}, {meaning}."
        );
    }
}
