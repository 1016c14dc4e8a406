using Wabah.Algebra;
using Wabah.Models;
using Wabah.Simulation;

namespace Wabah.Ensembles;

/// <summary>
/// A time at which to read one group of quantities. What is new is counted over the period before it.
/// </summary>
internal readonly record struct Probe(int Group, double Time, double Period);

/// <summary>Reads any quantities at many times off a few runs at once, as a likelihood needs.</summary>
internal sealed class Tracer
{
    private readonly OdeSystem system;
    private readonly Timeline timeline;
    private readonly IOdeSolver solver;
    private readonly CancellationToken cancellation;
    private readonly IReadOnlyList<Expr[]> groups;
    private readonly IReadOnlyList<Probe> probes;
    private readonly BatchPlan? plan;
    private readonly LaneKernel.Code[] kernels = [];
    private readonly int[] lagged = [];
    private readonly (int Probe, int Since)[][] due = [];

    /// <param name="system">The model.</param>
    /// <param name="timeline">Its time span, which need not go beyond the last probe.</param>
    /// <param name="solver">Its solver.</param>
    /// <param name="groups">The quantities, in groups of one size.</param>
    /// <param name="probes">When to read each group.</param>
    /// <param name="runs">The size of a batch, a multiple of 8.</param>
    /// <param name="isPassenger">Whether a compartment has no say in a batch's step size.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public Tracer(
        OdeSystem system,
        Timeline timeline,
        IOdeSolver solver,
        IReadOnlyList<Expr[]> groups,
        IReadOnlyList<Probe> probes,
        int runs,
        Func<string, bool> isPassenger,
        CancellationToken cancellation
    )
    {
        this.cancellation = cancellation;
        this.system = system;
        this.timeline = timeline;
        this.solver = solver;
        this.groups = groups;
        this.probes = probes;
        Runs = runs;
        var layout = system.Layout;
        var steps = groups
            .Select(group => Array.ConvertAll(group, layout.Lower))
            .Select(lowered =>
                (List<Assignment>)
                    [
                        .. layout.Needs(lowered),
                        .. lowered.Select(
                            (formula, k) => new Assignment(null, formula, new Address(Storage.Result, k))
                        ),
                    ]
            )
            .ToList();
        var read = steps
            .SelectMany(group => group)
            .SelectMany(step => step.Formula.Names())
            .Select(layout.StateIndexOf)
            .OfType<int>()
            .Distinct()
            .ToList();
        var earlier = read.FindAll(index => index >= layout.Width);
        double Since(Probe probe) =>
            Math.Max(timeline.Start, Math.Round(probe.Time - (earlier.Count > 0 ? probe.Period : 0), 9));
        var times = probes.SelectMany(probe => new[] { probe.Time, Since(probe) });
        plan = BatchPlan.For(
            system,
            timeline,
            solver,
            [],
            LaneKernel.WidestBits,
            new(read.Select(index => index % layout.Width), times, runs, isPassenger),
            cancellation
        );
        if (plan is null)
        {
            return;
        }

        // A group's results are followed by the totals as they were a period ago.
        Address AddressOf(string name) =>
            layout.AddressOf(name) is (Storage.State, var index)
                ? index < layout.Width
                    ? new(Storage.State, Array.IndexOf(plan.Carried, index))
                    : new(Storage.Result, Size + earlier.IndexOf(index))
                : layout.AddressOf(name);
        kernels = [.. steps.Select(group => LaneKernel.Compile(group, AddressOf, runs, LaneKernel.WidestBits))];
        lagged = [.. earlier.Select(index => Array.IndexOf(plan.Carried, index - layout.Width))];
        var stops = plan.Stops.Select(stop => stop.Time).ToList();
        int StopOf(double time) => stops.BinarySearch(Math.Clamp(time, timeline.Start, timeline.End));
        var byStop = probes
            .Index()
            .ToLookup(
                pair => StopOf(pair.Item.Time),
                pair => (pair.Index, Math.Min(StopOf(pair.Item.Time), StopOf(Since(pair.Item))))
            );
        due = [.. stops.Select((_, k) => byStop[k].ToArray())];
    }

    public int Runs { get; }

    public bool IsBatched => plan is not null;

    private int Size => groups[0].Length;

    /// <summary>The buffers for one thread.</summary>
    public sealed class Workspace
    {
        private readonly Tracer tracer;
        private readonly Batch? batch;
        private readonly double[] history;
        private readonly double[] scratch;
        private readonly Action<int, BatchStepper> record;

        public Workspace(Tracer tracer)
        {
            (this.tracer, batch, record) = (tracer, tracer.plan is null ? null : new Batch(tracer.plan), Record);
            (history, scratch) = (
                new double[tracer.due.Length * tracer.lagged.Length * Runs],
                new double[(tracer.Size + tracer.lagged.Length) * Runs]
            );
            Values = new double[tracer.probes.Count * tracer.Size * Runs];
        }

        public int Runs => tracer.Runs;

        /// <summary>
        /// For each probe and each of its quantities, a row with an entry for every run; NaN if it failed.
        /// </summary>
        public double[] Values { get; }

        /// <summary>Why the last run that failed did so.</summary>
        public StudyException? Failure { get; private set; }

        /// <summary>Makes up to a batch of runs. If hasty, it gives up on those that leave the batch.</summary>
        public void Trace(ReadOnlySpan<double> inputs, int count, bool isHasty = false)
        {
            tracer.cancellation.ThrowIfCancellationRequested();
            var size = inputs.Length / count;
            batch?.Solve(inputs, count, record);
            for (var run = 0; run < count; run++)
            {
                if (batch?.HasLeft[run] != false)
                {
                    TraceAlone(batch is not null && isHasty ? null : Solve(inputs.Slice(run * size, size)), run);
                }
            }
        }

        private void Record(int stop, BatchStepper stepper)
        {
            var runs = Runs;
            var size = tracer.Size * Runs;
            var lags = tracer.lagged.Length * Runs;
            var time = tracer.plan!.Stops[stop].Time;
            for (var k = 0; k < tracer.lagged.Length; k++)
            {
                stepper.State.Slice(tracer.lagged[k] * runs, runs).CopyTo(history.AsSpan((stop * lags) + (k * runs)));
            }

            foreach (var (probe, since) in tracer.due[stop])
            {
                history.AsSpan(since * lags, lags).CopyTo(scratch.AsSpan(size));
                tracer.kernels[tracer.probes[probe].Group](
                    ref time,
                    ref stepper.State[0],
                    ref stepper.Held[0],
                    ref scratch[0]
                );
                scratch.AsSpan(0, size).CopyTo(Values.AsSpan(probe * size));
            }
        }

        private Solution? Solve(ReadOnlySpan<double> inputs)
        {
            try
            {
                return tracer.solver.Solve(tracer.system, tracer.timeline, inputs, tracer.cancellation);
            }
            catch (StudyException failure)
            {
                Failure = failure;
                return null;
            }
        }

        private void TraceAlone(Solution? solution, int run)
        {
            var curves = solution is null
                ? null
                : tracer
                    .groups.Select(group => Array.ConvertAll(group, quantity => new Curve(solution, quantity)))
                    .ToList();
            for (var i = 0; i < tracer.probes.Count; i++)
            {
                var (group, time, period) = tracer.probes[i];
                for (var k = 0; k < tracer.Size; k++)
                {
                    Values[(((i * tracer.Size) + k) * Runs) + run] = curves?[group][k].At(time, period) ?? double.NaN;
                }
            }
        }
    }
}
