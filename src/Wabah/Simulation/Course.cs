using Wabah.Language;
using Wabah.Models;

namespace Wabah.Simulation;

/// <summary>
/// Where a run has got to: its time, state and held values. It makes the jumps that fall due at each stop.
/// </summary>
internal sealed class Course
{
    private const int LongestCascade = 100;

    private readonly OdeSystem system;
    private readonly IReadOnlyList<Jump> jumps;
    private readonly Queue<(double Time, Jump Jump)> timed;
    private readonly int[] conditional;
    private readonly Kernel? conditions;
    private readonly double[] were;
    private readonly double[] are;

    public Course(Solution solution)
    {
        (Solution, system, Time) = (solution, solution.System, solution.Timeline.Start);
        (State, Held, jumps) = (system.InitialState(), system.Layout.InitialHeld(), system.Model.Assumptions.Jumps);
        timed = new(
            jumps
                .Where(jump => jump.IsTimed)
                .Select(jump => (Time: system.Model.AtStart(jump.Trigger), jump))
                .Where(pair => solution.Timeline.Contains(pair.Time))
                .OrderBy(pair => pair.Time)
        );
        conditional = [.. Enumerable.Range(0, jumps.Count).Where(i => !jumps[i].IsTimed)];
        conditions =
            conditional.Length > 0 ? system.Compile([.. conditional.Select(i => system.Layout.Triggers[i])]) : null;
        (were, are) = (new double[conditional.Length], new double[conditional.Length]);
        system.Settle(Time, State, Held);
        conditions?.Run(Time, State, Held, were);
        solution.AlreadyTrue.AddRange(conditional.Where((_, i) => were[i] != 0).Select(i => jumps[i]));
    }

    public Solution Solution { get; }

    public double Time { get; set; }

    public double[] State { get; }

    public double[] Held { get; }

    /// <summary>Brings the held values up to date and makes every jump that is due. True if there was any.</summary>
    /// <exception cref="StudyException">A jump gives no number, or jumps set each other off without end.</exception>
    public bool Arrive()
    {
        var before = Solution.Jumps.Count;
        system.Settle(Time, State, Held);
        var due = TurnedTrue();
        while (timed.TryPeek(out var next) && next.Time <= Time + Solution.Timeline.Resolution)
        {
            Make(timed.Dequeue().Jump);
        }

        for (var round = 0; due.Count > 0 || (round == 0 && Solution.Jumps.Count > before); round++)
        {
            if (round == LongestCascade || Solution.Jumps.Count > Limits.Stops)
            {
                throw Failure.Endless(this, Solution.Jumps[^1].Jump.Place);
            }

            due.ForEach(Make);
            due = TurnedTrue();
        }

        return Solution.Jumps.Count > before;
    }

    private List<Jump> TurnedTrue()
    {
        conditions?.Run(Time, State, Held, are);
        List<Jump> due = [.. conditional.Where((_, i) => are[i] != 0 && were[i] == 0).Select(i => jumps[i])];
        are.CopyTo(were, 0);
        return due;
    }

    private void Make(Jump jump)
    {
        var values = jump
            .Changes.Select(change => system.Evaluate(system.Layout.Lower(change.Value), Time, State, Held))
            .ToList();
        foreach (var ((name, _), value) in jump.Changes.Zip(values))
        {
            if (!double.IsFinite(value))
            {
                throw Failure.BadJump(this, jump, name);
            }

            if (system.Model.Structure.IndexOf(name) is >= 0 and var compartment)
            {
                State[compartment] = value;
            }
            else
            {
                Held[system.Layout.AddressOf(Rule.JumpedFlag(name)).Index] = 1;
                Held[system.Layout.AddressOf(Rule.JumpedValue(name)).Index] = value;
            }
        }

        Solution.Jumps.Add((jump, Time));
        system.Settle(Time, State, Held);
    }
}
