using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>
/// The engine of forecasts: one large batch of runs, the members of an ensemble Kalman filter. The filter advances them
/// by a day, reads them, and corrects their compartments and parameters in place before it goes on. A condition on the
/// state is tested only at each stop, and is not located within a step.
/// </summary>
internal sealed class FilterEnsemble : LaneEngine
{
    /// <summary>
    /// A multiple of 8, as the vectors need, but not of 512, which would make the rows compete for the same places in
    /// the processor's cache.
    /// </summary>
    public const int MemberCount = 1000;

    /// <summary>The filter's own noise is far larger than this.</summary>
    private const double RelativeTolerance = 1e-4;

    /// <summary>This times a single run's floor is a millionth of the smallest initial value, or of 1.</summary>
    private const double FloorFactor = 1e11;

    private const double FirstStep = 1;
    private const double LargestGrowth = 3;
    private const int MostAttemptsBetweenStops = 2000;

    private readonly Timeline timeline;
    private readonly StopSchedule schedule;
    private readonly CancellationToken cancellation;
    private readonly CompiledLaneKernel quantitiesKernel;
    private readonly int quantityCount;

    /// <summary>A row for each quantity, and after those the state from which <c>new(…)</c> is counted.</summary>
    private readonly double[] readings;

    /// <summary>A row for each jump, with every member's <see cref="RunState.Triggers"/>.</summary>
    private readonly double[] triggers;

    private double stepSize = FirstStep;

    /// <param name="system">The model.</param>
    /// <param name="timeline">Its start, and an end that is never passed.</param>
    /// <param name="quantities">What to read after each advance. <c>new(…)</c> counts what flowed during it.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public FilterEnsemble(
        OdeSystem system,
        Timeline timeline,
        IReadOnlyList<Expr> quantities,
        CancellationToken cancellation
    )
        : base(new RunState(system, timeline), CompileStep(system.StateLayout))
    {
        this.timeline = timeline;
        this.cancellation = cancellation;
        Clock = timeline.Start;
        schedule = new StopSchedule(system, timeline, withLandmarks: true, cancellation);
        quantityCount = quantities.Count;
        quantitiesKernel = CompileQuantities(system.StateLayout, quantities);
        readings = new double[(quantityCount + system.StateLength) * MemberCount];
        triggers = new double[system.StateLayout.Triggers.Count * MemberCount];
    }

    private StateLayout Layout => State.System.StateLayout;

    private Span<double> LaggedState => readings.AsSpan(quantityCount * MemberCount);

    /// <summary>Every member's value of a compartment, which the caller may change.</summary>
    public Span<double> Compartment(int index) => RowOf(Stepper.State, index);

    /// <summary>Every member's value of a parameter, which the caller may change.</summary>
    public Span<double> Held(string name) => RowOf(Stepper.Held, Layout.AddressOf(name).Index);

    /// <summary>Every member's value of a quantity, as it was last read.</summary>
    public ReadOnlySpan<double> Reading(int quantity) => RowOf(readings, quantity);

    /// <summary>Puts each member at the start, given its inputs.</summary>
    public void Initialize(Func<int, double[]> inputsOf)
    {
        Clock = timeline.Start;
        stepSize = FirstStep;
        for (var member = 0; member < MemberCount; member++)
        {
            State.Restart(inputsOf(member));
            State.ApplyJumps();
            Write(member, State);
        }

        Stepper.Floors.Fill(FloorFactor * ErrorTolerance.FloorFor(State.Values));
        UpdateReadings();
    }

    /// <summary>
    /// Makes the members copies of another ensemble's. That one may be of another scenario: the members keep its state,
    /// its inputs and what its jumps have set, and this scenario's formulas apply from here on.
    /// </summary>
    public void CopyFrom(FilterEnsemble other)
    {
        foreach (var (row, value) in Layout.InitialHeld().Index())
        {
            RowOf(Stepper.Held, row).Fill(value);
        }

        var rules = other.State.System.Model.Rules;
        var remembered = rules.Where(rule => rule.Kind is RuleKind.Constant or RuleKind.DiscreteState);
        foreach (var name in remembered.Select(rule => rule.Name).Intersect(Layout.HeldNames))
        {
            other.Held(name).CopyTo(Held(name));
        }

        other.Stepper.State.CopyTo(Stepper.State);
        other.Stepper.Floors.CopyTo(Stepper.Floors);
        other.triggers.AsSpan(0, Math.Min(triggers.Length, other.triggers.Length)).CopyTo(triggers);
        Clock = other.Clock;
        stepSize = other.stepSize;
        UpdateReadings();
    }

    /// <summary>Reads the quantities as they are now, after a change. Nothing counts as new.</summary>
    public void UpdateReadings()
    {
        Stepper.State.CopyTo(LaggedState);
        ReadQuantities();
    }

    /// <summary>Advances the members, and then reads the quantities.</summary>
    /// <exception cref="StudyException">The model fails, or is too stiff.</exception>
    public override void AdvanceTo(double time)
    {
        Stepper.State.CopyTo(LaggedState);
        base.AdvanceTo(time);
        ReadQuantities();
    }

    public override RunState Read(int run)
    {
        ReadLane(triggers, run, State.Triggers);
        return base.Read(run);
    }

    protected override void Write(int run, RunState source)
    {
        WriteLane(source.Triggers, run, triggers);
        base.Write(run, source);
    }

    /// <summary>The members must share their stops, so those of the first stand for all.</summary>
    protected override double FindNextStop(double limit)
    {
        PreviousStop = Clock;
        var firstMember = Read(0);
        firstMember.UpdateHeld();
        return schedule.NextStop(firstMember, limit);
    }

    protected override void StepTowards(double stop)
    {
        Stepper.Restart(Clock);
        for (var attempt = 0; Clock < stop; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            var length = Math.Min(stepSize, stop - Clock);
            var error = Stepper.Attempt(Clock, length);
            if (attempt == MostAttemptsBetweenStops)
            {
                throw CannotStep(error);
            }

            // A step that was cut short to reach the stop says nothing about how long one can be.
            var isAccurate = error <= 1;
            if (!isAccurate || length >= stepSize)
            {
                stepSize = length * StepControl.Factor(error, DormandPrince.ErrorOrder, LargestGrowth);
            }

            if (isAccurate)
            {
                Stepper.Accept();
                Clock = StepControl.TimeAfter(Clock, length, stop);
            }
        }
    }

    protected override void HandleStop()
    {
        if (triggers.Length == 0)
        {
            return;
        }

        for (var member = 0; member < MemberCount; member++)
        {
            var state = Read(member);
            state.ApplyJumps();
            Write(member, state);
        }
    }

    private static Span<double> RowOf(Span<double> rows, int row) => rows.Slice(row * MemberCount, MemberCount);

    /// <summary>Every value of the state has a row, in the model's own order.</summary>
    private static BatchKernels CompileStep(StateLayout layout)
    {
        int[] stateIndices = [.. Enumerable.Range(0, layout.StateLength)];
        return new BatchKernels(layout, stateIndices, RelativeTolerance, LaneKernel.WidestBits, MemberCount);
    }

    private static CompiledLaneKernel CompileQuantities(StateLayout layout, IReadOnlyList<Expr> quantities)
    {
        Address AddressOf(string name)
        {
            if (layout.StateIndexOf(name) is { } index && index >= layout.StateLength)
            {
                return new Address(Storage.Result, quantities.Count + index - layout.StateLength);
            }

            return layout.AddressOf(name);
        }

        var lines = layout.AssignmentsWithResults([.. quantities.Select(layout.Lower)]);
        return LaneKernel.Compile(lines, AddressOf, MemberCount, LaneKernel.WidestBits);
    }

    private void ReadQuantities()
    {
        Stepper.Restart(Clock);
        Stepper.Evaluate(quantitiesKernel, Clock, readings);
    }

    private StudyException CannotStep(double error)
    {
        var fault = double.IsFinite(error)
            ? LocalizedText.Of("is too stiff to forecast with")
            : LocalizedText.Of("gives no number");
        return DiagnosticBag.Failure(
            DiagnosticCode.BlowUp,
            timeline.Place,
            LocalizedText.Of($"at {timeline.Describe(Clock)}, the model {fault}"),
            LocalizedText.Of("narrow the ranges of the fit lines, and leave out stages that last much less than a day")
        );
    }
}
