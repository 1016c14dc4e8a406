using MathNet.Numerics.Statistics;
using Wabah.Algebra;
using Wabah.Language;
using Wabah.Models;
using Wabah.Results;

namespace Wabah.Ensembles;

/// <summary>What many stochastic runs of one scenario come to.</summary>
internal sealed class StochasticSummary
{
    /// <summary>The median, and the edges of the bands that hold 95 % and 50 % of the runs.</summary>
    public static readonly IReadOnlyList<double> Levels = [0.025, 0.25, 0.5, 0.75, 0.975];

    private readonly Dictionary<Measure, double[]> readings;

    /// <param name="study">The study.</param>
    /// <param name="smooth">The scenario's ordinary run.</param>
    /// <param name="wanted">What to read off each run, besides its size and its peak.</param>
    /// <param name="options">The method, the number of runs and the seed.</param>
    /// <param name="progress">Told how many more runs are done.</param>
    /// <exception cref="StudyException">The model cannot be run by chance, or a run fails.</exception>
    public StochasticSummary(
        Study study,
        Overview smooth,
        IEnumerable<Measure> wanted,
        EnsembleOptions options,
        Action<long>? progress = null
    )
    {
        Smooth = smooth;
        (Method, Runs) = options.Stochastic!.Value;
        Seed = options.Seed;
        Measure infections = new(MeasureKind.Final, smooth.Infections ?? Expr.Zero),
            left = new(MeasureKind.Final, study.Structure.Total(study.Roles.Infected));
        List<Measure> measures = [.. new[] { infections, left, Peak }.Union(wanted)];
        if ((double)Runs * measures.Count > Limits.OutputValues)
        {
            throw DiagnosticBag.LimitFailure(
                null,
                "these runs would give more than",
                Limits.OutputValues,
                "values",
                LocalizedText.Of("ask for fewer runs, quantities or output times")
            );
        }

        var plan = Analysis.SolverChooser.Stochastic(study, smooth.Run.Solution.System, Method, measures);
        readings = measures.Zip(Collect(plan, options, progress)).ToDictionary();
        var seeds = Math.Round(
            smooth.Run.Model.AtStart(study.Structure.Total(study.Roles.Infected.Intersect(study.Roles.People)))
        );
        Step = plan.Step;
        SmallOutbreak = Math.Max(10, Math.Round(0.1 * smooth.TotalInfected ?? 0));
        Extinct = Estimate.Share(readings[left].Count(count => count == 0), Runs);
        DiesEarly = Estimate.Share(
            readings[infections].Zip(readings[left]).Count(run => run.Second == 0 && run.First < SmallOutbreak),
            Runs
        );
        FinalSizes = Array.ConvertAll(readings[infections], count => count + seeds);
    }

    public Overview Smooth { get; }

    public Chance Method { get; }

    public int Runs { get; }

    public ulong Seed { get; }

    /// <summary>The length of a binomial step.</summary>
    public double Step { get; }

    public bool HasInfection => Smooth.Infections is not null;

    public Measure Peak => new(MeasureKind.Peak, Smooth.Quantity);

    /// <summary>The share of runs in which nobody is infected at the end.</summary>
    public Estimate Extinct { get; }

    /// <summary>That, after fewer new infections than <see cref="SmallOutbreak"/>.</summary>
    public Estimate DiesEarly { get; }

    /// <summary>A tenth of the smooth run's infections, and at least 10.</summary>
    public double SmallOutbreak { get; }

    /// <summary>All who were ever infected in each run, the first cases included.</summary>
    public double[] FinalSizes { get; }

    /// <summary>A measure's value in each run.</summary>
    public double[] this[Measure measure] => readings[measure];

    public static IEnumerable<Measure> Course(Expr quantity, IEnumerable<double> times) =>
        times.Select(time => new Measure(MeasureKind.At, quantity, time));

    /// <summary>The values at the levels. An end that a run does not reach counts as later than any other.</summary>
    public static double[] Quantiles(IEnumerable<double> values)
    {
        var sorted = values.Select(value => double.IsNaN(value) ? double.PositiveInfinity : value).ToArray();
        Array.Sort(sorted);
        return [.. Levels.Select(level => SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R1))];
    }

    /// <summary>The quantiles of a quantity at each of some times.</summary>
    public List<double[]> Bands(Expr quantity, IEnumerable<double> times) =>
        [.. Course(quantity, times).Select(measure => Quantiles(readings[measure]))];

    /// <summary>An outcome's value in each run.</summary>
    public IEnumerable<double> Values(Outcome outcome)
    {
        var formula = Rule.Plain(outcome.Formula);
        var run = Smooth.Run;
        var columns = formula
            .Nodes()
            .OfType<Measure>()
            .Distinct()
            .ToDictionary(
                measure => measure.Name,
                measure =>
                    readings.GetValueOrDefault(measure)
                    ?? [.. Enumerable.Repeat(Outcomes.Measured(run, measure).Value ?? double.NaN, Runs)]
            );
        return Enumerable
            .Range(0, Runs)
            .Select(i =>
                formula.Evaluate(name => columns.TryGetValue(name, out var column) ? column[i] : run.Model.Start[name])
            );
    }

    /// <summary>The mean of the cases averted. Runs are compared in pairs that share their random numbers.</summary>
    public Estimate Averted(StochasticSummary baseline) =>
        Estimate.Mean([.. baseline.FinalSizes.Zip(FinalSizes, (usual, own) => usual - own)]);

    private double[][] Collect(StochasticPlan plan, EnsembleOptions options, Action<long>? progress)
    {
        const int chunk = 16;
        var columns = Simulation.Vectors.Make(plan.Measures.Count, Runs);
        var pieces = Workers.InOrder(
            0,
            ((Runs - 1) / chunk) + 1,
            options.Threads,
            () => (Walk: new StochasticRun(plan, options.Stop), Readings: new double[columns.Length]),
            (space, piece) =>
            {
                var end = Math.Min(Runs, (piece + 1) * chunk);
                for (var run = piece * chunk; run < end; run++)
                {
                    options.Stop.ThrowIfCancellationRequested();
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
