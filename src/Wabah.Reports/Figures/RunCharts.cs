using Wabah.Algebra;
using Wabah.Outcomes;
using Wabah.Reports.Drawing;
using Wabah.Reports.Text;
using Wabah.Solvers.Ode;

namespace Wabah.Reports.Figures;

/// <summary>The lines, dots and titles from which several chapters build their charts of finished runs.</summary>
internal sealed class RunCharts(ReportText text, StudyResults results)
{
    /// <summary>
    /// A curve is outlined in this many slices of time. Finer detail would not show at a figure's width.
    /// </summary>
    private const int SliceCount = 360;

    /// <summary>One quantity along one run, drawn with the pen of the given index.</summary>
    public static ChartSeries Curve(ScenarioResult run, Expr quantity, RichText name, int penIndex) =>
        new(name, run.CurveOf(quantity).Outline(SliceCount), Palette.SeriesPen(penIndex));

    /// <summary>The observed values of a comparison, as dots.</summary>
    public static ChartSeries Observations(DataComparison comparison, RichText name)
    {
        var observed = comparison.Rows.Where(row => !double.IsNaN(row.Observed));
        return new ChartSeries(name, [.. observed.Select(row => new CurvePoint(row.Time, row.Observed))], Pen: null);
    }

    /// <summary>The title of an axis that several compartments share.</summary>
    public string NameAxisOfCompartments()
    {
        if (results.Study.Roles.Infected.Count == 0 || results.IsInProportions != results.AreShares)
        {
            return text.Word("Value");
        }

        return results.IsInProportions ? text.Word("Proportion") : text.Word("Number");
    }

    /// <summary>One quantity in every scenario.</summary>
    public List<ChartSeries> CurveOfEachScenario(Expr quantity)
    {
        var curves = new List<ChartSeries>();
        foreach (var (i, run) in results.Simulation.Scenarios.Index())
        {
            var name = results.HasSeveralScenarios ? text.ScenarioName(run.Model) : "Model";
            curves.Add(Curve(run, quantity, name, penIndex: i));
        }

        return curves;
    }

    /// <summary>
    /// The title of an axis for the quantity that the report follows, which is usually the infectious.
    /// </summary>
    public RichText MainQuantityTitle()
    {
        var quantity = results.MainSummary.Quantity;
        var areAllInfectious = results.Study.Roles.Infected.Count > 0 && results.Silent.Count == 0;
        return areAllInfectious ? text.Say($"Infectious, {quantity}") : text.Formula(quantity);
    }
}
