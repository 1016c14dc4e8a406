using Wabah.Model;
using Wabah.Outcomes;
using Wabah.Reports.Text;

namespace Wabah.Reports.Findings;

/// <summary>The opening findings about the main scenario's outbreak: its peak, its total and its end.</summary>
internal sealed class OutbreakFindings(ReportText text, StudyResults results)
{
    private const double SmallestOvershoot = 1e-6;

    /// <summary>
    /// A trough below this share of one case is one that a real outbreak could hardly come back from.
    /// </summary>
    private const double DeepTroughShare = 0.01;

    private readonly ScenarioSummary main = results.MainSummary;
    private readonly bool hasInfection = results.Study.Roles.Infected.Count > 0;

    /// <summary>
    /// Whether there is an outbreak whose peak is behind it, so that it makes sense to speak of its end.
    /// </summary>
    public bool HasPassedPeak
    {
        get
        {
            var mayPeakLater = main.PeaksAtEnd || (main.PeaksAtStart && main.IsRising);
            var isOverAtOnce = main.EndTime == text.Timeline.Start;
            return hasInfection && main.Peak.Value > 0 && !mayPeakLater && !isOverAtOnce;
        }
    }

    public RichText DescribePeak()
    {
        var subject = NameMainQuantity();
        var height = ReportText.Bold(text.Number(main.Peak.Value));
        var atTime = text.AtTime(main.Peak.Time);

        // A curve that overshoots its final level by a millionth has no peak worth a date.
        var endsAtPeak = main.PeaksAtEnd || main.Peak.Value - main.FinalValue < SmallestOvershoot * main.Peak.Value;
        return main switch
        {
            { PeaksAtStart: true, IsRising: true } => text.Say(
                $"{subject} has not passed its starting value of {height}, but is rising when the simulation ends."
            ),
            { PeaksAtStart: false, IsRising: false } when endsAtPeak => text.Say($"{subject} levels off at {height}."),
            { PeaksAtStart: true } => text.Say($"{subject} never rises above its starting value of {height}."),
            { PeaksAtEnd: true } => text.Say(
                $"""
                {subject} is at its highest, {height}, when the simulation ends {atTime}; its
                peak, if it has one, comes later.
                """
            ),
            _ => text.Say($"{subject} reaches a peak of {height} {atTime}."),
        };
    }

    /// <summary>A further sentence, after a space, if some of those who are followed infect nobody.</summary>
    public RichText NoteSilent()
    {
        if (results.Silent.Count == 0)
        {
            return "";
        }

        var compartments = results.Study.Compartments;
        var silent = text.List(results.Silent.Select(i => text.Name(compartments[i])));
        var others = results.Study.Roles.Infectious.Except(results.Silent).Select(i => compartments[i]);
        var line = ReportText.Code("infectious " + string.Join(", ", others));
        return " " + text.Say($"With these values, those in {silent} infect nobody. To leave them out, write {line}.");
    }

    public RichText DescribeTotal()
    {
        var total = ReportText.Bold(text.Number(main.TotalInfections));
        var perHead = results.AreShares ? text.Word(" per head") : "";
        var end = text.Time(text.Timeline.End);
        var sentence = PopulationFindings.NameHosts(text, results.Study) is { } hosts
            ? text.Say($"In the population of {hosts}, new infections add up to {total}{perHead} by {end}.")
            : text.Say($"New infections add up to {total}{perHead} by {end}.");
        return sentence + NoteReleased() + NoteWhatIsCounted();
    }

    public RichText DescribeEnd()
    {
        var quantity = main.Quantity;
        var level = main.EndLevel;
        if (main.EndTime is not { } endTime)
        {
            return main.Peak.Value < level
                ? text.Say($"{quantity} never reaches {level}.")
                : text.Say($"{quantity} has not fallen below {level} by the end, when it is {main.FinalValue}.");
        }

        var atTime = ReportText.Bold(text.AtClockTime(endTime));
        var opening = main.PeaksAtStart
            ? text.Say($"{quantity} first falls below {level} {atTime}")
            : text.Say($"After its peak, {quantity} first falls below {level} {atTime}");
        if (main.Scenario.CurveOf(quantity).FindComeback(level, endTime) is not var (trough, wave))
        {
            return opening + (main.IsRising ? text.Word(", but is rising again by the end.") : ".");
        }

        var comeback = main.HasResurged
            ? text.Say($", but is back at {main.FinalValue} by the end.")
            : text.Say($", but comes back, and reaches {wave.Value:3} {text.AtClockTime(wave.Time)}.");
        var doubt = text.Say(
            $"In between it sinks to {trough.Value:1}, so a real outbreak might die out unless new cases arrive."
        );
        return opening + comeback + (trough.Value < DeepTroughShare * level ? " " + doubt : "");
    }

    /// <summary>Says how the total differs from a count of the people who caught the infection here.</summary>
    private string NoteWhatIsCounted()
    {
        var roles = results.Study.Roles;
        var note = "";
        if (results.MainScenario.Model.Is(ModelKind.FractionalOrder))
        {
            note += text.Word(
                " At a fractional order that total can fall as well as rise, so it is no count of people."
            );
        }

        if (roles.HasInfectedArrivals)
        {
            note += text.Word(" That includes those who arrive infected, or are born so.");
        }

        if (roles.HasReinfection)
        {
            note += text.Word(" Someone who recovers and is infected again is counted again.");
        }
        else if (roles.ImpliedSourceFlows.Count > 0 && results.Study.Structure.Flows.Any(flow => flow.To is null))
        {
            note += text.Word(" If someone becomes susceptible and is infected again, that is counted again.");
        }

        if (roles.HasSuperinfection)
        {
            note += text.Word(" A further infection of someone who still carries one is not counted.");
        }

        // A total covers every flow with the same two ends, so it cannot tell these from the infections.
        var flows = results.Study.Structure.Flows;
        var fromOutside = roles.IncidenceFlows.Select(i => flows[i]).Where(flow => flow.From is null);
        if (roles.ConcentrationFlows.Any(i => fromOutside.Any(flow => flow.To == flows[i].To)))
        {
            note += text.Word(" That total is too high, since it includes the rise of the share as others die.");
        }

        return note;
    }

    private RichText NoteReleased()
    {
        if (results.ReleasedFromQuarantine is not > 0)
        {
            return "";
        }

        var structure = results.Study.Structure;
        var arrows = results.Study.Roles.ReleaseFlows.Select(i => structure.FormatArrow(structure.Flows[i]));
        var flows = ReportText.Code(string.Join(", ", arrows.Distinct()));
        var count = results.ReleasedFromQuarantine.Value;
        return text.Say($" That leaves out {count} who go back to the susceptible without falling ill, by {flows}.");
    }

    /// <summary>The subject of the first sentence, such as "The number infectious, I,".</summary>
    private RichText NameMainQuantity()
    {
        // A density is neither a number nor a share of people, and nor is a share of a total that has since changed.
        var hasNoun = hasInfection && results.Silent.Count == 0 && results.IsInProportions == results.AreSharesAtPeak;
        var words = (results.HasSeveralScenarios, hasNoun, results.AreShares) switch
        {
            (true, false, _) => text.Word("In the baseline, the value of"),
            (true, true, true) => text.Word("In the baseline, the share who are infectious,"),
            (true, true, false) => text.Word("In the baseline, the number infectious,"),
            (false, false, _) => text.Word("The value of"),
            (false, true, true) => text.Word("The share who are infectious,"),
            (false, true, false) => text.Word("The number infectious,"),
        };
        return words + " " + text.Formula(main.Quantity) + (hasNoun ? "," : "");
    }
}
