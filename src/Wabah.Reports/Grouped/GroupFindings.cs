using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Model;
using Wabah.Reports.Findings;
using Wabah.Reports.Text;

namespace Wabah.Reports.Grouped;

/// <summary>
/// What a report's opening findings say of the groups: which is hit hardest, and which spreads the most.
/// </summary>
internal sealed class GroupFindings(ReportText text, StudyResults results)
{
    /// <summary>Shares that differ by less than this look the same with one decimal.</summary>
    private const double VisibleShare = 0.001;

    /// <summary>More scenarios than this do not fit in a sentence.</summary>
    private const int MaxTalliesListed = 8;

    /// <summary>A finding for each kind of group.</summary>
    public IEnumerable<RichText> Compose()
    {
        // A few separate infections get a finding of their own, with the R0 of each.
        if (
            results.Analysis is
            { GroupShares.AreApart: true, R0.Infections.Count: 0 or > R0Findings.MaxInfectionsListed }
        )
        {
            yield return text.Say(
                $"Not all the groups infect each other, so {ReportSymbols.R0} is that of those where it is largest."
            );
        }

        foreach (var kind in results.Groups[0].GroupBy(group => group.Set))
        {
            var sentences = new[] { CompareAttackRates([.. kind]), NameMainSpreader(kind.Key) }
                .OfType<RichText>()
                .ToList();
            if (sentences.Count > 0)
            {
                yield return RichText.Join(" ", sentences);
            }
        }
    }

    /// <summary>
    /// The deaths, or whatever else the study adds up, in each scenario. They fall unevenly on the groups, so the
    /// scenario with the fewest infections need not have the fewest of them.
    /// </summary>
    public IEnumerable<RichText> CompareTallies()
    {
        var finals = results.FinalTallies;
        var comparesScenarios = results is { HasSeveralScenarios: true, Control: null, Present: null };
        if (!comparesScenarios || results.Groups[0].Count == 0 || results.Tally is not { } tally)
        {
            yield break;
        }

        // A run in which a compartment goes negative must not be named the best.
        var goesNegative = results.Warnings.Any(warning => warning.Code == DiagnosticCode.NegativeCompartment);
        if (goesNegative || finals.Count > MaxTalliesListed || !finals.All(double.IsFinite))
        {
            yield break;
        }

        var names = results
            .Simulation.Scenarios.Select(run => run.Model.IsBaseline ? text.Word("the baseline") : $"“{run.Name}”")
            .ToList();
        var values = finals.Select((final, i) => text.Say($"{final} in {names[i]}", context: "a value in a scenario"));
        var sentence = text.Say(
            $"By {text.Time(text.Timeline.End)}, the value of {tally} is {text.List([.. values])}."
        );
        var infections = results.Summaries.Select(summary => summary.TotalInfections ?? 0).ToList();
        var lowest = finals.Index().MinBy(final => final.Item).Index;
        var fewest = infections.IndexOf(infections.Min());
        if (IsVisiblyBelow(finals[lowest], finals[fewest]) && IsVisiblyBelow(infections[fewest], infections[lowest]))
        {
            var leader = ReportText.Bold(names[lowest]);
            sentence +=
                " " + text.Say($"So it is lowest in {leader}, although infections are fewest in {names[fewest]}.");
        }

        yield return sentence;
    }

    private static bool IsVisiblyBelow(double low, double high) => high - low > VisibleShare * Math.Abs(high);

    private RichText Name(IndexSet set, string member) =>
        text.NameGroup(set, set.Numbers is null ? $"“{member}”" : member);

    private RichText? CompareAttackRates(List<GroupResult> all)
    {
        var occupied = all.FindAll(group => group.Size > 0);
        if (occupied.Count < 2 || occupied.Exists(group => group.AttackRate is null))
        {
            return null;
        }

        var lowest = occupied.MinBy(group => group.AttackRate)!;
        var highest = occupied.MaxBy(group => group.AttackRate)!;
        if (highest.AttackRate - lowest.AttackRate < VisibleShare)
        {
            return null;
        }

        var end = text.Time(text.Timeline.End);
        var least = text.Share(lowest.AttackRate!.Value, decimals: 1);
        var most = ReportText.Bold(text.Share(highest.AttackRate!.Value, decimals: 1));
        var leastHit = Name(lowest.Set, lowest.Member);
        var mostHit = Name(highest.Set, highest.Member);
        var range = text.Say(
            $"""
            As a share of each group's size at the start, the infections up to {end} range from {least} in the group
            {leastHit} to {most} in the group {mostHit}.
            """
        );
        var caution = text.Word(
            "Those who are born or move into a group count in its infections, so these are not the risks of one person."
        );
        return occupied.Exists(group => group.IsJoinedLater) ? range + " " + caution : range;
    }

    private RichText? NameMainSpreader(IndexSet set)
    {
        var shares = results
            .Analysis.GroupShares.All.Where(share => share.Set == set)
            .OrderByDescending(share => share.OfTransmission)
            .ToList();
        if (
            !(results.Analysis.R0?.Value > 1 || results.Analysis.GroupShares.AreAtStart)
            || shares is not [var first, var second, ..]
            || first.OfTransmission - second.OfTransmission < VisibleShare
        )
        {
            return null;
        }

        var name = Name(set, MemberName.Unquote(first.Label));
        var part = ReportText.Bold(text.Share(first.OfTransmission, decimals: 1));
        var where = text.NameStateOf(results.Analysis);
        var withRates = results.Analysis.R0Periods.Count > 0 ? text.Word(" with the rates at the start") : "";
        return text.Say(
            $"""
            Early in an outbreak {where}{withRates}, the group {name} causes the largest share of
            each generation's infections: {part}.
            """
        );
    }
}
