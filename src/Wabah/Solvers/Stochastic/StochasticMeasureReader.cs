using Wabah.CodeGen;
using Wabah.Model;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// Reads the measures off a stochastic run as it goes, since the run is not stored. A peak or an end time needs the
/// state after every event. A value at a given time is read just before the first event after that time.
/// </summary>
internal sealed class StochasticMeasureReader
{
    private readonly RunState state;
    private readonly Measure[] measures;
    private readonly Kernel[] quantities;
    private readonly PeakTracker[] trackers;

    /// <summary>The positions of the measures that need every event.</summary>
    private readonly int[] tracked;

    /// <summary>The positions of the measures that ask for a value at a time in the span, in order of time.</summary>
    private readonly int[] timed;

    private int timedReadCount;

    public StochasticMeasureReader(IReadOnlyList<Measure> wanted, RunState state)
    {
        var system = state.System;
        this.state = state;
        measures = [.. wanted];
        quantities = [.. measures.Select(measure => system.QuantityKernel(system.StateLayout.Lower(measure.Quantity)))];
        trackers = new PeakTracker[measures.Length];

        var positions = Enumerable.Range(0, measures.Length);
        bool IsTimed(Measure measure) => measure.Kind == MeasureKind.At && state.Timeline.Contains(measure.Argument);
        tracked = [.. positions.Where(i => NeedsEveryEvent(measures[i]))];
        timed = [.. positions.Where(i => IsTimed(measures[i])).OrderBy(i => measures[i].Argument)];
    }

    public bool TracksEveryEvent => tracked.Length > 0;

    /// <summary>The next time at which a value is wanted; infinite if there is none.</summary>
    public double NextReadingTime { get; private set; }

    public static bool NeedsEveryEvent(Measure measure) => measure.Kind is not (MeasureKind.At or MeasureKind.Final);

    /// <summary>Begins a new run, whose state is at its start.</summary>
    public void Start()
    {
        timedReadCount = 0;
        FindNextReadingTime();
        foreach (var i in tracked)
        {
            trackers[i].Start(state.Time, Evaluate(i, state.Time));
        }
    }

    /// <summary>Takes the state after an event or a stop.</summary>
    public void Track()
    {
        foreach (var i in tracked)
        {
            trackers[i].Add(state.Time, Evaluate(i, state.Time), measures[i].Argument);
        }
    }

    /// <summary>Reads the values that are wanted before a time, up to which the state stays as it is now.</summary>
    public void ReadBefore(double time)
    {
        while (NextReadingTime < time)
        {
            var i = timed[timedReadCount];
            trackers[i].Start(NextReadingTime, Evaluate(i, NextReadingTime));
            timedReadCount++;
            FindNextReadingTime();
        }
    }

    /// <summary>Reads the values that are wanted at <see cref="NextReadingTime"/>.</summary>
    public void ReadNext() => ReadBefore(Math.BitIncrement(NextReadingTime));

    /// <summary>Gives every measure of a run that has reached its end.</summary>
    public void Finish(Span<double> readings)
    {
        ReadBefore(double.PositiveInfinity);
        for (var i = 0; i < measures.Length; i++)
        {
            if (measures[i].Kind == MeasureKind.Final)
            {
                readings[i] = Evaluate(i, state.Timeline.End);
            }
            else
            {
                readings[i] = trackers[i].Read(measures[i], state.Timeline, canLevelOff: false);
            }
        }
    }

    private void FindNextReadingTime() =>
        NextReadingTime =
            timedReadCount < timed.Length ? measures[timed[timedReadCount]].Argument : double.PositiveInfinity;

    private double Evaluate(int measure, double t) => quantities[measure].Evaluate(t, state.Values, state.Held);
}
