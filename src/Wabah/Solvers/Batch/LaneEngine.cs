namespace Wabah.Solvers.Batch;

/// <summary>
/// An engine whose runs are the lanes of a batch, and so share a clock and a step size. Steps are taken for all of them
/// at once. Jumps are rare, and are made for one run at a time: it is read out of its lane, jumps as a single run does,
/// and is written back.
/// </summary>
internal abstract class LaneEngine(RunState state, BatchKernels kernels) : Engine(state)
{
    private readonly int[] stateIndices = kernels.StateIndices;

    public sealed override double Time => Clock;

    public int RunCount => Stepper.LaneCount;

    protected BatchStepper Stepper { get; } = new(kernels);

    /// <summary>The time of all the runs.</summary>
    protected double Clock { get; set; }

    /// <summary>The time up to which the timed jumps have been made.</summary>
    protected double PreviousStop { get; set; }

    /// <summary>Of the flows' totals, only those that the batch has rows for are read.</summary>
    public override RunState Read(int run)
    {
        var rows = Stepper.State;
        for (var row = 0; row < stateIndices.Length; row++)
        {
            State.Values[stateIndices[row]] = rows[(row * RunCount) + run];
        }

        ReadLane(Stepper.Held, run, State.Held);
        State.Resume(Clock, PreviousStop);
        return State;
    }

    protected override void Write(int run, RunState source)
    {
        var rows = Stepper.State;
        for (var row = 0; row < stateIndices.Length; row++)
        {
            rows[(row * RunCount) + run] = source.Values[stateIndices[row]];
        }

        WriteLane(source.Held, run, Stepper.Held);
    }

    /// <summary>Copies one run's value out of each row.</summary>
    protected void ReadLane(ReadOnlySpan<double> rows, int run, Span<double> values)
    {
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = rows[(row * RunCount) + run];
        }
    }

    /// <summary>Copies one run's value into each row.</summary>
    protected void WriteLane(ReadOnlySpan<double> values, int run, Span<double> rows)
    {
        for (var row = 0; row < values.Length; row++)
        {
            rows[(row * RunCount) + run] = values[row];
        }
    }
}
