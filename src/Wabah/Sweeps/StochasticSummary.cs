using MathNet.Numerics.Statistics;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Outcomes;
using Wabah.Solvers.Stochastic;

namespace Wabah.Sweeps;

/// <summary>What many stochastic runs of one scenario come to.</summary>
internal sealed class StochasticSummary
{
    /// <summary>The median, and the edges of the bands that hold 95 % and 50 % of the runs.</summary>
    public static readonly IReadOnlyList<double> QuantileLevels = [0.025, 0.25, 0.5, 0.75, 0.975];

    private readonly Dictionary<Measure, double[]> readings;

    /// <param name="study">The study.</param>
    /// <param name="deterministic">The scenario's ordinary run.</param>
    /// <param name="wanted">What to read off each run, besides its size and its peak.</param>
    /// <param name="options">The method, the number of runs and the seed.</param>
    /// <param name="progress">Told how many more runs are done.</param>
    /// <exception cref="StudyException">The model cannot be run by chance, or a run fails.</exception>
    public StochasticSummary(
        Study study,
        ScenarioSummary deterministic,
        IEnumerable<Measure> wanted,
        EnsembleSettings options,
        Action<long>? progress = null
    )
    {
        Deterministic = deterministic;
        (Method, RunCount) = options.Stochastic!.Value;
        Seed = options.Seed;
        Measure infections = new(MeasureKind.Final, deterministic.CumulativeInfections ?? Expr.Zero),
            left = new(MeasureKind.Final, study.Structure.SumOf(study.Roles.Infected));
        List<Measure> measures = [.. new[] { infections, left, PeakMeasure }.Union(wanted)];
        if ((double)RunCount * measures.Count > Limits.OutputValues)
        {
            throw DiagnosticBag.LimitFailure(
                null,
                "these runs would give more than",
                Limits.OutputValues,
                "values",
                LocalizedText.Of("ask for fewer runs, quantities or output times")
            );
        }

        var plan = Analysis.SolverChooser.CreateStochasticPlan(
            study,
            deterministic.Scenario.Solution.System,
            Method,
            measures
        );
        readings = measures.Zip(Collect(plan, options, progress)).ToDictionary();
        var seeds = Math.Round(
            deterministic.Scenario.Model.EvaluateAtStart(
                study.Structure.SumOf(study.Roles.Infected.Intersect(study.Roles.HostCompartments))
            )
        );
        StepSize = plan.Step;
        MinorOutbreakLimit = Math.Max(10, Math.Round(0.1 * deterministic.TotalInfected ?? 0));
        ExtinctionProbability = Estimate.OfProportion(readings[left].Count(count => count == 0), RunCount);
        EarlyExtinctionProbability = Estimate.OfProportion(
            readings[infections].Zip(readings[left]).Count(run => run.Second == 0 && run.First < MinorOutbreakLimit),
            RunCount
        );
        FinalSizes = Array.ConvertAll(readings[infections], count => count + seeds);
    }

    public ScenarioSummary Deterministic { get; }

    public StochasticMethod Method { get; }

    public int RunCount { get; }

    public ulong Seed { get; }

    /// <summary>The length of a binomial step.</summary>
    public double StepSize { get; }

    public bool HasInfection => Deterministic.CumulativeInfections is not null;

    public Measure PeakMeasure => new(MeasureKind.Peak, Deterministic.Quantity);

    /// <summary>The share of runs in which nobody is infected at the end.</summary>
    public Estimate ExtinctionProbability { get; }

    /// <summary>That, after fewer new infections than <see cref="MinorOutbreakLimit"/>.</summary>
    public Estimate EarlyExtinctionProbability { get; }

    /// <summary>A tenth of the smooth run's infections, and at least 10.</summary>
    public double MinorOutbreakLimit { get; }

    /// <summary>All who were ever infected in each run, the first cases included.</summary>
    public double[] FinalSizes { get; }

    /// <summary>A measure's value in each run.</summary>
    public double[] this[Measure measure] => readings[measure];

    public static IEnumerable<Measure> MeasuresAt(Expr quantity, IEnumerable<double> times) =>
        times.Select(time => new Measure(MeasureKind.At, quantity, time));

    /// <summary>The values at the levels. An end that a run does not reach counts as later than any other.</summary>
    public static double[] Quantiles(IEnumerable<double> values)
    {
        var sorted = values.Select(value => double.IsNaN(value) ? double.PositiveInfinity : value).ToArray();
        Array.Sort(sorted);
        return
        [
            .. QuantileLevels.Select(level =>
                SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R1)
            ),
        ];
    }

    /// <summary>The quantiles of a quantity at each of some times.</summary>
    public List<double[]> Bands(Expr quantity, IEnumerable<double> times) =>
        [.. MeasuresAt(quantity, times).Select(measure => Quantiles(readings[measure]))];

    /// <summary>An outcome's value in each run.</summary>
    public IEnumerable<double> ValuesOf(Outcome outcome)
    {
        var formula = Rule.InlineConstants(outcome.Formula);
        var run = Deterministic.Scenario;
        var columns = formula
            .Nodes()
            .OfType<Measure>()
            .Distinct()
            .ToDictionary(
                measure => measure.Name,
                measure =>
                    readings.GetValueOrDefault(measure)
                    ?? [.. Enumerable.Repeat(OutcomeReader.ReadMeasure(run, measure).Value ?? double.NaN, RunCount)]
            );
        return Enumerable
            .Range(0, RunCount)
            .Select(i =>
                formula.Evaluate(name =>
                    columns.TryGetValue(name, out var column) ? column[i] : run.Model.StartValues[name]
                )
            );
    }

    /// <summary>The mean of the cases averted. Runs are compared in pairs that share their random numbers.</summary>
    public Estimate CasesAverted(StochasticSummary baseline) =>
        Estimate.OfMean([.. baseline.FinalSizes.Zip(FinalSizes, (usual, own) => usual - own)]);

    private double[][] Collect(StochasticPlan plan, EnsembleSettings options, Action<long>? progress)
    {
        const int chunk = 16;
        var columns = Wabah.Numerics.Vectors.Allocate(plan.Measures.Count, RunCount);
        var pieces = ParallelWork.RunInOrder(
            0,
            ((RunCount - 1) / chunk) + 1,
            options.ThreadCount,
            () => (Walk: new StochasticSolver(plan, options.Cancellation), Readings: new double[columns.Length]),
            (space, piece) =>
            {
                var end = Math.Min(RunCount, (piece + 1) * chunk);
                for (var run = piece * chunk; run < end; run++)
                {
                    options.Cancellation.ThrowIfCancellationRequested();
                    space.Walk.Run([], new RandomStream(Seed, (ulong)run), space.Readings);
                    for (var i = 0; i < columns.Length; i++)
                    {
                        columns[i][run] = space.Readings[i];
                    }
                }

                return end - (piece * chunk);
            }
        );
        foreach (var done in pieces)
        {
            progress?.Invoke(done);
        }

        return columns;
    }
}
