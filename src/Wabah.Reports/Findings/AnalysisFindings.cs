using Wabah.Analysis;
using Wabah.Model;
using Wabah.Reports.Text;
using static Wabah.Reports.Text.ReportSymbols;

namespace Wabah.Reports.Findings;

/// <summary>
/// What the analysis adds to a report's opening findings: R0, any stable endemic state, and what would bring R0 to 1.
/// </summary>
internal sealed class AnalysisFindings(ReportText text, Roles roles, AnalysisDetails analysis)
{
    private const int MaxParametersSuggested = 2;

    public IEnumerable<RichText> Compose()
    {
        if (analysis.R0 is not { } r0)
        {
            yield break;
        }

        yield return new R0Findings(text, analysis).Describe(r0) + DescribeEndemicState();
        if (r0.Value > 1 && analysis.ThresholdParameters.Count > 0)
        {
            var changes = analysis.ThresholdParameters.Take(MaxParametersSuggested).Select(DescribeChangeNeeded);
            var options = RichText.Join(text.Word(", or "), changes);
            yield return text.Say($"For {R0} to come down to 1, {options}.");
        }

        if (analysis.Bifurcations is [{ IsBackward: true }, ..])
        {
            yield return text.Say(
                $"""
                The bifurcation is backward: an infection that is established can persist even with {R0} somewhat
                below 1.
                """
            );
        }
    }

    private RichText DescribeEndemicState()
    {
        var equilibria = analysis.Equilibria?.Found ?? [];
        var endemic = equilibria.FirstOrDefault(found =>
            found.IsEndemic && found.Stability.Kind == StabilityKind.Stable
        );
        if (endemic is null)
        {
            return "";
        }

        var quantity = analysis.Model.Structure.SumOf(roles.Infectious);
        var level = roles.Infectious.Sum(i => endemic.State[i]);
        return " " + text.Say($"There is a stable endemic equilibrium with {quantity} = {level}.");
    }

    private RichText DescribeChangeNeeded(ParameterEffect parameter)
    {
        var name = text.Name(parameter.Name);
        var definition = analysis.Model.Assumptions.Definitions.FirstOrDefault(line => line.Name == parameter.Name);
        if (definition?.Description is { } meaning)
        {
            name += $" ({meaning})";
        }

        var threshold = ReportText.Bold(text.Number(parameter.NearestThreshold, digits: 3));
        return parameter.NearestThreshold > parameter.Value
            ? text.Say($"{name} must rise from {parameter.Value} to {threshold}")
            : text.Say($"{name} must fall from {parameter.Value} to {threshold}");
    }
}
