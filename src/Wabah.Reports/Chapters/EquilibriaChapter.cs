using Wabah.Analysis;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The equilibria, the stability of each, and the phase portrait.</summary>
internal sealed class EquilibriaChapter(Manuscript report, ModelAnalysis analysis)
{
    private const int MostInDetail = 6;
    private const int MostValuesShown = 30;

    private readonly Voice voice = report.Voice;
    private readonly Display display = new(report.Voice);

    private Autonomous System => analysis.System.Required;

    public IEnumerable<Block> Blocks()
    {
        if (analysis.Equilibria.Value is not { } equilibria)
        {
            yield return new Paragraph(voice.Say($"No equilibria are given: {analysis.Equilibria.Reason}."));
            yield break;
        }

        yield return new Paragraph(Census(equilibria) + Totals(equilibria));
        if (
            equilibria.Found.Count > 0
            && equilibria.SimplifiedJacobian() is { } jacobian
            && display.Matrix("J", jacobian).ToList() is { Count: > 0 } entries
        )
        {
            var order = voice.List(System.Names.Select(voice.Name));
            yield return new Paragraph(voice.Say($"Their stability follows from the Jacobian, in the order {order}:"));
            yield return new Equations(entries);
        }

        foreach (
            var block in equilibria.Found.SelectMany((found, i) => Describe(found, equilibria, i)).Concat(Portrait())
        )
        {
            yield return block;
        }
    }

    private RichText Names(IEnumerable<int> compartments) =>
        voice.List(compartments.Select(i => voice.Name(System.Names[i])));

    private RichText Census(Equilibria equilibria)
    {
        var endemic = equilibria.Found.Count(found => found.IsEndemic);
        var others = equilibria.Found.Count - endemic;
        var free = equilibria.Family is null
            ? others == 1
                ? voice.Say($"1 disease-free equilibrium")
                : voice.Say($"{others} disease-free equilibria")
            : voice.Word("a family of disease-free equilibria");
        var sick = endemic == 0 ? voice.Word("no endemic one") : voice.Say($"{endemic} endemic");
        var count =
            System.Roles.Infected.Count == 0
                ? others == 1
                    ? voice.Say($"1 equilibrium")
                    : voice.Say($"{others} equilibria")
                : free + voice.Word(" and ") + sick;
        var rates = System.Parameters.Any(name => analysis.Model.Variations[name] != Models.Variation.None)
            ? voice.Word(" and the rates as at the start")
            : "";
        return voice.Say($"With no compartment negative{rates}, Wabah finds {count}.")
            + " "
            + (
                equilibria.IsComplete
                    ? voice.Word("Exact elimination proves that there are no others.")
                    : voice.Word("The list comes from a numerical search, and is not proven complete.")
            );
    }

    private RichText Totals(Equilibria equilibria)
    {
        var sums = equilibria
            .Totals.Take(4)
            .Select(law =>
                voice.Math(law.Sum(System.SymbolOf))
                + "\u00A0=\u00A0"
                + voice.Number(law.Total([.. equilibria.Origin.Select(analysis.Model.AtStart)]), 8)
            )
            .ToList();
        var counters = equilibria.Found.Any(found => found.State.Any(double.IsNaN))
            ? " "
                + voice.Say(
                    $"What only adds up, here {Names(equilibria.Counters.Take(8))}, is not required to stand still."
                )
            : "";
        return (sums.Count == 0 ? "" : " " + voice.Say($"The equations conserve {voice.List(sums)}.")) + counters;
    }

    private IEnumerable<Block> Describe(Equilibrium found, Equilibria equilibria, int index)
    {
        var alike = equilibria.Found.Where(other => other.IsEndemic == found.IsEndemic).ToList();
        var kind =
            System.Roles.Infected.Count == 0 ? voice.Word("Equilibrium")
            : found.IsEndemic ? voice.Word("Endemic equilibrium")
            : voice.Word("Disease-free equilibrium");
        yield return new Subheading(kind + (alike.Count > 1 ? $" {alike.IndexOf(found) + 1}" : ""));
        var shown = Enumerable
            .Range(0, System.Count)
            .Where(i => !double.IsNaN(found.State[i]) && (found.State[i] != 0 || System.Count <= 3))
            .ToList();
        yield return new Equations([
            .. shown
                .Take(MostValuesShown)
                .Select(i => display.Equation(System.SymbolOf(i), found.Formulas?[i], found.State[i])),
        ]);
        var rest =
            shown.Count > MostValuesShown
                ? voice.Say($"Only the first {MostValuesShown} compartments are listed.") + " "
            : System.Count > 3 && found.State.Contains(0) ? voice.Word("Every other compartment is empty. ")
            : "";
        var detailed =
            index < MostInDetail && System.Count <= 12 && found.Stability.Characteristic.All(double.IsFinite);
        if (detailed)
        {
            yield return new Paragraph(rest + voice.Word("The Jacobian there, and its characteristic polynomial, are"));
            yield return new Equations([.. display.Matrix("J", found.Jacobian)]);
            yield return new Equations([display.Characteristic(found.Stability)]);
        }

        yield return new Paragraph((detailed ? "" : rest) + Verdict(found.Stability));
        if (index == 0 && equilibria.Family is { } family)
        {
            yield return new Paragraph(Describe(family));
        }
    }

    private RichText Verdict(Stability stability)
    {
        var hurwitz = RichText.Join(
            InlineNotation.Separator(voice.Locale) + " ",
            stability.Hurwitz.Select((value, i) => voice.Name($"Δ{i + 1}") + "\u00A0=\u00A0" + voice.Number(value))
        );
        var zeros =
            stability.Structural == 0
                ? ""
                : " "
                    + (
                        stability.Structural == 1
                            ? voice.Say(
                                $"Of the zeros, 1 belongs to a total that is conserved or only adds up, and so does not count."
                            )
                            : voice.Say(
                                $"Of the zeros, {stability.Structural} belong to a total that is conserved or only adds up, and so do not count."
                            )
                    );
        var verdict = stability.Kind switch
        {
            StabilityKind.Stable => voice.Say(
                $"""
                Every eigenvalue that counts has a negative real part, so it is
                {Voice.Strong(voice.Word("locally asymptotically stable"))}.
                """
            ),
            StabilityKind.Unstable => voice.Say(
                $"An eigenvalue has a positive real part, so it is {Voice.Strong(voice.Word("unstable"))}."
            ),
            _ => voice.Say(
                $"""
                None has a positive real part, but one that counts has a real part of 0, so
                {Voice.Strong(voice.Word("linearisation cannot decide"))} its stability.
                """
            ),
        };
        return voice.Say($"The eigenvalues are {display.Eigenvalues(stability)}.")
            + zeros
            + " "
            + (
                hurwitz.IsEmpty
                    ? ""
                    : voice.Say($"The Hurwitz determinants, all positive exactly when it is stable, are {hurwitz}.")
                        + " "
            )
            + verdict;
    }

    private RichText Describe(Family family)
    {
        var first = analysis.Equilibria.Required.Found[0].State;
        var tuple =
            "("
            + RichText.Join(
                ", ",
                System
                    .Names.Take(MostValuesShown)
                    .Select((name, i) => family.Free.Contains(i) || first[i] != 0 ? voice.Name(name) : "0")
            )
            + ")";
        var text = voice.Say(
            $"It is one of a family of equilibria {tuple}, in which {Names(family.Free.Take(8))} may be anything."
        );
        if (family is not { Susceptible: { } susceptible, Edges: [var empty, var edge] })
        {
            return text;
        }

        var name = System.SymbolOf(susceptible);
        var critical =
            (family.CriticalFormula is { } formula ? voice.Math(formula) + " = " : "")
            + voice.Number(family.Critical, 6);
        return text
            + " "
            + voice.Say(
                $"""
                They are unstable for {name} > {critical}. The eigenvalues are {display.Eigenvalues(edge.Stability)}
                at that value, and {display.Eigenvalues(empty.Stability)} at {name} = 0.
                """
            );
    }

    private IEnumerable<Block> Portrait()
    {
        if (analysis.Plane() is not { } plane)
        {
            yield break;
        }

        var across = System.SymbolOf(plane.Across);
        var up = analysis.Model.Structure.Total(plane.Up);
        var anchor = plane.IsAnchorEndemic ? voice.Word("highest endemic") : voice.Word("disease-free");
        RichText[] conditions =
        [
            System.Roles.Infected.Count > 1 ? voice.Word("the infected in fixed proportions") : "",
            plane.Takers.Any() ? voice.Say($"{Names(plane.Takers.Take(8))} as the rest of the population") : "",
            plane.Held.Count > 0
                ? voice.Say(
                    $"""
                    {Names(plane.Held.Take(8))} held at the
                    {anchor} equilibrium
                    """
                )
                : "",
        ];
        var given = voice.List(conditions.Where(condition => !condition.IsEmpty));
        var caption =
            voice.Say(
                $"""
                Phase portrait of {across} and {up}. A filled ring is a stable equilibrium, and an open one any other.
                """
            )
            + (given.IsEmpty ? "" : " " + voice.Say($"The arrows, nullclines and other starts take {given}."))
            + (
                plane.IsExact
                    ? ""
                    : voice.Word(" The study's own run is a projection, and need not follow them exactly.")
            );
        yield return report.Figure("phase", caption, PhasePortrait.Paint(voice, plane, across, up));
    }
}
