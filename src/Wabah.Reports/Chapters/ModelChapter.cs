using Wabah.Algebra;
using Wabah.Model;
using Wabah.Reports.Drawing;
using Wabah.Reports.Figures;
using Wabah.Reports.Grouped;
using Wabah.Reports.Memory;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The chapter that shows the model: its flow diagram, a table of its flows, and its equations.</summary>
internal sealed class ModelChapter(ReportBuilder report, StudyResults results)
{
    private const int MaxCompartmentsNamed = 12;

    private readonly ReportText text = report.Text;
    private readonly ScenarioModel scenario = results.MainScenario.Model;
    private readonly Structure structure = report.Study.Structure;
    private readonly ModelOutline outline = new(report.Study.Baseline, report.Study.Roles);

    private bool HasLoops => outline.Flows.Any(flow => outline.BoxOf(flow.From) == outline.BoxOf(flow.To));

    public IEnumerable<Block> Compose()
    {
        FlowDiagram.ArrowLabels? labels = null;
        if (FlowDiagram.Draw(text, outline) is { } diagram)
        {
            labels = diagram.Labels;
            yield return new Paragraph(Introduce());
            yield return report.CreateFigure("flows", DescribeDiagram(diagram.Labels, diagram.Scene), diagram.Scene);
        }
        else
        {
            yield return new Paragraph(Introduce() + text.Word(" It is too large to draw."));
        }

        var diagramShowsEverything =
            labels == FlowDiagram.ArrowLabels.Rates && !HasLoops && outline.Flows.All(flow => flow.Description is null);
        if (!diagramShowsEverything)
        {
            yield return TabulateFlows(isNumbered: labels == FlowDiagram.ArrowLabels.Numbers);
        }

        foreach (var block in ShowEquations())
        {
            yield return block;
        }

        var derived = scenario
            .AsWritten(ParametersChapter.InForce(scenario.Assumptions.Definitions).Where(IsDerivedQuantity))
            .ToList();
        if (derived.Count > 0)
        {
            yield return new Paragraph(text.Word("with"));
            yield return new Equations(derived.ConvertAll(DefiningEquation));
        }

        foreach (var block in new MemorySection(text, scenario).Compose().Concat(new DriverFigure(report).Compose()))
        {
            yield return block;
        }
    }

    private Equation DifferentialEquation(string compartment, Expr rate) =>
        new(MemorySection.DerivativeOf(compartment, scenario), [new FormulaSide(rate)]);

    private static Equation DefiningEquation(Definition definition) =>
        new(new FormulaSide(new Symbol(definition.Name)), [new FormulaSide(definition.Value)])
        {
            Remark = definition.Description,
        };

    private List<Block> ShowEquations()
    {
        var opening = new Paragraph(text.Word("The compartments change at these rates:"));
        if (scenario.Groups is not { } groups)
        {
            return [opening, report.Number(structure.Compartments.Zip(structure.Derivatives, DifferentialEquation))];
        }

        var all = new IndexedEquations(structure, groups).WriteAll();
        var lines = all.SelectMany(equations => equations ?? [])
            .Select(line =>
                DifferentialEquation(line.Compartment, line.Rate) with
                {
                    Remark = line.IsForOthers ? text.Word("for the other members") : null,
                }
            );
        List<Block> blocks = all.TrueForAll(equations => equations is null) ? [] : [opening, report.Number(lines)];
        if (all.Contains(null))
        {
            var names = text.List(outline.Boxes.Where((_, box) => all[box] is null).Select(text.Name));
            blocks.Insert(
                0,
                new Paragraph(
                    text.Say($"For {names}, the rate of change is the sum of the flows in, less that of the flows out.")
                )
            );
        }

        return blocks;
    }

    private RichText DescribeIndex(IndexSet set)
    {
        var indices = text.List(set.Indices.Select(text.Name)) + (set.Description is { } words ? $" ({words})" : "");
        var labels = IndexSet.List([.. set.Labels.Select(MemberName.Unquote)]);
        return " " + text.Say($"For {indices}, the members are {labels}.");
    }

    /// <summary>A study without values has no table of parameters, so all that it defines is shown here.</summary>
    private bool IsDerivedQuantity(Definition definition) =>
        text.HidesValues
            ? !definition.IsStandIn
            : !scenario.IsParameter(definition.Name) && !scenario.IsUnusedConcentration(definition.Name);

    private RichText Introduce()
    {
        var compartmentCount = structure.CompartmentCount;
        var flowCount = structure.Flows.Count;
        var compartments =
            compartmentCount == 1 ? text.Say($"1 compartment") : text.Say($"{compartmentCount} compartments");
        var flows = flowCount == 1 ? text.Say($"1 flow") : text.Say($"{flowCount} flows");
        RichText names = "";
        if (outline.Boxes.Count <= MaxCompartmentsNamed)
        {
            names = " (" + text.List(outline.Boxes.Select(text.Name)) + ")";
        }

        var introduction = text.Say($"The model has {compartments}{names} and {flows}.");
        introduction += RichText.Join("", (scenario.Groups?.Sets ?? []).Select(DescribeIndex));
        if (structure.HasDeducedFlows)
        {
            introduction += text.Word(" The flows are recovered from the terms of its equations.");
        }

        return introduction;
    }

    private string DescribeDiagram(FlowDiagram.ArrowLabels labels, Scene scene)
    {
        var caption = text.Word("Flow diagram.");
        caption += labels switch
        {
            FlowDiagram.ArrowLabels.Rates => text.Word(" Each arrow carries its rate."),
            FlowDiagram.ArrowLabels.Numbers => text.Word(" The numbers refer to the table of flows."),
            _ => text.Word(" The table of flows gives the rates."),
        };
        if (scene.Shapes.Any(shape => shape is Polyline { Pen.Dashes: not null }))
        {
            caption += text.Word(" A dashed arrow leads from those who infect to the flow that they cause.");
        }

        if (HasLoops)
        {
            caption += text.Word(" A loop stands for moves between the members of one compartment.");
        }

        if (report.Study.Roles.HasDeadEnds)
        {
            caption += text.Word(" A heavy orange border marks the infected.");
        }
        else if (report.Study.Roles.Infected.Count > 0)
        {
            caption += text.Word(" A heavy orange border marks those that are infectious, or on the way to it.");
        }

        return caption;
    }

    private Table TabulateFlows(bool isNumbered)
    {
        Column[] columns =
        [
            report.TextColumn("No."),
            report.TextColumn("From"),
            report.TextColumn("To"),
            report.TextColumn("Rate"),
            report.TextColumn("Meaning"),
        ];
        var rows = new List<RichText[]>();
        foreach (var (i, flow) in outline.Flows.Index())
        {
            var number = isNumbered ? $"{i + 1}" : "";
            var rate = flow.Rate is null ? text.Word("see the equations") : text.Formula(flow.Rate);
            rows.Add([number, NameEnd(flow.From), NameEnd(flow.To), rate, flow.Description ?? ""]);
        }

        return report.CreateTable(text.Word("Flows."), columns, rows);
    }

    /// <summary>One end of a flow: a compartment, or the outside for a birth or a death.</summary>
    private RichText NameEnd(string? name) => name is null ? text.Word("outside") : text.Name(name);
}
