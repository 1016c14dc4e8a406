using Wabah.Reports.Text;
using Wabah.Sweeps;

namespace Wabah.Reports.Findings;

/// <summary>
/// What stochastic runs add to the opening findings: how often the outbreak dies out, and how large it gets.
/// </summary>
internal static class StochasticFindings
{
    /// <param name="text">The language.</param>
    /// <param name="scenarios">The runs of each scenario. Only the first is described.</param>
    public static IEnumerable<RichText> Compose(ReportText text, IReadOnlyList<StochasticSummary> scenarios)
    {
        if (scenarios is not [{ HasInfection: true } main, ..])
        {
            yield break;
        }

        var inBaseline = text.InBaselineIf(scenarios.Count > 1);
        var probability = main.EarlyExtinctionProbability;
        var share = ReportText.Bold(text.Share(probability.Value, decimals: 1));
        var low = text.Share(probability.Lower, decimals: 1);
        var high = text.Share(probability.Upper, decimals: 1);
        var extinction = text.Say(
            $"""
            By chance, the outbreak{inBaseline} dies out before {main.MinorOutbreakLimit} new infections in {share} of
            {main.RunCount} runs ({95.0:%0} interval {low} to {high}).
            """
        );

        var size = main.FinalSizeSpread;
        var finalSize = text.Say(
            $"""
             The number ever infected has a median of {size.Median}, and is from {size.Lower95} to {size.Upper95} in
            {95.0:%0} of the runs.
            """
        );
        yield return extinction + finalSize;
    }
}
