using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Model;
using Wabah.Reports.Text;

namespace Wabah.Reports.Memory;

/// <summary>What is said of how a delay or the order changes stability, in the findings and in the chapter.</summary>
internal sealed class MemoryFindings(ReportText text, AnalysisDetails analysis)
{
    private const int MaxSwitchesInFindings = 2;

    public static RichText NoteMismatch(ReportText text) =>
        text.Word(
            "That is for initial values that match the history. The study's do not, so its run may settle elsewhere."
        );

    /// <summary>A sentence for each of the first changes of stability.</summary>
    public IEnumerable<RichText> Compose() =>
        analysis
            .MemoryThresholds.Where(threshold => threshold.Switches.Count > 0)
            .Select(threshold =>
                RichText.Join(
                    " ",
                    threshold.Switches.Take(MaxSwitchesInFindings).Select(change => Describe(threshold, change))
                )
            );

    /// <summary>The range that was searched, and all that was found in it.</summary>
    public IEnumerable<Block> ComposeSection()
    {
        foreach (var threshold in analysis.MemoryThresholds)
        {
            var name = text.Name(threshold.Parameter);
            List<RichText> sentences =
            [
                text.Say(
                    $"{Subject(threshold)} was followed from {name} = {threshold.From:4} to {name} = {threshold.To:4}."
                ),
            ];
            foreach (var change in threshold.Switches)
            {
                sentences.Add(Describe(threshold, change));
                if (analysis.Model.Is(ModelKind.Delays))
                {
                    sentences.Add(
                        text.Say($"That is a Hopf point, with the roots ±{change.Frequency:6}{text.Name("i")}.")
                    );
                }
            }

            if (threshold.Switches.Count == 0)
            {
                sentences.Add(
                    threshold.IsStableThroughout
                        ? text.Word("It is stable at every value that was tried.")
                        : text.Word("It is unstable at some or all of those values, and no Hopf point was located.")
                );
            }

            yield return Paragraph.Of(sentences);
        }

        var hasUnnamed = analysis.Model.MemoryFormulas.Any(formula => formula is Number) && analysis.Model.HasMemory();
        if (hasUnnamed && analysis.Bifurcations.Count > 0)
        {
            yield return new Paragraph(
                text.Word("To see how stability changes with a delay or with the order, write it as a parameter.")
            );
        }
    }

    private string Subject(MemoryThreshold threshold) =>
        threshold.IsEndemic ? text.Word("The endemic equilibrium") : text.Word("The equilibrium");

    private RichText Describe(MemoryThreshold threshold, StabilitySwitch change)
    {
        var value = ReportText.Bold(ReportText.Equality(text.Name(threshold.Parameter), text.Number(change.Value, 6)));
        var period = text.Duration(change.Period);
        return change.IsUnstableAbove
            ? text.Say(
                $"{Subject(threshold)} loses its stability above {value}, where small swings have a period of {period}."
            )
            : text.Say(
                $"{Subject(threshold)} becomes stable above {value}, where small swings have a period of {period}."
            );
    }
}
