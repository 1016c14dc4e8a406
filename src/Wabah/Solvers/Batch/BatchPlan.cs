using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>
/// What a caller needs that reads a batch itself at each stop, as a fit does at each row of its data.
/// </summary>
/// <param name="StateIndices">The values of the state that it reads.</param>
/// <param name="Times">The times at which it reads them.</param>
/// <param name="LaneCount">The number of runs in a batch.</param>
/// <param name="IsExcludedFromErrorControl">Whether a compartment and its flows have no say in the step size.</param>
internal sealed record BatchRecording(
    IEnumerable<int> StateIndices,
    IEnumerable<double> Times,
    int LaneCount,
    Func<string, bool> IsExcludedFromErrorControl
);

/// <summary>
/// What all the batches of one sweep or fit have in common, and so is worked out once: the compiled step, the stops,
/// and the rows that each measure is read from. Each thread runs it with a <see cref="BatchSolver"/> of its own.
/// </summary>
internal sealed class BatchPlan
{
    private BatchPlan(
        OdeSystem system,
        Timeline timeline,
        SolverSettings settings,
        IReadOnlyList<Measure> measures,
        int vectorBits,
        long runCount,
        BatchRecording? recording,
        CancellationToken cancellation
    )
    {
        System = system;
        Timeline = timeline;
        Settings = settings;

        var layout = system.StateLayout;
        var sums = measures.Select(measure => layout.IndicesOfSum(measure.Quantity)!).ToList();
        var indicesRead = sums.SelectMany(sum => sum).Concat(recording?.StateIndices ?? []);

        // A fit stops at every row of its data, so its steps could not be long.
        var takesLongSteps = layout.HasManyGroups && recording is null;
        var needsAllCompartments = !takesLongSteps || system.Model.Assumptions.Jumps.Count > 0;
        var stateIndices = ChooseRows(layout, indicesRead, needsAllCompartments);
        var laneCount = recording?.LaneCount ?? ChooseLaneCount(layout, stateIndices.Length, vectorBits, runCount);
        var needsInterpolant = measures.Any(BatchMeasureReader.LooksWithinSteps);
        Kernels = new BatchKernels(
            layout,
            stateIndices,
            settings.RelativeTolerance!.Value,
            vectorBits,
            laneCount,
            takesLongSteps ? RungeKuttaPair.OfOrderEight : null,
            canInterpolate: needsInterpolant
        );
        Measures = [.. measures.Select((measure, i) => new BatchMeasure(measure, Array.ConvertAll(sums[i], RowOf)))];

        bool IsExcluded(int index) => recording?.IsExcludedFromErrorControl(layout.CompartmentOf(index)) ?? false;
        IsExcludedFromErrorControl = Array.ConvertAll(stateIndices, IsExcluded);

        var measureTimes = measures
            .Where(measure => measure.Kind == MeasureKind.At)
            .Select(measure => measure.Argument);
        Stops = BatchStops.Find(system, timeline, measureTimes.Concat(recording?.Times ?? []), cancellation);
    }

    public OdeSystem System { get; }

    public Timeline Timeline { get; }

    public SolverSettings Settings { get; }

    public BatchKernels Kernels { get; }

    public IReadOnlyList<BatchMeasure> Measures { get; }

    /// <summary>For each row, whether it has no say in the step size.</summary>
    public bool[] IsExcludedFromErrorControl { get; }

    /// <summary>The stops in order, from the start to the end.</summary>
    public BatchStop[] Stops { get; }

    /// <summary>
    /// The plan, or null if the runs must be solved one by one: because the solver says so, because each has stops of
    /// its own, or because a measure needs a stored run.
    /// </summary>
    /// <param name="system">The model.</param>
    /// <param name="timeline">Its time span.</param>
    /// <param name="solver">Its solver, with a relative tolerance.</param>
    /// <param name="measures">What to read off each run.</param>
    /// <param name="vectorBits">
    /// The width of a vector; <see cref="LaneKernel.ScalarBits"/> for one run at a time.
    /// </param>
    /// <param name="batchRecording">What the caller reads besides the measures, if anything.</param>
    /// <param name="cancellation">Stops the search for the stops.</param>
    /// <param name="runCount">How many runs a sweep will make.</param>
    public static BatchPlan? TryCreate(
        OdeSystem system,
        Timeline timeline,
        IOdeSolver solver,
        IReadOnlyList<Measure> measures,
        int vectorBits,
        BatchRecording? batchRecording,
        CancellationToken cancellation,
        long runCount = 0
    )
    {
        var canReadMeasures = measures.All(measure => CanRead(measure, system.StateLayout));
        if (!solver.AllowsBatches || !canReadMeasures || !HasFixedStops(system, withLandmarks: true))
        {
            return null;
        }

        return new BatchPlan(
            system,
            timeline,
            solver.Settings,
            measures,
            vectorBits,
            runCount,
            batchRecording,
            cancellation
        );
    }

    /// <summary>Whether the times of the switches and jumps are the same whatever the state and the inputs.</summary>
    public static bool HasFixedStops(OdeSystem system, bool withLandmarks)
    {
        var model = system.Model;
        if (system.StateSwitches.Count > 0 || model.Assumptions.Jumps.Any(jump => !jump.IsTimed))
        {
            return false;
        }

        var switches = system.TimeSwitches.Where(item => withLandmarks || !item.IsLandmark);
        List<Expr> timing = [.. switches.Select(item => item.Formula), .. system.StateLayout.Triggers];
        var formulas = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        var namesInTiming = DependencyGraph.NamesUsedBy(timing, formulas.GetValueOrDefault);
        var setByJumps = model.Rules.Where(rule => rule.Kind == RuleKind.DiscreteState).Select(rule => rule.Name);
        return !namesInTiming.Overlaps(model.Inputs.Concat(setByJumps));
    }

    /// <summary>The row that holds a value of the model's state.</summary>
    public int RowOf(int stateIndex) => Array.IndexOf(Kernels.StateIndices, stateIndex);

    private static bool CanRead(Measure measure, StateLayout layout) =>
        measure.Kind is not (MeasureKind.Mape or MeasureKind.Reff) && layout.IndicesOfSum(measure.Quantity) is not null;

    /// <summary>
    /// One run of a model with very many groups fills the vectors by itself, and fits the cache better.
    /// </summary>
    private static int ChooseLaneCount(StateLayout layout, int rowCount, int vectorBits, long runCount)
    {
        const int MostRowsOfBatchedGroups = 256;

        var runsAlone =
            vectorBits == LaneKernel.ScalarBits || (rowCount > MostRowsOfBatchedGroups && layout.HasManyGroups);
        return runsAlone ? 1 : BatchLayout.DefaultLaneCount(rowCount, runCount);
    }

    /// <summary>
    /// The values of the state that get rows. A flow's total gets one only if something reads it. So does a compartment
    /// such as R, unless all are needed, as a jump may. The values that the rates depend on come first, so that the
    /// inner stages of a step can leave out the rest.
    /// </summary>
    private static int[] ChooseRows(StateLayout layout, IEnumerable<int> indicesRead, bool needsAllCompartments)
    {
        var measured = indicesRead.ToList();
        var indices = Enumerable.Range(0, layout.CoupledCount).Union(measured).ToList();
        var rates = indices.ConvertAll(index => layout.Rates[index]);
        var readByRates = layout.StateIndicesReadBy(layout.AssignmentsWithResults(rates)).ToHashSet();
        var needed = needsAllCompartments ? indices : indices.Intersect(readByRates.Concat(measured));
        return [.. needed.OrderBy(index => !readByRates.Contains(index))];
    }
}
