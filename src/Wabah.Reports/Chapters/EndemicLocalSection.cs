using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The local stability of the endemic state, by the criterion of Routh and Hurwitz.</summary>
internal sealed class EndemicLocalSection(EndemicText shared)
{
    private readonly ReportBuilder report = shared.Report;
    private readonly ReportText text = shared.Report.Text;
    private readonly EndemicProofs proofs = shared.Proofs;

    public List<Block> Compose()
    {
        var blocks = new List<Block>();
        if (proofs.Local is { } local)
        {
            blocks.AddRange(Prove(local.Proof, local.NeedsZeros));
        }

        var lack = ExplainLackOfProof();
        if (proofs.LocalConditions is { } conditional)
        {
            blocks.Add(
                Paragraph.Of(lack, text.Say($"The next theorem gives the conditions under which it is stable."))
            );
            blocks.AddRange(Prove(conditional, needsZeros: false));
            blocks.AddRange(ShowValues(conditional.Conditions));
            lack = "";
        }

        if (Paragraph.Of(lack, NoteAbsence(), DescribeValues()) is { Text.IsEmpty: false } remarks)
        {
            blocks.Add(remarks);
        }

        return blocks.Count == 0 ? [] : [new Subheading(text.Word("Local stability")), .. blocks];
    }

    private RichText ExplainLackOfProof()
    {
        if (proofs.Local is not null || !proofs.TriesStability)
        {
            return "";
        }

        if (proofs.HasUnstableState)
        {
            return text.Say(
                $"""
                For some values of the parameters an endemic equilibrium is unstable, so no theorem can make it
                stable for all.
                """
            );
        }

        var failure = text.Say(
            $"Wabah could not write the Routh–Hurwitz conditions at {shared.Point} as sums of positive terms."
        );
        if (proofs.LocalConditions is not null)
        {
            return failure;
        }

        var consequence = proofs.Global is null
            ? text.Say($"So it claims nothing for all values of the parameters.")
            : text.Say($"But local stability follows from the Lyapunov function of the next theorem.");
        return failure + " " + consequence;
    }

    /// <summary>The sentence on the eigenvalues must not be taken to be about a state that the study lacks.</summary>
    private RichText NoteAbsence() =>
        proofs is { LacksValues: false, Found.Count: > 0, Interior: not null } && !proofs.FoundInterior.Any()
            ? text.Say(
                $"""
                Wabah finds no {shared.Point} for the study's values. In each endemic equilibrium that it finds instead,
                some compartment is empty.
                """
            )
            : "";

    private RichText DescribeValues()
    {
        if (proofs.LacksValues || proofs.Found.Count == 0)
        {
            return "";
        }

        int CountOf(StabilityKind kind) => proofs.Found.Count(found => found.Stability.Kind == kind);
        var stable = CountOf(StabilityKind.Stable);
        var unstable = CountOf(StabilityKind.Unstable);
        return proofs.Found.Count switch
        {
            1 when stable == 1 => text.Say(
                $"With the study's values, the eigenvalues show that the endemic equilibrium is stable."
            ),
            1 when unstable == 1 => text.Say(
                $"With the study's values, the eigenvalues show that the endemic equilibrium is unstable."
            ),
            1 => text.Say($"With the study's values, the eigenvalues do not decide whether it is stable."),
            var count => text.Say(
                $"""
                With the study's values there are {count} endemic equilibria, and their eigenvalues show {stable}
                to be stable and {unstable} to be unstable.
                """
            ),
        };
    }

    private IEnumerable<Block> ShowValues(IReadOnlyList<OpenCondition> conditions)
    {
        if (conditions.All(condition => double.IsFinite(condition.Value)))
        {
            var equations = new EquationBuilder(text);
            yield return new Paragraph(text.Say($"At {shared.Point}, the study's values give"));
            yield return new Equations([
                .. conditions.Select(condition =>
                    equations.Equation(condition.Formula, formula: null, condition.Value)
                ),
            ]);
        }
    }

    private List<Block> Prove(EndemicLocalProof proof, bool needsZeros)
    {
        var conserved = proof
            .Removed.Where(entry => entry.Total.IsConserved)
            .Select(entry => shared.DescribeSize(entry.Total))
            .ToList();
        var claim =
            conserved.Count == 0
                ? text.Say($"The endemic equilibrium {shared.Point} is locally asymptotically stable.")
                : text.Say(
                    $"""
                    Among the solutions with {text.List(conserved)}, the endemic equilibrium {shared.Point} is locally
                    asymptotically stable.
                    """
                );
        var conditions = report.Number(
            proof.Conditions.Select(condition => new Equation(condition.Formula, []).Then(Relation.Greater, Expr.Zero))
        );
        var supposition = conditions.Label is { } label
            ? text.Say($"Suppose that {label} holds, with the coefficients that the proof gives.")
            : "";
        var theorem = report.CreateTheorem(
            text.Say($"Local stability of {shared.Point}"),
            RichText.Sentences(shared.Suppose(needsZeros), supposition, claim)
        );
        var steps = report.CreateProof(
            Linearise(proof).ToList(),
            Factor(proof).ToList(),
            conditions.Label is null ? [.. ApplyCriterion(proof)] : [UseConditions(conditions.Label)]
        );
        return [theorem, conditions, .. steps];
    }

    private IEnumerable<Block> Linearise(EndemicLocalProof proof)
    {
        var sentences = proof
            .Removed.Select(DescribeRemoval)
            .Concat(proof.Varying.Select(shared.DescribeChange))
            .ToList();
        if (proof.Forces.Count > 0)
        {
            yield return Paragraph.Of([.. sentences, text.Say($"Write the force of infection as")]);
            yield return new Equations([.. proof.Forces.Select(shared.Show)]);
            sentences.Clear();
        }

        if (proof.Relations.Count > 0)
        {
            yield return Paragraph.Of([.. sentences, text.Say($"The equations of the equilibrium give")]);
            yield return report.Number(proof.Relations.Select(shared.Show));
            sentences.Clear();
        }

        var order = shared.List(proof.Variables);
        yield return Paragraph.Of([
            .. sentences,
            text.Say($"Simplified by the equations of the equilibrium, the Jacobian at {shared.Point} for {order} is"),
        ]);
        yield return report.Number(new EquationBuilder(text).SymbolicMatrix(Jacobian, proof.Jacobian));
        if (proof.NamedEntries.Count > 0)
        {
            yield return new Paragraph(text.Word("with the entries"));
            yield return new Equations([.. proof.NamedEntries.Select(shared.Show)]);
        }
    }

    private Symbol Jacobian => shared.Table.Endemic(shared.Table.Reserve("J", "J").Name);

    private RichText DescribeRemoval(RemovedCompartment removed)
    {
        var symbol = shared.SymbolOf(removed.Compartment);
        var size = shared.DescribeSize(removed.Total);
        return removed.Total.Decay is { } decay
            ? text.Say(
                $"""
                The total has an equation of its own, with the eigenvalue {-shared.Table.Shorten(decay)}. So we may take
                {size}, and {symbol} follows from the others.
                """
            )
            : text.Say($"Since {size}, {symbol} follows from the others.");
    }

    private IEnumerable<Block> Factor(EndemicLocalProof proof)
    {
        var product = Build.Product(proof.Factors.Select(factor => factor.Polynomial));
        yield return new Paragraph(
            text.Say($"Its eigenvalues {proof.Eigenvalue} are the roots of the characteristic equation")
        );
        yield return report.Number([shared.IsZero(product)]);
        var coefficients = proof.Factors.SelectMany(factor => factor.Coefficients).Select(shared.Show).ToList();
        if (coefficients.Count > 0)
        {
            yield return new Paragraph(text.Word("with the coefficients"));
            yield return new Equations(coefficients);
        }
    }

    private Paragraph UseConditions(string label) =>
        Paragraph.Of(
            text.Say(
                $"""
                The Routh–Hurwitz criterion asks that every coefficient be positive, and for a degree above 2 also the
                determinants in {label}. Any coefficient that is not in {label} is positive for all values.
                """
            ),
            text.Say($"So every eigenvalue has a negative real part.")
        );

    private IEnumerable<Block> ApplyCriterion(EndemicLocalProof proof)
    {
        var sentences = new List<RichText>();
        if (proof.Factors.Any(factor => factor.Coefficients.Count == 0))
        {
            sentences.Add(text.Say($"Each linear factor has a negative root."));
        }

        if (proof.Factors.Any(factor => factor.Coefficients.Count > 0))
        {
            sentences.Add(text.Say($"Every coefficient is positive."));
        }

        var determinants = proof.Factors.SelectMany(factor => factor.Determinants).ToList();
        if (determinants.Count > 0)
        {
            yield return Paragraph.Of([.. sentences, text.Say($"The Routh–Hurwitz criterion also asks that")]);
            yield return new Equations(determinants.ConvertAll(ShowDeterminant));
            sentences.Clear();
        }
        else if (proof.Factors.Any(factor => factor.Coefficients.Count > 0))
        {
            sentences.Add(text.Say($"For a quadratic, that is all that the Routh–Hurwitz criterion asks."));
        }

        yield return Paragraph.Of([
            .. sentences,
            ExplainDifferences(proof),
            text.Say($"So every eigenvalue has a negative real part."),
        ]);
    }

    private RichText ExplainDifferences(EndemicLocalProof proof)
    {
        if (!proof.ShowsDifferences)
        {
            return "";
        }

        var sizes = proof.Varying.Select(total => shared.Table.Endemic(total.Symbol.Name));
        var cancelling = text.Say(
            $"""
            Each of these that shows a minus sign can be rewritten as a sum of positive terms, once its abbreviations
            are written out.
            """
        );
        return proof.Varying.Count == 0
            ? cancelling
            : cancelling
                + " "
                + text.Say(
                    $"For that, also write {shared.List(sizes)} as a sum, and use the equations of the equilibrium."
                );
    }

    private static Equation ShowDeterminant(HurwitzDeterminant determinant)
    {
        var equation = new Equation(determinant.InCoefficients, determinant.MultipliedOut is { } value ? [value] : []);
        return equation.Then(Relation.Greater, Expr.Zero);
    }
}
