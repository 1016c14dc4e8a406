using Wabah.Algebra;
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

/// <summary>How an ensemble is run. Only the seed bears on its results.</summary>
internal sealed record EnsembleSettings
{
    public int ThreadCount { get; init; } = Environment.ProcessorCount;

    public ulong Seed { get; init; } = 1;

    /// <summary>
    /// If given, the runs are stochastic, and each point of the design stands this many times in a row.
    /// </summary>
    public (StochasticMethod Method, int Runs)? Stochastic { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The width of a vector; 64 for one run at a time.</summary>
    public int VectorBits { get; init; } = LaneKernel.WidestBits;
}

/// <summary>Some consecutive runs.</summary>
/// <param name="FirstRun">The number of the first.</param>
/// <param name="Rows">For each, its factors' values and then its outcomes, NaN where it has none.</param>
/// <param name="UnbatchedCount">How many were solved outside a batch.</param>
/// <param name="Failures">Those that failed, by number.</param>
internal sealed record EnsembleSlice(
    long FirstRun,
    double[] Rows,
    int UnbatchedCount,
    List<(long Run, Diagnostic Fault)> Failures
);

/// <summary>Many runs of one scenario that differ in some parameters and initial values, reduced to outcomes.</summary>
internal sealed class Ensemble
{
    /// <summary>
    /// Slices, and so batches, begin at fixed numbers: neither threads nor shards change which runs share a step.
    /// </summary>
    public const int SliceLength = 256;

    private const double DefaultTolerance = 1e-8;

    private readonly Study study;
    private readonly OdeSystem system;
    private readonly IOdeSolver solver;
    private readonly EnsembleSettings options;
    private readonly List<Measure> measures;
    private readonly Kernel outcomes;
    private readonly BatchPlan? plan;
    private readonly StochasticPlan? stochastic;
    private readonly ModelAnalysis analysis;
    private readonly bool needsR0;

    /// <exception cref="StudyException">The model cannot be run in this way.</exception>
    public Ensemble(
        Study study,
        ScenarioModel model,
        SweepDesign sweepDesign,
        IReadOnlyList<Outcome> wanted,
        EnsembleSettings options
    )
    {
        this.study = study;
        SweepDesign = sweepDesign;
        Outcomes = wanted;
        this.options = options;

        // R0's formula is derived at values with no coincidence among them, so that it holds for all.
        var varied = model.WithInputs([
            .. sweepDesign.Factors.Select(
                (sweepFactor, i) =>
                    (model.DefiningRuleName(sweepFactor.Name), sweepFactor.ValueAt(0.4142 + (0.1732 / (i + 1))))
            ),
        ]);
        system = new OdeSystem(varied);
        analysis = new ModelAnalysis(study, varied, null);
        var settings = study.Solver with { RelativeTolerance = study.Solver.RelativeTolerance ?? DefaultTolerance };
        solver = SolverChooser.ChooseOdeSolver(study, varied, settings);
        var all = wanted.SelectMany(outcome => outcome.Formula.Nodes()).OfType<Measure>().Distinct().ToList();
        var formula = all.Exists(measure => measure.Kind == MeasureKind.R0) ? analysis.R0.Value?.Formula : null;
        measures = all.FindAll(measure => measure.Kind != MeasureKind.R0);
        needsR0 = formula is null && all.Exists(measure => measure.Kind == MeasureKind.R0);
        Expr Rename(Expr node) =>
            node is not Measure measure ? node
            : measure.Kind == MeasureKind.R0 ? formula ?? new Symbol($"#measure{measures.Count}")
            : new Symbol($"#measure{measures.IndexOf(measure)}");
        outcomes = system.CompileAtStart(
            [.. wanted.Select(outcome => outcome.Formula.Rewrite(Rename))],
            [.. Enumerable.Range(0, measures.Count + 1).Select(i => $"#measure{i}")]
        );
        stochastic = options.Stochastic is var (method, _)
            ? SolverChooser.CreateStochasticPlan(study, system, method, measures)
            : null;
        plan =
            stochastic is null && measures.Count > 0
                ? BatchPlan.TryCreate(
                    system,
                    study.Timeline,
                    solver,
                    measures,
                    sweepDesign.RunCount == 1 ? 64 : options.VectorBits,
                    batchRecording: null,
                    options.Cancellation
                )
                : null;
    }

    public SweepDesign SweepDesign { get; }

    public IReadOnlyList<Outcome> Outcomes { get; }

    /// <summary>Why the model has no R0, if it has none.</summary>
    public LocalizedText? NoR0Reason => analysis.R0.Reason;

    public IEnumerable<string> ColumnNames =>
        SweepDesign.Factors.Select(sweepFactor => sweepFactor.Text).Concat(Outcomes.Select(outcome => outcome.Text));

    /// <summary>The values in a row.</summary>
    public int ColumnCount => SweepDesign.Factors.Count + Outcomes.Count;

    /// <summary>A range of runs in slices, in order. Each is finished on the thread that ran it.</summary>
    public IEnumerable<T> Run<T>(long first, long end, Func<EnsembleSlice, T> finish) =>
        ParallelWork.RunInOrder(
            first / SliceLength,
            end > first ? ((end - 1) / SliceLength) + 1 : 0,
            options.ThreadCount,
            () =>
                (
                    Batch: plan is null ? null : new BatchSolver(plan),
                    Walk: stochastic is null ? null : new StochasticSolver(stochastic, options.Cancellation)
                ),
            (space, slice) => finish(Within(Solve(slice * SliceLength, space.Batch, space.Walk), first, end))
        );

    public IEnumerable<EnsembleSlice> Run() => Run(0, SweepDesign.RunCount, ensembleSlice => ensembleSlice);

    /// <summary>R0 at some values of the factors; NaN where there is none.</summary>
    public double R0At(params double[] point) => analysis.R0.Value?.Evaluate(Values(point)) ?? double.NaN;

    private EnsembleSlice Within(EnsembleSlice ensembleSlice, long first, long end)
    {
        var from = (int)Math.Max(0, first - ensembleSlice.FirstRun);
        var until = (int)Math.Min(ensembleSlice.Rows.Length / ColumnCount, end - ensembleSlice.FirstRun);
        return (until - from) * ColumnCount == ensembleSlice.Rows.Length
            ? ensembleSlice
            : new EnsembleSlice(
                ensembleSlice.FirstRun + from,
                ensembleSlice.Rows[(from * ColumnCount)..(until * ColumnCount)],
                ensembleSlice.UnbatchedCount,
                ensembleSlice.Failures.FindAll(failure => failure.Run >= first && failure.Run < end)
            );
    }

    private EnsembleSlice Solve(long first, BatchSolver? batchSolver, StochasticSolver? stochasticRun)
    {
        var count = (int)Math.Min(SliceLength, SweepDesign.RunCount - first);
        var size = SweepDesign.Factors.Count;
        var lanes = plan?.Kernels.LaneCount ?? 1;
        var rows = new double[count * ColumnCount];
        var inputs = new double[lanes * size];
        var point = new double[size + measures.Count + 1];
        var alone = 0;
        var failures = new List<(long, Diagnostic)>();
        for (var start = 0; start < count; start += lanes)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var filled = Math.Min(lanes, count - start);
            for (var lane = 0; lane < filled; lane++)
            {
                SweepDesign.Sample(first + start + lane, inputs.AsSpan(lane * size, size));
            }

            batchSolver?.Solve(inputs.AsSpan(0, filled * size), filled);
            for (var lane = 0; lane < filled; lane++)
            {
                var row = rows.AsSpan((start + lane) * ColumnCount, ColumnCount);
                inputs.AsSpan(lane * size, size).CopyTo(point);
                point.AsSpan(0, size).CopyTo(row);
                for (var i = 0; batchSolver is not null && i < measures.Count; i++)
                {
                    point[size + i] = batchSolver.Reading(lane, i);
                }

                if (measures.Count > 0 && batchSolver?.HasLeft[lane] != false)
                {
                    alone++;
                    SolveAlone(first + start + lane, point, stochasticRun, failures);
                }

                point[^1] = needsR0 ? analysis.R0.Value?.ComputeOrNaN(Values(point)) ?? double.NaN : 0;
                outcomes.Run(0, point, [], row[size..]);
            }
        }

        return new EnsembleSlice(first, rows, alone, failures);
    }

    private Dictionary<string, double> Values(double[] point) =>
        system.Model.StartValuesWith(system.Model.Inputs.Zip(point).ToDictionary());

    private void SolveAlone(
        long run,
        double[] point,
        StochasticSolver? stochasticRun,
        List<(long, Diagnostic)> failures
    )
    {
        var inputs = point.AsSpan(0, SweepDesign.Factors.Count);
        var readings = point.AsSpan(inputs.Length, measures.Count);
        try
        {
            if (stochasticRun is not null)
            {
                // Every point sees the same streams, so that a difference between two is not just luck.
                stochasticRun.Run(
                    inputs,
                    new RandomStream(options.Seed, (ulong)(run % options.Stochastic!.Value.Runs)),
                    readings
                );
                return;
            }

            // Reff takes the parameters from its model, so that needs a model for the one run.
            var own = measures.Exists(measure => measure.Kind == MeasureKind.Reff)
                ? new OdeSystem(system.Model.WithInputs([.. system.Model.Inputs.Zip(point)]))
                : system;
            var solution = solver.Solve(own, study.Timeline, inputs, options.Cancellation);
            var result = UnderflowCheck.FindWarning(solution) is { } doubt
                ? throw new StudyException(doubt)
                : new ScenarioResult(study, solution, options.Cancellation);
            for (var i = 0; i < measures.Count; i++)
            {
                readings[i] = OutcomeReader.ReadMeasure(result, measures[i]).Value ?? double.NaN;
            }
        }
        catch (StudyException failure)
        {
            readings.Fill(double.NaN);
            failures.Add((run, failure.Diagnostics[0]));
        }
    }
}
