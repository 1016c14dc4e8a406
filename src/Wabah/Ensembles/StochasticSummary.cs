using MathNet.Numerics.Statistics;
using Wabah.Algebra;
using Wabah.Language;
using Wabah.Models;
using Wabah.Results;

namespace Wabah.Ensembles;

/// <summary>The share of runs in which something happened, with Wilson's 95 % interval.</summary>
internal readonly record struct Share(double Estimate, double Lower, double Upper)
{
    public static Share Of(int hits, int runs)
    {
        const double z = 1.959963984540054;
        var (centre, half) = (hits + (z * z / 2), z * Math.Sqrt(((double)hits * (runs - hits) / runs) + (z * z / 4)));
        return new((double)hits / runs, Math.Max(0, (centre - half) / (runs + (z * z))), Math.Min(1, (centre + half) / (runs + (z * z))));
    }
}

/// <summary>What many stochastic runs of one scenario come to.</summary>
internal sealed class StochasticSummary
{
    /// <summary>The median, and the edges of the bands that hold 95 % and 50 % of the runs.</summary>
    public static readonly IReadOnlyList<double> Levels = [0.025, 0.25, 0.5, 0.75, 0.975];

    /// <param name="study">The study.</param>
    /// <param name="smooth">The scenario's ordinary run.</param>
    /// <param name="quantities">What to follow.</param>
    /// <param name="times">When to read them.</param>
    /// <param name="options">The method, the number of runs and the seed.</param>
    /// <param name="progress">Told how many runs are done.</param>
    /// <exception cref="StudyException">The model cannot be run by chance, or a run fails.</exception>
    public StochasticSummary(Study study, Overview smooth, IReadOnlyList<Expr> quantities, IReadOnlyList<double> times, EnsembleOptions options, Action<long>? progress = null)
    {
        (Smooth, Times, (Method, Runs), Seed) = (smooth, times, options.Stochastic!.Value, options.Seed);
        if ((double)Runs * quantities.Count * times.Count > Limits.OutputValues)
        {
            throw DiagnosticBag.LimitFailure(null, "these runs would give more than", Limits.OutputValues, "values", "ask for fewer with  --runs, --show  or  every");
        }

        var (model, infected) = (smooth.Run.Model, study.Structure.Total(study.Roles.Infected));
        List<Measure> measures =
        [
            new(MeasureKind.Final, smooth.Infections ?? Expr.Zero), new(MeasureKind.Final, infected), new(MeasureKind.Peak, smooth.Quantity),
            .. quantities.SelectMany(quantity => times.Select(time => new Measure(MeasureKind.At, quantity, time))),
        ];
        var plan = new StochasticPlan(study, smooth.Run.Solution.System, Method, measures);
        var columns = Collect(plan, options, progress);
        var seeds = Math.Round(model.AtStart(study.Structure.Total(study.Roles.Infected.Intersect(study.Roles.People))));
        (Step, SmallOutbreak) = (plan.Step, Math.Max(10, Math.Round(0.1 * smooth.TotalInfected ?? 0)));
        HasInfection = smooth.Infections is not null;
        Extinct = Share.Of(columns[1].Count(left => left == 0), Runs);
        DiesEarly = Share.Of(columns[0].Zip(columns[1]).Count(run => run.Second == 0 && run.First < SmallOutbreak), Runs);
        FinalSizes = [.. columns[0].Select(infections => infections + seeds).Order()];
        Peaks = Quantiles(columns[2]);
        Bands = [.. columns.Skip(3).Select(Quantiles).Chunk(times.Count)];
        Means = [.. columns.Skip(3).Select(column => column.Average()).Chunk(times.Count)];
    }

    public Overview Smooth { get; }

    public Chance Method { get; }

    public int Runs { get; }

    public ulong Seed { get; }

    /// <summary>The length of a binomial step.</summary>
    public double Step { get; }

    public IReadOnlyList<double> Times { get; }

    /// <summary>For each quantity and time, its quantiles at the levels.</summary>
    public IReadOnlyList<double[][]> Bands { get; }

    public IReadOnlyList<double[]> Means { get; }

    public bool HasInfection { get; }

    /// <summary>Nobody is infected at the end.</summary>
    public Share Extinct { get; }

    /// <summary>That, after fewer new infections than <see cref="SmallOutbreak"/>.</summary>
    public Share DiesEarly { get; }

    /// <summary>A tenth of the smooth run's infections, and at least 10.</summary>
    public double SmallOutbreak { get; }

    /// <summary>All who were ever infected in each run, the first cases included, in rising order.</summary>
    public double[] FinalSizes { get; }

    /// <summary>The quantiles of the peak.</summary>
    public double[] Peaks { get; }

    public static double[] Quantiles(double[] values)
    {
        Array.Sort(values);
        return [.. Levels.Select(level => SortedArrayStatistics.QuantileCustom(values, level, QuantileDefinition.R1))];
    }

    private double[][] Collect(StochasticPlan plan, EnsembleOptions options, Action<long>? progress)
    {
        const int chunk = 16;
        var columns = Simulation.Vectors.Make(plan.Measures.Count, Runs);
        var pieces = Workers.InOrder(0, ((Runs - 1) / chunk) + 1, options.Threads, () => (Walk: new StochasticRun(plan), Readings: new double[columns.Length]), (space, piece) =>
        {
            var end = Math.Min(Runs, (piece + 1) * chunk);
            for (var run = piece * chunk; run < end; run++)
            {
                space.Walk.Run([], new RandomStream(Seed, (ulong)run), space.Readings);
                for (var i = 0; i < columns.Length; i++)
                {
                    columns[i][run] = space.Readings[i];
                }
            }

            return end;
        });
        foreach (var done in pieces)
        {
            progress?.Invoke(done);
        }

        return columns;
    }
}
