using Wabah.Diagnostics;
using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// Where a run has got to: its time, state and held values. It makes the jumps that fall due at each stop.
/// </summary>
internal sealed class RunState
{
    private const int LongestCascade = 100;

    private readonly OdeSystem system;
    private readonly IReadOnlyList<Jump> jumps;
    private readonly List<(double Time, int Jump)> timed = [];
    private readonly List<int> due = [];
    private readonly double[] were;
    private readonly double[] are;
    private readonly double[] values;
    private int made;

    /// <param name="system">The model.</param>
    /// <param name="timeline">Its time span.</param>
    /// <param name="inputs">The values of the model's inputs, if they are not its own.</param>
    public RunState(OdeSystem system, Timeline timeline, ReadOnlySpan<double> inputs = default)
    {
        this.system = system;
        Timeline = timeline;
        Values = system.InitialState();
        Held = system.StateLayout.InitialHeld();
        jumps = system.Model.Assumptions.Jumps;
        were = new double[jumps.Count];
        are = new double[jumps.Count];
        values = new double[jumps.Select(jump => jump.Changes.Count).DefaultIfEmpty().Max()];
        if (!inputs.IsEmpty)
        {
            system.Initialize(inputs, Values, Held);
        }

        Open();
    }

    public OdeSystem System => system;

    public Timeline Timeline { get; }

    /// <summary>Each jump that has been made, and when.</summary>
    public List<(Jump Jump, double Time)> Jumps { get; } = [];

    /// <summary>The conditions of <c>when</c> that were true from the start.</summary>
    public List<Jump> AlreadyTrue { get; } = [];

    public double Time { get; set; }

    public double[] Values { get; }

    public double[] Held { get; }

    /// <summary>Each jump's time or condition, as it was at the last stop.</summary>
    public Span<double> Triggers => were;

    /// <summary>The time of the next timed jump; infinite if there is none.</summary>
    public double NextJumpTime => made < timed.Count ? timed[made].Time : double.PositiveInfinity;

    /// <summary>Goes back to the start, with new values of the model's inputs.</summary>
    public void Restart(ReadOnlySpan<double> inputs)
    {
        system.Initialize(inputs, Values, Held);
        Open();
    }

    private void Open()
    {
        Time = Timeline.Start;
        made = 0;
        timed.Clear();
        Jumps.Clear();
        AlreadyTrue.Clear();
        system.UpdateHeld(Time, Values, Held);
        if (jumps.Count > 0)
        {
            system.Triggers(Time, Values, Held, were);
        }

        for (var i = 0; i < jumps.Count; i++)
        {
            if (jumps[i].IsTimed && Timeline.Contains(were[i]))
            {
                timed.Add((were[i], i));
            }
            else if (!jumps[i].IsTimed && were[i] != 0)
            {
                AlreadyTrue.Add(jumps[i]);
            }
        }

        timed.Sort();
    }

    /// <summary>Brings the held values up to date and makes every jump that is due. True if there was any.</summary>
    /// <exception cref="StudyException">A jump gives no number, or jumps set each other off without end.</exception>
    public bool ApplyJumps()
    {
        var before = Jumps.Count;
        system.UpdateHeld(Time, Values, Held);
        FindTurnedTrue();
        while (NextJumpTime <= Time + Timeline.Resolution)
        {
            Make(timed[made++].Jump);
        }

        for (var round = 0; due.Count > 0 || (round == 0 && Jumps.Count > before); round++)
        {
            if (round == LongestCascade || Jumps.Count > Limits.SolverStops)
            {
                throw RunFailure.EndlessSwitching(this, Jumps[^1].Jump.Place);
            }

            due.ForEach(Make);
            FindTurnedTrue();
        }

        return Jumps.Count > before;
    }

    /// <summary>
    /// Takes over another run's place in the list of timed jumps, so that one course can serve many in turn.
    /// </summary>
    public void Resume(double time, double previous)
    {
        Time = time;
        made = timed.Count(jump => jump.Time <= previous + Timeline.Resolution);
        Jumps.Clear();
    }

    private void FindTurnedTrue()
    {
        due.Clear();
        if (jumps.Count > 0)
        {
            system.Triggers(Time, Values, Held, are);
        }

        for (var i = 0; i < jumps.Count; i++)
        {
            if (!jumps[i].IsTimed && are[i] != 0 && were[i] == 0)
            {
                due.Add(i);
            }

            were[i] = are[i];
        }
    }

    private void Make(int index)
    {
        var jump = jumps[index];
        system.JumpKernel(index).Run(Time, Values, Held, values);
        foreach (var ((name, _), value) in jump.Changes.Zip(values))
        {
            if (!double.IsFinite(value))
            {
                throw RunFailure.BadJump(this, jump, name);
            }

            if (system.Model.Structure.IndexOf(name) is >= 0 and var compartment)
            {
                Values[compartment] = value;
            }
            else
            {
                Held[system.StateLayout.AddressOf(Rule.JumpedFlag(name)).Index] = 1;
                Held[system.StateLayout.AddressOf(Rule.JumpedValue(name)).Index] = value;
            }
        }

        Jumps.Add((jump, Time));
        system.UpdateHeld(Time, Values, Held);
    }
}
