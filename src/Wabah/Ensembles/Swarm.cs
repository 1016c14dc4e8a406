using Wabah.Algebra;
using Wabah.Language;
using Wabah.Models;
using Wabah.Simulation;

namespace Wabah.Ensembles;

/// <summary>
/// Runs that go on together a stretch at a time, and whose state and inputs a filter may change in between. A condition
/// on the state is tested at the end of each stretch.
/// </summary>
internal sealed class Swarm
{
    /// <summary>A multiple of 8, and not of 512, which would make the rows compete for the same cache sets.</summary>
    public const int Members = 1000;

    /// <summary>A filter's own noise is far larger.</summary>
    private const double Tolerance = 1e-4;
    private const int MostSteps = 2000;

    private readonly Timeline timeline;
    private readonly BatchCode code;
    private readonly BatchStepper stepper;
    private readonly LaneKernel.Code read;
    private readonly Course course;
    private readonly Schedule schedule;
    private readonly double[] readings;
    private readonly double[] triggers;
    private readonly int count;
    private readonly CancellationToken cancellation;
    private double stride = 1;

    /// <param name="system">The model.</param>
    /// <param name="timeline">Its start, and an end that is never passed.</param>
    /// <param name="quantities">What to read after each stretch, over which anything new is counted.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public Swarm(OdeSystem system, Timeline timeline, IReadOnlyList<Expr> quantities, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        var layout = system.Layout;
        var lowered = quantities.Select(layout.Lower).ToList();
        System = system;
        this.timeline = timeline;
        count = quantities.Count;
        Time = timeline.Start;
        code = new BatchCode(
            layout,
            [.. Enumerable.Range(0, layout.Width).Select(layout.NameOf)],
            new Streamlined(layout, layout.Needs(layout.Rates), layout.Rates),
            Tolerance,
            LaneKernel.WidestBits,
            Members
        );
        stepper = new BatchStepper(code);
        readings = new double[(count + layout.Width) * Members];
        triggers = new double[layout.Triggers.Count * Members];
        course = new Course(system, timeline);
        schedule = new Schedule(system, timeline, withLandmarks: true, cancellation);

        // The readings are followed by the state as it was before the stretch.
        Address AddressOf(string name) =>
            layout.StateIndexOf(name) is { } index && index >= layout.Width
                ? new(Storage.Result, count + index - layout.Width)
                : layout.AddressOf(name);
        read = LaneKernel.Compile(
            [
                .. layout.Needs(lowered),
                .. lowered.Select((formula, k) => new Assignment(null, formula, new Address(Storage.Result, k))),
            ],
            AddressOf,
            Members,
            LaneKernel.WidestBits
        );
    }

    public OdeSystem System { get; }

    public double Time { get; private set; }

    public Span<double> Compartment(int index) => stepper.State.Slice(index * Members, Members);

    public Span<double> Held(string name) => stepper.Held.Slice(System.Layout.AddressOf(name).Index * Members, Members);

    public ReadOnlySpan<double> Reading(int quantity) => readings.AsSpan(quantity * Members, Members);

    /// <summary>Puts each member at the start, given its inputs.</summary>
    public void Begin(Func<int, double[]> inputsOf)
    {
        Time = timeline.Start;
        stride = 1;
        for (var member = 0; member < Members; member++)
        {
            course.Restart(inputsOf(member));
            course.Arrive();
            Store(member);
        }

        stepper.Floors.Fill(1e11 * Simulation.Tolerance.FloorFor(course.State));
        Read();
    }

    /// <summary>
    /// Takes over another's members. It may be of another scenario, whose own values then apply from here on.
    /// </summary>
    public void Follow(Swarm other)
    {
        var shared = other
            .System.Model.Rules.Where(rule => rule.Kind is RuleKind.Frozen or RuleKind.Memory)
            .Select(rule => rule.Name)
            .Intersect(System.Layout.HeldNames);
        foreach (var (row, value) in System.Layout.InitialHeld().Index())
        {
            stepper.Held.Slice(row * Members, Members).Fill(value);
        }

        shared.ToList().ForEach(name => other.Held(name).CopyTo(Held(name)));
        other.stepper.State.CopyTo(stepper.State);
        other.stepper.Floors.CopyTo(stepper.Floors);
        other.triggers.AsSpan(0, Math.Min(triggers.Length, other.triggers.Length)).CopyTo(triggers);
        Time = other.Time;
        stride = other.stride;
        Read();
    }

    /// <summary>Reads the quantities as they are now, after a change.</summary>
    public void Read()
    {
        stepper.State.CopyTo(readings.AsSpan(count * Members));
        Evaluate();
    }

    /// <exception cref="StudyException">The model fails, or is too stiff.</exception>
    public void Advance(double until)
    {
        stepper.State.CopyTo(readings.AsSpan(count * Members));
        while (Time < until)
        {
            Load(0);
            course.Resume(Time, Time);
            System.Settle(Time, course.State, course.Held);
            var from = Time;
            var stop = schedule.Next(course, until);
            Step(stop);
            for (var member = 0; member < Members && triggers.Length > 0; member++)
            {
                Load(member);
                course.Resume(stop, from);
                course.Arrive();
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
                    Code.BlowUp,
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
        Gather(stepper.State, member, course.State);
        Gather(stepper.Held, member, course.Held);
        Gather(triggers, member, course.Were);
    }

    private void Store(int member)
    {
        Scatter(course.State, member, stepper.State);
        Scatter(course.Held, member, stepper.Held);
        Scatter(course.Were, member, triggers);
    }

    private static void Gather(ReadOnlySpan<double> rows, int member, Span<double> own)
    {
        for (var i = 0; i < own.Length; i++)
        {
            own[i] = rows[(i * Members) + member];
        }
    }

    private static void Scatter(ReadOnlySpan<double> own, int member, Span<double> rows)
    {
        for (var i = 0; i < own.Length; i++)
        {
            rows[(i * Members) + member] = own[i];
        }
    }
}
