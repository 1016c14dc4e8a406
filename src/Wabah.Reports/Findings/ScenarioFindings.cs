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
        var others = results.Summaries.Skip(1).ToList();
        foreach (var scenario in others.Take(MaxScenariosDescribed))
        {
            yield return Describe(scenario);
        }

        var undescribedCount = others.Count - MaxScenariosDescribed;
        if (undescribedCount > 0)
        {
            yield return text.Say($"The report's chapter of scenarios compares {undescribedCount} more.");
        }
    }

    private RichText Describe(ScenarioSummary scenario)
    {
        var difference = scenario.CompareWith(baseline);
        var casesAverted = difference.InfectionsAverted ?? 0;
        var peakDelay = difference.PeakDelay ?? 0;
        var effects = new List<RichText>();
        if (casesAverted != 0)
        {
            effects.Add(DescribeCasesAverted(casesAverted));
        }

        if (difference.PeakReduction != 0)
        {
            effects.Add(DescribePeakHeight(scenario, difference.PeakReduction));
        }

        if (peakDelay != 0 && !scenario.PeaksAtStart)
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

        if (casesAverted > 0 && IsUnfinished(scenario))
        {
            description += NotePostponedCases(scenario);
        }

        return description;
    }

    private RichText DescribeCasesAverted(double averted)
    {
        var count = ReportText.Bold(text.Number(Math.Abs(averted)));
        var perHead = results.IsInProportions ? text.Word(" per head") : "";
        var change = FormatRelativeChange(averted, baseline.TotalInfections!.Value);
        return averted > 0
            ? text.Say($"averts {count} infections{perHead}{change}")
            : text.Say($"adds {count} infections{perHead}{change}");
    }

    private RichText DescribePeakHeight(ScenarioSummary scenario, double reduction)
    {
        var mayPeakLater = scenario.PeaksAtEnd || baseline.PeaksAtEnd;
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

    private RichText NotePostponedCases(ScenarioSummary scenario)
    {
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
