using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

/// <summary>
/// Euler's method and the classical Runge–Kutta method, with a spreadsheet's arithmetic. A stop inside a step splits
/// that step in two, and the run then carries on along the same grid.
/// </summary>
internal sealed class FixedStepSolver
{
    private readonly OdeSystem system;
    private readonly SolverSettings settings;
    private readonly Timeline timeline;
    private readonly RunState runState;
    private readonly Solution solution;
    private readonly CancellationToken cancellation;
    private readonly StopSchedule stopSchedule;
    private readonly EventLocator eventLocator;
    private readonly DenseStep denseStep;
    private readonly double[][] k;
    private readonly double[] next;
    private readonly FixedStepRegime live;
    private readonly Regime frozen;
    private FixedStepRegime recorded;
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
        runState = new RunState(system, timeline, inputs);
        solution = new Solution(system, settings, timeline, terms);
        stopSchedule = new StopSchedule(system, timeline, withLandmarks: false, cancellation);
        var triggers = system
            .StateLayout.AssignmentsFor(system.StateLayout.Triggers, _ => true)
            .Select(need => need.Name)
            .ToHashSet();
        eventLocator = new EventLocator(
            system,
            [
                .. Enumerable
                    .Range(0, system.StateSwitches.Count)
                    .Where(i => triggers.Contains(system.StateSwitches[i].Name)),
            ]
        );
        denseStep = new DenseStep(system.StateLength, terms);
        k = Vectors.Allocate(4, system.StateLength);
        next = new double[system.StateLength];
        live = new(system, [.. runState.Held]);
        recorded = new(system, [.. runState.Held]);
        frozen = new(system, runState.Held);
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
        var timeGrid = new TimeGrid(timeline.Start, settings.Step);
        Arrive();
        for (var i = 0; i < steps; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Cross(timeGrid[i], i == steps - 1 ? timeline.End : timeGrid[i + 1]);
        }

        denseStep.SetLine(timeline.End, 1, runState.Values, runState.Values);
        solution.Add(denseStep, recorded);
        solution.Statistics = new SolverStatistics(solution.StepCount - 1, 0, stops, false);
        solution.RecordJumps(runState);
        return solution;
    }

    private void Arrive()
    {
        runState.Held.CopyTo(live.Held, 0);
        if (runState.ApplyJumps())
        {
            recorded = new FixedStepRegime(system, [.. runState.Held]);
        }

        if (!runState.Held.AsSpan().SequenceEqual(live.Held))
        {
            solution.StopTimes.Add(runState.Time);
        }
    }

    /// <summary>Goes from one point of the grid to the next.</summary>
    private void Cross(double from, double to)
    {
        // The state stands at t. The clock may be an instant ahead, having passed a switch such as t > 10.
        for (var t = from; t < to; Arrive())
        {
            var stop = stopSchedule.NextStop(runState, to);
            stop = to - stop <= timeline.Resolution ? to : stop;
            if (stop == to || stop - t > timeline.Resolution)
            {
                var whole = t == from && stop == to && Math.Abs(to - from - settings.Step) <= timeline.Resolution;
                t = stop = Take(t, whole ? settings.Step : stop - t, whole) ?? stop;
            }

            runState.Time = stop;
            if (stop < to && ++stops > Limits.SolverStops)
            {
                throw RunFailure.PastLimit(runState, Limits.SolverStops, LocalizedText.Of("stops"));
            }
        }
    }

    /// <summary>Takes a step, and gives the time at which a <c>when</c> cut it short, if one did.</summary>
    private double? Take(double t, double h, bool whole)
    {
        var y = runState.Values;
        runState.Held.CopyTo(live.Held, 0);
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
            throw RunFailure.BlowUp(runState, isFixedStep: true);
        }

        solution.Add(denseStep, recorded);
        var flip = eventLocator.FirstFlip(denseStep, frozen);
        next.CopyTo(y, 0);
        if (flip is { } theta && (1 - theta) * h > timeline.Resolution)
        {
            denseStep.StateAt(theta, y);
            return t + (theta * h);
        }

        return null;
    }

    private void Euler(double t, double h, double[] y, bool whole)
    {
        if (whole)
        {
            // A spreadsheet tests t <= 10 on the row of day 10, and uses the answer for the whole day.
            system.UpdateHeld(t, y, live.Held);
        }

        live.Rates(t, y, k[0]);
        Vectors.Combine(next, y, h, [1], k);
        denseStep.SetLine(t, h, y, next);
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
        denseStep.SetLine(t, h, y, next);
        denseStep.SetEndSlopes(k[0], k[3]);
    }
}
