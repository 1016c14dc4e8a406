using Wabah.Analysis;
using Wabah.CodeGen;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Outcomes;
using Wabah.Solvers;
using Wabah.Solvers.Batch;
using Wabah.Solvers.Ode;
using Wabah.Solvers.Stochastic;

namespace Wabah.Sweeps;

/// <summary>
/// Many runs of one scenario that differ in some parameters and initial values, each reduced to a row of outcomes.
/// </summary>
/// <remarks>
/// The model is compiled once, with an input for each factor of the design. The runs are cut into slices, which the
/// threads take in turn. Within a slice, runs are solved in batches where the model allows it. A run that cannot be
/// batched, or that leaves its batch, is solved on its own; so is every stochastic run.
/// </remarks>
internal sealed class Ensemble
{
    /// <summary>
    /// The number of runs in a slice. Slices begin at multiples of it, so the same runs share a batch, and give the
    /// same digits, however the work is divided among threads or machines.
    /// </summary>
    public const int SliceLength = 256;

    /// <summary>The relative tolerance of each run, unless the study gives one.</summary>
    private const double DefaultTolerance = 1e-8;

    // The model is compiled with factor i at the share GenericShare + GenericShareStep/(i + 1) of its range. The two
    // numbers are arbitrary. They only keep the factors off round or equal values, at which terms of R0's formula
    // might cancel by coincidence.
    private const double GenericShare = 0.4142;
    private const double GenericShareStep = 0.1732;

    private readonly Study study;
    private readonly EnsembleSettings settings;
    private readonly OdeSystem system;
    private readonly ModelAnalysis analysis;
    private readonly Lazy<SweptR0> r0;
    private readonly IOdeSolver odeSolver;
    private readonly OutcomeKernel outcomeKernel;
    private readonly BatchPlan? batchPlan;
    private readonly StochasticPlan? stochasticPlan;

    /// <exception cref="StudyException">The model cannot be run in this way.</exception>
    public Ensemble(
        Study study,
        ScenarioModel model,
        SweepDesign design,
        IReadOnlyList<Outcome> outcomes,
        EnsembleSettings settings
    )
    {
        this.study = study;
        this.settings = settings;
        Design = design;
        Outcomes = outcomes;

        var modelWithInputs = WithFactorsAsInputs(model, design.Factors);
        var tolerance = study.Solver.RelativeTolerance ?? DefaultTolerance;
        var solverSettings = study.Solver with { RelativeTolerance = tolerance };
        system = new OdeSystem(modelWithInputs);
        analysis = new ModelAnalysis(study, modelWithInputs, run: null, settings.Cancellation);
        odeSolver = SolverChooser.ChooseOdeSolver(study, modelWithInputs, solverSettings);
        outcomeKernel = new OutcomeKernel(system, outcomes);
        r0 = new(() => new SweptR0(system, analysis));

        if (Measures.Exists(measure => measure.Kind == MeasureKind.Reff))
        {
            modelWithInputs.Require(Capability.Reff);
        }

        if (settings.Stochastic is { } stochastic)
        {
            var cases = CornersOf(design.Factors).Select(inputs => (system, inputs));
            var method = StepChooser.Settle(stochastic.Method, study, cases, settings.Cancellation);
            stochasticPlan = SolverChooser.CreateStochasticPlan(study, system, method, Measures);
        }
        else if (Measures.Count > 0)
        {
            var vectorBits = design.RunCount == 1 ? LaneKernel.ScalarBits : settings.VectorBits;
            batchPlan = BatchPlan.TryCreate(
                system,
                study.Timeline,
                odeSolver,
                Measures,
                vectorBits,
                batchRecording: null,
                settings.Cancellation,
                design.RunCount
            );
        }
    }

    public SweepDesign Design { get; }

    public Timeline Timeline => study.Timeline;

    public IReadOnlyList<Outcome> Outcomes { get; }

    /// <summary>Why the model has no R0; null if it has one.</summary>
    public LocalizedText? NoR0Reason => analysis.NoR0Reason;

    /// <summary>Whether, at a typical point of the design, the starting population has another R0.</summary>
    public bool HasOtherR0AtStart => analysis.DiffersAtStart;

    /// <summary>Where stochastic runs are known to differ from the equations by more than chance.</summary>
    public IEnumerable<Diagnostic> StochasticWarnings => stochasticPlan?.Warnings() ?? [];

    /// <summary>The names of the values in a row: the factors, and then the outcomes.</summary>
    public IEnumerable<string> ColumnNames =>
        Design.Factors.Select(factor => factor.Text).Concat(Outcomes.Select(outcome => outcome.Text));

    public int ColumnCount => FactorCount + Outcomes.Count;

    private int FactorCount => Design.Factors.Count;

    private List<Measure> Measures => outcomeKernel.Measures;

    /// <summary>Makes all the runs, and gives their slices in order as they are finished.</summary>
    public IEnumerable<EnsembleSlice> Run() => Run(0, Design.RunCount, slice => slice);

    /// <summary>Makes a range of the runs, and gives a result for each slice, in order.</summary>
    /// <param name="first">The number of the first run.</param>
    /// <param name="end">The number after that of the last run.</param>
    /// <param name="finish">Turns a slice into its result, on the thread that solved it.</param>
    public IEnumerable<T> Run<T>(long first, long end, Func<EnsembleSlice, T> finish)
    {
        var firstSlice = first / SliceLength;
        var endSlice = end > first ? ((end - 1) / SliceLength) + 1 : 0;
        return ParallelWork.RunInOrder(firstSlice, endSlice, settings.ThreadCount, CreateWorkspace, (workspace, i) =>
        {
            var slice = SolveSlice(i * SliceLength, workspace);
            return finish(slice.Within(first, end));
        });
    }

    /// <summary>The warnings about outcomes that would mislead as bare numbers.</summary>
    public List<Diagnostic> FindOutcomeWarnings() => analysis.FindOutcomeWarnings(Outcomes);

    /// <summary>R0 at some values of the factors; NaN where there is none.</summary>
    public double R0At(params double[] factorValues) =>
        analysis.R0Number is null ? double.NaN : r0.Value.At(factorValues);

    private static ScenarioModel WithFactorsAsInputs(ScenarioModel model, IReadOnlyList<SweepFactor> factors)
    {
        var inputs = new List<(string Rule, double Value)>();
        foreach (var (i, factor) in factors.Index())
        {
            var value = factor.ValueAt(GenericShare + (GenericShareStep / (i + 1)));
            inputs.Add((model.DefiningRuleName(factor.Name), value));
        }

        return model.WithInputs(inputs);
    }

    /// <summary>
    /// The middle of the ranges and their corners, where a binomial step is tried. Of many factors, some move together.
    /// </summary>
    private static IEnumerable<double[]> CornersOf(IReadOnlyList<SweepFactor> factors)
    {
        const int MostFreeFactors = 4;
        var freeCount = Math.Min(factors.Count, MostFreeFactors);
        yield return [.. factors.Select(factor => factor.ValueAt(0.5))];
        for (var corner = 0; freeCount > 0 && corner < 1 << freeCount; corner++)
        {
            // Each binary digit of the corner's number puts one factor at its low end or its high end.
            yield return [.. factors.Select((factor, i) => factor.ValueAt((corner >> (i % freeCount)) & 1))];
        }
    }

    private Workspace CreateWorkspace() =>
        new(
            batchPlan is null ? null : new BatchSolver(batchPlan),
            stochasticPlan is null ? null : new StochasticSolver(stochasticPlan, settings.Cancellation)
        );

    private EnsembleSlice SolveSlice(long firstRun, Workspace workspace)
    {
        var runCount = (int)Math.Min(SliceLength, Design.RunCount - firstRun);
        var factorCount = FactorCount;
        var columnCount = ColumnCount;
        var laneCount = batchPlan?.Kernels.LaneCount ?? 1;
        var rows = new double[runCount * columnCount];
        var batchInputs = new double[laneCount * factorCount];
        var arguments = new double[outcomeKernel.ArgumentCount];
        var failures = new List<FailedRun>();
        var unbatchedCount = 0;

        for (var batchStart = 0; batchStart < runCount; batchStart += laneCount)
        {
            settings.Cancellation.ThrowIfCancellationRequested();
            var batchSize = Math.Min(laneCount, runCount - batchStart);
            for (var lane = 0; lane < batchSize; lane++)
            {
                Design.Sample(firstRun + batchStart + lane, batchInputs.AsSpan(lane * factorCount, factorCount));
            }

            workspace.BatchSolver?.Solve(batchInputs.AsSpan(0, batchSize * factorCount), batchSize);
            for (var lane = 0; lane < batchSize; lane++)
            {
                var factorValues = batchInputs.AsSpan(lane * factorCount, factorCount);
                factorValues.CopyTo(arguments);
                if (Measures.Count > 0 && !TryReadLane(workspace.BatchSolver, lane, arguments.AsSpan(factorCount)))
                {
                    unbatchedCount++;
                    SolveUnbatched(firstRun + batchStart + lane, workspace, arguments, failures);
                }

                if (outcomeKernel.UsesR0)
                {
                    arguments[^1] = r0.Value.At(arguments);
                }

                var row = rows.AsSpan((batchStart + lane) * columnCount, columnCount);
                factorValues.CopyTo(row);
                outcomeKernel.Evaluate(arguments, row[factorCount..]);
            }
        }

        return new EnsembleSlice(firstRun, columnCount, rows, unbatchedCount, failures);
    }

    /// <summary>Copies a run's measures from its batch. Returns false if no batch has finished that run.</summary>
    private bool TryReadLane(BatchSolver? batchSolver, int lane, Span<double> readings)
    {
        if (batchSolver is null || batchSolver.HasLeft[lane])
        {
            return false;
        }

        for (var i = 0; i < Measures.Count; i++)
        {
            readings[i] = batchSolver.Reading(lane, i);
        }

        return true;
    }

    /// <summary>
    /// Solves one run for the factors that begin the arguments, and writes its measures after them. If the run fails,
    /// its measures are NaN.
    /// </summary>
    private void SolveUnbatched(long run, Workspace workspace, double[] arguments, List<FailedRun> failures)
    {
        var readings = arguments.AsSpan(FactorCount, Measures.Count);
        try
        {
            if (workspace.StochasticSolver is { } stochasticSolver)
            {
                // Every point of the design uses the same random streams, so that luck explains less of the
                // difference between two points.
                var replicate = run % settings.Stochastic!.Value.Runs;
                var random = new RandomStream(settings.Seed, (ulong)replicate);
                stochasticSolver.Run(arguments.AsSpan(0, FactorCount), random, readings);
            }
            else
            {
                SolveDeterministic(arguments, readings);
            }
        }
        catch (StudyException failure)
        {
            readings.Fill(double.NaN);
            failures.Add(new FailedRun(run, failure.Diagnostics[0]));
        }
    }

    private void SolveDeterministic(double[] arguments, Span<double> readings)
    {
        // Reff takes its parameters from the model and not from the run, so it needs a model with this run's values.
        var runSystem = system;
        if (Measures.Exists(measure => measure.Kind == MeasureKind.Reff))
        {
            runSystem = new OdeSystem(system.Model.WithInputs([.. system.Model.Inputs.Zip(arguments)]));
        }

        var factorValues = arguments.AsSpan(0, FactorCount);
        var solution = odeSolver.Solve(runSystem, study.Timeline, factorValues, settings.Cancellation);
        if (UnderflowCheck.FindWarning(solution) is { } underflow)
        {
            throw new StudyException(underflow);
        }

        var result = new ScenarioResult(study, solution, settings.Cancellation);
        for (var i = 0; i < Measures.Count; i++)
        {
            readings[i] = OutcomeReader.ReadMeasure(result, Measures[i]).Value ?? double.NaN;
        }
    }

    /// <summary>The solvers that belong to one thread.</summary>
    private sealed record Workspace(BatchSolver? BatchSolver, StochasticSolver? StochasticSolver);
}
