using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Model;
using Wabah.Reports.Figures;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The equilibria, the stability of each, and the phase portrait.</summary>
internal sealed class EquilibriaChapter(ReportBuilder report, ModelAnalysis analysis)
{
    private const int MostInDetail = 6;
    private const int MostValuesShown = 30;

    private readonly ReportText reportText = report.Text;
    private readonly EquationBuilder equationBuilder = new(report.Text);

    private AutonomousSystem System => analysis.System.Required;

    public IEnumerable<Block> Compose()
    {
        if (analysis.Equilibria.Value is not { } equilibria)
        {
            yield return new Paragraph(reportText.Say($"No equilibria are given: {analysis.Equilibria.Reason}."));
            yield break;
        }

        yield return new Paragraph(Census(equilibria) + Totals(equilibria));
        if (
            equilibria.Found.Count > 0
            && equilibria.SimplifyJacobian() is { } jacobian
            && equationBuilder.Matrix("J", jacobian).ToList() is { Count: > 0 } entries
        )
        {
            var order = reportText.List(System.Compartments.Select(reportText.Name));
            yield return new Paragraph(
                reportText.Say($"Their stability follows from the Jacobian, in the order {order}:")
            );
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
        reportText.List(compartments.Select(i => reportText.Name(System.Compartments[i])));

    private RichText Census(Equilibria equilibria)
    {
        var endemic = equilibria.Found.Count(found => found.IsEndemic);
        var others = equilibria.Found.Count - endemic;
        var free = equilibria.DiseaseFreeFamily is null
            ? others == 1
                ? reportText.Say($"1 disease-free equilibrium")
                : reportText.Say($"{others} disease-free equilibria")
            : reportText.Word("a family of disease-free equilibria");
        var sick = endemic == 0 ? reportText.Word("no endemic one") : reportText.Say($"{endemic} endemic");
        var count =
            System.Roles.Infected.Count == 0
                ? others == 1
                    ? reportText.Say($"1 equilibrium")
                    : reportText.Say($"{others} equilibria")
                : free + reportText.Word(" and ") + sick;
        var rates = System.Parameters.Any(name => analysis.Model.Dependences[name] != Dependence.None)
            ? reportText.Word(" and the rates as at the start")
            : "";
        return reportText.Say($"With no compartment negative{rates}, Wabah finds {count}.")
            + " "
            + (
                equilibria.IsComplete
                    ? reportText.Word("Exact elimination proves that there are no others.")
                    : reportText.Word("The list comes from a numerical search, and is not proven complete.")
            );
    }

    private RichText Totals(Equilibria equilibria)
    {
        var sums = equilibria
            .ConservedTotals.Take(4)
            .Select(law =>
                reportText.Formula(law.TotalFormula(System.SymbolOf))
                + "\u00A0=\u00A0"
                + reportText.Number(law.Total([.. equilibria.ReferenceState.Select(analysis.Model.EvaluateAtStart)]), 8)
            )
            .ToList();
        var counters = equilibria.Found.Any(found => found.State.Any(double.IsNaN))
            ? " "
                + reportText.Say(
                    $"What only adds up, here {Names(equilibria.Accumulators.Take(8))}, is not required to stand still."
                )
            : "";
        return (sums.Count == 0 ? "" : " " + reportText.Say($"The equations conserve {reportText.List(sums)}."))
            + counters;
    }

    private IEnumerable<Block> Describe(Equilibrium found, Equilibria equilibria, int index)
    {
        var alike = equilibria.Found.Where(other => other.IsEndemic == found.IsEndemic).ToList();
        var kind =
            System.Roles.Infected.Count == 0 ? reportText.Word("Equilibrium")
            : found.IsEndemic ? reportText.Word("Endemic equilibrium")
            : reportText.Word("Disease-free equilibrium");
        yield return new Subheading(kind + (alike.Count > 1 ? $" {alike.IndexOf(found) + 1}" : ""));
        var shown = Enumerable
            .Range(0, System.CompartmentCount)
            .Where(i => !double.IsNaN(found.State[i]) && (found.State[i] != 0 || System.CompartmentCount <= 3))
            .ToList();
        yield return new Equations([
            .. shown
                .Take(MostValuesShown)
                .Select(i => equationBuilder.Equation(System.SymbolOf(i), found.Formulas?[i], found.State[i])),
        ]);
        var rest =
            shown.Count > MostValuesShown
                ? reportText.Say($"Only the first {MostValuesShown} compartments are listed.") + " "
            : System.CompartmentCount > 3 && found.State.Contains(0)
                ? reportText.Word("Every other compartment is empty. ")
            : "";
        var detailed =
            index < MostInDetail
            && System.CompartmentCount <= 12
            && found.Stability.CharacteristicPolynomial.All(double.IsFinite);
        if (detailed)
        {
            yield return new Paragraph(
                rest + reportText.Word("The Jacobian there, and its characteristic polynomial, are")
            );
            yield return new Equations([.. equationBuilder.Matrix("J", found.Jacobian)]);
            yield return new Equations([CharacteristicEquation(found.Stability)]);
        }

        yield return new Paragraph((detailed ? "" : rest) + new StabilityText(reportText).Describe(found.Stability));
        if (index == 0 && equilibria.DiseaseFreeFamily is { } diseaseFreeFamily)
        {
            yield return new Paragraph(Describe(diseaseFreeFamily));
        }
    }

    private Equation CharacteristicEquation(Stability stability)
    {
        var coefficients = stability.CharacteristicPolynomial;
        var degree = coefficients.Length - 1;
        var terms = coefficients.Select(
            (value, i) => SignificantDigits.Round(value, 6) * Build.Power(new Symbol("λ"), degree - i)
        );
        return equationBuilder.Equation(new Symbol("det(λI − J)"), Build.Sum(terms));
    }

    private RichText Describe(DiseaseFreeFamily diseaseFreeFamily)
    {
        var first = analysis.Equilibria.Required.Found[0].State;
        var tuple =
            "("
            + RichText.Join(
                ", ",
                System
                    .Compartments.Take(MostValuesShown)
                    .Select(
                        (name, i) =>
                            diseaseFreeFamily.FreeCompartments.Contains(i) || first[i] != 0
                                ? reportText.Name(name)
                                : "0"
                    )
            )
            + ")";
        var text = reportText.Say(
            $"It is one of a family of equilibria {tuple}, in which {Names(diseaseFreeFamily.FreeCompartments.Take(8))} may be anything."
        );
        if (diseaseFreeFamily is not { Susceptible: { } susceptible, EdgeStabilities: [var empty, var edge] })
        {
            return text;
        }

        var name = System.SymbolOf(susceptible);
        var critical =
            (diseaseFreeFamily.CriticalFormula is { } formula ? reportText.Formula(formula) + " = " : "")
            + reportText.Number(diseaseFreeFamily.CriticalValue, 6);
        return text
            + " "
            + reportText.Say(
                $"""
                They are unstable for {name} > {critical}. The eigenvalues are {new StabilityText(reportText).ListEigenvalues(
                    edge.Stability
                )}
                at that value, and {new StabilityText(reportText).ListEigenvalues(empty.Stability)} at {name} = 0.
                """
            );
    }

    private IEnumerable<Block> Portrait()
    {
        if (analysis.CreatePhasePlane() is not { } plane)
        {
            yield break;
        }

        var across = System.SymbolOf(plane.XCompartment);
        var up = analysis.Model.Structure.SumOf(plane.YCompartments);
        var anchor = plane.IsFixedAtEndemicState ? reportText.Word("highest endemic") : reportText.Word("disease-free");
        RichText[] conditions =
        [
            System.Roles.Infected.Count > 1 ? reportText.Word("the infected in fixed proportions") : "",
            plane.BalancingCompartments.Any()
                ? reportText.Say($"{Names(plane.BalancingCompartments.Take(8))} as the rest of the population")
                : "",
            plane.FixedCompartments.Count > 0
                ? reportText.Say(
                    $"""
                    {Names(plane.FixedCompartments.Take(8))} held at the
                    {anchor} equilibrium
                    """
                )
                : "",
        ];
        var given = reportText.List(conditions.Where(condition => !condition.IsEmpty));
        var caption =
            reportText.Say(
                $"""
                Phase portrait of {across} and {up}. A filled ring is a stable equilibrium, and an open one any other.
                """
            )
            + (given.IsEmpty ? "" : " " + reportText.Say($"The arrows, nullclines and other starts take {given}."))
            + (
                plane.IsExact
                    ? ""
                    : reportText.Word(" The study's own run is a projection, and need not follow them exactly.")
            );
        yield return report.CreateFigure("phase", caption, PhasePortrait.Paint(reportText, plane, across, up));
    }
}
