using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>A sample point that is read at some stop of a batch.</summary>
/// <param name="Point">Its position among the points.</param>
/// <param name="Kernel">Computes the quantities of its group.</param>
/// <param name="PeriodStartStop">The position of the stop at which its period begins.</param>
internal readonly record struct DueSample(int Point, CompiledLaneKernel Kernel, int PeriodStartStop);

/// <summary>
/// How a <see cref="TrajectorySampler"/> reads a batch. The batch stops at every sample point, and a kernel computes
/// the point's quantities there. <c>new(…)</c> is a running total less its value a period earlier, so the batch also
/// stops where each period begins, and those totals are saved.
/// </summary>
internal sealed class SamplingPlan
{
    /// <summary>
    /// The start of a period is rounded to so many decimals, so that it meets the end of the one before.
    /// </summary>
    private const int TimeDecimals = 9;

    private SamplingPlan(BatchPlan batch, int groupSize, int[] laggedRows)
    {
        Batch = batch;
        GroupSize = groupSize;
        LaggedRows = laggedRows;
        DueAtStop = [.. batch.Stops.Select(_ => new List<DueSample>())];
    }

    public BatchPlan Batch { get; }

    public int GroupSize { get; }

    /// <summary>
    /// The rows of the totals whose earlier values are needed. A kernel finds those values in its results, in this
    /// order, after the rows of its group's quantities.
    /// </summary>
    public int[] LaggedRows { get; }

    /// <summary>For each stop of the batch, the points to read there.</summary>
    public List<DueSample>[] DueAtStop { get; }

    /// <summary>The plan, or null if the model cannot be solved in batches. The arguments are the sampler's.</summary>
    public static SamplingPlan? TryCreate(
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
        var layout = system.StateLayout;
        var linesByGroup = groups
            .Select(group => layout.AssignmentsWithResults(Array.ConvertAll(group, layout.Lower)))
            .ToList();
        var indicesRead = layout.StateIndicesReadBy(linesByGroup.SelectMany(lines => lines));
        var laggedIndices = indicesRead.FindAll(index => index >= layout.StateLength);
        double PeriodStartOf(SamplePoint point)
        {
            var period = laggedIndices.Count > 0 ? point.Period : 0;
            return Math.Max(timeline.Start, Math.Round(point.Time - period, TimeDecimals));
        }

        // A lagged total is saved from the row of the total itself.
        var stateIndices = indicesRead.Select(index => index % layout.StateLength);
        var times = points.Select(point => point.Time).Concat(points.Select(PeriodStartOf));
        var recording = new BatchRecording(stateIndices, times, laneCount, isExcludedFromErrorControl);
        var batch = BatchPlan.TryCreate(system, timeline, solver, [], LaneKernel.WidestBits, recording, cancellation);
        if (batch is null)
        {
            return null;
        }

        int[] laggedRows = [.. laggedIndices.Select(index => batch.RowOf(index - layout.StateLength))];
        var plan = new SamplingPlan(batch, groups[0].Length, laggedRows);
        plan.Schedule(points, linesByGroup.ConvertAll(plan.Compile), PeriodStartOf);
        return plan;
    }

    private CompiledLaneKernel Compile(List<Assignment> lines) =>
        LaneKernel.Compile(lines, AddressOf, Batch.Kernels.LaneCount, LaneKernel.WidestBits);

    private Address AddressOf(string name)
    {
        var layout = Batch.System.StateLayout;
        if (layout.StateIndexOf(name) is not { } index)
        {
            return layout.AddressOf(name);
        }

        if (index < layout.StateLength)
        {
            return new Address(Storage.State, Batch.RowOf(index));
        }

        var row = Batch.RowOf(index - layout.StateLength);
        return new Address(Storage.Result, GroupSize + Array.IndexOf(LaggedRows, row));
    }

    private void Schedule(
        IReadOnlyList<SamplePoint> points,
        List<CompiledLaneKernel> kernelsByGroup,
        Func<SamplePoint, double> periodStartOf
    )
    {
        var stopTimes = Array.ConvertAll(Batch.Stops, stop => stop.Time);
        int StopAt(double time) =>
            Array.BinarySearch(stopTimes, Math.Clamp(time, Batch.Timeline.Start, Batch.Timeline.End));
        foreach (var (i, point) in points.Index())
        {
            var stop = StopAt(point.Time);
            var periodStartStop = Math.Min(stop, StopAt(periodStartOf(point)));
            DueAtStop[stop].Add(new DueSample(i, kernelsByGroup[point.Group], periodStartStop));
        }
    }
}
