using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>What a batch must do besides its measures, for a caller that reads it at each stop.</summary>
/// <param name="Positions">The values of the state to carry.</param>
/// <param name="Times">The times to stop at.</param>
/// <param name="Runs">The size of a batch.</param>
/// <param name="IsPassenger">Whether a compartment and its flows have no say in the step size.</param>
internal sealed record BatchRecording(
    IEnumerable<int> Positions,
    IEnumerable<double> Times,
    int Runs,
    Func<string, bool> IsPassenger
);

/// <summary>
/// What the batches of an ensemble share: the compiled rates, the stops, and where each measure is read.
/// </summary>
internal sealed class BatchPlan
{
    private BatchPlan(
        OdeSystem system,
        Timeline timeline,
        SolverSettings settings,
        IReadOnlyList<Measure> measures,
        List<int[]> sums,
        int bits,
        BatchRecording? batchRecording,
        CancellationToken cancellation
    )
    {
        System = system;
        Timeline = timeline;
        Settings = settings;
        Measures = measures;
        var stateLayout = system.StateLayout;

        // Of the flows' totals, only those that something reads are carried. What the rates read comes first.
        var all = Enumerable
            .Range(0, stateLayout.CoupledCount)
            .Union(sums.SelectMany(sum => sum))
            .Union(batchRecording?.Positions ?? [])
            .ToList();
        var formulas = all.ConvertAll(index => stateLayout.Rates[index]);
        var read = stateLayout
            .AssignmentsFor(formulas)
            .Select(step => step.Formula)
            .Concat(formulas)
            .SelectMany(formula => formula.Names())
            .Select(stateLayout.StateIndexOf)
            .ToHashSet();
        Carried = [.. all.OrderBy(index => !read.Contains(index))];
        Passengers =
        [
            .. Carried.Select(index => batchRecording?.IsPassenger(stateLayout.CompartmentOf(index)) ?? false),
        ];
        Sums = sums.ConvertAll(sum => Array.ConvertAll(sum, index => Array.IndexOf(Carried, index)));

        var rates = Carried.Select(index => stateLayout.Rates[index]).ToList();
        Kernels = new BatchKernels(
            stateLayout,
            [.. Carried.Select(stateLayout.NameOf)],
            new OptimizedRates(stateLayout, stateLayout.AssignmentsFor(rates), rates),
            settings.RelativeTolerance!.Value,
            bits,
            batchRecording?.Runs
        );
        Stops = FindStops(
            measures
                .Where(measure => measure.Kind == MeasureKind.At)
                .Select(measure => measure.Argument)
                .Concat(batchRecording?.Times ?? []),
            cancellation
        );
    }

    public OdeSystem System { get; }

    public Timeline Timeline { get; }

    public SolverSettings Settings { get; }

    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>The positions in the system's state that a batch carries.</summary>
    public int[] Carried { get; }

    /// <summary>For each measure, the rows that add up to its quantity.</summary>
    public IReadOnlyList<int[]> Sums { get; }

    public BatchKernels Kernels { get; }

    /// <summary>For each row, whether it has no say in the step size.</summary>
    public bool[] Passengers { get; }

    /// <summary>
    /// The times to stop at, from the start to the end, and whether anything but a reading happens there.
    /// </summary>
    public IReadOnlyList<(double Time, bool IsEvent)> Stops { get; }

    /// <summary>
    /// The plan, or null if each run has events of its own, or is asked for more than a batch can tell.
    /// </summary>
    /// <param name="system">The model.</param>
    /// <param name="timeline">Its time span.</param>
    /// <param name="solver">Its solver.</param>
    /// <param name="measures">What to read off each run.</param>
    /// <param name="bits">The width of a vector; 64 for one run at a time.</param>
    /// <param name="batchRecording">What else it must do.</param>
    /// <param name="cancellation">Stops the search for the stops.</param>
    public static BatchPlan? TryCreate(
        OdeSystem system,
        Timeline timeline,
        IOdeSolver solver,
        IReadOnlyList<Measure> measures,
        int bits,
        BatchRecording? batchRecording,
        CancellationToken cancellation
    )
    {
        var stateLayout = system.StateLayout;
        var sums = measures
            .Select(measure =>
                measure.Kind is MeasureKind.Mape or MeasureKind.Reff ? null : stateLayout.IndicesOfSum(measure.Quantity)
            )
            .ToList();
        return !solver.AllowsBatches || sums.Contains(null) || !HasFixedStops(system, withLandmarks: true)
            ? null
            : new BatchPlan(system, timeline, solver.Settings, measures, sums!, bits, batchRecording, cancellation);
    }

    /// <summary>Whether the times of the switches and jumps are the same whatever the state and the inputs.</summary>
    public static bool HasFixedStops(OdeSystem system, bool withLandmarks)
    {
        var stateLayout = system.StateLayout;
        var model = system.Model;
        var formulas = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        var timing = stateLayout
            .Switches.Where(item => withLandmarks || !item.IsLandmark)
            .Select(item => (Expr)item.Formula)
            .Concat(stateLayout.Triggers);
        var unshared = model.Inputs.Concat(
            model.Rules.Where(rule => rule.Kind == RuleKind.DiscreteState).Select(rule => rule.Name)
        );
        return system.StateSwitches.Count == 0
            && model.Assumptions.Jumps.All(jump => jump.IsTimed)
            && !DependencyGraph.NamesUsedBy(timing, formulas.GetValueOrDefault).Overlaps(unshared);
    }

    /// <summary>
    /// The stops depend on neither the state nor the inputs, so a run that never moves can find them.
    /// </summary>
    private List<(double, bool)> FindStops(IEnumerable<double> readings, CancellationToken cancellation)
    {
        var runState = new RunState(System, Timeline);
        var stopSchedule = new StopSchedule(System, Timeline, withLandmarks: true, cancellation);
        var stops = new SortedDictionary<double, bool> { [Timeline.Start] = true };
        for (runState.Resume(Timeline.Start, Timeline.Start); runState.Time < Timeline.End; )
        {
            var next = stopSchedule.NextStop(runState, Timeline.End);
            stops[next] = next < Timeline.End || System.Model.Assumptions.Jumps.Count > 0;
            runState.Resume(next, next);
            System.UpdateHeld(next, runState.Values, runState.Held);
            if (stops.Count > Wabah.Diagnostics.Limits.SolverStops)
            {
                throw RunFailure.PastLimit(runState, Wabah.Diagnostics.Limits.SolverStops, LocalizedText.Of("stops"));
            }
        }

        foreach (var time in readings.Where(time => time > Timeline.Start && time < Timeline.End))
        {
            stops.TryAdd(time, false);
        }

        return [.. stops.Select(stop => (stop.Key, stop.Value))];
    }
}
