using Wabah.Algebra;
using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>Every compartment over time, and its outcomes.</summary>
internal sealed class SimulationChapter(SimulationReportBuilder report)
{
    private const int MostTogether = 7;
    private const int PanelsPerFigure = 8;
    private const int MostPanels = 64;

    private readonly ReportText reportText = report.Text;
    private readonly ScenarioResult run = report.MainScenario;
    private readonly List<Symbol> compartments = [.. report.Study.Compartments.Select(name => new Symbol(name))];

    public IEnumerable<Block> Compose()
    {
        if (compartments.Count is > 1 and <= MostTogether)
        {
            var title =
                report.Study.Roles.Infected.Count == 0 ? reportText.Word("Value")
                : report.Simulation.Summaries[0].EndLevel < 1 ? reportText.Word("Proportion")
                : reportText.Word("Number");
            var chart = new Chart(
                title,
                [
                    .. compartments.Select(
                        (name, i) => SimulationReportBuilder.CurveSeries(run, name, reportText.Formula(name), i)
                    ),
                ]
            );
            yield return report.CreateFigure(
                "compartments",
                reportText.Say($"All compartments{report.InBaseline}, on one scale."),
                ChartPainter.Paint(reportText, [chart], panelHeight: 290)
            );
        }

        var shown = compartments.Concat(Changing()).ToList();
        foreach (var (page, names) in shown.Take(MostPanels).Chunk(PanelsPerFigure).Index())
        {
            var charts = names
                .Select((name, i) => Panel(name, compartments.Count <= MostTogether ? (page * PanelsPerFigure) + i : 0))
                .ToList();
            var caption = reportText.Say(
                $"""
                {reportText.List(
                    names.Select(reportText.Formula)
                )}{report.InBaseline}, each on its own scale, which need not start at
                zero.
                """
            );
            yield return report.CreateFigure(
                "curves",
                caption,
                ChartPainter.Paint(reportText, charts, Math.Min(2, shown.Count), 200)
            );
        }

        if (shown.Count > MostPanels)
        {
            yield return new Paragraph(reportText.Say($"Only the first {MostPanels} curves are drawn."));
        }

        yield return OutcomeTable();
    }

    private Chart Panel(Symbol name, int index)
    {
        var line = SimulationReportBuilder.CurveSeries(run, name, "", index);
        return new Chart(reportText.Formula(name), [line with { Pen = line.Pen! with { Dashes = null } }]);
    }

    /// <summary>
    /// Derived quantities and changing parameters, unless they turn out to stay the same, as a closed population does.
    /// </summary>
    private IEnumerable<Symbol> Changing() =>
        run
            .Model.Scope.Declarations.Where(name =>
                name.Kind == NameKind.Quantity
                && run.Model.Dependences[name.Name] != Dependence.None
                && !run.Model.IsUnusedConcentration(name.Name)
            )
            .Take(MostPanels)
            .Select(name => new Symbol(name.Name))
            .Where(name =>
                run.CurveOf(name).Outline(50).Select(curvePoint => curvePoint.Value).DefaultIfEmpty().ToList()
                    is var values
                && values.Max() - values.Min() > 1e-8 * Math.Abs(values.Max())
            );

    private Table OutcomeTable()
    {
        RichText[] Row(Symbol name)
        {
            double? Read(MeasureKind kind, Expr quantity) => OutcomeReader.Read(run, new Measure(kind, quantity)).Value;
            return
            [
                reportText.Formula(name),
                reportText.Number(run.CurveOf(name).At(reportText.Timeline.Start)),
                reportText.Number(Read(MeasureKind.Peak, name)),
                reportText.TimeCell(Read(MeasureKind.PeakTime, name)),
                reportText.Number(Read(MeasureKind.Final, name)),
                reportText.Number(Read(MeasureKind.Final, FlowTotal.Into(name.Name))),
            ];
        }

        return report.CreateTable(
            reportText.Say($"Outcomes{report.InBaseline}."),
            [
                report.TextColumn("Compartment"),
                report.NumberColumn("At the start"),
                report.NumberColumn("Highest"),
                reportText.HasDates ? report.NumberColumn("Highest on") : report.NumberColumn("Highest at"),
                report.NumberColumn("At the end"),
                report.NumberColumn("Total inflow"),
            ],
            compartments.Select(Row)
        );
    }
}
