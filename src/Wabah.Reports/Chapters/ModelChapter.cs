using Wabah.Algebra;
using Wabah.Models;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The model as a diagram and as equations.</summary>
internal sealed class ModelChapter(RunManuscript report)
{
    private const int MostNamed = 12;

    private readonly Voice voice = report.Voice;
    private readonly Structure structure = report.Study.Structure;
    private readonly MathMLNotation math = new(report.Voice.Locale);

    public IEnumerable<Block> Blocks()
    {
        var diagram = FlowDiagram.Draw(voice, report.Study);
        yield return new Paragraph(Introduction(diagram is not null));
        if (diagram is var (scene, marking))
        {
            yield return report.Figure("flows", Caption(marking), scene);
        }

        if (diagram?.Marking != FlowDiagram.Marking.Rates || structure.Flows.Any(flow => flow.Description is not null))
        {
            yield return FlowTable(numbered: diagram?.Marking == FlowDiagram.Marking.Numbers);
        }

        yield return new Paragraph(voice.Word("The compartments change at these rates:"));
        yield return new Equations([
            .. structure.Compartments.Select(
                (name, i) =>
                    new Equation(math.Derivative(name), [.. math.Terms(structure.Derivatives[i])])
                    {
                        Latex = (
                            $@"\frac{{d{Display.Tex(new Symbol(name))}}}{{dt}}",
                            Display.Tex(structure.Derivatives[i])
                        ),
                    }
            ),
        ]);
        var derived = ParametersChapter
            .InForce(report.Main.Model.Assumptions.Definitions)
            .Where(definition =>
                !report.Main.Model.IsParameter(definition.Name) && !report.Main.Model.IsIdle(definition.Name)
            )
            .ToList();
        if (derived.Count > 0)
        {
            yield return new Paragraph(voice.Word("with"));
            yield return new Equations([
                .. derived.Select(definition => new Equation(
                    math.Print(new Symbol(definition.Name)),
                    [.. math.Terms(definition.Value)],
                    definition.Description
                )
                {
                    Latex = (Display.Tex(new Symbol(definition.Name)), Display.Tex(definition.Value)),
                }),
            ]);
        }
    }

    private RichText Introduction(bool drawn)
    {
        var count = structure.Count;
        var flows = structure.Flows.Count;
        var names = count <= MostNamed ? " (" + voice.List(structure.Compartments.Select(voice.Name)) + ")" : "";
        return voice.Say(
                $"The model has {(count == 1 ? voice.Say($"1 compartment") : voice.Say($"{count} compartments"))}{names} and {(flows == 1 ? voice.Say($"1 flow") : voice.Say($"{flows} flows"))}."
            )
            + (structure.FlowsRecovered ? voice.Word(" The flows are recovered from the terms of its equations.") : "")
            + (drawn ? "" : voice.Word(" It is too large to draw."));
    }

    private string Caption(FlowDiagram.Marking marking) =>
        voice.Word("Flow diagram.")
        + marking switch
        {
            FlowDiagram.Marking.Rates => voice.Word(" Each arrow carries its rate."),
            FlowDiagram.Marking.Numbers => voice.Word(" The numbers refer to the table of flows."),
            _ => voice.Word(" The table of flows gives the rates."),
        }
        + (
            report.Study.Roles.Infected.Count > 0
                ? voice.Word(" A heavy orange border marks those that are infectious, or on the way to it.")
                : ""
        );

    private Table FlowTable(bool numbered)
    {
        RichText End(int? compartment) =>
            structure.NameOf(compartment) is { } name ? voice.Name(name) : voice.Word("outside");
        return report.Table(
            voice.Word("Flows."),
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
                        voice.Math(flow.Rate),
                        flow.Description ?? "",
                    }
            )
        );
    }
}
