using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Analysis.CrossChecks;

/// <summary>
/// The outcome R0 is one bare number, that of the disease-free state. This warns where it would mislead, because the
/// population that the study starts with has quite another.
/// </summary>
internal static class R0OutcomeCheck
{
    /// <summary>The two are far apart if they differ by more than this share of the larger.</summary>
    private const double LargeDifference = 0.1;

    /// <summary>A warning if any of the outcomes uses R0 and needs one; otherwise none.</summary>
    public static List<Diagnostic> FindWarnings(ModelAnalysis analysis, IEnumerable<Outcome> outcomes)
    {
        var measures = outcomes.SelectMany(outcome => outcome.Formula.Nodes()).OfType<Measure>();
        if (measures.All(measure => measure.Kind != MeasureKind.R0))
        {
            return [];
        }

        if (analysis.R0.Value is not { DiffersAtStart: true, AtStart.Value: var atStart } r0)
        {
            return [.. analysis.Disagreements.Warnings];
        }

        var areOnTwoSides = (r0.Value > 1) != (atStart > 1);
        if (!areOnTwoSides && Math.Abs(r0.Value - atStart) <= LargeDifference * Math.Max(r0.Value, atStart))
        {
            return [];
        }

        var model = analysis.Model;
        var inputs = LocalizedText.Values(
            model.Inputs.Select(name => (WrittenName(model, name), model.StartValues[name]))
        );
        var where = model.Inputs.Count == 0 ? model.MessageSuffix : LocalizedText.Of($" at {inputs}, for example");
        var message = LocalizedText.Of(
            $"""
            the outcome R0 is that of the disease-free state, and not of the starting population: they are {r0.Value}
            and {atStart}{where}
            """
        );
        var help = LocalizedText.Of("for the population at one time, ask for Reff at that time, as in  Reff(0)");
        return [new Diagnostic(DiagnosticCode.DifferentR0, null, message, help)];
    }

    private static string WrittenName(ScenarioModel model, string name) =>
        model.Rules.First(rule => rule.Name == name).WrittenName;
}
