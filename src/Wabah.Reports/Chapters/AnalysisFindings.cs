using Wabah.Analysis;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>What the analysis adds to a report's opening findings.</summary>
internal sealed class AnalysisFindings(Voice voice, ModelAnalysis analysis)
{
    private const int MostLevers = 2;

    public IEnumerable<RichText> Sentences()
    {
        if (analysis.Reproduction.Value is not { } reproduction)
        {
            yield break;
        }

        yield return Threshold(reproduction) + Endemic();
        if (
            reproduction.Value > 1
            && analysis.BestLevers.Take(MostLevers).Select(Move).ToList() is { Count: > 0 } moves
        )
        {
            var options = RichText.Join(voice.Word(", or "), moves);
            yield return voice.Say($"For {Display.R0} to come down to 1, {options}.");
        }

        if (analysis.Bifurcations is [{ IsBackward: true }, ..])
        {
            yield return voice.Say(
                $"""
                The bifurcation is backward: an infection that is established can persist even with {Display.R0}
                somewhat below 1.
                """
            );
        }
    }

    private RichText Threshold(Reproduction reproduction)
    {
        var value = Voice.Strong(
            voice.Math(Display.R0)
                + "\u00A0=\u00A0"
                + voice.Number(reproduction.Value, Math.Abs(reproduction.Value - 1) < 1e-3 ? 9 : 4)
        );
        var when = analysis.Periods().Count > 0 ? voice.Word(" with the rates at the start") : "";
        var meaning =
            Math.Abs(reproduction.Value - 1) < 1e-9 ? voice.Word("exactly the threshold")
            : reproduction.Value > 1 ? voice.Word("so the infection can spread in a susceptible population")
            : voice.Word("so a few cases cannot start an outbreak");
        return voice.Say($"The basic reproduction number{when} is {value}, {meaning}.");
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

        var headline = analysis.System.Required.Roles.Headline;
        var quantity = analysis.Model.Structure.Total(headline);
        var level = headline.Sum(i => endemic.State[i]);
        return " " + voice.Say($"There is a stable endemic equilibrium with {quantity} = {level}.");
    }

    private RichText Move(Lever lever)
    {
        var meaning = analysis
            .Model.Assumptions.Definitions.FirstOrDefault(line => line.Name == lever.Name)
            ?.Description;
        var name = voice.Name(lever.Name) + (meaning is null ? "" : $" ({meaning})");
        var target = Voice.Strong(voice.Number(lever.Nearest, 3));
        return lever.Nearest > lever.Value
            ? voice.Say($"{name} must rise from {lever.Value} to {target}")
            : voice.Say($"{name} must fall from {lever.Value} to {target}");
    }
}
