using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>
/// A time at which to read one group of quantities. What is new is counted over the period before it.
/// </summary>
internal readonly record struct SamplePoint(int Group, double Time, double Period);

/// <summary>Reads any quantities at many times off a few runs at once, as a likelihood needs.</summary>
internal sealed class TrajectorySampler
{
    private readonly OdeSystem system;
    private readonly Timeline timeline;
    private readonly IOdeSolver solver;
    private readonly CancellationToken cancellation;
    private readonly IReadOnlyList<Expr[]> groups;
    private readonly IReadOnlyList<SamplePoint> probes;
    private readonly BatchPlan? plan;
    private readonly LaneKernel.CompiledLaneKernel[] kernels = [];
    private readonly int[] lagged = [];
    private readonly (int Probe, int Since)[][] due = [];

    /// <param name="system">The model.</param>
    /// <param name="timeline">Its time span, which need not go beyond the last probe.</param>
    /// <param name="solver">Its solver.</param>
    /// <param name="groups">The quantities, in groups of one size.</param>
    /// <param name="probes">When to read each group.</param>
    /// <param name="runs">The size of a batch, a multiple of 8.</param>
    /// <param name="isExcludedFromErrorControl">Whether a compartment has no say in a batch's step size.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public TrajectorySampler(
        OdeSystem system,
        Timeline timeline,
        IOdeSolver solver,
        IReadOnlyList<Expr[]> groups,
        IReadOnlyList<SamplePoint> probes,
        int runs,
        Func<string, bool> isExcludedFromErrorControl,
        CancellationToken cancellation
    )
    {
        this.cancellation = cancellation;
        this.system = system;
        this.timeline = timeline;
        this.solver = solver;
        this.groups = groups;
        this.probes = probes;
        LaneCount = runs;
        var stateLayout = system.StateLayout;
        var steps = groups
            .Select(group => Array.ConvertAll(group, stateLayout.Lower))
            .Select(lowered =>
                (List<Assignment>)
                    [
                        .. stateLayout.AssignmentsFor(lowered),
                        .. lowered.Select(
                            (formula, k) => new Assignment(null, formula, new Address(Storage.Result, k))
                        ),
                    ]
            )
            .ToList();
        var read = steps
            .SelectMany(group => group)
            .SelectMany(step => step.Formula.Names())
            .Select(stateLayout.StateIndexOf)
            .OfType<int>()
            .Distinct()
            .ToList();
        var earlier = read.FindAll(index => index >= stateLayout.StateLength);
        double Since(SamplePoint samplePoint) =>
            Math.Max(timeline.Start, Math.Round(samplePoint.Time - (earlier.Count > 0 ? samplePoint.Period : 0), 9));
        var times = probes.SelectMany(samplePoint => new[] { samplePoint.Time, Since(samplePoint) });
        plan = BatchPlan.TryCreate(
            system,
            timeline,
            solver,
            [],
            LaneKernel.WidestBits,
            new(read.Select(index => index % stateLayout.StateLength), times, runs, isExcludedFromErrorControl),
            cancellation
        );
        if (plan is null)
        {
            return;
        }

        // A group's results are followed by the totals as they were a period ago.
        Address AddressOf(string name) =>
            stateLayout.AddressOf(name) is (Storage.State, var index)
                ? index < stateLayout.StateLength
                    ? new(Storage.State, Array.IndexOf(plan.Carried, index))
                    : new(Storage.Result, Size + earlier.IndexOf(index))
                : stateLayout.AddressOf(name);
        kernels = [.. steps.Select(group => LaneKernel.Compile(group, AddressOf, runs, LaneKernel.WidestBits))];
        lagged = [.. earlier.Select(index => Array.IndexOf(plan.Carried, index - stateLayout.StateLength))];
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

    public int LaneCount { get; }

    public bool IsBatched => plan is not null;

    private int Size => groups[0].Length;

    /// <summary>The buffers for one thread.</summary>
    public sealed class Workspace
    {
        private readonly TrajectorySampler trajectorySampler;
        private readonly BatchSolver? batchSolver;
        private readonly double[] history;
        private readonly double[] scratch;
        private readonly Action<int, BatchStepper> record;

        public Workspace(TrajectorySampler trajectorySampler)
        {
            (this.trajectorySampler, batchSolver, record) = (
                trajectorySampler,
                trajectorySampler.plan is null ? null : new BatchSolver(trajectorySampler.plan),
                Record
            );
            (history, scratch) = (
                new double[trajectorySampler.due.Length * trajectorySampler.lagged.Length * LaneCount],
                new double[(trajectorySampler.Size + trajectorySampler.lagged.Length) * LaneCount]
            );
            Values = new double[trajectorySampler.probes.Count * trajectorySampler.Size * LaneCount];
        }

        public int LaneCount => trajectorySampler.LaneCount;

        /// <summary>
        /// For each probe and each of its quantities, a row with an entry for every run; NaN if it failed.
        /// </summary>
        public double[] Values { get; }

        /// <summary>Why the last run that failed did so.</summary>
        public StudyException? Failure { get; private set; }

        /// <summary>Makes up to a batch of runs. If hasty, it gives up on those that leave the batch.</summary>
        public void Sample(ReadOnlySpan<double> inputs, int count, bool skipsSlowRuns = false)
        {
            trajectorySampler.cancellation.ThrowIfCancellationRequested();
            var size = inputs.Length / count;
            batchSolver?.Solve(inputs, count, record);
            for (var run = 0; run < count; run++)
            {
                if (batchSolver?.HasLeft[run] != false)
                {
                    TraceAlone(
                        batchSolver is not null && skipsSlowRuns ? null : Solve(inputs.Slice(run * size, size)),
                        run
                    );
                }
            }
        }

        private void Record(int stop, BatchStepper stepper)
        {
            var runs = LaneCount;
            var size = trajectorySampler.Size * LaneCount;
            var lags = trajectorySampler.lagged.Length * LaneCount;
            var time = trajectorySampler.plan!.Stops[stop].Time;
            for (var k = 0; k < trajectorySampler.lagged.Length; k++)
            {
                stepper
                    .State.Slice(trajectorySampler.lagged[k] * runs, runs)
                    .CopyTo(history.AsSpan((stop * lags) + (k * runs)));
            }

            foreach (var (probe, since) in trajectorySampler.due[stop])
            {
                history.AsSpan(since * lags, lags).CopyTo(scratch.AsSpan(size));
                trajectorySampler.kernels[trajectorySampler.probes[probe].Group](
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
                return trajectorySampler.solver.Solve(
                    trajectorySampler.system,
                    trajectorySampler.timeline,
                    inputs,
                    trajectorySampler.cancellation
                );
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
                : trajectorySampler
                    .groups.Select(group => Array.ConvertAll(group, quantity => new Curve(solution, quantity)))
                    .ToList();
            for (var i = 0; i < trajectorySampler.probes.Count; i++)
            {
                var (group, time, period) = trajectorySampler.probes[i];
                for (var k = 0; k < trajectorySampler.Size; k++)
                {
                    Values[(((i * trajectorySampler.Size) + k) * LaneCount) + run] = curves?[group][k].At(time, period)
                        ?? double.NaN;
                }
            }
        }
    }
}
