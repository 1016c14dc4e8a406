using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// Foresees the next time at which an engine must stop: a timed jump, or the flip of a switch that depends on time
/// alone. A switch that depends on the state cannot be foreseen, and each engine watches for those as it steps.
/// </summary>
internal sealed class StopSchedule
{
    private readonly TimeSwitch[] timeSwitches;

    /// <param name="system">The model.</param>
    /// <param name="timeline">Its time span.</param>
    /// <param name="withLandmarks">Whether to stop at <see cref="Landmarks"/> too.</param>
    /// <param name="cancellation">Stops a long search.</param>
    public StopSchedule(OdeSystem system, Timeline timeline, bool withLandmarks, CancellationToken cancellation)
    {
        var wanted = system.TimeSwitches.Where(item => withLandmarks || !item.IsLandmark);
        timeSwitches = [.. wanted.Select(item => new TimeSwitch(item, system.StateLayout, timeline, cancellation))];
    }

    /// <summary>A run's next stop, or the limit if that comes sooner.</summary>
    public double NextStop(RunState state, double limit)
    {
        var stop = Math.Min(limit, state.NextJumpTime);
        foreach (var timeSwitch in timeSwitches)
        {
            stop = timeSwitch.FindFirstFlip(state.Held, state.Time, stop) ?? stop;
        }

        return stop;
    }
}
