using Wabah.CodeGen;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// Takes binomial steps with the mean of each count in place of a draw. That is the course of a population too large
/// for chance to matter, so its distance from the solution of the equations is the bias of the step.
/// </summary>
internal sealed class MeanRun : Engine
{
    private readonly StochasticMethod method;
    private readonly StopSchedule schedule;
    private readonly EventRates rates;
    private readonly BinomialGrid grid;
    private readonly BinomialStep binomialStep;
    private readonly double[] times;
    private readonly List<double[]> states = [];
    private readonly double[] previous;
    private readonly CancellationToken cancellation;

    /// <param name="start">The run at its start.</param>
    /// <param name="events">The model's events.</param>
    /// <param name="kernel">Computes their rates.</param>
    /// <param name="method">The step.</param>
    /// <param name="times">When to record the state, in order.</param>
    /// <param name="cancellation">Stops the run.</param>
    public MeanRun(
        RunState start,
        EventSet events,
        Kernel kernel,
        StochasticMethod method,
        double[] times,
        CancellationToken cancellation
    )
        : base(start)
    {
        this.method = method;
        this.times = times;
        this.cancellation = cancellation;
        schedule = new StopSchedule(start.System, start.Timeline, withLandmarks: true, cancellation);
        rates = new EventRates(events.Transitions, kernel, start);
        grid = new BinomialGrid(start, start.Timeline, kernel, events.Rates.Count, method.Step!.Value);
        binomialStep = new BinomialStep(events.Transitions, rates, start.Values.Length);
        previous = new double[start.Values.Length];
    }

    /// <summary>The state at each of the times.</summary>
    /// <exception cref="StudyException">A jump fails.</exception>
    public List<double[]> Run()
    {
        State.ApplyJumps();
        AdvanceTo(State.Timeline.End);
        RecordBefore(double.PositiveInfinity, _ => [.. State.Values]);
        return states;
    }

    protected override double FindNextStop(double limit) => schedule.NextStop(State, limit);

    protected override void StepTowards(double stop)
    {
        while (State.Time < stop)
        {
            cancellation.ThrowIfCancellationRequested();
            TakeStep(grid.FindEnd(stop));
            if (State.System.StateSwitches.Count > 0 && State.ApplyJumps())
            {
                return;
            }
        }
    }

    protected override void HandleStop() => State.ApplyJumps();

    private void TakeStep(double end)
    {
        var start = State.Time;
        rates.UpdateForMeans((start + end) / 2);
        if (method.UsesMidpoint)
        {
            rates.MoveToMidpoint((start + end) / 2, end - start);
        }

        State.Values.CopyTo(previous);
        binomialStep.TakeMeans(State.Values, end - start);
        binomialStep.Apply(State.Values);
        State.Time = end;

        var limit = end - State.Timeline.Resolution - (BinomialGrid.NegligibleShareOfStep * method.Step!.Value);
        if (states.Count < times.Length && times[states.Count] < limit)
        {
            RecordWithinStep(start, limit);
        }
    }

    /// <summary>As in a stochastic run, only a midpoint step is read part of the way through.</summary>
    private void RecordWithinStep(double start, double limit) => RecordBefore(limit, time =>
        {
            var share = method.UsesMidpoint ? (time - start) / (State.Time - start) : 0;
            return [.. previous.Zip(State.Values, (before, after) => before + (share * (after - before)))];
        });

    private void RecordBefore(double limit, Func<double, double[]> stateAt)
    {
        while (states.Count < times.Length && times[states.Count] < limit)
        {
            states.Add(stateAt(times[states.Count]));
        }
    }
}
