using Wabah.Diagnostics;
using Wabah.Model;

namespace Wabah.Solvers.Batch;

/// <summary>A time at which all the runs of a batch stop.</summary>
/// <param name="Time">The time.</param>
/// <param name="CanChangeRates">Whether a switch or a jump may be due. If not, the runs are only read there.</param>
internal readonly record struct BatchStop(double Time, bool CanChangeRates);

/// <summary>
/// Lists the stops of a model whose stops depend on neither its state nor its inputs. They are then the same for every
/// run, so they are found once, by an engine that moves the clock and nothing else.
/// </summary>
internal sealed class BatchStops : Engine
{
    private readonly StopSchedule schedule;
    private readonly SortedDictionary<double, BatchStop> stops = [];

    private BatchStops(OdeSystem system, Timeline timeline, CancellationToken cancellation)
        : base(new RunState(system, timeline))
    {
        schedule = new StopSchedule(system, timeline, withLandmarks: true, cancellation);
        stops[timeline.Start] = new BatchStop(timeline.Start, CanChangeRates: true);
        State.Resume(timeline.Start, previousStop: timeline.Start);
    }

    /// <summary>The stops in order, from the start to the end.</summary>
    /// <param name="system">The model.</param>
    /// <param name="timeline">Its time span.</param>
    /// <param name="readingTimes">Further times to stop at, to read the runs.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="StudyException">There are too many.</exception>
    public static BatchStop[] Find(
        OdeSystem system,
        Timeline timeline,
        IEnumerable<double> readingTimes,
        CancellationToken cancellation
    )
    {
        var finder = new BatchStops(system, timeline, cancellation);
        finder.AdvanceTo(timeline.End);
        foreach (var time in readingTimes.Where(time => time > timeline.Start && time < timeline.End))
        {
            finder.stops.TryAdd(time, new BatchStop(time, CanChangeRates: false));
        }

        return [.. finder.stops.Values];
    }

    protected override double FindNextStop(double limit) => schedule.NextStop(State, limit);

    /// <summary>The jumps that are due count as made, though none is.</summary>
    protected override void StepTowards(double stop) => State.Resume(stop, previousStop: stop);

    protected override void HandleStop()
    {
        // No step follows the end, so only a jump can matter there.
        var canChangeRates = Time < State.Timeline.End || State.System.Model.Assumptions.Jumps.Count > 0;
        stops[Time] = new BatchStop(Time, canChangeRates);
        State.UpdateHeld();
        if (stops.Count > Limits.SolverStops)
        {
            throw RunFailure.TooManyStops(State);
        }
    }
}
