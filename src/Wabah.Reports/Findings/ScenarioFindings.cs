using Wabah.Checks;
using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Reports.Memory;
using Wabah.Reports.Text;

namespace Wabah.Reports.Findings;

/// <summary>What the scenarios add to a report's opening findings: how each one differs from the baseline.</summary>
internal sealed class ScenarioFindings(ReportText text, StudyResults results)
{
    private const int MaxScenariosDescribed = 5;

    /// <summary>A scenario that ends above the baseline by this share of its own peak has not run its course.</summary>
    private const double UnfinishedShareOfPeak = 0.02;

    private readonly ScenarioSummary baseline = results.MainSummary;

    private string PerHead => results.AreShares ? text.Word(" per head") : "";

    public IEnumerable<RichText> Compose()
    {
        // The optimal course, which is the last, has its place among the findings of its problem.
        var others = results
            .Summaries.Zip(results.LongerRuns)
            .Skip(1)
            .SkipLast(results.Control is null ? 0 : 1)
            .ToList();
        var populations = new PopulationFindings(text, results);
        foreach (var (i, (scenario, longerRun)) in others.Take(MaxScenariosDescribed).Index())
        {
            yield return Describe(scenario, longerRun) + populations.CompareScenario(i + 1);
        }

        var undescribedCount = others.Count - MaxScenariosDescribed;
        if (undescribedCount > 0)
        {
            yield return text.Say($"The report's chapter of scenarios compares {undescribedCount} more.");
        }
    }

    public RichText DescribeLast() =>
        Describe(results.Summaries[^1], results.LongerRuns[^1])
        + new PopulationFindings(text, results).CompareScenario(results.Summaries.Count - 1);

    private RichText Describe(ScenarioSummary scenario, LongerRun? longerRun)
    {
        var difference = scenario.CompareWith(baseline);
        var casesAverted = difference.InfectionsAverted ?? 0;
        var peakDelay = difference.PeakDelay ?? 0;
        var isConfirmed = longerRun is { ChangesConclusion: false };
        var hasLaterPeak = longerRun is { HasLaterPeak: true };
        var effects = new List<RichText>();
        if (casesAverted != 0)
        {
            var total = baseline.TotalInfections!.Value;
            effects.Add(
                isConfirmed
                    ? text.Say(
                        $"{DescribeCasesAverted(casesAverted, total)} by {text.Time(text.Timeline.End)}",
                        context: "infections averted"
                    )
                    : DescribeCasesSoFar(casesAverted, total)
            );
        }

        if (difference.PeakReduction != 0)
        {
            effects.Add(DescribePeakHeight(scenario, difference.PeakReduction, hasLaterPeak));
        }

        // A curve that only falls has no peak that could be delayed or brought forward.
        if (peakDelay != 0 && !scenario.PeaksAtStart && !baseline.PeaksAtStart && !hasLaterPeak)
        {
            effects.Add(DescribePeakDelay(peakDelay));
        }

        var isOptimal = scenario.Scenario.Model.IsOptimal;
        var name = ReportText.Bold(
            isOptimal ? text.Word("this course of the controls") : $"“{scenario.Scenario.Name}”"
        );
        var effect = effects.Count > 0 ? text.List(effects) : DescribeNoChange(longerRun);
        var description = PopulationFindings.NameHosts(text, results.Study) is { } hosts
            ? text.Say($"Compared with the baseline, in the population of {hosts}, {name} {effect}.")
            : text.Say($"Compared with the baseline, {name} {effect}.");
        if (casesAverted != 0)
        {
            description += NoteOtherInitialCases(scenario);
        }

        if (longerRun is { ChangesConclusion: true })
        {
            description += isOptimal ? " " + text.Word("The controls stop at the end of the time span.") : "";
            description += " " + RichText.Join(" ", DescribeLongerRun(longerRun, casesAverted));
        }
        else if (
            casesAverted != 0
            && (
                baseline.Scenario.Model.Refuses(Capability.LongerRuns)
                ?? scenario.Scenario.Model.Refuses(Capability.LongerRuns)
            )
                is { } refusal
        )
        {
            description += " " + LeftOutChapter.AsSentence(text, refusal);
        }
        else if (longerRun is null && casesAverted > 0)
        {
            description += NoteUncheckedCases(scenario);
        }

        return description;
    }

    /// <summary>A measure may begin only after the end.</summary>
    private RichText DescribeNoChange(LongerRun? longerRun) =>
        longerRun is { ChangesConclusion: true }
            ? text.Say($"changes neither the peak nor the total by {text.Time(text.Timeline.End)}")
            : text.Word("changes neither the peak nor the total");

    private RichText DescribeCasesAverted(double averted, double baselineInfections)
    {
        var count = ReportText.Bold(text.Number(Math.Abs(averted)));
        var change = FormatRelativeChange(averted, baselineInfections);
        return averted > 0
            ? text.Say($"averts {count} infections{PerHead}{change}")
            : text.Say($"adds {count} infections{PerHead}{change}");
    }

    /// <summary>The same difference, where it is not known to hold beyond the study's end.</summary>
    private RichText DescribeCasesSoFar(double averted, double baselineInfections)
    {
        var count = text.Number(Math.Abs(averted));
        var change = FormatRelativeChange(averted, baselineInfections);
        var end = text.Time(text.Timeline.End);
        return averted > 0
            ? text.Say($"has {count} fewer infections{PerHead}{change} by {end}")
            : text.Say($"has {count} more infections{PerHead}{change} by {end}");
    }

    /// <summary>The sentences on what running on after the end shows, and the study's own span does not.</summary>
    private IEnumerable<RichText> DescribeLongerRun(LongerRun run, double avertedWithinSpan)
    {
        var recovers = run.Narrowest is not null && avertedWithinSpan > 0 && run.InfectionsAverted > avertedWithinSpan;

        // With waves, the difference may vanish for a time and come back. "Most" would then contradict the next figure.
        var mostComesBack = run.Persistence == Persistence.Fades && run.InfectionsAverted / avertedWithinSpan > 0.5;
        if (mostComesBack && avertedWithinSpan < 0)
        {
            yield return text.Word("That difference narrows for a time, and then grows.");
        }
        else if (recovers || mostComesBack)
        {
            yield return text.Word(
                "It postpones some of those infections: the difference narrows for a time, and then grows."
            );
        }
        else if (run.Persistence != Persistence.Lasts)
        {
            yield return DescribeShiftInTime(run.Persistence, avertedWithinSpan);
        }

        var until = text.Time(run.Until);
        var difference =
            run.InfectionsAverted == 0
                ? text.Word("has as many infections as the baseline")
                : DescribeCasesAverted(run.InfectionsAverted, run.BaselineInfections);
        yield return text.Say($"If both are run on to {until}, it {difference}.");

        if (run.Narrowest is { } narrowest)
        {
            var time = text.Time(narrowest.Time);
            var count = Math.Abs(narrowest.Value);
            yield return narrowest.Value > 0
                ? text.Say($"That depends on the span: by {time}, it has {count} fewer.")
                : text.Say($"That depends on the span: by {time}, it has {count} more.");
        }

        if (run.HasLaterPeak && run.PeakReduction != 0)
        {
            var height = run.Peak.Value;
            var baselineHeight = run.BaselinePeak.Value;
            var atTime = text.AtTime(run.Peak.Time);
            yield return text.Say(
                $"In the longer run, its highest value is {height} {atTime}, against the baseline's {baselineHeight}."
            );
        }

        if (run.NearlyDiesOut)
        {
            yield return text.Say(
                $"""
                That counts a wave which comes after {baseline.Quantity} has fallen below {baseline.EndLevel}, when a
                real outbreak might die out unless new cases arrive.
                """
            );
        }
    }

    private RichText DescribeShiftInTime(Persistence persistence, double avertedWithinSpan)
    {
        // Where people are infected again and again, an infection that is added does not take the place of a later one.
        if (avertedWithinSpan < 0 && results.Study.Roles.HasReinfection)
        {
            return text.Word("That difference shrinks later.");
        }

        if (avertedWithinSpan < 0)
        {
            return persistence == Persistence.Fades
                ? text.Word("Most of those infections only come sooner.")
                : text.Word("Some of those infections only come sooner.");
        }

        return persistence == Persistence.Fades
            ? ReportText.Bold(text.Word("For the most part it only postpones those infections."))
            : text.Word("It averts some of those infections, and only postpones the rest.");
    }

    private RichText DescribePeakHeight(ScenarioSummary scenario, double reduction, bool hasLaterPeak)
    {
        var mayPeakLater =
            hasLaterPeak
            || scenario is { PeaksAtEnd: true, IsRising: true }
            || baseline is { PeaksAtEnd: true, IsRising: true };
        var peak = mayPeakLater ? text.Word("highest value so far") : text.Word("peak");
        var change = FormatRelativeChange(reduction, baseline.Peak.Value);
        return reduction > 0
            ? text.Say($"lowers the {peak} to {scenario.Peak.Value}{change}")
            : text.Say($"raises the {peak} to {scenario.Peak.Value}{change}");
    }

    private RichText DescribePeakDelay(double delay)
    {
        var length = text.Duration(Math.Abs(delay));
        return delay > 0 ? text.Say($"delays the peak by {length}") : text.Say($"brings the peak {length} sooner");
    }

    /// <summary>Those infected at the start are not new infections, so the cases averted leave them out.</summary>
    private RichText NoteOtherInitialCases(ScenarioSummary scenario)
    {
        var roles = results.Study.Roles;
        var infected = results.Study.Structure.SumOf(roles.Infected.Intersect(roles.HostCompartments));
        var inScenario = scenario.Scenario.Model.EvaluateAtStart(infected);
        var inBaseline = baseline.Scenario.Model.EvaluateAtStart(infected);
        if (inScenario == inBaseline)
        {
            return "";
        }

        return text.Say(
            $" It starts with {inScenario} infected in place of {inBaseline}, who are not counted in that."
        );
    }

    private bool IsUnfinished(ScenarioSummary scenario)
    {
        var margin = UnfinishedShareOfPeak * scenario.Peak.Value;
        var endsAboveBaseline = scenario.FinalValue > baseline.FinalValue + margin;
        return scenario.FinalValue >= scenario.EndLevel && (scenario.PeaksAtEnd || endsAboveBaseline);
    }

    /// <summary>The caution for a model that could not be run on after the end.</summary>
    private RichText NoteUncheckedCases(ScenarioSummary scenario)
    {
        if (!IsUnfinished(scenario))
        {
            return " " + text.Say($"The model could not be run on after the end, to see whether that lasts.");
        }

        var state = scenario.HasResurged ? text.Word("has come back by") : text.Word("is still going at");
        return text.Say($" Its outbreak {state} the end, so some of those infections may only be postponed.");
    }

    /// <summary>Such as " (−12 %)" for a reduction. Empty if the baseline's value is not positive.</summary>
    private string FormatRelativeChange(double reduction, double baselineValue)
    {
        var sign = reduction > 0 ? "−" : "+";
        var percentage = text.Number(100 * Math.Abs(reduction) / baselineValue, digits: 3);
        return baselineValue > 0 ? $" ({sign}{percentage}\u00A0%)" : "";
    }
}
