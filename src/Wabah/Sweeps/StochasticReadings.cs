using Wabah.Analysis;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Solvers;
using Wabah.Solvers.Stochastic;

namespace Wabah.Sweeps;

/// <summary>
/// Many stochastic runs of one scenario, kept as each measure's value in each run. Run number n always uses random
/// stream number n, so the values do not depend on the threads, and two scenarios can be compared run by run.
/// </summary>
internal sealed class StochasticReadings
{
    /// <summary>The number of runs that a thread takes at a time.</summary>
    private const int ChunkLength = 16;

    private readonly Dictionary<Measure, double[]> valuesByMeasure;

    private StochasticReadings(Dictionary<Measure, double[]> valuesByMeasure, double[] seededCases, StochasticPlan plan)
    {
        this.valuesByMeasure = valuesByMeasure;
        SeededCases = seededCases;
        Plan = plan;
    }

    /// <summary>How the runs were made.</summary>
    public StochasticPlan Plan { get; }

    /// <summary>In each run, the infected hosts who were there at the start or were added by a jump.</summary>
    public double[] SeededCases { get; }

    /// <summary>A measure's value in each run.</summary>
    public double[] this[Measure measure] => valuesByMeasure[measure];

    /// <summary>Makes the runs that the settings ask for, and reads some measures off each.</summary>
    /// <exception cref="StudyException">The model cannot be run stochastically, or a run fails.</exception>
    public static StochasticReadings Solve(
        Study study,
        OdeSystem system,
        List<Measure> measures,
        EnsembleSettings settings,
        Action<long>? progress
    )
    {
        var (method, runCount) = settings.Stochastic!.Value;
        CheckSize(runCount, measures.Count);
        var plan = SolverChooser.CreateStochasticPlan(study, system, method, measures);
        var columns = measures.ConvertAll(_ => new double[runCount]);
        var seededCases = new double[runCount];

        // Returns the number of runs in the chunk.
        long SolveChunk(StochasticSolver solver, long chunk)
        {
            var readings = new double[measures.Count];
            var first = chunk * ChunkLength;
            var end = Math.Min(runCount, first + ChunkLength);
            for (var run = first; run < end; run++)
            {
                settings.Cancellation.ThrowIfCancellationRequested();
                solver.Run([], new RandomStream(settings.Seed, (ulong)run), readings);
                seededCases[run] = solver.SeededCases;
                for (var measure = 0; measure < readings.Length; measure++)
                {
                    columns[measure][run] = readings[measure];
                }
            }

            return end - first;
        }

        StochasticSolver CreateSolver() => new(plan, settings.Cancellation);
        var chunkCount = ((runCount - 1) / ChunkLength) + 1;
        var chunkSizes = ParallelWork.RunInOrder(0, chunkCount, settings.ThreadCount, CreateSolver, SolveChunk);
        foreach (var finishedCount in chunkSizes)
        {
            progress?.Invoke(finishedCount);
        }

        return new StochasticReadings(measures.Zip(columns).ToDictionary(), seededCases, plan);
    }

    public bool Contains(Measure measure) => valuesByMeasure.ContainsKey(measure);

    private static void CheckSize(int runCount, int measureCount)
    {
        if ((double)runCount * measureCount > Limits.OutputValues)
        {
            throw DiagnosticBag.LimitFailure(
                null,
                "these runs would give more than",
                Limits.OutputValues,
                "values",
                LocalizedText.Of("ask for fewer runs, quantities or output times")
            );
        }
    }
}
