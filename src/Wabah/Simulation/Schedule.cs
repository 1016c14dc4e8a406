using Wabah.Algebra;
using Wabah.Models;

namespace Wabah.Simulation;

/// <summary>
/// Finds the next time at which a solver must stop: a timed jump, or the flip of a switch that time alone moves. Flips
/// are found by bisection with interval arithmetic, which cannot miss one however briefly it lasts.
/// </summary>
internal sealed class Schedule
{
    /// <summary>A condition such as sin(t)² + cos(t)² > 1 never comes clear. Past this, it is merely sampled.</summary>
    private const int MostIntervals = 5_000;

    private readonly Layout layout;
    private readonly List<(Switch Switch, int Slot, List<Assignment> Needs)> switches;
    private readonly double sampling;
    private readonly CancellationToken cancellation;

    public Schedule(OdeSystem system, Timeline timeline, bool withLandmarks, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        layout = system.Layout;
        switches =
        [
            .. layout
                .Switches.Except(system.StateSwitches)
                .Where(item => withLandmarks || !item.IsLandmark)
                .Select(item => (item, layout.AddressOf(item.Name).Index, layout.Needs([item.Formula]))),
        ];
        sampling = (timeline.End - timeline.Start) / 2000;
    }

    /// <summary>A run's next stop, or the limit if that comes sooner.</summary>
    public double Next(Course course, double limit)
    {
        var t = course.Time;
        var held = course.Held;
        limit = Math.Min(limit, course.NextJump);
        foreach (var (item, slot, needs) in switches)
        {
            limit = FirstFlip(item.Formula, needs, held, held[slot], t, limit) ?? limit;
        }

        return limit;
    }

    private double? FirstFlip(Call formula, List<Assignment> needs, double[] held, double value, double from, double to)
    {
        var ranges = new Dictionary<string, Interval>();
        var budget = MostIntervals;
        Interval RangeOf(string name) =>
            ranges.TryGetValue(name, out var range) ? range : Interval.Point(held[layout.AddressOf(name).Index]);
        bool Holds(double a, double b)
        {
            ranges[Symbol.Time.Name] = new Interval(a, b);
            needs.ForEach(need => ranges[need.Name!] = Interval.Of(need.Formula, RangeOf));
            return Interval.Of(formula, RangeOf) == Interval.Point(value);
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
        if (formula.Operands is [Symbol { Name: "t" }, var other] && layout.MotionOf(other) == Variation.None)
        {
            var time = Interval.Of(other, RangeOf).Low;
            return new[] { time, Math.BitIncrement(time) }
                .Where(at => at > from && at <= to && !Holds(at, at))
                .Cast<double?>()
                .FirstOrDefault();
        }

        return Search(from, to);
    }
}
