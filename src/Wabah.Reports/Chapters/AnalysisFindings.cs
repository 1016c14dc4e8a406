using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>What the analysis adds to a report's opening findings.</summary>
internal sealed class AnalysisFindings(ReportText reportText, ModelAnalysis analysis)
{
    private const int MostLevers = 2;

    public IEnumerable<RichText> Compose()
    {
        if (analysis.R0.Value is not { } r0Analysis)
        {
            yield break;
        }

        yield return Threshold(r0Analysis) + Endemic();
        if (
            r0Analysis.Value > 1
            && analysis.ThresholdParameters.Take(MostLevers).Select(Move).ToList() is { Count: > 0 } moves
        )
        {
            var options = RichText.Join(reportText.Word(", or "), moves);
            yield return reportText.Say($"For {EquationBuilder.R0} to come down to 1, {options}.");
        }

        if (analysis.Bifurcations is [{ IsBackward: true }, ..])
        {
            yield return reportText.Say(
                $"""
                The bifurcation is backward: an infection that is established can persist even with {EquationBuilder.R0}
                somewhat below 1.
                """
            );
        }
    }

    private RichText Threshold(R0Analysis r0Analysis)
    {
        var value = ReportText.Bold(
            reportText.Formula(EquationBuilder.R0)
                + "\u00A0=\u00A0"
                + reportText.Number(r0Analysis.Value, Math.Abs(r0Analysis.Value - 1) < 1e-3 ? 9 : 4)
        );
        var when = analysis.FindR0Periods().Count > 0 ? reportText.Word(" with the rates at the start") : "";
        var meaning =
            Math.Abs(r0Analysis.Value - 1) < 1e-9 ? reportText.Word("exactly the threshold")
            : r0Analysis.Value > 1 ? reportText.Word("so the infection can spread in a susceptible population")
            : reportText.Word("so a few cases cannot start an outbreak");
        return reportText.Say($"The basic reproduction number{when} is {value}, {meaning}.");
    }

    private RichText Endemic()
    {
        if (
            analysis.Equilibria.Value?.Found.FirstOrDefault(found =>
                found is { IsEndemic: true, Stability.Kind: StabilityKind.Stable }
            )
            is not { } endemic
        )
        {
            return "";
        }

        var headline = analysis.System.Required.Roles.Infectious;
        var quantity = analysis.Model.Structure.SumOf(headline);
        var level = headline.Sum(i => endemic.State[i]);
        return " " + reportText.Say($"There is a stable endemic equilibrium with {quantity} = {level}.");
    }

    private RichText Move(ParameterEffect parameterEffect)
    {
        var meaning = analysis
            .Model.Assumptions.Definitions.FirstOrDefault(line => line.Name == parameterEffect.Name)
            ?.Description;
        var name = reportText.Name(parameterEffect.Name) + (meaning is null ? "" : $" ({meaning})");
        var target = ReportText.Bold(reportText.Number(parameterEffect.NearestThreshold, 3));
        return parameterEffect.NearestThreshold > parameterEffect.Value
            ? reportText.Say($"{name} must rise from {parameterEffect.Value} to {target}")
            : reportText.Say($"{name} must fall from {parameterEffect.Value} to {target}");
    }
}
