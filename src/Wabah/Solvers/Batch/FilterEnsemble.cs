using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Runs that go on together a stretch at a time, and whose state and inputs a filter may change in between. A condition
/// on the state is tested at the end of each stretch.
/// </summary>
internal sealed class FilterEnsemble
{
    /// <summary>A multiple of 8, and not of 512, which would make the rows compete for the same cache sets.</summary>
    public const int MemberCount = 1000;

    /// <summary>A filter's own noise is far larger.</summary>
    private const double Tolerance = 1e-4;
    private const int MostSteps = 2000;

    private readonly Timeline timeline;
    private readonly BatchKernels code;
    private readonly BatchStepper stepper;
    private readonly LaneKernel.CompiledLaneKernel read;
    private readonly RunState runState;
    private readonly StopSchedule stopSchedule;
    private readonly double[] readings;
    private readonly double[] triggers;
    private readonly int count;
    private readonly CancellationToken cancellation;
    private double stride = 1;

    /// <param name="system">The model.</param>
    /// <param name="timeline">Its start, and an end that is never passed.</param>
    /// <param name="quantities">What to read after each stretch, over which anything new is counted.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public FilterEnsemble(
        OdeSystem system,
        Timeline timeline,
        IReadOnlyList<Expr> quantities,
        CancellationToken cancellation
    )
    {
        this.cancellation = cancellation;
        var stateLayout = system.StateLayout;
        var lowered = quantities.Select(stateLayout.Lower).ToList();
        System = system;
        this.timeline = timeline;
        count = quantities.Count;
        Time = timeline.Start;
        code = new BatchKernels(
            stateLayout,
            [.. Enumerable.Range(0, stateLayout.StateLength).Select(stateLayout.NameOf)],
            new OptimizedRates(stateLayout, stateLayout.AssignmentsFor(stateLayout.Rates), stateLayout.Rates),
            Tolerance,
            LaneKernel.WidestBits,
            MemberCount
        );
        stepper = new BatchStepper(code);
        readings = new double[(count + stateLayout.StateLength) * MemberCount];
        triggers = new double[stateLayout.Triggers.Count * MemberCount];
        runState = new RunState(system, timeline);
        stopSchedule = new StopSchedule(system, timeline, withLandmarks: true, cancellation);

        // The readings are followed by the state as it was before the stretch.
        Address AddressOf(string name) =>
            stateLayout.StateIndexOf(name) is { } index && index >= stateLayout.StateLength
                ? new(Storage.Result, count + index - stateLayout.StateLength)
                : stateLayout.AddressOf(name);
        read = LaneKernel.Compile(
            [
                .. stateLayout.AssignmentsFor(lowered),
                .. lowered.Select((formula, k) => new Assignment(null, formula, new Address(Storage.Result, k))),
            ],
            AddressOf,
            MemberCount,
            LaneKernel.WidestBits
        );
    }

    public OdeSystem System { get; }

    public double Time { get; private set; }

    public Span<double> Compartment(int index) => stepper.State.Slice(index * MemberCount, MemberCount);

    public Span<double> Held(string name) =>
        stepper.Held.Slice(System.StateLayout.AddressOf(name).Index * MemberCount, MemberCount);

    public ReadOnlySpan<double> Reading(int quantity) => readings.AsSpan(quantity * MemberCount, MemberCount);

    /// <summary>Puts each member at the start, given its inputs.</summary>
    public void Initialize(Func<int, double[]> inputsOf)
    {
        Time = timeline.Start;
        stride = 1;
        for (var member = 0; member < MemberCount; member++)
        {
            runState.Restart(inputsOf(member));
            runState.ApplyJumps();
            Store(member);
        }

        stepper.Floors.Fill(1e11 * ErrorTolerance.FloorFor(runState.Values));
        UpdateReadings();
    }

    /// <summary>
    /// Takes over another's members. It may be of another scenario, whose own values then apply from here on.
    /// </summary>
    public void CopyFrom(FilterEnsemble other)
    {
        var shared = other
            .System.Model.Rules.Where(rule => rule.Kind is RuleKind.Constant or RuleKind.DiscreteState)
            .Select(rule => rule.Name)
            .Intersect(System.StateLayout.HeldNames);
        foreach (var (row, value) in System.StateLayout.InitialHeld().Index())
        {
            stepper.Held.Slice(row * MemberCount, MemberCount).Fill(value);
        }

        shared.ToList().ForEach(name => other.Held(name).CopyTo(Held(name)));
        other.stepper.State.CopyTo(stepper.State);
        other.stepper.Floors.CopyTo(stepper.Floors);
        other.triggers.AsSpan(0, Math.Min(triggers.Length, other.triggers.Length)).CopyTo(triggers);
        Time = other.Time;
        stride = other.stride;
        UpdateReadings();
    }

    /// <summary>Reads the quantities as they are now, after a change.</summary>
    public void UpdateReadings()
    {
        stepper.State.CopyTo(readings.AsSpan(count * MemberCount));
        Evaluate();
    }

    /// <exception cref="StudyException">The model fails, or is too stiff.</exception>
    public void AdvanceTo(double until)
    {
        stepper.State.CopyTo(readings.AsSpan(count * MemberCount));
        while (Time < until)
        {
            Load(0);
            runState.Resume(Time, Time);
            System.UpdateHeld(Time, runState.Values, runState.Held);
            var from = Time;
            var stop = stopSchedule.NextStop(runState, until);
            Step(stop);
            for (var member = 0; member < MemberCount && triggers.Length > 0; member++)
            {
                Load(member);
                runState.Resume(stop, from);
                runState.ApplyJumps();
                Store(member);
            }
        }

        Evaluate();
    }

    private void Evaluate()
    {
        var time = Time;
        stepper.Prime(time);
        read(ref time, ref stepper.State[0], ref stepper.Held[0], ref readings[0]);
    }

    private void Step(double stop)
    {
        stepper.Prime(Time);
        for (var steps = 0; Time < stop; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            var length = Math.Min(stride, stop - Time);
            var error = stepper.Attempt(Time, length);
            if (steps == MostSteps)
            {
                var fault = double.IsFinite(error)
                    ? LocalizedText.Of("is too stiff to forecast with")
                    : LocalizedText.Of("gives no number");
                throw DiagnosticBag.Failure(
                    DiagnosticCode.BlowUp,
                    timeline.Place,
                    LocalizedText.Of($"at {timeline.Describe(Time)}, the model {fault}"),
                    LocalizedText.Of(
                        "narrow the ranges of the fit lines, and leave out stages that last much less than a day"
                    )
                );
            }

            stride =
                error <= 1 && length < stride
                    ? stride
                    : length * (double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.2, 3));
            if (error <= 1)
            {
                stepper.Accept();
                Time = length == stop - Time ? stop : Time + length;
            }
        }
    }

    private void Load(int member)
    {
        Gather(stepper.State, member, runState.Values);
        Gather(stepper.Held, member, runState.Held);
        Gather(triggers, member, runState.Triggers);
    }

    private void Store(int member)
    {
        Scatter(runState.Values, member, stepper.State);
        Scatter(runState.Held, member, stepper.Held);
        Scatter(runState.Triggers, member, triggers);
    }

    private static void Gather(ReadOnlySpan<double> rows, int member, Span<double> own)
    {
        for (var i = 0; i < own.Length; i++)
        {
            own[i] = rows[(i * MemberCount) + member];
        }
    }

    private static void Scatter(ReadOnlySpan<double> own, int member, Span<double> rows)
    {
        for (var i = 0; i < own.Length; i++)
        {
            rows[(i * MemberCount) + member] = own[i];
        }
    }
}
