using Wabah.Model;

namespace Wabah.Reports.Text;

/// <summary>Puts into words the changes that a study makes during a run: its overrides and its jumps.</summary>
internal static class ChangeText
{
    private const int MaxTimesListed = 4;

    /// <summary>Such as "β = β/2 from 25 January 1978".</summary>
    public static RichText DescribeOverride(this ReportText text, ScenarioModel model, Override change)
    {
        var window = model.WindowOf(change);
        var description = text.Name(change.Name) + " = " + text.Formula(change.Value);
        if (change.From is not null)
        {
            description += text.Say($" from {text.Time(window.From)}");
        }

        if (change.Until is not null)
        {
            description += text.Say($" until {text.Time(window.Until)}");
        }

        return description;
    }

    /// <summary>Says what a jump changes, and when a run made it.</summary>
    public static RichText DescribeJump(this ReportText text, ScenarioResult run, Jump jump)
    {
        var changes = text.List(
            jump.Changes.Select(change => text.Say($"{text.Name(change.Name)} becomes {change.Value}"))
        );
        if (jump.IsTimed)
        {
            return changes + " " + text.AtTime(run.Model.EvaluateAtStart(jump.Trigger));
        }

        var made = run.Solution.Jumps.Where(record => ReferenceEquals(record.Jump, jump));
        var times = made.Select(record => record.Time).ToList();
        var history = times.Count switch
        {
            0 => text.Word("never"),
            <= MaxTimesListed => text.List(times.Select(text.Time)),
            _ => text.Say($"{times.Count} times, first {text.AtTime(times[0])}"),
        };
        return changes + text.Say($" whenever {jump.Trigger} turns true ({history})");
    }
}
