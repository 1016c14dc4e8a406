using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The chapter that proves when there is an endemic state, and that it is stable.</summary>
internal static class EndemicChapter
{
    public static IEnumerable<Block> Compose(ReportBuilder report, AnalysisDetails analysis)
    {
        if (analysis.EndemicProofs is not { } proofs)
        {
            return [];
        }

        var text = report.Text;
        var shared = new EndemicText(report, analysis, proofs);
        List<Block> blocks = [Paragraph.Of(Introduce(text, shared))];
        foreach (var state in proofs.States)
        {
            blocks.AddRange(new EndemicExistenceSection(shared, state).Compose());
        }

        blocks.AddRange(new EndemicLocalSection(shared).Compose());
        blocks.AddRange(new EndemicGlobalSection(shared).Compose());
        return blocks;
    }

    private static IEnumerable<RichText> Introduce(ReportText text, EndemicText shared)
    {
        var proofs = shared.Proofs;
        yield return text.Say($"At an endemic equilibrium nothing changes, and someone is infected.");
        if (proofs.States.Count == 0)
        {
            yield return text.Say(
                $"""
                Wabah could not bring the equations of such a state down to one, and so gives no formula for it.
                """
            );
        }
        else if (proofs.HasUnsolvedStates)
        {
            yield return text.Say(
                $"There may be further endemic equilibria than those below. Wabah found no formula for them."
            );
        }

        if (proofs.States.Count == 0 && proofs.Local is null && proofs.Global is null)
        {
            yield break;
        }

        yield return text.Say($"The theorems take every parameter as positive, and every share as below 1.");
        if (proofs.Equalities.Count > 0)
        {
            var equalities = text.List(proofs.Equalities.Select(pair => shared.Equality(pair.Left, pair.Right)));
            yield return text.Say($"But they take {equalities}, as the study does.");
        }

        if (proofs.Conditions.Count > 0)
        {
            var conditions = text.List(proofs.Conditions.Select(formula => text.Formula(formula) + "\u00A0>\u00A00"));
            yield return text.Say($"They also take {conditions}, as the formula of {shared.Table.R0} does.");
        }

        if (proofs.Zeros.Count > 0)
        {
            var zeros = text.List(proofs.Zeros.Select(zero => shared.Equality(zero, 0)));
            yield return text.Say($"The study itself has {zeros}, which is a limiting case.");
        }

        if (!proofs.AreRatesConstant)
        {
            yield return text.Say(
                $"They are about the model whose rates stay as they are at the start, with no sudden changes."
            );
        }
    }
}
