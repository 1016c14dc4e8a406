using Wabah.Inference;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The figures by which a reader checks the Markov chains of a Bayesian fit: a trace plot of each parameter, and a
/// scatter plot of each pair.
/// </summary>
internal sealed class ChainFigures(ReportBuilder report, FitAnalysis analysis)
{
    private const int MaxParametersTraced = 8;
    private const int MaxParametersPaired = 4;
    private const int PanelsPerRow = 2;

    /// <summary>A long chain is thinned to about this many points.</summary>
    private const int PointsPerTrace = 150;

    private const double TraceWidth = 0.6;
    private const double TracePanelHeight = 200;
    private const double PairPanelHeight = 260;
    private const int AxisTickCount = 5;

    private readonly ReportText text = report.Text;
    private readonly Fit fit = analysis.Fit;

    /// <summary>No figures, if the fit has no chains.</summary>
    public IEnumerable<Figure> Draw()
    {
        if (fit.Chains.Count == 0)
        {
            yield break;
        }

        // The parameters that mix worst are those worth looking at.
        var worstFirst = Enumerable
            .Range(0, fit.Values.Length)
            .OrderBy(j => fit.ChainDiagnostics[j].EffectiveSampleSize);
        var traced = worstFirst.Take(MaxParametersTraced).Order().ToList();
        yield return DrawTraces(traced);
        if (traced.Count > 1)
        {
            yield return DrawPairs([.. traced.Take(MaxParametersPaired)]);
        }
    }

    private Figure DrawTraces(List<int> parameters)
    {
        var caption = text.Word(
            "The chains, each in its own colour. If they have converged, they overlap in one level band."
        );
        return report.CreateFigure("traces", caption, Paint(parameters.ConvertAll(DrawTrace), TracePanelHeight));
    }

    private Chart DrawTrace(int parameter)
    {
        var drawCount = fit.Chains[0].Count;
        var stride = Math.Max(1, drawCount / PointsPerTrace);
        var traces = new List<ChartSeries>();
        foreach (var (chainIndex, chain) in fit.Chains.Index())
        {
            var points = new List<CurvePoint>();
            for (var i = 0; i < chain.Count; i += stride)
            {
                points.Add(new CurvePoint(i, chain[i].Values[parameter]));
            }

            traces.Add(new ChartSeries("", points, new Pen(Palette.SeriesPen(chainIndex).Colour, TraceWidth)));
        }

        return new Chart(Name(parameter), traces)
        {
            XTitle = text.Word("Draw"),
            XRange = (0, drawCount),
            MayOmitZero = true,
        };
    }

    private Figure DrawPairs(List<int> parameters)
    {
        var charts = new List<Chart>();
        for (var i = 0; i < parameters.Count; i++)
        {
            for (var j = i + 1; j < parameters.Count; j++)
            {
                charts.Add(DrawPair(parameters[i], parameters[j]));
            }
        }

        var caption = text.Word(
            "The draws, pair by pair. A narrow slanted cloud means that one value can make up for the other."
        );
        return report.CreateFigure("pairs", caption, Paint(charts, PairPanelHeight));
    }

    private Chart DrawPair(int xParameter, int yParameter)
    {
        var xAxis = Axis.Covering(analysis.Draws.Select(draw => draw.Values[xParameter]), AxisTickCount, text.Locale);
        var points = analysis.Draws.Select(draw => new CurvePoint(draw.Values[xParameter], draw.Values[yParameter]));
        return new Chart(Name(yParameter), [new ChartSeries("", [.. points], Pen: null)])
        {
            XTitle = Name(xParameter),
            XRange = (xAxis.Low, xAxis.High),
            MayOmitZero = true,
        };
    }

    private ChartScene Paint(List<Chart> charts, double panelHeight) =>
        ChartPainter.Paint(text, charts, Math.Min(PanelsPerRow, charts.Count), panelHeight);

    /// <summary>A parameter's name, and the start of its period if it is one value of a changing rate.</summary>
    private RichText Name(int index)
    {
        var parameter = fit.Problem.Parameters[index];
        var period = parameter.ChangesOverTime ? $", {text.TimeCell(parameter.From)}" : "";
        return text.Name(parameter.Line.Name) + period;
    }
}
