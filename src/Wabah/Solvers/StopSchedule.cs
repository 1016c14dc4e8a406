using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// Finds the next time at which a solver must stop: a timed jump, or the flip of a switch that time alone moves. Flips
/// are found by bisection with interval arithmetic, which cannot miss one however briefly it lasts.
/// </summary>
internal sealed class StopSchedule
{
    /// <summary>A condition such as sin(t)² + cos(t)² > 1 never comes clear. Past this, it is merely sampled.</summary>
    private const int MostIntervals = 5_000;

    private readonly StateLayout stateLayout;
    private readonly List<(Switch Switch, int Slot, List<Assignment> Needs)> switches;
    private readonly double sampling;
    private readonly CancellationToken cancellation;

    public StopSchedule(OdeSystem system, Timeline timeline, bool withLandmarks, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        stateLayout = system.StateLayout;
        switches =
        [
            .. stateLayout
                .Switches.Except(system.StateSwitches)
                .Where(item => withLandmarks || !item.IsLandmark)
                .Select(item =>
                    (item, stateLayout.AddressOf(item.Name).Index, stateLayout.AssignmentsFor([item.Formula]))
                ),
        ];
        sampling = (timeline.End - timeline.Start) / 2000;
    }

    /// <summary>A run's next stop, or the limit if that comes sooner.</summary>
    public double NextStop(RunState runState, double limit)
    {
        var t = runState.Time;
        var held = runState.Held;
        limit = Math.Min(limit, runState.NextJumpTime);
        foreach (var (item, slot, needs) in switches)
        {
            limit = FirstFlip(item.Formula, needs, held, held[slot], t, limit) ?? limit;
        }

        return limit;
    }

    private double? FirstFlip(Call formula, List<Assignment> needs, double[] held, double value, double from, double to)
    {
        var ranges = new Dictionary<string, RealInterval>();
        var budget = MostIntervals;
        RealInterval RangeOf(string name) =>
            ranges.TryGetValue(name, out var range)
                ? range
                : RealInterval.Point(held[stateLayout.AddressOf(name).Index]);
        bool Holds(double a, double b)
        {
            ranges[Symbol.Time.Name] = new RealInterval(a, b);
            needs.ForEach(need => ranges[need.Name!] = RealInterval.Evaluate(need.Formula, RangeOf));
            return RealInterval.Evaluate(formula, RangeOf) == RealInterval.Point(value);
        }

        double? Search(double a, double b)
        {
            cancellation.ThrowIfCancellationRequested();
            var middle = a + ((b - a) / 2);
            if (Holds(a, b) || (--budget < 0 && b - a < sampling && Holds(b, b)))
            {
                return null;
            }

            return middle <= a || middle >= b
                ? Holds(b, b)
                    ? null
                    : b
                : Search(a, middle) ?? Search(middle, b);
        }

        // The usual case, t against a known time, flips at that time or just after it.
        if (formula.Operands is [Symbol { Name: "t" }, var other] && stateLayout.DependenceOf(other) == Dependence.None)
        {
            var time = RealInterval.Evaluate(other, RangeOf).Low;
            return new[] { time, Math.BitIncrement(time) }
                .Where(at => at > from && at <= to && !Holds(at, at))
                .Cast<double?>()
                .FirstOrDefault();
        }

        return Search(from, to);
    }
}
