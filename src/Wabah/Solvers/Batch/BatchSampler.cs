namespace Wabah.Solvers.Batch;

/// <summary>
/// Carries out a <see cref="SamplingPlan"/> on one thread: solves a batch, and reads it at each stop.
/// </summary>
internal sealed class BatchSampler
{
    private readonly SamplingPlan plan;
    private readonly BatchSolver solver;
    private readonly Action<int, BatchStepper> readAtStop;
    private readonly double[] values;

    // The lengths, in numbers, of the rows of a group's quantities and of the rows of the lagged totals.
    private readonly int groupLength;
    private readonly int laggedLength;

    /// <summary>The rows of the lagged totals, as they were at each stop in turn.</summary>
    private readonly double[] savedTotals;

    /// <summary>What a kernel gets as its results: room for a group's quantities, and then the lagged totals.</summary>
    private readonly double[] kernelResults;

    /// <param name="plan">What to read, and when.</param>
    /// <param name="values">Takes the readings, arranged as <see cref="TrajectorySampler.Workspace.Values"/>.</param>
    public BatchSampler(SamplingPlan plan, double[] values)
    {
        this.plan = plan;
        this.values = values;
        solver = new BatchSolver(plan.Batch);
        readAtStop = ReadAtStop;
        groupLength = plan.GroupSize * solver.RunCount;
        laggedLength = plan.LaggedRows.Length * solver.RunCount;
        savedTotals = new double[plan.Batch.Stops.Length * laggedLength];
        kernelResults = new double[groupLength + laggedLength];
    }

    /// <summary>Solves so many runs, whose inputs stand one after another.</summary>
    public void Sample(ReadOnlySpan<double> inputs, int count) => solver.Solve(inputs, count, readAtStop);

    /// <summary>Whether a run left the batch, so that its readings mean nothing.</summary>
    public bool HasLeft(int run) => solver.HasLeft[run];

    private void ReadAtStop(int stop, BatchStepper stepper)
    {
        var laneCount = stepper.LaneCount;
        for (var i = 0; i < plan.LaggedRows.Length; i++)
        {
            var total = stepper.State.Slice(plan.LaggedRows[i] * laneCount, laneCount);
            total.CopyTo(TotalsSavedAt(stop)[(i * laneCount)..]);
        }

        foreach (var sample in plan.DueAtStop[stop])
        {
            TotalsSavedAt(sample.PeriodStartStop).CopyTo(kernelResults.AsSpan(groupLength));
            stepper.Evaluate(sample.Kernel, solver.Time, kernelResults);
            kernelResults.AsSpan(0, groupLength).CopyTo(values.AsSpan(sample.Point * groupLength));
        }
    }

    private Span<double> TotalsSavedAt(int stop) => savedTotals.AsSpan(stop * laggedLength, laggedLength);
}
