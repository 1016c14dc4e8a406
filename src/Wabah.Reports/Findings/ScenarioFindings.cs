using Wabah.Outcomes;
using Wabah.Reports.Text;

namespace Wabah.Reports.Findings;

/// <summary>What the scenarios add to a report's opening findings: how each one differs from the baseline.</summary>
internal sealed class ScenarioFindings(ReportText text, StudyResults results)
{
    private const int MaxScenariosDescribed = 5;

    /// <summary>A scenario that ends above the baseline by this share of its own peak has not run its course.</summary>
    private const double UnfinishedShareOfPeak = 0.02;

    private readonly ScenarioSummary baseline = results.MainSummary;

    public IEnumerable<RichText> Compose()
    {
        var others = results.Summaries.Zip(results.Simulation.LongerRuns).Skip(1).ToList();
        foreach (var (scenario, longerRun) in others.Take(MaxScenariosDescribed))
        {
            yield return Describe(scenario, longerRun);
        }

        var undescribedCount = others.Count - MaxScenariosDescribed;
        if (undescribedCount > 0)
        {
            yield return text.Say($"The report's chapter of scenarios compares {undescribedCount} more.");
        }
    }

    private RichText Describe(ScenarioSummary scenario, LongerRun? longerRun)
    {
        var difference = scenario.CompareWith(baseline);
        var casesAverted = difference.InfectionsAverted ?? 0;
        var peakDelay = difference.PeakDelay ?? 0;
        var persistence = longerRun?.Persistence ?? Persistence.Lasts;
        var hasLaterPeak = longerRun is { HasLaterPeak: true };
        var effects = new List<RichText>();
        if (casesAverted != 0)
        {
            effects.Add(DescribeCasesAverted(casesAverted, persistence, baseline.TotalInfections!.Value));
        }

        if (difference.PeakReduction != 0)
        {
            effects.Add(DescribePeakHeight(scenario, difference.PeakReduction, hasLaterPeak));
        }

        if (peakDelay != 0 && !scenario.PeaksAtStart && !hasLaterPeak)
        {
            effects.Add(DescribePeakDelay(peakDelay));
        }

        var name = ReportText.Bold($"“{scenario.Scenario.Name}”");
        var effect = effects.Count > 0 ? text.List(effects) : text.Word("changes neither the peak nor the total");
        var description = text.Say($"Compared with the baseline, {name} {effect}.");
        if (casesAverted != 0)
        {
            description += NoteOtherInitialCases(scenario);
        }

        if (longerRun is { ChangesConclusion: true })
        {
            description += DescribeLongerRun(longerRun, casesAverted);
        }
        else if (longerRun is null && casesAverted > 0)
        {
            description += NoteUncheckedCases(scenario);
        }

        return description;
    }

    private RichText DescribeCasesAverted(double averted, Persistence persistence, double baselineInfections)
    {
        var count = ReportText.Bold(text.Number(Math.Abs(averted)));
        var perHead = results.IsInProportions ? text.Word(" per head") : "";
        var change = FormatRelativeChange(averted, baselineInfections);
        var end = text.Time(text.Timeline.End);
        return (averted > 0, persistence) switch
        {
            (true, Persistence.Lasts) => text.Say($"averts {count} infections{perHead}{change}"),
            (false, Persistence.Lasts) => text.Say($"adds {count} infections{perHead}{change}"),
            (true, _) => text.Say($"has {count} fewer infections{perHead}{change} by {end}"),
            (false, _) => text.Say($"has {count} more infections{perHead}{change} by {end}"),
        };
    }

    /// <summary>What running on after the end shows that the study's own span does not.</summary>
    private RichText DescribeLongerRun(LongerRun run, double avertedWithinSpan)
    {
        var until = text.Time(run.Until);
        var verdict = (avertedWithinSpan > 0, run.Persistence) switch
        {
            (_, Persistence.Lasts) => "",
            (true, Persistence.Fades) => " "
                + ReportText.Bold(text.Word("For the most part it only postpones those infections.")),
            (true, _) => " " + text.Say($"It averts some of those infections, and only postpones the rest."),
            (false, Persistence.Fades) => " " + text.Say($"Most of those infections only come sooner."),
            (false, _) => " " + text.Say($"Some of those infections only come sooner."),
        };
        var effects = new List<RichText> { DescribeFinalDifference(run) };
        if (run.HasLaterPeak)
        {
            var peak = run.Peak;
            var atTime = text.AtTime(peak.Time);
            effects.Add(
                text.Say($"its highest value is {peak.Value} {atTime}, against the baseline's {run.BaselinePeak.Value}")
            );
        }

        var outcome = RichText.Join("; ", effects);
        return verdict + " " + text.Say($"If both are run on to {until}, {outcome}.") + NoteNarrowest(run);
    }

    private RichText DescribeFinalDifference(LongerRun run) =>
        run.InfectionsAverted == 0
            ? text.Word("it has as many infections as the baseline")
            : text.Say($"it {DescribeCasesAverted(run.InfectionsAverted, Persistence.Lasts, run.BaselineInfections)}");

    private RichText NoteNarrowest(LongerRun run)
    {
        if (run.Narrowest is not { } narrowest)
        {
            return "";
        }

        var time = text.Time(narrowest.Time);
        var count = Math.Abs(narrowest.Value);
        var difference = narrowest.Value > 0 ? text.Say($"{count} fewer") : text.Say($"{count} more");
        return " " + text.Say($"That figure depends on the span: up to {time}, it has {difference} than the baseline.");
    }

    private RichText DescribePeakHeight(ScenarioSummary scenario, double reduction, bool hasLaterPeak)
    {
        var mayPeakLater = hasLaterPeak || scenario.PeaksAtEnd || baseline.PeaksAtEnd;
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
            return " " + text.Say($"That is up to the end; the model could not be run on to see whether it lasts.");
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
