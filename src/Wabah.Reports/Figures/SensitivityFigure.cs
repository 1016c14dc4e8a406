using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Sweeps;

namespace Wabah.Reports.Figures;

/// <summary>The indices of a global sensitivity analysis as bars, with the strongest parameter first.</summary>
internal sealed class SensitivityFigure(SensitivitySummary summary)
{
    public string Title
    {
        get
        {
            var method = summary.IsSobol ? "Sobol indices" : "Partial rank correlations";
            return $"{method} of {summary.Outcome.Text}";
        }
    }

    /// <summary>The factors' positions, by the size of their PRCC or of their total index.</summary>
    public IEnumerable<int> StrongestFirst =>
        Enumerable
            .Range(0, summary.Factors.Count)
            .OrderByDescending(factor => Math.Abs(summary.Indices[^1].Estimates[factor].Value));

    public static string Heading(SensitivityIndexKind kind) =>
        kind switch
        {
            SensitivityIndexKind.Prcc => "PRCC",
            SensitivityIndexKind.FirstOrder => "first order",
            _ => "total",
        };

    /// <summary>Null if no index has an interval.</summary>
    public Scene? Paint(ReportText text)
    {
        var bars = StrongestFirst
            .SelectMany(factor => summary.Indices.Select(indices => CreateBar(text, factor, indices)))
            .Where(bar => double.IsFinite(bar.Estimate.Upper))
            .ToList();
        return bars.Count == 0 ? null : BarChart.Paint(text, Title + ", with 95 % intervals", bars);
    }

    private Bar CreateBar(ReportText text, int factor, SensitivityIndices indices)
    {
        var name = text.Name(summary.Factors[factor].Name);
        var estimate = indices.Estimates[factor];
        if (!summary.IsSobol)
        {
            return new Bar(name, estimate);
        }

        var colour = indices.Kind == SensitivityIndexKind.FirstOrder ? Palette.InnerBand : Palette.Blue;
        return new Bar(name + ", " + Heading(indices.Kind), estimate, colour);
    }
}
