using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Proofs;
using Wabah.Reports.Figures;
using Wabah.Reports.Grouped;
using Wabah.Reports.Memory;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The chapter that lists the equilibria, shows why each is stable or not, and draws the phase portrait.
/// </summary>
internal sealed class EquilibriaChapter(ReportBuilder report, AnalysisDetails analysis)
{
    // How much is printed for a large model.
    private const int MaxEquilibriaWithJacobian = 6;
    private const int MaxCompartmentsWithJacobian = 12;

    /// <summary>In a model no larger than this, the compartments that are empty are listed too.</summary>
    private const int MaxCompartmentsWithZeros = 3;

    private readonly ReportText text = report.Text;
    private readonly EquationBuilder equations = new(report.Text);
    private readonly StabilityText stabilityText = new(report.Text);
    private readonly EquilibriumText words = new(report.Text, analysis.Model);
    private readonly IReadOnlyList<string> compartments = analysis.Model.Structure.Compartments;
    private readonly int infectedCount = report.Study.Roles.Infected.Count;

    private Abbreviations Table => analysis.Abbreviations!;

    private Symbol Jacobian => Table.Reserve("J", "J");

    public IEnumerable<Block> Compose()
    {
        var blocks = ShowEquilibria().ToList();
        if (analysis.Model.Refuses(Capability.Theorems) is { Kind: ModelKind.Groups } && blocks.Count > 0)
        {
            blocks.Add(
                new Paragraph(
                    text.Word("For a model with groups, Wabah proves no theorems and traces no bifurcations.")
                )
            );
        }

        return blocks;
    }

    private IEnumerable<Block> ShowEquilibria()
    {
        if (analysis.NoEquilibriaReason is { } reason)
        {
            return [new Paragraph(text.Say($"No equilibria are given: {reason}."))];
        }

        if (analysis.Equilibria is not { } equilibria)
        {
            return [];
        }

        if (analysis.Model.Groups is not null)
        {
            return text.HidesValues
                ? []
                :
                [
                    new Paragraph(Introduce(equilibria)),
                    .. new EquilibriumTable(report, equilibria, found => NameEquilibrium(equilibria, found)).Compose(),
                ];
        }

        if (text.HidesValues)
        {
            return ShowJacobian(equilibria);
        }

        var blocks = new List<Block> { new Paragraph(Introduce(equilibria)) };
        blocks.AddRange(ShowJacobian(equilibria));
        for (var i = 0; i < equilibria.Found.Count; i++)
        {
            blocks.AddRange(ShowEquilibrium(equilibria, i));
        }

        if (analysis.PhaseDiagram is { } diagram)
        {
            blocks.Add(
                report.CreateFigure(
                    "phase",
                    new PhasePortraitCaption(text, infectedCount, words.ListCompartments).Describe(diagram),
                    PhasePortrait.Paint(text, diagram)
                )
            );
        }

        return blocks;
    }

    /// <summary>Says how many equilibria there are, whether the list is complete, and what it assumes.</summary>
    private RichText Introduce(EquilibriumDetails equilibria)
    {
        var rates = equilibria.RatesChange ? text.Word(" and the rates as at the start") : "";
        var count = CountEquilibria(equilibria);
        var completeness = equilibria.IsComplete
            ? text.Word("Exact elimination proves that there are no others.")
            : text.Word("The list comes from a numerical search, and is not proven complete.");
        List<RichText> sentences =
        [
            text.Word("Here the equilibria are worked out as numbers, for the study's own values."),
            text.Say($"With no compartment negative{rates}, Wabah finds {count}."),
            completeness,
        ];
        if (equilibria.HasUnlistedContinuum)
        {
            sentences.Add(
                text.Word("The equations also have infinitely many other solutions, and a run may end at one.")
            );
        }
        else if (equilibria.Found.Count > 0 && equilibria.DiseaseFreeFamily is null && equilibria.Found.All(IsUnstable))
        {
            sentences.Add(DescribeLackOfStableState(equilibria));
        }

        if (equilibria.KeepsMismatch)
        {
            sentences.Add(MemoryFindings.NoteMismatch(text));
        }

        if (equilibria.ConservedTotals.Count > 0)
        {
            var totals = words.ListTotals(equilibria.ConservedTotals);
            sentences.Add(text.Say($"The equations conserve {totals}."));
        }

        sentences.AddRange(equilibria.KeptShares.Select(shares => EquilibriumText.Describe(text, shares)));

        // A compartment that only adds up has NaN for its value at an equilibrium.
        if (equilibria.Found.Any(found => found.State.Any(double.IsNaN)))
        {
            var accumulators = words.ListCompartments(equilibria.Accumulators);
            sentences.Add(text.Say($"What only adds up, here {accumulators}, is not required to stand still."));
        }

        return RichText.Join(" ", sentences);
    }

    private static bool IsUnstable(Equilibrium equilibrium) => equilibrium.Stability.Kind == StabilityKind.Unstable;

    private string DescribeLackOfStableState(EquilibriumDetails equilibria) =>
        equilibria.IsComplete
            ? text.Word("None is stable, so a long run may keep oscillating or growing.")
            : text.Word("None is stable, so a long run may keep oscillating or growing, or reach one that was missed.");

    private RichText CountEquilibria(EquilibriumDetails equilibria)
    {
        var endemicCount = equilibria.Found.Count(found => found.IsEndemic);
        var otherCount = equilibria.Found.Count - endemicCount;
        if (infectedCount == 0)
        {
            return otherCount == 1 ? text.Say($"1 equilibrium") : text.Say($"{otherCount} equilibria");
        }

        var diseaseFree = otherCount switch
        {
            _ when equilibria.DiseaseFreeFamily is not null => text.Word("a family of disease-free equilibria"),
            1 => text.Say($"1 disease-free equilibrium"),
            _ => text.Say($"{otherCount} disease-free equilibria"),
        };
        if (endemicCount == 0 && !equilibria.IsComplete)
        {
            return diseaseFree + text.Word(", but cannot rule out an endemic one");
        }

        var endemic = endemicCount == 0 ? text.Word("no endemic one") : text.Say($"{endemicCount} endemic");
        return diseaseFree + text.Word(" and ") + endemic;
    }

    private IEnumerable<Block> ShowJacobian(EquilibriumDetails equilibria)
    {
        if (equilibria.Found.Count == 0)
        {
            return [];
        }

        var memory = new LinearisationSection(report, analysis);
        return analysis.Model.Is(ModelKind.Delays)
            ? memory.ShowCharacteristicEquation(equilibria)
            : [.. ShowOneJacobian(equilibria), .. memory.StateMatignon()];
    }

    private IEnumerable<Block> ShowOneJacobian(EquilibriumDetails equilibria)
    {
        if (equilibria.Jacobian is null)
        {
            yield break;
        }

        var jacobian = equations.SymbolicMatrix(Jacobian, Array2D.Map(equilibria.Jacobian, Table.Shorten));
        if (jacobian.Count > 0)
        {
            var order = text.List(compartments.Select(text.Name));
            yield return new Paragraph(
                text.Say($"The stability of any equilibrium follows from the Jacobian, in the order {order}:")
            );
            yield return report.Number(jacobian);
        }
    }

    private IEnumerable<Block> ShowEquilibrium(EquilibriumDetails equilibria, int index)
    {
        var equilibrium = equilibria.Found[index];
        var listable = Enumerable
            .Range(0, compartments.Count)
            .Where(i => IsWorthListing(equilibrium.State[i]))
            .ToList();
        yield return new Subheading(NameEquilibrium(equilibria, equilibrium));
        yield return new Equations([
            .. listable
                .Take(EquilibriumText.MaxValuesListed)
                .Select(i => ShowValue(equilibrium, i, isFirst: index == 0)),
        ]);

        var omissions = NoteOmissions(equilibrium, listable.Count);
        var stability = equilibrium.Stability;
        var verdict = stabilityText.Describe(
            stability,
            isInFamily: index == 0 && equilibria.DiseaseFreeFamily is not null
        );
        var isSmall = index < MaxEquilibriaWithJacobian && compartments.Count <= MaxCompartmentsWithJacobian;
        if (isSmall && !stability.HasDelays && stability.CharacteristicPolynomial.All(double.IsFinite))
        {
            var matrix = EquationBuilder.NumericMatrix(Jacobian, equilibrium.Jacobian);
            var introduction =
                matrix.Count > 0
                    ? text.Word("The Jacobian there, and its characteristic polynomial, are")
                    : text.Word("The characteristic polynomial of the Jacobian there is");
            yield return new Paragraph(omissions + introduction);
            yield return new Equations(matrix);
            yield return new Equations([ShowCharacteristicPolynomial(stability)]);
            yield return new Paragraph(verdict);
        }
        else
        {
            yield return new Paragraph(omissions + verdict);
        }

        if (index == 0 && equilibria.DiseaseFreeFamily is { } family)
        {
            yield return new Paragraph(words.DescribeFamily(family, equilibrium, equilibria.ConservedTotals));
        }
    }

    /// <summary>Such as "Endemic equilibrium", with a number if there are several of that kind.</summary>
    private string NameEquilibrium(EquilibriumDetails equilibria, Equilibrium equilibrium)
    {
        var kind = equilibrium switch
        {
            _ when infectedCount == 0 => text.Word("Equilibrium"),
            { IsEndemic: true } => text.Word("Endemic equilibrium"),
            _ => text.Word("Disease-free equilibrium"),
        };
        var sameKind = equilibria.Found.Where(other => other.IsEndemic == equilibrium.IsEndemic).ToList();
        var number = sameKind.IndexOf(equilibrium) + 1;
        return sameKind.Count > 1 ? $"{kind} {number}" : kind;
    }

    private bool IsWorthListing(double value) =>
        !double.IsNaN(value) && (value != 0 || compartments.Count <= MaxCompartmentsWithZeros);

    private Equation ShowValue(Equilibrium equilibrium, int compartment, bool isFirst)
    {
        // The formulas of an endemic state are in its theorem, if there is one.
        var formula = equilibrium switch
        {
            { IsEndemic: true } when analysis.EndemicProofs is { States.Count: > 0 } => null,
            { IsDiseaseFree: true } when isFirst && analysis.R0?.Short is { } r0 => r0.DiseaseFree[compartment],
            _ => equilibrium.Formulas?[compartment] is { } found ? Table.Shorten(found.Rewrite(NameTotal)) : null,
        };
        return equations.Equation(new Symbol(compartments[compartment]), formula, equilibrium.State[compartment]);
    }

    /// <summary>N in place of S(0) + I(0) + R(0).</summary>
    private Expr NameTotal(Expr node)
    {
        var names = node.Operands.OfType<InitialValue>().Select(value => value.QuantityName).ToHashSet();
        bool IsSumOf(NamedTotal total) =>
            names.SetEquals(
                total.Compartments.Select(i => compartments[i]).Where(name => analysis.Model.StartValues[name] != 0)
            );
        var isSumOfInitialValues = node is Sum && names.Count == node.Operands.Length;
        return isSumOfInitialValues ? analysis.R0?.Short?.Totals.FirstOrDefault(IsSumOf)?.Symbol ?? node : node;
    }

    /// <summary>Says which compartments are not listed. Any words end with a space, since a sentence follows.</summary>
    private RichText NoteOmissions(Equilibrium equilibrium, int listableCount)
    {
        if (listableCount > EquilibriumText.MaxValuesListed)
        {
            return text.Say($"Only the first {EquilibriumText.MaxValuesListed} compartments are listed.") + " ";
        }

        if (listableCount == 0 && equilibrium.State.All(value => value == 0))
        {
            return text.Word("Every compartment is empty. ");
        }

        var omitsZeros = compartments.Count > MaxCompartmentsWithZeros && equilibrium.State.Contains(0);
        return omitsZeros ? text.Word("Every other compartment is empty. ") : "";
    }

    private Equation ShowCharacteristicPolynomial(Stability stability)
    {
        var coefficients = stability.CharacteristicPolynomial.ToList();
        var degree = coefficients.Count - 1;
        var eigenvalue = LocalStabilityProver.EigenvalueSymbol(Table);
        var terms = new List<Expr>();
        foreach (var (i, coefficient) in coefficients.Index())
        {
            terms.Add(
                SignificantDigits.Round(coefficient, EquilibriumText.ValueDigits) * Build.Power(eigenvalue, degree - i)
            );
        }

        var determinant = "det(" + text.Formula(eigenvalue) + "\u00A0Id − " + text.Formula(Jacobian) + ")";
        return new Equation(new TextSide(determinant), [Build.Sum(terms)]);
    }
}
