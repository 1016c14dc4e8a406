using Wabah.Analysis;
using Wabah.Proofs;
using Wabah.Reports.Text;

namespace Wabah.Reports.Chapters;

/// <summary>
/// The chapter on the stability of the disease-free state: the local theorem, the global one, and what the study's
/// values and the solutions from many starts add to them.
/// </summary>
internal sealed class DiseaseFreeChapter(ReportBuilder report, DiseaseFreeProofs proofs)
{
    private readonly ReportText text = report.Text;
    private readonly TheoremText words = new(report.Text, proofs);

    public IEnumerable<Block> Compose()
    {
        if (proofs.R0 is null)
        {
            return [];
        }

        var blocks = new List<Block>();
        if (proofs.Local is not { } local)
        {
            blocks.Add(
                new Paragraph(
                    text.Say(
                        $"No theorem about the disease-free equilibrium {words.Point} is given: {proofs.NoLocalReason}."
                    )
                )
            );
        }
        else
        {
            blocks.Add(new Subheading(text.Word("Local stability")));
            blocks.AddRange(new LocalStabilitySection(report, proofs, local).Compose());
            blocks.Add(new Subheading(text.Word("Global stability")));
            blocks.AddRange(
                proofs.Global is { } global
                    ? new GlobalStabilitySection(report, proofs, global).Compose()
                    : [new Paragraph(text.Say($"No theorem about global stability is given: {proofs.NoGlobalReason}."))]
            );
        }

        var evidence = Paragraph.Of(proofs.HasValues ? [ApplyToValues(), DescribeTest()] : []);
        return evidence.Text.IsEmpty ? blocks : [.. blocks, evidence];
    }

    private RichText NotGloballyStable => ReportText.Bold(text.Word("not globally stable"));

    private RichText ApplyToValues()
    {
        if (proofs.Rival is { } rival)
        {
            var state = words.WriteState(rival.State);
            return rival.Stability.Kind == StabilityKind.Stable
                ? text.Say(
                    $"""
                    At the study's values {words.Point} is {NotGloballyStable}, although {words.R0} is not above 1:
                    there is a second stable state, {state}.
                    """
                )
                : text.Say(
                    $"""
                    At the study's values {words.Point} is {NotGloballyStable}, although {words.R0} is not above 1:
                    there is also an endemic equilibrium, {state}.
                    """
                );
        }

        if (proofs.Global is not { IsProved: true } global)
        {
            return "";
        }

        if (proofs.SideOfThreshold > 0 || (proofs.SideOfThreshold == 0 && !global.IncludesThreshold))
        {
            return text.Say($"The theorem does not apply at the study's values, where {words.R0} is too large.");
        }

        var stable = ReportText.Bold(text.Word("globally asymptotically stable"));
        var sentence = global.Conclusion switch
        {
            GlobalConclusion.Stable => text.Say(
                $"The theorem applies at the study's values, so {words.Point} is {stable} in {words.Region}."
            ),
            GlobalConclusion.StableUnlessEmpty => text.Say(
                $"""
                The theorem applies at the study's values, so {words.Point} is {stable} in that part of {words.Region}.
                """
            ),
            _ => text.Say($"The theorem applies at the study's values, so the infection dies out."),
        };
        return sentence + words.NoteChangingRates();
    }

    private RichText DescribeTest()
    {
        // Random starts can miss a second state that is known to exist, and then tell nothing.
        if (
            proofs.Test is not { Starts: var starts } test
            || (proofs.Rival is not null && starts.Counterexample is null)
        )
        {
            return "";
        }

        var changes = text.List(
            test.Changes.Select(change => ReportText.Equality(text.Name(change.Key), text.Number(change.Value)))
        );
        var r0 = ReportText.Equality(text.Formula(words.R0), text.Number(test.R0, 3));
        var setting =
            test.Changes.Count == 0
                ? text.Say(
                    $"As a test, the equations were solved from {starts.StartCount} random starts in {words.Region}."
                )
                : text.Say(
                    $"""
                    As a test, the equations were solved from {starts.StartCount} random starts in {words.Region}, with
                    {changes}, which gives {r0}.
                    """
                );
        var result = starts.Counterexample is { } counterexample ? Refute(counterexample) : CountArrivals(starts);
        return RichText.Sentences(setting, result);
    }

    private RichText Refute(Counterexample counterexample)
    {
        var start = words.WriteState(counterexample.Start);
        var end = words.WriteState(counterexample.End);
        var finding = text.Say($"The solution from {start} settles at {end}.");
        return proofs.Rival is null
            ? finding + " " + text.Say($"So with these values {words.Point} is {NotGloballyStable}.")
            : finding;
    }

    private RichText CountArrivals(StartsTest starts)
    {
        var count = (starts.ArrivedCount == starts.StartCount, proofs.IsInFamily) switch
        {
            (true, false) => text.Say($"All of them reach {words.Point}."),
            (true, true) => text.Say($"In all of them the infection dies out."),
            (false, false) => text.Say(
                $"{starts.ArrivedCount} of them reach {words.Point}. The others had not settled when the test ended."
            ),
            (false, true) => text.Say(
                $"""
                In {starts.ArrivedCount} of them the infection dies out. The others had not settled when the test ended.
                """
            ),
        };
        return proofs.Global is { IsProved: true } ? count : count + " " + text.Say($"That is no proof.");
    }
}
