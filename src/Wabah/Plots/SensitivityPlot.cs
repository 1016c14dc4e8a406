using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Sweeps;

namespace Wabah.Plots;

/// <summary>The global sensitivity of an outcome, for a figure of bars.</summary>
/// <param name="Setting">The model that is varied.</param>
/// <param name="Summary">The indices.</param>
/// <param name="Counts">The runs that tell less than they seem to.</param>
/// <param name="FactorTrends">For PRCC, how the outcome moves as each factor rises. It is empty for Sobol.</param>
internal sealed record SensitivityPlot(
    PlotSetting Setting,
    SensitivitySummary Summary,
    RunCounts Counts,
    IReadOnlyList<Trend> FactorTrends
) : Plot(Setting.Line)
{
    // These are fewer than a sensitivity analysis by itself takes, so that a report stays quick.
    private const int PrccSampleCount = 1000;
    private const int SobolSampleCount = 4096;

    // A PRCC assumes that the outcome moves one way with its factor. To test that, the factor is moved through its
    // range in steps, from several of the sampled points, while the others stand still.
    private const int ProbeCount = 8;
    private const int PointsPerProbe = 12;

    /// <summary>A move along a probe counts if it passes this share of the sampled outcomes.</summary>
    private const double SmallestShareOfRanks = 0.02;

    public bool HasNegativeStart { get; private init; }

    /// <exception cref="StudyException">Every run fails, or the outcome has no indices.</exception>
    public static SensitivityPlot Compute(PlotSetting setting, EnsembleSettings execution)
    {
        var isSobol = setting.Line.Kind == PlotKind.Sobol;
        var factors = setting.CreateRanges(pointCount: null);
        var sampleCount = isSobol ? SobolSampleCount : PrccSampleCount;
        var design = GlobalSensitivity.CreateDesign(factors, isSobol, sampleCount, execution.Seed);
        var runs = new PlotRuns(setting, design, isSobol ? [] : CreateProbes(design), execution);

        var subject = setting.Line.Subjects[0];
        var counts = runs.Count(0);
        var numbers = Enumerable.Range(0, counts.Total);
        var sampled = numbers.Select(run => new SampledRun(runs.PointOf(run), runs.ValueOf(0, run))).ToList();
        var outcome = new Outcome(subject.Text, subject.Formula);
        var summary = GlobalSensitivity.Summarise(sampled, factors, outcome, isSobol, sampleCount, execution.Seed);
        RequireIndices(summary, counts, runs.ExplainBlanks(subject));

        var trends = isSobol ? [] : FindTrends(runs, sampled, factors.Count);
        var turning = factors.Zip(trends).Where(pair => pair.Second == Trend.RisesAndFalls);
        var ofTurns = turning.Select(pair => GlobalSensitivity.NonMonotonicWarning(outcome, pair.First));
        var ofIndices = summary.Warnings.Concat(ofTurns).DistinctBy(warning => warning.Message);
        var placed = ofIndices.Select(warning =>
            setting.Warn(warning.Code, warning.LocalizedMessage, warning.LocalizedHelp)
        );
        List<Diagnostic> warnings = [.. runs.CreateWarnings([counts]), .. placed];
        return new SensitivityPlot(setting, summary with { Warnings = warnings }, counts, trends)
        {
            HasNegativeStart = runs.HasNegativeStart,
            Warnings = warnings,
            Failures = runs.WarnOfFailures(),
        };
    }

    /// <summary>The points of each factor's probes, one probe after another.</summary>
    private static List<double[]> CreateProbes(SweepDesign design)
    {
        var points = new List<double[]>();
        foreach (var (i, factor) in design.Factors.Index())
        {
            for (var probe = 0; probe < ProbeCount; probe++)
            {
                for (var step = 0; step < PointsPerProbe; step++)
                {
                    var point = new double[design.Factors.Count];
                    design.Sample(probe, point);
                    point[i] = factor.ValueAt((step + 0.5) / PointsPerProbe);
                    points.Add(point);
                }
            }
        }

        return points;
    }

    private static List<Trend> FindTrends(PlotRuns runs, List<SampledRun> sampled, int factorCount)
    {
        var sorted = sampled.Select(run => run.Outcome).Where(double.IsFinite).Order().ToList();
        var probeRuns = Enumerable.Range(sampled.Count, factorCount * ProbeCount * PointsPerProbe);
        var probes = probeRuns.Select(run => runs.ValueOf(0, run)).Chunk(PointsPerProbe);
        var trends = new List<Trend>();
        foreach (var (factor, ownProbes) in probes.Chunk(ProbeCount).Index())
        {
            var large = ownProbes.Aggregate(Trend.Level, (trend, probe) => trend | FindLargeMoves(probe, sorted));
            if (PartialRankCorrelation.IsNonMonotonic(sampled, factor))
            {
                large = Trend.RisesAndFalls;
            }

            // A weak factor makes no large move, but may still move the outcome in only one way.
            var any = ownProbes.Aggregate(Trend.Level, (trend, probe) => trend | Trends.Of(probe));
            trends.Add(large == Trend.Level && any != Trend.RisesAndFalls ? any : large);
        }

        return trends;
    }

    /// <summary>The moves between any two points of a probe that would change the ranks of the outcome.</summary>
    private static Trend FindLargeMoves(double[] probe, List<double> sorted)
    {
        double RankOf(double value)
        {
            // For a value that is not in the list, the search gives the complement of where it would stand.
            var position = sorted.BinarySearch(value);
            return position < 0 ? ~position : position;
        }

        var scale = Math.Max(Math.Abs(sorted[0]), Math.Abs(sorted[^1]));
        var known = Array.FindAll(probe, double.IsFinite);
        var trend = Trend.Level;
        foreach (var (i, later) in known.Index())
        {
            foreach (var earlier in known.Take(i))
            {
                if (Math.Abs(RankOf(later) - RankOf(earlier)) > SmallestShareOfRanks * sorted.Count)
                {
                    trend |= Trends.OfStep(earlier, later, scale);
                }
            }
        }

        return trend;
    }

    private static void RequireIndices(SensitivitySummary summary, RunCounts counts, LocalizedText helpForBlanks)
    {
        if (summary.Indices.SelectMany(indices => indices.Estimates).All(estimate => double.IsFinite(estimate.Upper)))
        {
            return;
        }

        var name = summary.Outcome.Text;
        if (counts.Failed + counts.Blank == 0 && summary.Warnings is [var constant, ..])
        {
            throw new StudyException(constant);
        }

        var message = LocalizedText.Of($"{name} has too few different values to give indices");
        throw DiagnosticBag.Failure(DiagnosticCode.NotANumber, null, message, helpForBlanks);
    }
}
