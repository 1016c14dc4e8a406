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

        yield return new Paragraph(
            voice.Word("The compartments change at these rates:", "Laju perubahan setiap kompartemen adalah:")
        );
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
            yield return new Paragraph(voice.Word("with", "dengan"));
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
        var (count, flows) = (structure.Count, structure.Flows.Count);
        var names = count <= MostNamed ? " (" + voice.List(structure.Compartments.Select(voice.Name)) + ")" : "";
        return voice.Say(
                $"""
                The model has {count} {(count == 1 ? "compartment" : "compartments")}{names} and {flows}
                {(flows == 1 ? "flow" : "flows")}.
                """,
                $"Model ini memiliki {count} kompartemen{names} dan {flows} aliran."
            )
            + (
                structure.FlowsRecovered
                    ? voice.Word(
                        " The flows are recovered from the terms of its equations.",
                        " Aliran-aliran itu diturunkan dari suku-suku persamaannya."
                    )
                    : ""
            )
            + (drawn ? "" : voice.Word(" It is too large to draw.", " Model ini terlalu besar untuk digambar."));
    }

    private string Caption(FlowDiagram.Marking marking) =>
        voice.Word("Flow diagram.", "Diagram kompartemen.")
        + marking switch
        {
            FlowDiagram.Marking.Rates => voice.Word(" Each arrow carries its rate.", " Setiap panah disertai lajunya."),
            FlowDiagram.Marking.Numbers => voice.Word(
                " The numbers refer to the table of flows.",
                " Nomor pada panah merujuk pada tabel aliran."
            ),
            _ => voice.Word(" The table of flows gives the rates.", " Lajunya tercantum pada tabel aliran."),
        }
        + (
            report.Study.Roles.Infected.Count > 0
                ? voice.Word(
                    " A heavy orange border marks those that are infectious, or on the way to it.",
                    " Garis tepi jingga tebal menandai kompartemen yang menularkan, atau akan menularkan."
                )
                : ""
        );

    private Table FlowTable(bool numbered)
    {
        RichText End(int? compartment) =>
            structure.NameOf(compartment) is { } name ? voice.Name(name) : voice.Word("outside", "luar");
        return report.Table(
            voice.Word("Flows.", "Aliran."),
            [
                report.Words("No.", "No."),
                report.Words("From", "Dari"),
                report.Words("To", "Ke"),
                report.Words("Rate", "Laju"),
                report.Words("Meaning", "Keterangan"),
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
