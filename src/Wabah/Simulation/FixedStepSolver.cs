using Wabah.Language;
using Wabah.Models;

namespace Wabah.Simulation;

/// <summary>
/// Euler's method and the classical Runge–Kutta method, with a spreadsheet's arithmetic. A stop inside a step splits
/// that step in two, and the run then carries on along the same grid.
/// </summary>
internal sealed class FixedStepSolver
{
    private readonly OdeSystem system;
    private readonly SolverSettings settings;
    private readonly Timeline timeline;
    private readonly Course course;
    private readonly Solution solution;
    private readonly CancellationToken cancellation;
    private readonly Schedule schedule;
    private readonly Watch watch;
    private readonly Step step;
    private readonly double[][] k;
    private readonly double[] next;
    private readonly LiveRegime live;
    private readonly Regime frozen;
    private LiveRegime recorded;
    private int stops;

    private FixedStepSolver(
        OdeSystem system,
        SolverSettings settings,
        Timeline timeline,
        ReadOnlySpan<double> inputs,
        CancellationToken cancellation
    )
    {
        this.system = system;
        this.settings = settings;
        this.timeline = timeline;
        var terms = settings.Method == SolverMethod.Euler ? 2 : 4;
        this.cancellation = cancellation;
        course = new Course(system, timeline, inputs);
        solution = new Solution(system, settings, timeline, terms);
        schedule = new Schedule(system, timeline, withLandmarks: false, cancellation);
        var triggers = system.Layout.Needs(system.Layout.Triggers, _ => true).Select(need => need.Name).ToHashSet();
        watch = new Watch(
            system,
            [
                .. Enumerable
                    .Range(0, system.StateSwitches.Count)
                    .Where(i => triggers.Contains(system.StateSwitches[i].Name)),
            ]
        );
        step = new Step(system.Width, terms);
        k = Vectors.Make(4, system.Width);
        next = new double[system.Width];
        live = new(system, [.. course.Held]);
        recorded = new(system, [.. course.Held]);
        frozen = new(system, course.Held);
    }

    /// <exception cref="StudyException">The run fails or passes a limit.</exception>
    public static Solution Solve(
        OdeSystem system,
        SolverSettings settings,
        Timeline timeline,
        ReadOnlySpan<double> inputs,
        CancellationToken cancellation
    )
    {
        var steps = Math.Max(1, Math.Ceiling(((timeline.End - timeline.Start) / settings.Step) - 1e-9));
        return steps <= Limits.SolverSteps
            ? new FixedStepSolver(system, settings, timeline, inputs, cancellation).Solve((int)steps)
            : throw DiagnosticBag.LimitFailure(
                settings.Place,
                LocalizedText.Of("this step would take more than"),
                Limits.SolverSteps,
                LocalizedText.Of("steps"),
                LocalizedText.Of("take a longer one, or use the adaptive solver")
            );
    }

    private Solution Solve(int steps)
    {
        var grid = new Grid(timeline.Start, settings.Step);
        Arrive();
        for (var i = 0; i < steps; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Cross(grid[i], i == steps - 1 ? timeline.End : grid[i + 1]);
        }

        step.Join(timeline.End, 1, course.State, course.State);
        solution.Add(step, recorded);
        solution.Effort = new Effort(solution.Count - 1, 0, stops, false);
        solution.RecordJumps(course);
        return solution;
    }

    private void Arrive()
    {
        course.Held.CopyTo(live.Held, 0);
        if (course.Arrive())
        {
            recorded = new LiveRegime(system, [.. course.Held]);
        }

        if (!course.Held.AsSpan().SequenceEqual(live.Held))
        {
            solution.Stops.Add(course.Time);
        }
    }

    /// <summary>Goes from one point of the grid to the next.</summary>
    private void Cross(double from, double to)
    {
        // The state stands at t. The clock may be an instant ahead, having passed a switch such as t > 10.
        for (var t = from; t < to; Arrive())
        {
            var stop = schedule.Next(course, to);
            stop = to - stop <= timeline.Resolution ? to : stop;
            if (stop == to || stop - t > timeline.Resolution)
            {
                var whole = t == from && stop == to && Math.Abs(to - from - settings.Step) <= timeline.Resolution;
                t = stop = Take(t, whole ? settings.Step : stop - t, whole) ?? stop;
            }

            course.Time = stop;
            if (stop < to && ++stops > Limits.Stops)
            {
                throw Failure.TooMany(course, Limits.Stops, LocalizedText.Of("stops"));
            }
        }
    }

    /// <summary>Takes a step, and gives the time at which a <c>when</c> cut it short, if one did.</summary>
    private double? Take(double t, double h, bool whole)
    {
        var y = course.State;
        course.Held.CopyTo(live.Held, 0);
        if (settings.Method == SolverMethod.Euler)
        {
            Euler(t, h, y, whole);
        }
        else
        {
            RungeKutta(t, h, y);
        }

        if (!Vectors.AreFinite(next))
        {
            throw Failure.BlowUp(course, isFixedStep: true);
        }

        solution.Add(step, recorded);
        var flip = watch.FirstFlip(step, frozen);
        next.CopyTo(y, 0);
        if (flip is { } theta && (1 - theta) * h > timeline.Resolution)
        {
            step.StateAt(theta, y);
            return t + (theta * h);
        }

        return null;
    }

    private void Euler(double t, double h, double[] y, bool whole)
    {
        if (whole)
        {
            // A spreadsheet tests t <= 10 on the row of day 10, and uses the answer for the whole day.
            system.Settle(t, y, live.Held);
        }

        live.Rates(t, y, k[0]);
        Vectors.Combine(next, y, h, [1], k);
        step.Join(t, h, y, next);
    }

    private void RungeKutta(double t, double h, double[] y)
    {
        live.Rates(t, y, k[0]);
        for (var s = 1; s < 4; s++)
        {
            var reach = s < 3 ? h / 2 : h;
            for (var i = 0; i < y.Length; i++)
            {
                next[i] = y[i] + (reach * k[s - 1][i]);
            }

            live.Rates(t + reach, next, k[s]);
        }

        Vectors.Combine(next, y, h / 6, [1, 2, 2, 1], k);
        step.Join(t, h, y, next);
        step.Bend(k[0], k[3]);
    }
}
