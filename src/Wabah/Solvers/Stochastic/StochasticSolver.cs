using System.Runtime.CompilerServices;
using Wabah.CodeGen;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Solvers.Stochastic;

/// <summary>Makes stochastic runs one after another, with the same buffers.</summary>
internal sealed class StochasticSolver
{
    private readonly StochasticPlan plan;
    private readonly Timeline timeline;
    private readonly RunState runState;
    private readonly StopSchedule stopSchedule;
    private readonly double[] rates;
    private readonly double[] drawn;
    private readonly Kernel[] quantities;
    private readonly PeakTracker[] summits;
    private readonly int[] followed;
    private readonly int[] timed;
    private readonly int[] infected;
    private readonly bool watches;
    private readonly double[] workspace;
    private EventDraws eventDraws;
    private int timedRead;
    private double nextReading;
    private int events;

    public StochasticSolver(StochasticPlan plan, CancellationToken cancellation)
    {
        this.plan = plan;
        timeline = plan.Study.Timeline;
        var system = plan.System;
        var measures = plan.Measures;
        runState = new RunState(system, timeline);
        stopSchedule = new StopSchedule(system, timeline, withLandmarks: true, cancellation);
        rates = new double[plan.Moves.Length];
        drawn = new double[plan.Moves.Length];
        summits = new PeakTracker[measures.Count];
        quantities = [.. measures.Select(measure => system.QuantityKernel(system.StateLayout.Lower(measure.Quantity)))];
        followed =
        [
            .. Enumerable
                .Range(0, measures.Count)
                .Where(i => measures[i].Kind is not (MeasureKind.At or MeasureKind.Final)),
        ];
        timed =
        [
            .. Enumerable
                .Range(0, measures.Count)
                .Where(i => measures[i].Kind == MeasureKind.At && timeline.Contains(measures[i].Argument))
                .OrderBy(i => measures[i].Argument),
        ];
        workspace = plan.GillespieKernel?.NewWorkspace() ?? [];
        infected = [.. plan.Study.Roles.Infected];
        watches = system.StateSwitches.Count > 0;
    }

    /// <exception cref="StudyException">A rate is negative or no number, or the run passes a limit.</exception>
    public void Run(ReadOnlySpan<double> inputs, RandomStream stream, Span<double> readings)
    {
        eventDraws.Random = stream;
        events = 0;
        timedRead = 0;
        runState.Restart(inputs);
        Round();
        Arrive();
        eventDraws.Renew();
        foreach (var i in followed)
        {
            summits[i].Start(runState.Time, Value(i, runState.Time));
        }

        for (ReadUpTo(double.NegativeInfinity); runState.Time < timeline.End; Follow())
        {
            var stop = stopSchedule.NextStop(runState, timeline.End);
            if (plan.Method.IsExact ? Gillespie(stop) : Leap(stop))
            {
                runState.Time = stop;
            }

            ReadUpTo(runState.Time - timeline.Resolution);
            Arrive();
        }

        ReadUpTo(double.PositiveInfinity);
        for (var i = 0; i < summits.Length; i++)
        {
            var measure = plan.Measures[i];
            readings[i] =
                measure.Kind == MeasureKind.Final ? Value(i, timeline.End)
                : measure.Kind == MeasureKind.At && !timeline.Contains(measure.Argument) ? double.NaN
                : summits[i].Read(measure, timeline.End, levelsOff: false);
        }
    }

    /// <summary>Gillespie's direct method, up to a stop; false if a jump or a switch cut it short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Gillespie(double stop)
    {
        var y = runState.Values;
        var moves = plan.Moves;
        var varies = plan.System.DependsOnTime;
        while (true)
        {
            events += plan.GillespieKernel?.Run(
                runState,
                Math.Min(stop, nextReading),
                Limits.StochasticEvents - events,
                ref eventDraws,
                workspace
            )
                ?? 0;
            var t = runState.Time;
            var total = Total(t);
            if (varies)
            {
                t = Wait(t, stop, total);
                total = t < stop ? Total(t) : 0;
            }
            else
            {
                (t, eventDraws.Clock) =
                    total * (stop - t) > eventDraws.Clock
                        ? (t + (eventDraws.Clock / total), eventDraws.Clock)
                        : (stop, eventDraws.Clock - (total * (stop - t)));
            }

            if (t >= stop)
            {
                return true;
            }

            if (t > nextReading)
            {
                ReadUpTo(t);
            }

            // Counting, not branching, since which event comes next is by its nature unpredictable.
            var pick = eventDraws.Pick * total;
            var chosen = 0;
            var sum = 0.0;
            for (var i = 0; i < moves.Length - 1; i++)
            {
                chosen += (sum += rates[i]) < pick ? 1 : 0;
            }

            Move(y, moves[chosen], total > 0 ? 1 : 0);
            runState.Time = t;
            eventDraws.Renew();
            if (++events > Limits.StochasticEvents)
            {
                throw DiagnosticBag.LimitFailure(
                    null,
                    LocalizedText.Of("an exact run has taken"),
                    Limits.StochasticEvents,
                    LocalizedText.Of("events"),
                    LocalizedText.Of("use the binomial method for a large population")
                );
            }

            if ((followed.Length > 0 || watches || plan.EndsAtExtinction) && Interrupts() is { } finished)
            {
                return finished;
            }
        }
    }

    /// <summary>With rates that change in time, the next event comes when their integral reaches the clock.</summary>
    private double Wait(double t, double stop, double first)
    {
        var longest = (timeline.End - timeline.Start) / 2000;
        for (var h = Math.Min(longest, 2 * eventDraws.Clock / first); t < stop; )
        {
            h = Math.Min(h, stop - t);
            var middle = Total(t + (h / 2));
            var last = Total(t + h);
            var bend = 2 * (first - (2 * middle) + last);
            if (Math.Abs(bend) > 1e-3 * (first + middle + last) && Math.Abs(bend) * h > 1e-12)
            {
                h /= 2;
                continue;
            }

            // Simpson's rule, and its cubic for a part of the piece.
            double Area(double x) => h * x * (first + (x * (((last - first - bend) / 2) + (x * bend / 3))));
            if (Area(1) > eventDraws.Clock)
            {
                var low = 0.0;
                var high = 1.0;
                for (var i = 0; i < 40; i++)
                {
                    (low, high) =
                        Area((low + high) / 2) < eventDraws.Clock ? ((low + high) / 2, high) : (low, (low + high) / 2);
                }

                return t + (h * high);
            }

            eventDraws.Clock = eventDraws.Clock - Area(1);
            t = h == stop - t ? stop : t + h;
            first = last;
            h = Math.Min(longest, 2 * h);
        }

        return stop;
    }

    /// <summary>
    /// Binomial steps. Those who leave a compartment are drawn together and then shared out, so none leaves twice. The
    /// chance is rate × step, not 1 − exp(−rate × step), which would lengthen every stay by half a step and so raise
    /// R0.
    /// </summary>
    private bool Leap(double stop)
    {
        var y = runState.Values;
        while (runState.Time < stop)
        {
            var t = runState.Time;
            var next = Math.Min(
                stop,
                timeline.Start + ((Math.Floor(((t - timeline.Start) / plan.Step) + 1e-9) + 1) * plan.Step)
            );
            if (Total((t + next) / 2) == 0 && !plan.System.DependsOnTime)
            {
                return true;
            }

            foreach (var exits in plan.Exits)
            {
                Draw(exits, next - t);
            }

            ReadUpTo(next - timeline.Resolution - (1e-9 * plan.Step));
            for (var i = 0; i < drawn.Length; i++)
            {
                Move(y, plan.Moves[i], drawn[i]);
            }

            runState.Time = next;
            if (Interrupts() is { } finished)
            {
                return finished;
            }
        }

        return true;
    }

    private void Draw(int[] exits, double length)
    {
        var source = plan.Moves[exits[0]].From;
        var total = 0.0;
        foreach (var i in exits)
        {
            total += rates[i];
        }

        var leaving =
            total == 0 ? 0
            : source < 0 ? eventDraws.Random.Poisson(total * length)
            : eventDraws.Random.Binomial(
                runState.Values[source],
                Math.Min(1, total * length / runState.Values[source])
            );
        var last = exits.Length - 1;
        while (last > 0 && rates[exits[last]] == 0)
        {
            last--;
        }

        for (var k = 0; k < exits.Length; k++)
        {
            drawn[exits[k]] =
                k == last ? leaving
                : k > last ? 0
                : eventDraws.Random.Binomial(leaving, Math.Min(1, rates[exits[k]] / total));
            leaving = leaving - drawn[exits[k]];
            total = total - rates[exits[k]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(double[] y, (int From, int To, int Total) move, double count)
    {
        y[move.Total] += count;
        if (move.From >= 0)
        {
            y[move.From] -= count;
        }

        if (move.To >= 0)
        {
            y[move.To] += count;
        }
    }

    /// <summary>
    /// Works out the rates, and gives their sum. Nobody leaves an empty compartment, whatever its rate says.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Total(double t)
    {
        var y = runState.Values;
        var moves = plan.Moves;
        var all = rates;
        var total = 0.0;
        plan.Rates.Run(t, y, runState.Held, all);
        for (var i = 0; i < moves.Length; i++)
        {
            if (moves[i].From >= 0 && y[moves[i].From] < 1)
            {
                all[i] = 0;
            }
            else if (all[i] is not (>= 0 and < 1e300))
            {
                throw BadRate(i, t);
            }

            total += all[i];
        }

        return total;
    }

    private StudyException BadRate(int flow, double t)
    {
        var structure = plan.Study.Structure;
        var rate = rates[flow];
        return DiagnosticBag.Failure(
            DiagnosticCode.BlowUp,
            structure.Flows[flow].Place,
            LocalizedText.Of(
                $"""
                at {timeline.Describe(t)} in a stochastic run, the flow {structure.FormatArrow(structure.Flows[flow])} :
                {structure.Flows[flow].Rate} has the rate {rate}
                """
            ),
            LocalizedText.Of("an event needs a rate of 0 or more; write a flow that can reverse as two")
        );
    }

    /// <summary>
    /// After an event: true if the run is as good as at its stop, false if its stops may have changed, and otherwise
    /// null.
    /// </summary>
    private bool? Interrupts()
    {
        Follow();
        if (watches && Arrive())
        {
            return false;
        }

        foreach (var i in plan.EndsAtExtinction ? infected : [])
        {
            if (runState.Values[i] > 0)
            {
                return null;
            }
        }

        return plan.EndsAtExtinction ? true : null;
    }

    private bool Arrive()
    {
        var jumped = runState.ApplyJumps();
        if (jumped)
        {
            Round();
        }

        return jumped;
    }

    private void Round()
    {
        for (var i = 0; i < plan.Study.Structure.CompartmentCount; i++)
        {
            runState.Values[i] = Math.Max(0, Math.Round(runState.Values[i]));
        }
    }

    private void Follow()
    {
        foreach (var i in followed)
        {
            summits[i].Visit(runState.Time, Value(i, runState.Time), plan.Measures[i].Argument);
        }
    }

    /// <summary>Reads the values that are asked for before a time, up to which the state stays as it is.</summary>
    private void ReadUpTo(double time)
    {
        for (; timedRead < timed.Length && plan.Measures[timed[timedRead]].Argument < time; timedRead++)
        {
            summits[timed[timedRead]].Start(0, Value(timed[timedRead], plan.Measures[timed[timedRead]].Argument));
        }

        nextReading = timedRead < timed.Length ? plan.Measures[timed[timedRead]].Argument : double.PositiveInfinity;
    }

    private double Value(int measure, double t)
    {
        var result = 0.0;
        quantities[measure].Run(t, runState.Values, runState.Held, new Span<double>(ref result));
        return result;
    }
}
