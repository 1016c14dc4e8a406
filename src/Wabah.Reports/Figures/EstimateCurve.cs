using Wabah.Numerics;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Figures;

/// <summary>An estimate with its interval, at one time.</summary>
internal readonly record struct TimedEstimate(double Time, Estimate Estimate);

/// <summary>Estimates over time, to be drawn as a line with a band around it.</summary>
internal sealed class EstimateCurve(IEnumerable<TimedEstimate> estimates)
{
    private readonly List<TimedEstimate> estimates = [.. estimates];

    /// <summary>The line through the estimates themselves.</summary>
    public ChartSeries Line(RichText name)
    {
        var points = Points(estimate => estimate.Value).Where(point => double.IsFinite(point.Value));
        return new ChartSeries(name, [.. points], Palette.SeriesPen(0));
    }

    /// <summary>The band between the ends of their intervals. With a name, it is listed in the chart's key.</summary>
    public ChartArea Band(string colour, string? name = null) =>
        ChartArea.Band(Points(estimate => estimate.Lower), Points(estimate => estimate.Upper), colour, name);

    private IEnumerable<CurvePoint> Points(Func<Estimate, double> valueOf) =>
        estimates.Select(timed => new CurvePoint(timed.Time, valueOf(timed.Estimate)));
}
