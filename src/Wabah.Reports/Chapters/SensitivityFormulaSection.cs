using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>The normalised sensitivity indices of R0 as formulas.</summary>
internal sealed class SensitivityFormulaSection(ReportBuilder report, AnalysisDetails analysis, Abbreviations table)
{
    private const int Digits = 4;

    private static readonly Source Chitnis = new(
        ["Chitnis", "Hyman", "Cushing"],
        2008,
        "Chitnis, N., Hyman, J. M., & Cushing, J. M.",
        "Determining important parameters in the spread of malaria through the sensitivity analysis of a mathematical model",
        "Bulletin of Mathematical Biology, 70, 1272–1296"
    );

    private readonly ReportText text = report.Text;

    private Symbol Index => table.Reserve("the sensitivity index", "Upsilon", "Psi", "Xi");

    public IEnumerable<Block> Compose()
    {
        var indices = analysis.IndexFormulas;
        if (indices.Count == 0)
        {
            yield break;
        }

        var parameter = table.Reserve("any parameter", "p", "x", "z", "u");
        var definition =
            text.Formula(Index)
            + "("
            + text.Formula(parameter)
            + ") = ("
            + text.Formula(parameter / table.R0)
            + ") ∂"
            + text.Formula(table.R0)
            + "/∂"
            + text.Formula(parameter);
        var opening = text.Say(
            $"As {report.Cite(Chitnis)} define it, the index of a parameter {parameter} is {definition}."
        );
        if (indices[0].Of.Equals(table.R0))
        {
            var label = report.LabelOf(R0DerivationSection.R0Key);
            var source = label is null
                ? text.Say($"The formula of {table.R0} gives")
                : text.Say($"Equation {label} gives");
            yield return Paragraph.Of(opening, source);
            yield return report.Number(indices.Select(Show));
        }
        else
        {
            yield return Paragraph.Of(
                opening,
                text.Say($"{table.R0} has the indices of whichever of its parts is the largest.")
            );
            foreach (var ofPart in indices.GroupBy(index => index.Of))
            {
                yield return new Paragraph(text.Say($"Where that is {ofPart.Key}, they are"));
                yield return report.Number(ofPart.Select(Show));
            }
        }

        var missing = analysis
            .ParameterEffects.Where(effect => indices.All(index => index.Parameter != effect.Name))
            .ToList();
        if (missing.Count > 0)
        {
            var names = text.List(missing.Select(effect => text.Name(effect.Name)));
            yield return new Paragraph(
                text.Say($"Wabah finds no formula of a readable size for the index of {names}.")
            );
        }
    }

    private Equation Show(IndexFormula index)
    {
        var left = new TextSide(text.Formula(Index) + "(" + text.Name(index.Parameter) + ")");
        var equation = new Equation(left, [index.Formula]);
        var showsValue = index.Formula.Names().Any() && !text.HidesValues;
        return showsValue ? equation.Then(Relation.Equal, new NumberSide(index.Value, Digits)) : equation;
    }
}
