namespace Wabah.Solvers;

/// <summary>
/// What every way of running a model can do: advance its runs, read one, and copy one onto another.
/// </summary>
/// <remarks>
/// A model's rates are smooth except at certain times, its stops, where a switch flips or a jump is made. So every
/// engine goes round the same loop: find the next stop, step up to it, and make the jumps that are due there. They
/// differ in how they step: adaptively, along a fixed grid, with many runs in the lanes of a vector, or by chance.
/// </remarks>
/// <param name="state">The engine's one run. An engine of many runs uses it to look at one of them at a time.</param>
internal abstract class Engine(RunState state)
{
    /// <summary>The time that the runs have reached.</summary>
    public virtual double Time => State.Time;

    protected RunState State { get; } = state;

    /// <summary>Takes the runs on to a time, and makes the jumps that are due by then.</summary>
    /// <exception cref="StudyException">A run fails or passes a limit.</exception>
    public virtual void AdvanceTo(double time)
    {
        while (Time < time)
        {
            var stop = FindNextStop(time);
            StepTowards(stop);
            HandleStop();
        }
    }

    /// <summary>The present state of a run. It is valid until the engine is next used.</summary>
    public virtual RunState Read(int run) => State;

    /// <summary>Makes one run the same as another from here on.</summary>
    public virtual void CopyRun(int from, int to) => Write(to, Read(from));

    /// <summary>Gives a run a state. An engine of one run changes it in place, and so has nothing to write.</summary>
    protected virtual void Write(int run, RunState source) { }

    /// <summary>The time of the next stop that can be foreseen, or the limit if that comes sooner.</summary>
    protected abstract double FindNextStop(double limit);

    /// <summary>Steps up to a stop. It may halt sooner, where the state turns a condition true or false.</summary>
    protected abstract void StepTowards(double stop);

    /// <summary>Makes the jumps that are due where the steps ended, and records what the engine reads there.</summary>
    protected abstract void HandleStop();
}
