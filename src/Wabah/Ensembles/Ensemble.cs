using Wabah.Algebra;
using Wabah.Analysis;
using Wabah.Language;
using Wabah.Models;
using Wabah.Results;
using Wabah.Simulation;

namespace Wabah.Ensembles;

/// <summary>How an ensemble is run. Only the seed bears on its results.</summary>
internal sealed record EnsembleOptions
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    public ulong Seed { get; init; } = 1;

    /// <summary>
    /// If given, the runs are stochastic, and each point of the design stands this many times in a row.
    /// </summary>
    public (Chance Method, int Runs)? Stochastic { get; init; }

    public CancellationToken Stop { get; init; }

    /// <summary>The width of a vector; 64 for one run at a time.</summary>
    public int Bits { get; init; } = LaneKernel.WidestBits;
}

/// <summary>Some consecutive runs.</summary>
/// <param name="First">The number of the first.</param>
/// <param name="Rows">For each, its factors' values and then its outcomes, NaN where it has none.</param>
/// <param name="Alone">How many were solved outside a batch.</param>
/// <param name="Failures">Those that failed, by number.</param>
internal sealed record Slice(long First, double[] Rows, int Alone, List<(long Run, Diagnostic Fault)> Failures);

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
    private readonly EnsembleOptions options;
    private readonly List<Measure> measures;
    private readonly Kernel outcomes;
    private readonly BatchPlan? plan;
    private readonly StochasticPlan? stochastic;
    private readonly ModelAnalysis analysis;
    private readonly bool needsR0;

    /// <exception cref="StudyException">The model cannot be run in this way.</exception>
    public Ensemble(Study study, Model model, Design design, IReadOnlyList<Outcome> wanted, EnsembleOptions options)
    {
        this.study = study;
        Design = design;
        Outcomes = wanted;
        this.options = options;

        // R0's formula is derived at values with no coincidence among them, so that it holds for all.
        var varied = model.Varying([
            .. design.Factors.Select(
                (factor, i) => (model.RuleOf(factor.Name), factor.At(0.4142 + (0.1732 / (i + 1))))
            ),
        ]);
        system = new OdeSystem(varied);
        analysis = new ModelAnalysis(study, varied, null);
        var settings = study.Solver with { RelativeTolerance = study.Solver.RelativeTolerance ?? DefaultTolerance };
        solver = SolverChooser.Deterministic(study, varied, settings);
        var all = wanted.SelectMany(outcome => outcome.Formula.Nodes()).OfType<Measure>().Distinct().ToList();
        var formula = all.Exists(measure => measure.Kind == MeasureKind.R0)
            ? analysis.Reproduction.Value?.Formula
            : null;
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
            ? SolverChooser.Stochastic(study, system, method, measures)
            : null;
        plan =
            stochastic is null && measures.Count > 0
                ? BatchPlan.For(
                    system,
                    study.Timeline,
                    solver,
                    measures,
                    design.Count == 1 ? 64 : options.Bits,
                    recording: null,
                    options.Stop
                )
                : null;
    }

    public Design Design { get; }

    public IReadOnlyList<Outcome> Outcomes { get; }

    /// <summary>Why the model has no R0, if it has none.</summary>
    public LocalizedText? NoR0 => analysis.Reproduction.Reason;

    public IEnumerable<string> Names =>
        Design.Factors.Select(factor => factor.Text).Concat(Outcomes.Select(outcome => outcome.Text));

    /// <summary>The values in a row.</summary>
    public int Columns => Design.Factors.Count + Outcomes.Count;

    /// <summary>A range of runs in slices, in order. Each is finished on the thread that ran it.</summary>
    public IEnumerable<T> Run<T>(long first, long end, Func<Slice, T> finish) =>
        Workers.InOrder(
            first / SliceLength,
            end > first ? ((end - 1) / SliceLength) + 1 : 0,
            options.Threads,
            () =>
                (
                    Batch: plan is null ? null : new Batch(plan),
                    Walk: stochastic is null ? null : new StochasticRun(stochastic, options.Stop)
                ),
            (space, slice) => finish(Within(Solve(slice * SliceLength, space.Batch, space.Walk), first, end))
        );

    public IEnumerable<Slice> Run() => Run(0, Design.Count, slice => slice);

    /// <summary>R0 at some values of the factors; NaN where there is none.</summary>
    public double R0(params double[] point) => analysis.Reproduction.Value?.Quickly(Values(point)) ?? double.NaN;

    private Slice Within(Slice slice, long first, long end)
    {
        var from = (int)Math.Max(0, first - slice.First);
        var until = (int)Math.Min(slice.Rows.Length / Columns, end - slice.First);
        return (until - from) * Columns == slice.Rows.Length
            ? slice
            : new Slice(
                slice.First + from,
                slice.Rows[(from * Columns)..(until * Columns)],
                slice.Alone,
                slice.Failures.FindAll(failure => failure.Run >= first && failure.Run < end)
            );
    }

    private Slice Solve(long first, Batch? batch, StochasticRun? walk)
    {
        var count = (int)Math.Min(SliceLength, Design.Count - first);
        var size = Design.Factors.Count;
        var lanes = plan?.Code.Runs ?? 1;
        var rows = new double[count * Columns];
        var inputs = new double[lanes * size];
        var point = new double[size + measures.Count + 1];
        var alone = 0;
        var failures = new List<(long, Diagnostic)>();
        for (var start = 0; start < count; start += lanes)
        {
            options.Stop.ThrowIfCancellationRequested();
            var filled = Math.Min(lanes, count - start);
            for (var lane = 0; lane < filled; lane++)
            {
                Design.Sample(first + start + lane, inputs.AsSpan(lane * size, size));
            }

            batch?.Solve(inputs.AsSpan(0, filled * size), filled);
            for (var lane = 0; lane < filled; lane++)
            {
                var row = rows.AsSpan((start + lane) * Columns, Columns);
                inputs.AsSpan(lane * size, size).CopyTo(point);
                point.AsSpan(0, size).CopyTo(row);
                for (var i = 0; batch is not null && i < measures.Count; i++)
                {
                    point[size + i] = batch.Reading(lane, i);
                }

                if (measures.Count > 0 && batch?.HasLeft[lane] != false)
                {
                    alone++;
                    SolveAlone(first + start + lane, point, walk, failures);
                }

                point[^1] = needsR0 ? analysis.Reproduction.Value?.OrNaN(Values(point)) ?? double.NaN : 0;
                outcomes.Run(0, point, [], row[size..]);
            }
        }

        return new Slice(first, rows, alone, failures);
    }

    private Dictionary<string, double> Values(double[] point) =>
        system.Model.StartWith(system.Model.Inputs.Zip(point).ToDictionary());

    private void SolveAlone(long run, double[] point, StochasticRun? walk, List<(long, Diagnostic)> failures)
    {
        var inputs = point.AsSpan(0, Design.Factors.Count);
        var readings = point.AsSpan(inputs.Length, measures.Count);
        try
        {
            if (walk is not null)
            {
                // Every point sees the same streams, so that a difference between two is not just luck.
                walk.Run(
                    inputs,
                    new RandomStream(options.Seed, (ulong)(run % options.Stochastic!.Value.Runs)),
                    readings
                );
                return;
            }

            // Reff takes the parameters from its model, so that needs a model for the one run.
            var own = measures.Exists(measure => measure.Kind == MeasureKind.Reff)
                ? new OdeSystem(system.Model.Varying([.. system.Model.Inputs.Zip(point)]))
                : system;
            var solution = solver.Solve(own, study.Timeline, inputs, options.Stop);
            var result = Revival.Find(solution) is { } doubt
                ? throw new StudyException(doubt)
                : new ScenarioResult(study, solution, options.Stop);
            for (var i = 0; i < measures.Count; i++)
            {
                readings[i] = Results.Outcomes.Measured(result, measures[i]).Value ?? double.NaN;
            }
        }
        catch (StudyException failure)
        {
            readings.Fill(double.NaN);
            failures.Add((run, failure.Diagnostics[0]));
        }
    }
}
