using Wabah.Forecasting;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Figures;

/// <summary>
/// Draws the daily cases, and below them Rt with its interval. Windows with too few cases are shaded.
/// </summary>
internal static class RtFigure
{
    private const double PanelHeight = 240;
    private const int AxisTickCount = 5;

    /// <summary>The axis of Rt reaches at least this high, so that 1 is not at its top.</summary>
    private const double LowestAxisTop = 2;

    /// <summary>The first windows do not set the scale until this many serial intervals have passed.</summary>
    private const double SettlingSerialIntervals = 2;

    /// <summary>Each shaded window overlaps the one before by this many days, so that no seam shows.</summary>
    private const double ShadingOverlap = 0.2;

    private static readonly Pen ThresholdPen = new(Palette.Foreground, Width: 1, Dashes: [3, 3]);

    /// <param name="text">The language and the dates.</param>
    /// <param name="rt">The estimates.</param>
    /// <param name="modelReff">The model's own Reff, if there is a model.</param>
    public static Scene Paint(ReportText text, RtAnalysis rt, IReadOnlyList<CurvePoint>? modelReff = null)
    {
        // A day's count is drawn over the day that ends at its time.
        var days = rt.DailyCounts;
        var from = days.FirstTime - 1;
        var until = days.FirstTime + days.Counts.Length - 1;
        Chart[] charts = [DrawCases(text, days, from, until), DrawRt(text, rt, modelReff, from, until)];
        return ChartPainter.Paint(text, charts, panelHeight: PanelHeight);
    }

    private static Chart DrawCases(ReportText text, DailyCounts days, double from, double until)
    {
        var outline = new List<CurvePoint> { new(from, 0) };
        for (var day = 0; day < days.Counts.Length; day++)
        {
            var count = days.IsKnown[day] ? days.Counts[day] : 0;
            var end = days.FirstTime + day;
            outline.Add(new CurvePoint(end - 1, count));
            outline.Add(new CurvePoint(end, count));
        }

        outline.Add(new CurvePoint(until, 0));
        return new Chart(text.Word("Cases a day"), [])
        {
            XRange = (from, until),
            Areas = [new ChartArea(outline, Palette.Faint)],
        };
    }

    private static Chart DrawRt(
        ReportText text,
        RtAnalysis rt,
        IReadOnlyList<CurvePoint>? modelReff,
        double from,
        double until
    )
    {
        var estimates = new EstimateCurve(rt.Windows.Select(window => new TimedEstimate(window.Time, window.Estimate)));
        List<ChartSeries> series =
        [
            new("", [new CurvePoint(from, 1), new CurvePoint(until, 1)], ThresholdPen),
            estimates.Line(ReportSymbols.Rt + text.Word(", from the cases")),
        ];
        if (modelReff is not null)
        {
            var name = text.Formula(ReportSymbols.Reff) + text.Word(", from the model");
            var shown = modelReff.Where(point => point.Time >= from && point.Time <= until);
            series.Add(new ChartSeries(name, [.. shown], Palette.SeriesPen(1)));
        }

        return new Chart(ReportSymbols.Rt, series)
        {
            XRange = (from, until),
            YMaximum = Axis.Covering([0, LowestAxisTop, HighestReliableValue(rt)], AxisTickCount, text.Locale).High,
            Areas = [estimates.Band(Palette.InnerBand, text.Word("95 % interval"))],
            ShadedRanges = FindRangesWithTooFewCases(rt),
        };
    }

    /// <summary>
    /// The first windows, and those with few cases, would set a scale on which the rest could not be read.
    /// </summary>
    private static double HighestReliableValue(RtAnalysis rt)
    {
        var settledTime = rt.DailyCounts.FirstTime + rt.WindowDays + (SettlingSerialIntervals * rt.SerialInterval.Mean);
        var reliable = rt.Windows.Where(window => !window.HasTooFewCases && window.Time > settledTime);
        return reliable.DefaultIfEmpty(rt.Windows[^1]).Max(window => window.Estimate.Upper);
    }

    private static List<(double From, double Until)> FindRangesWithTooFewCases(RtAnalysis rt)
    {
        var ranges = new List<(double From, double Until)>();
        var previousTime = rt.Windows[0].Time - 1;
        foreach (var window in rt.Windows)
        {
            if (window.HasTooFewCases)
            {
                ranges.Add((previousTime - ShadingOverlap, window.Time));
            }

            previousTime = window.Time;
        }

        return ranges;
    }
}
