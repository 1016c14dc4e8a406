using Wabah.Checks;
using Wabah.Control;
using Wabah.Model;
using Wabah.Reports.Findings;
using Wabah.Reports.Text;

namespace Wabah.Reports.Control;

/// <summary>
/// What an optimal control problem comes to, in sentences: the optimum, each control, and the best buy.
/// </summary>
internal sealed class ControlFindings(ReportText text, StudyResults results, ControlAnalysis analysis)
{
    /// <summary>A control with more phases than this is left to its figure.</summary>
    private const int MaxPhasesTold = 4;

    /// <summary>More controls than this, as of many groups, are left to their figure too.</summary>
    private const int MaxControlsTold = 8;

    private const int ValueDigits = 3;

    /// <summary>A difference below this share of a control's scale is not worth a word.</summary>
    private const double NearShare = 2e-4;

    /// <summary>Nor is a movement the other way, if it is below this share of the whole movement.</summary>
    private const double SlightShare = 0.01;

    private readonly ControlText words = new(text, analysis.System);
    private readonly Strategy optimum = analysis.Optimum;

    public List<RichText> Compose() =>
        [
            DescribeObjective(),
            .. analysis.Problem.Controls.Count <= MaxControlsTold
                ? analysis.Problem.Controls.Select(DescribeControl)
                : [],
            new ScenarioFindings(text, results).DescribeLast(),
            .. DescribeBestBuy(),
        ];

    /// <summary>The sentences on cost-effectiveness, if there are several strategies to choose from.</summary>
    private IEnumerable<RichText> DescribeBestBuy()
    {
        if (analysis.Ranking is not { } ranking || analysis.Strategies.Count < 2)
        {
            yield break;
        }

        if (analysis.BestBuy is not { } bestBuy)
        {
            var none = text.Say(
                $"No strategy has fewer infections by {text.Time(text.Timeline.End)}, so none is a best buy."
            );
            yield return results.Study.Roles.HasReinfection
                ? none
                    + " "
                    + text.Word(
                        "Every reinfection counts, so a cure that leaves people open to infection can add to them."
                    )
                : none;
            yield break;
        }

        RichText[] sentences =
        [
            NameBestBuy(bestBuy),
            NoteWhetherItLasts(bestBuy),
            DescribeFurtherSteps(ranking),
            NoteCost(),
        ];
        yield return RichText.Sentences(sentences);
    }

    /// <summary>"stays at its upper bound of 0.6", or "falls from 0.6 to 0".</summary>
    public RichText DescribeLevel(int control, ControlPhase phase)
    {
        var curve = optimum.Solution.Curves[control];
        return phase.Level switch
        {
            ControlLevel.Upper => text.Say($"stays at its upper bound of {curve.High}"),
            ControlLevel.Lower => curve.Low == 0
                ? text.Word("stays at 0")
                : text.Say($"stays at its lower bound of {curve.Low}"),
            ControlLevel.Undetermined => text.Say(
                $"is not pinned down: small changes in it no longer affect {words.Objective}, though stopping it might"
            ),
            ControlLevel.Singular => text.Say($"{DescribeMovement(curve, phase)} on a singular arc"),
            _ => DescribeMovement(curve, phase),
        };
    }

    private RichText DescribeMovement(ControlCurve curve, ControlPhase phase)
    {
        string Format(double value) =>
            text.Number(Math.Abs(value - curve.Low) <= NearShare * curve.Scale ? curve.Low : value, ValueDigits);

        var first = Format(phase.First);
        var last = Format(phase.Last);
        var lowest = Format(phase.Lowest);
        var highest = Format(phase.Highest);
        if (lowest == highest)
        {
            return text.Say($"stays near {lowest}");
        }

        var slight = SlightShare * (phase.Highest - phase.Lowest);
        if (phase.TotalRise <= slight)
        {
            return text.Say($"falls from {first} to {last}");
        }

        return phase.TotalFall <= slight
            ? text.Say($"rises from {first} to {last}")
            : text.Say($"goes up and down between {lowest} and {highest}");
    }

    private RichText DescribeObjective()
    {
        var objective = ReportText.Bold(
            ReportText.Equality(text.Formula(words.Objective), Figure(optimum.Tally.Objective))
        );
        var without = Figure(optimum.Without.Objective);
        if (!optimum.HasConverged)
        {
            return text.Say(
                $"""
                The best course that was found has {objective}, against {without} {words.Without}. It is not known to be
                an optimum.
                """
            );
        }

        return text.Say(
            $"""
            The optimal course has {objective}, against {without} {words.Without}. It is a local optimum: it meets
            Pontryagin's conditions, and is the best that {ControlSolver.StartCount} starts led to.
            """
        );
    }

    private string Figure(double objective) => text.Number(objective, ControlText.ObjectiveDigits);

    private RichText DescribeControl(ControlLine control, int position)
    {
        var name = words.Describe(control);
        var phases = analysis.PhasesOf(position);
        if (phases.Count > MaxPhasesTold)
        {
            return text.Say($"{name} reaches or leaves a bound {phases.Count - 1} times.");
        }

        if (phases is [var only])
        {
            var movement = DescribeLevel(position, only);
            return only.Level is ControlLevel.Lower or ControlLevel.Upper
                ? text.Say($"{name} {movement} throughout.")
                : name + " " + movement + ".";
        }

        var earlier = phases
            .SkipLast(1)
            .Select(phase => text.Say($"{DescribeLevel(position, phase)} until {text.Time(phase.Until)}"));
        var course = RichText.Join(text.Word(", then "), earlier);
        return text.Say($"{name} {course}, and then {DescribeLevel(position, phases[^1])}.");
    }

    private RichText NameBestBuy(Strategy bestBuy)
    {
        var name = ReportText.Bold(words.Describe(bestBuy));
        var end = text.Time(text.Timeline.End);
        var perHead = results.AreShares ? text.Word(" per head") : "";
        var fewer = text.Say($"By {end} it has {bestBuy.Averted} fewer infections{perHead}");
        return bestBuy.Cost switch
        {
            > 0 => text.Say($"The best buy is {name}. {fewer}, at a cost of {bestBuy.Acer} for each."),
            < 0 => text.Say($"The best buy is {name}. {fewer}, and it costs {-bestBuy.Cost} less than doing nothing."),
            _ => text.Say($"The best buy is {name}. {fewer}, and it costs no more than doing nothing."),
        };
    }

    /// <summary>The controls stop at the end of the time span, and the infections may then come after all.</summary>
    private RichText NoteWhetherItLasts(Strategy bestBuy)
    {
        var longerRun = bestBuy == optimum ? results.LongerRuns[^1] : analysis.BestBuyLongerRun;
        return longerRun?.Persistence switch
        {
            Persistence.Lasts => "",
            Persistence.Shrinks => text.Word("Some of those infections come later, once the controls have stopped."),
            Persistence.Fades => ReportText.Bold(
                text.Word("Most of those infections come later, once the controls have stopped.")
            ),
            _ => text.Word("The model could not be run on after the end, to see whether that lasts."),
        };
    }

    private RichText DescribeFurtherSteps(CostEffectiveness ranking)
    {
        var further = ranking.Frontier.Skip(1).ToList();
        if (further.Count == 0)
        {
            return text.Word("No other strategy has fewer infections.");
        }

        var steps = further.Select(i => text.Say($"{ranking.IcerOf(i)} with {words.NameOf(analysis.Strategies[i])}"));
        return text.Say(
            $"""
            To go further costs, for each further infection, {RichText.Join(text.Word(", then "), steps)}. Wabah cannot
            know whether that is worth paying.
            """
        );
    }

    private RichText NoteCost() =>
        analysis.Problem.Cost is null
            ? text.Word("These costs are the objective's own terms in the controls; for real prices, add a cost line.")
            : "";
}
