using Wabah.Algebra;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>A time at which to read one group of quantities.</summary>
/// <param name="Group">The position of the group.</param>
/// <param name="Time">The time.</param>
/// <param name="Period">The length of time before it, over which <c>new(…)</c> is counted.</param>
internal readonly record struct SamplePoint(int Group, double Time, double Period);

/// <summary>
/// Reads quantities at many times off a few runs at once, as a likelihood needs: the model's value for every row of the
/// data, at several sets of parameters. The runs are solved as a batch where they can be, and otherwise one by one.
/// </summary>
internal sealed class TrajectorySampler
{
    private readonly OdeSystem system;
    private readonly Timeline timeline;
    private readonly IOdeSolver solver;
    private readonly IReadOnlyList<Expr[]> groups;
    private readonly IReadOnlyList<SamplePoint> points;
    private readonly CancellationToken cancellation;
    private readonly SamplingPlan? batchPlan;

    /// <param name="system">The model.</param>
    /// <param name="timeline">Its time span, which need not go beyond the last point.</param>
    /// <param name="solver">Its solver.</param>
    /// <param name="groups">
    /// The quantities, in groups of one size. A fit's group is an observed quantity, perhaps with its derivative.
    /// </param>
    /// <param name="points">When to read each group.</param>
    /// <param name="laneCount">The most runs that are made at once, a multiple of 8.</param>
    /// <param name="isExcludedFromErrorControl">Whether a compartment has no say in a batch's step size.</param>
    /// <param name="cancellation">Stops the runs.</param>
    public TrajectorySampler(
        OdeSystem system,
        Timeline timeline,
        IOdeSolver solver,
        IReadOnlyList<Expr[]> groups,
        IReadOnlyList<SamplePoint> points,
        int laneCount,
        Func<string, bool> isExcludedFromErrorControl,
        CancellationToken cancellation
    )
    {
        this.system = system;
        this.timeline = timeline;
        this.solver = solver;
        this.groups = groups;
        this.points = points;
        this.cancellation = cancellation;
        LaneCount = laneCount;
        batchPlan = SamplingPlan.TryCreate(
            system,
            timeline,
            solver,
            groups,
            points,
            laneCount,
            isExcludedFromErrorControl,
            cancellation
        );
    }

    public int LaneCount { get; }

    public bool IsBatched => batchPlan is not null;

    private int GroupSize => groups[0].Length;

    /// <summary>One thread's means of making runs, with the values of the last ones.</summary>
    public sealed class Workspace
    {
        private readonly TrajectorySampler sampler;
        private readonly BatchSampler? batch;

        public Workspace(TrajectorySampler sampler)
        {
            this.sampler = sampler;
            Values = new double[sampler.points.Count * sampler.GroupSize * sampler.LaneCount];
            batch = sampler.batchPlan is null ? null : new BatchSampler(sampler.batchPlan, Values);
        }

        public int LaneCount => sampler.LaneCount;

        /// <summary>
        /// For each point in turn, a row for each quantity of its group. A row has a lane for every run, which is NaN
        /// if the run failed.
        /// </summary>
        public double[] Values { get; }

        /// <summary>Why the last run that failed did so.</summary>
        public StudyException? Failure { get; private set; }

        /// <summary>Makes some runs, and fills <see cref="Values"/>.</summary>
        /// <param name="inputs">The inputs of the first run, then those of the second, and so on.</param>
        /// <param name="count">The number of runs, at most <see cref="LaneCount"/>.</param>
        /// <param name="skipsSlowRuns">Whether a run that leaves its batch counts as failed, and is not solved.</param>
        public void Sample(ReadOnlySpan<double> inputs, int count, bool skipsSlowRuns = false)
        {
            sampler.cancellation.ThrowIfCancellationRequested();
            batch?.Sample(inputs, count);

            var inputCount = inputs.Length / count;
            for (var run = 0; run < count; run++)
            {
                if (batch is null || (batch.HasLeft(run) && !skipsSlowRuns))
                {
                    SampleAlone(inputs.Slice(run * inputCount, inputCount), run);
                }
                else if (batch.HasLeft(run))
                {
                    MarkFailed(run);
                }
            }
        }

        private void SampleAlone(ReadOnlySpan<double> inputs, int run)
        {
            Solution solution;
            try
            {
                solution = sampler.solver.Solve(sampler.system, sampler.timeline, inputs, sampler.cancellation);
            }
            catch (StudyException failure)
            {
                Failure = failure;
                MarkFailed(run);
                return;
            }

            Curve CurveOf(Expr quantity) => new(solution, quantity, sampler.cancellation);
            var curvesByGroup = sampler.groups.Select(group => Array.ConvertAll(group, CurveOf)).ToList();
            var row = 0;
            foreach (var point in sampler.points)
            {
                foreach (var curve in curvesByGroup[point.Group])
                {
                    Values[(row * LaneCount) + run] = curve.At(point.Time, point.Period);
                    row++;
                }
            }
        }

        private void MarkFailed(int run)
        {
            for (var i = run; i < Values.Length; i += LaneCount)
            {
                Values[i] = double.NaN;
            }
        }
    }
}
