using Wabah.Algebra;
using Wabah.Model;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The model as a diagram and as equations.</summary>
internal sealed class ModelChapter(SimulationReportBuilder report)
{
    private const int MostNamed = 12;

    private readonly ReportText reportText = report.Text;
    private readonly Structure structure = report.Study.Structure;
    private readonly MathMLNotation math = new(report.Text.Locale);

    public IEnumerable<Block> Compose()
    {
        var diagram = FlowDiagram.Draw(reportText, report.Study);
        yield return new Paragraph(Introduction(diagram is not null));
        if (diagram is var (scene, arrowLabels))
        {
            yield return report.CreateFigure("flows", Caption(arrowLabels), scene);
        }

        if (
            diagram?.Marking != FlowDiagram.ArrowLabels.Rates
            || structure.Flows.Any(flow => flow.Description is not null)
        )
        {
            yield return FlowTable(numbered: diagram?.Marking == FlowDiagram.ArrowLabels.Numbers);
        }

        yield return new Paragraph(reportText.Word("The compartments change at these rates:"));
        yield return new Equations([
            .. structure.Compartments.Select(
                (name, i) =>
                    new Equation(math.Derivative(name), [.. math.Terms(structure.Derivatives[i])])
                    {
                        Latex = (
                            $@"\frac{{d{EquationBuilder.Tex(new Symbol(name))}}}{{dt}}",
                            EquationBuilder.Tex(structure.Derivatives[i])
                        ),
                    }
            ),
        ]);
        var derived = ParametersChapter
            .InForce(report.MainScenario.Model.Assumptions.Definitions)
            .Where(definition =>
                !report.MainScenario.Model.IsParameter(definition.Name)
                && !report.MainScenario.Model.IsUnusedConcentration(definition.Name)
            )
            .ToList();
        if (derived.Count > 0)
        {
            yield return new Paragraph(reportText.Word("with"));
            yield return new Equations([
                .. derived.Select(definition => new Equation(
                    math.Print(new Symbol(definition.Name)),
                    [.. math.Terms(definition.Value)],
                    definition.Description
                )
                {
                    Latex = (EquationBuilder.Tex(new Symbol(definition.Name)), EquationBuilder.Tex(definition.Value)),
                }),
            ]);
        }
    }

    private RichText Introduction(bool drawn)
    {
        var count = structure.CompartmentCount;
        var flows = structure.Flows.Count;
        var names =
            count <= MostNamed ? " (" + reportText.List(structure.Compartments.Select(reportText.Name)) + ")" : "";
        return reportText.Say(
                $"The model has {(count == 1 ? reportText.Say($"1 compartment") : reportText.Say($"{count} compartments"))}{names} and {(flows == 1 ? reportText.Say($"1 flow") : reportText.Say($"{flows} flows"))}."
            )
            + (
                structure.HasRecoveredFlows
                    ? reportText.Word(" The flows are recovered from the terms of its equations.")
                    : ""
            )
            + (drawn ? "" : reportText.Word(" It is too large to draw."));
    }

    private string Caption(FlowDiagram.ArrowLabels arrowLabels) =>
        reportText.Word("Flow diagram.")
        + arrowLabels switch
        {
            FlowDiagram.ArrowLabels.Rates => reportText.Word(" Each arrow carries its rate."),
            FlowDiagram.ArrowLabels.Numbers => reportText.Word(" The numbers refer to the table of flows."),
            _ => reportText.Word(" The table of flows gives the rates."),
        }
        + (
            report.Study.Roles.Infected.Count > 0
                ? reportText.Word(" A heavy orange border marks those that are infectious, or on the way to it.")
                : ""
        );

    private Table FlowTable(bool numbered)
    {
        RichText End(int? compartment) =>
            structure.NameOf(compartment) is { } name ? reportText.Name(name) : reportText.Word("outside");
        return report.CreateTable(
            reportText.Word("Flows."),
            [
                report.TextColumn("No."),
                report.TextColumn("From"),
                report.TextColumn("To"),
                report.TextColumn("Rate"),
                report.TextColumn("Meaning"),
            ],
            structure.Flows.Select(
                (flow, i) =>
                    new[]
                    {
                        numbered ? $"{i + 1}" : "",
                        End(flow.From),
                        End(flow.To),
                        reportText.Formula(flow.Rate),
                        flow.Description ?? "",
                    }
            )
        );
    }
}
