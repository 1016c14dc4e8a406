using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Proofs;
using Wabah.Reports.Memory;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The chapter on the direction of the bifurcation at R0 = 1, with the diagram and its Hopf points.</summary>
internal sealed class BifurcationChapter(ReportBuilder report, AnalysisDetails analysis)
{
    private const int ValueDigits = 6;

    /// <summary>A null vector with more entries than this is not listed as numbers.</summary>
    private const int MaxEntriesListed = 20;

    private static readonly Source CastilloChavezSong = new(
        ["Castillo-Chavez", "Song"],
        2004,
        "Castillo-Chavez, C., & Song, B.",
        "Dynamical models of tuberculosis and their applications",
        "Mathematical Biosciences and Engineering, 1, 361–404"
    );

    private readonly ReportText text = report.Text;
    private readonly bool hasValues = !analysis.Model.LacksValues;

    public List<Block> Compose()
    {
        var blocks = new List<Block>();
        if (
            analysis.EndemicProofs is { CentreManifold: { } manifold } proofs
            && (hasValues || manifold.Formulas is not null)
        )
        {
            blocks.AddRange(ProveDirection(new EndemicText(report, analysis, proofs), manifold));
        }
        else if (ExplainMissingTheorem() is { } reason)
        {
            blocks.Add(
                new Paragraph(text.Say($"No theorem on the direction of the bifurcation is given, because {reason}."))
            );
        }

        if (
            hasValues && (analysis.EndemicProofs?.Diagram ?? analysis.Bifurcations.ElementAtOrDefault(0)) is { } diagram
        )
        {
            blocks.Add(new BifurcationFigure(report, analysis, diagram).Draw());
            blocks.AddRange(new HopfSection(report, analysis).Compose(diagram));
        }

        blocks.AddRange(new MemoryFindings(text, analysis).ComposeSection());
        return blocks;
    }

    private string? ExplainMissingTheorem() =>
        analysis.EndemicProofs switch
        {
            { CentreManifold: not null } => text.Word("its coefficients have no short formula, and so need values"),
            { WhyNoCentreManifold: { } reason } when hasValues => reason.In(text.Locale),
            _ => null,
        };

    private List<Block> ProveDirection(EndemicText shared, CentreManifold manifold)
    {
        var a = shared.Table.Reserve("the first coefficient of the centre manifold", "a", "A", "a_c");
        var b = shared.Table.Reserve("the second coefficient of the centre manifold", "b", "B", "b_c");
        var theorem = report.CreateTheorem(
            text.Say($"Direction of the bifurcation"),
            RichText.Sentences(State(shared, manifold, a))
        );
        var condition = manifold.Formulas?.Backward is var (larger, smaller)
            ? report.Number([new Equation(larger, []).Then(Relation.Greater, smaller)])
            : new Equations([]);
        var steps = report.CreateProof(
            FindCriticalValue(shared, manifold).ToList(),
            ShowVectors(shared, manifold).ToList(),
            ShowCoefficients(shared, manifold, a, b).ToList(),
            [Paragraph.Of(Conclude(shared, manifold, a, b, condition.Label))]
        );
        return [theorem, condition, .. steps];
    }

    private IEnumerable<RichText> State(EndemicText shared, CentreManifold manifold, Symbol a)
    {
        var r0 = shared.Table.R0;
        yield return text.Say(
            $"""
            Let {text.Name(manifold.Parameter)} vary so that {r0} passes 1, and let
            {shared.Table.DiseaseFreePoint} be stable while {r0} < 1.
            """
        );
        var backward = text.Say(
            $"At a backward bifurcation, an unstable endemic equilibrium branches off where {r0} < 1."
        );
        var forward = text.Say($"At a forward bifurcation, a stable endemic equilibrium branches off where {r0} > 1.");
        var formulas = manifold.Formulas;
        if (formulas is { SignOfA: Sign.Negative })
        {
            yield return text.Say($"The bifurcation there is forward, whatever the other parameters are.");
            yield return forward;
        }
        else if (formulas is { SignOfA: Sign.Positive })
        {
            yield return text.Say($"The bifurcation there is backward, whatever the other parameters are.");
            yield return backward;
        }
        else if (formulas is { Backward: not null })
        {
            yield return backward;
            yield return forward;
            yield return text.Say(
                $"It is backward if the following holds at {r0} = 1, and forward if the opposite does:"
            );
        }
        else
        {
            yield return text.Say(
                $"""
                The bifurcation there is backward if the coefficient {a} below is positive, and forward if it is
                negative.
                """
            );
            yield return backward;
            yield return forward;
        }
    }

    private IEnumerable<Block> FindCriticalValue(EndemicText shared, CentreManifold manifold)
    {
        var name = new Symbol(manifold.Parameter);
        var opening = text.Say($"The proof follows the centre-manifold method of {report.Cite(CastilloChavezSong)}.");
        var formula = manifold.Formulas?.CriticalValue;
        if (formula is null && !hasValues)
        {
            yield return Paragraph.Of(opening, text.Say($"Give {name} the value at which {shared.Table.R0} = 1."));
            yield break;
        }

        yield return Paragraph.Of(opening, text.Say($"{shared.Table.R0} = 1 where"));
        yield return report.Number([
            new EquationBuilder(text).Equation(name, formula, hasValues ? manifold.CriticalValue : null),
        ]);
    }

    private IEnumerable<Block> ShowVectors(EndemicText shared, CentreManifold manifold)
    {
        var compartments = shared.Proofs.Compartments;
        var w = manifold.RightLetter;
        var v = manifold.LeftLetter;
        var totals = shared.Proofs.Totals.Any(total => total.IsConserved)
            ? text.Say($"Each constant total is held fixed.")
            : "";
        yield return Paragraph.Of(
            text.Say(
                $"""
                With that value, the Jacobian at {shared.Table.DiseaseFreePoint} has a simple eigenvalue 0, and
                every other eigenvalue has a negative real part.
                """
            ),
            totals,
            text.Say(
                $"""
                Number the compartments in the order {shared.ListCompartments(compartments)}. A right eigenvector
                for 0 has the entries
                """
            )
        );

        IEnumerable<Equation> Show(IEnumerable<SolvedFor>? formulas, string letter, double[] values) =>
            formulas?.Select(shared.Show)
            ?? compartments
                .Index()
                .Where(entry => letter == w || values[entry.Item] != 0)
                .Take(MaxEntriesListed)
                .Select(entry =>
                    new EquationBuilder(text).Equation(
                        new Symbol($"{letter}{entry.Index + 1}"),
                        null,
                        values[entry.Item]
                    )
                );
        yield return report.Number(Show(manifold.Formulas?.Right, w, manifold.Right));
        yield return new Paragraph(
            text.Say($"The left eigenvector whose product with it is 1 has these entries, and any others are 0:")
        );
        yield return report.Number(Show(manifold.Formulas?.Left, v, manifold.Left));
    }

    private IEnumerable<Block> ShowCoefficients(EndemicText shared, CentreManifold manifold, Symbol a, Symbol b)
    {
        Equation Show(Symbol symbol, IEnumerable<Expr>? forms, double value)
        {
            var sides = (forms ?? []).Distinct().Select(EquationSide (form) => form).ToList();
            return new Equation(
                symbol,
                hasValues && forms?.Last() is not Number ? [.. sides, new NumberSide(value, ValueDigits)] : sides
            );
        }

        foreach (var block in new CentreManifoldSums(shared, manifold).Define(a, b))
        {
            yield return block;
        }

        yield return new Paragraph(text.Say($"For this model they are"));
        yield return report.Number([
            Show(a, manifold.Formulas?.A, manifold.A),
            Show(b, manifold.Formulas?.B, manifold.B),
        ]);
    }

    private IEnumerable<RichText> Conclude(
        EndemicText shared,
        CentreManifold manifold,
        Symbol a,
        Symbol b,
        string? condition
    )
    {
        var r0 = shared.Table.R0;
        if (manifold.MovesState)
        {
            yield return text.Say(
                $"""
                Here {b} includes how {shared.Table.DiseaseFreePoint} moves with {text.Name(manifold.Parameter)}.
                """
            );
        }

        yield return manifold.B > 0
            ? text.Say($"Since {b} > 0, the eigenvalue passes through 0 as {r0} passes 1.")
            : text.Say(
                $"""
                Since {b} < 0, the eigenvalue passes through 0 as {r0} passes 1, and falls as the parameter rises.
                """
            );
        yield return text.Say(
            $"The method then gives a backward bifurcation if {a} > 0, and a forward one if {a} < 0."
        );
        yield return manifold.Formulas switch
        {
            { SignOfA: Sign.Negative } => text.Say($"Where {r0} = 1, {a} can be written with only negative terms."),
            { SignOfA: Sign.Positive } => text.Say($"Where {r0} = 1, {a} can be written with only positive terms."),
            { Backward: not null } => text.Say(
                $"Once its positive factors are divided out, {a} > 0 becomes {condition}."
            ),
            _ => "",
        };
        if (hasValues && manifold.Formulas?.SignOfA is not (Sign.Negative or Sign.Positive))
        {
            yield return manifold.A switch
            {
                > 0 => text.Say($"With the study's values, {a} > 0 and the bifurcation is backward."),
                < 0 => text.Say($"With the study's values, {a} < 0 and the bifurcation is forward."),
                _ => text.Say($"With the study's values, {a} = 0 and the method does not decide."),
            };
        }
    }
}
