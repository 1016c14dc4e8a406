using System.Runtime.CompilerServices;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// The engine of stochastic runs, which it makes one after another with the same buffers. Between two stops it either
/// makes every event singly, by Gillespie's direct method, or takes binomial steps. The stops and jumps are those of a
/// deterministic run, and the compartments are rounded to whole individuals after each jump.
/// </summary>
internal sealed class StochasticSolver : Engine
{
    private readonly StochasticPlan plan;
    private readonly Timeline timeline;
    private readonly StopSchedule schedule;
    private readonly EventRates rates;
    private readonly BinomialGrid grid;
    private readonly BinomialStep binomialStep;
    private readonly StochasticMeasureReader reader;
    private readonly double[] kernelMemory;
    private readonly int[] infected;
    private readonly int[] infectedHosts;
    private readonly Transition[] transitions;
    private readonly int compartmentCount;
    private readonly bool hasStateSwitches;
    private readonly bool reviewsEveryEvent;
    private EventDraws draws;
    private int eventCount;

    public StochasticSolver(StochasticPlan plan, CancellationToken cancellation)
        : base(new RunState(plan.System, plan.Study.Timeline))
    {
        this.plan = plan;
        timeline = plan.Study.Timeline;
        schedule = new StopSchedule(plan.System, timeline, withLandmarks: true, cancellation);
        rates = new EventRates(plan.Transitions, plan.Rates, State);
        grid = new BinomialGrid(State, timeline, plan.Rates, plan.Transitions.Length, plan.Step);
        binomialStep = new BinomialStep(plan.Transitions, rates, State.Values.Length);
        reader = new StochasticMeasureReader(plan.Measures, State);
        kernelMemory = plan.GillespieKernel?.AllocateMemory() ?? [];
        transitions = plan.Transitions;
        infected = [.. plan.Study.Roles.Infected];
        infectedHosts = [.. infected.Intersect(plan.Study.Roles.HostCompartments)];
        compartmentCount = plan.Study.Structure.CompartmentCount;
        hasStateSwitches = plan.System.StateSwitches.Count > 0;
        reviewsEveryEvent = reader.TracksEveryEvent || hasStateSwitches || plan.EndsAtExtinction;
    }

    /// <summary>What a run does after an event or a binomial step.</summary>
    private enum Progress
    {
        /// <summary>It goes on towards the stop.</summary>
        Continues,

        /// <summary>Nothing more that matters happens before the stop, so the clock moves there.</summary>
        ReachesStop,

        /// <summary>A jump has been made, which may have changed the stops. The run stops where it is.</summary>
        HasJumped,
    }

    /// <summary>The infected hosts of the last run who were there at the start, or were added by a jump.</summary>
    public double SeededCases { get; private set; }

    /// <summary>Makes one run from the start to the end.</summary>
    /// <param name="inputs">The values of the model's inputs.</param>
    /// <param name="stream">The run's random numbers.</param>
    /// <param name="readings">Takes the value of each of the plan's measures.</param>
    /// <exception cref="StudyException">A rate is negative or not a number, or the run passes a limit.</exception>
    public void Run(ReadOnlySpan<double> inputs, RandomStream stream, Span<double> readings)
    {
        State.Restart(inputs);
        RoundCompartments();
        SeededCases = CountInfectedHosts();
        ApplyJumps();
        eventCount = 0;
        draws.Random = stream;
        draws.DrawNextEvent();

        reader.Start();
        AdvanceTo(timeline.End);
        reader.Finish(readings);
    }

    protected override double FindNextStop(double limit) => schedule.NextStop(State, limit);

    protected override void StepTowards(double stop)
    {
        var progress = plan.Method.IsExact ? MakeEvents(stop) : TakeBinomialSteps(stop);
        if (progress == Progress.ReachesStop)
        {
            State.Time = stop;
        }
    }

    /// <summary>A value that is wanted at the very time of a stop is read later, and so shows the jump.</summary>
    protected override void HandleStop()
    {
        reader.ReadBefore(State.Time - timeline.Resolution);
        ApplyJumps();
        reader.Track();
    }

    private static StudyException TooManyEvents() =>
        DiagnosticBag.LimitFailure(
            null,
            LocalizedText.Of("an exact run has taken"),
            Limits.StochasticEvents,
            LocalizedText.Of("events"),
            LocalizedText.Of("use the binomial method for a large population")
        );

    /// <summary>
    /// Gillespie's direct method. The plan's kernel, if it has one, makes the ordinary events, and each pass of the
    /// loop makes one that it has left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Progress MakeEvents(double stop)
    {
        var progress = Progress.Continues;
        while (progress == Progress.Continues)
        {
            if (plan.GillespieKernel is { } kernel)
            {
                var limit = Math.Min(stop, reader.NextReadingTime);
                eventCount += kernel.MakeEvents(
                    State,
                    limit,
                    Limits.StochasticEvents - eventCount,
                    ref draws,
                    kernelMemory
                );
            }

            var (time, totalRate) = FindNextEvent(stop);
            if (time >= stop)
            {
                return Progress.ReachesStop;
            }

            MakeEvent(time, totalRate);
            progress = reviewsEveryEvent ? Review() : Progress.Continues;
        }

        return progress;
    }

    /// <summary>The time of the next event, or else of the stop. The rates are left as they are at the event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Time, double TotalRate) FindNextEvent(double stop)
    {
        var totalRate = rates.Update(State.Time);
        if (!plan.System.DependsOnTime)
        {
            return (WaitingTime.AtConstantRate(State.Time, stop, totalRate, ref draws.HazardLeft), totalRate);
        }

        var time = WaitingTime.AtVaryingRate(State.Time, stop, totalRate, rates, timeline, ref draws.HazardLeft);
        return (time, time < stop ? rates.Update(time) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeEvent(double time, double totalRate)
    {
        if (time > reader.NextReadingTime)
        {
            reader.ReadBefore(time);
        }

        // A rate that varies may have fallen to zero just at this time, and then nobody moves.
        var chosen = rates.FindEventAt(draws.Choice * totalRate);
        transitions[chosen].Apply(State.Values, totalRate > 0 ? 1 : 0);
        State.Time = time;
        draws.DrawNextEvent();
        eventCount++;
        if (eventCount > Limits.StochasticEvents)
        {
            throw TooManyEvents();
        }
    }

    private Progress TakeBinomialSteps(double stop)
    {
        while (State.Time < stop)
        {
            var start = State.Time;
            var end = grid.FindEnd(stop);
            var totalRate = rates.Update((start + end) / 2);
            if (totalRate == 0 && !plan.System.DependsOnTime)
            {
                return Progress.ReachesStop;
            }

            if (plan.Method.UsesMidpoint)
            {
                rates.MoveToMidpoint((start + end) / 2, end - start);
            }

            binomialStep.Draw(State.Values, end - start, ref draws.Random);
            ReadWithinStep(end);
            binomialStep.Apply(State.Values);
            State.Time = end;

            var progress = Review();
            if (progress != Progress.Continues)
            {
                return progress;
            }
        }

        return Progress.ReachesStop;
    }

    /// <summary>
    /// Reads the values that are wanted before the end of the step that has just been drawn. A midpoint step is too
    /// long for its start to stand for all of it, so it is read with the events up to each time.
    /// </summary>
    private void ReadWithinStep(double end)
    {
        var limit = end - timeline.Resolution - (BinomialGrid.NegligibleShareOfStep * plan.Step);
        while (plan.Method.UsesMidpoint && reader.NextReadingTime < limit)
        {
            var share = Math.Max(0, (reader.NextReadingTime - State.Time) / (end - State.Time));
            binomialStep.ApplyShare(State.Values, share);
            reader.ReadNext();
            binomialStep.ApplyShare(State.Values, -share);
        }

        reader.ReadBefore(limit);
    }

    /// <summary>
    /// Looks at the state after a change: for the peaks, for conditions turned true, and for extinction.
    /// </summary>
    private Progress Review()
    {
        reader.Track();
        if (hasStateSwitches && ApplyJumps())
        {
            return Progress.HasJumped;
        }

        return plan.EndsAtExtinction && IsExtinct() ? Progress.ReachesStop : Progress.Continues;
    }

    private bool IsExtinct()
    {
        foreach (var compartment in infected)
        {
            if (State.Values[compartment] > 0)
            {
                return false;
            }
        }

        return true;
    }

    private bool ApplyJumps()
    {
        var infectedBefore = CountInfectedHosts();
        var hasJumped = State.ApplyJumps();
        if (hasJumped)
        {
            RoundCompartments();
            SeededCases += Math.Max(0, CountInfectedHosts() - infectedBefore);
        }

        return hasJumped;
    }

    private double CountInfectedHosts()
    {
        var count = 0.0;
        foreach (var compartment in infectedHosts)
        {
            count += State.Values[compartment];
        }

        return count;
    }

    private void RoundCompartments()
    {
        for (var i = 0; i < compartmentCount; i++)
        {
            State.Values[i] = Math.Max(0, Math.Round(State.Values[i]));
        }
    }
}
