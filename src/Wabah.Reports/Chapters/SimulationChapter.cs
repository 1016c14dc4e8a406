using Wabah.Algebra;
using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The chapter that draws the main scenario over time: the compartments together, then each quantity by itself. A table
/// of each compartment's outcomes ends it.
/// </summary>
internal sealed class SimulationChapter(ReportBuilder report, StudyResults results)
{
    private const int MaxCompartmentsInOneChart = 7;
    private const int MaxCompartmentsPresented = 20;
    private const int PanelsPerFigure = 8;
    private const int MaxPanels = 64;
    private const int PanelsPerRow = 2;
    private const double SharedChartHeight = 290;
    private const double PanelHeight = 200;

    // A quantity counts as constant if its outline in this many slices varies by less than this share.
    private const int ConstancySliceCount = 50;
    private const double ConstancyTolerance = 1e-8;

    private readonly ReportText text = report.Text;
    private readonly ScenarioResult run = results.MainScenario;
    private readonly string inBaseline = report.Text.InBaselineIf(results.HasSeveralScenarios);
    private readonly List<Symbol> compartments =
    [
        .. results.Study.Structure.ListFamilies().Select(name => new Symbol(name)),
    ];

    /// <summary>More compartments share a chart at a projector than on paper, since any can be hidden.</summary>
    public IEnumerable<Block> ComposePresented()
    {
        if (compartments.Count is > 1 and <= MaxCompartmentsPresented)
        {
            yield return DrawAllCompartments();
        }
    }

    public IEnumerable<Block> Compose(bool withSharedChart)
    {
        var figures = new List<Figure>();
        if (withSharedChart && compartments.Count is > 1 and <= MaxCompartmentsInOneChart)
        {
            figures.Add(DrawAllCompartments());
        }

        List<Symbol> quantities = [.. compartments, .. FindChangingQuantities()];
        var columnCount = Math.Min(PanelsPerRow, quantities.Count);
        foreach (var (i, group) in quantities.Take(MaxPanels).Chunk(PanelsPerFigure).Index())
        {
            figures.Add(DrawSeparately(group, firstIndex: i * PanelsPerFigure, columnCount));
        }

        var table = TabulateOutcomes();
        var opening = text.Say(
            $"""
            The model is solved numerically{inBaseline} from its initial values, and the solution is drawn in
            {report.ReferTo(figures)}. {table.Label} gives the first, the highest and the last value of each
            compartment.
            """
        );
        var limit = quantities.Count > MaxPanels ? text.Say($"Only the first {MaxPanels} curves are drawn.") : "";
        var sums =
            compartments.Count < results.Study.Compartments.Count
                ? text.Say($"Each compartment is the sum of its members here.")
                : "";
        return [Paragraph.Of(opening, sums, limit), .. figures, table];
    }

    private Figure DrawAllCompartments()
    {
        var curves = compartments.Select((name, i) => RunCharts.Curve(run, name, text.Formula(name), penIndex: i));
        var chart = new Chart(new RunCharts(text, results).NameAxisOfCompartments(), [.. curves]);
        var caption = text.Say($"All compartments{inBaseline}, on one scale.");
        var scene = ChartPainter.Paint(text, [chart], panelHeight: SharedChartHeight);
        return report.CreateFigure("compartments", caption, scene);
    }

    private Figure DrawSeparately(Symbol[] quantities, int firstIndex, int columnCount)
    {
        // Where the compartments also share a chart, each keeps its colour from there. No dashes are needed.
        var keepsColours = compartments.Count <= MaxCompartmentsInOneChart;
        var charts = new List<Chart>();
        foreach (var (i, quantity) in quantities.Index())
        {
            var curve = RunCharts.Curve(run, quantity, name: "", penIndex: keepsColours ? firstIndex + i : 0);
            var solidPen = curve.Pen! with { Dashes = null };
            charts.Add(new Chart(text.Formula(quantity), [curve with { Pen = solidPen }]));
        }

        var names = text.List(quantities.Select(text.Formula));
        var caption = text.Say($"{names}{inBaseline}, each on its own scale, which need not start at zero.");
        return report.CreateFigure("curves", caption, ChartPainter.Paint(text, charts, columnCount, PanelHeight));
    }

    /// <summary>
    /// The derived quantities and changing parameters that are worth a panel. One that turns out to stay the same, as a
    /// closed population does, is not.
    /// </summary>
    private IEnumerable<Symbol> FindChangingQuantities()
    {
        var model = run.Model;
        var names = model
            .Scope.Declarations.Where(declared => declared.Kind == NameKind.Quantity)
            .Select(declared => declared.Name)
            .Where(name => !MemberName.IsMember(name) && model.Groups?.IsGenerated(name) != true);
        var variable = names.Where(name =>
            model.Dependences[name] != Dependence.None && !model.IsUnusedConcentration(name)
        );
        return variable.Take(MaxPanels).Select(name => new Symbol(name)).Where(VariesVisibly);
    }

    private bool VariesVisibly(Symbol quantity)
    {
        var outline = run.CurveOf(quantity).Outline(ConstancySliceCount);
        var values = outline.Select(point => point.Value).DefaultIfEmpty().ToList();
        return values.Max() - values.Min() > ConstancyTolerance * Math.Abs(values.Max());
    }

    private Table TabulateOutcomes()
    {
        Column[] columns =
        [
            report.TextColumn("Compartment"),
            report.NumberColumn("At the start"),
            report.NumberColumn("Highest"),
            text.HasDates ? report.NumberColumn("Highest on") : report.TimeColumn("Highest at"),
            report.NumberColumn("At the end"),
            report.NumberColumn("Total inflow"),
        ];
        RichText[] Row(CompartmentOutcomes compartment) =>
            [
                text.Name(compartment.Name),
                text.Number(compartment.Initial),
                text.Number(compartment.Peak),
                text.TimeCell(compartment.PeakTime),
                text.Number(compartment.Final),
                text.Number(compartment.TotalInflow),
            ];
        return report.CreateTable(text.Say($"Outcomes{inBaseline}."), columns, results.Compartments.Select(Row));
    }
}
