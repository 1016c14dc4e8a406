using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>
/// Finds points from which to search for the highest likelihood. It spreads a Latin hypercube over the ranges, runs the
/// model once at each point, and ranks the points by how well those runs fit.
/// </summary>
internal static class StartingPoints
{
    // More points can be tried when the model runs in batches.
    private const int PointCountInBatches = 1024;
    private const int PointCountSingly = 256;

    /// <summary>The number of points that a thread scores at a time.</summary>
    private const int ChunkSize = 64;

    /// <summary>One point in this many is spread evenly over the values, and the rest over the coordinates.</summary>
    private const int EvenInValueEvery = 3;

    /// <summary>The k of every negative binomial series here, which saves estimating it at each point.</summary>
    private const double RoughK = 2;

    /// <summary>
    /// The points at which the model could be run, with the best first. There is always at least one.
    /// </summary>
    public static List<double[]> FindBestFirst(FitProblem problem, EnsembleSettings execution)
    {
        var points = SpreadOverRanges(problem, execution.Seed);
        var scores = Score(problem, points, execution, skipSlowRuns: true);
        if (scores.Count(double.IsFinite) < ChunkSize && problem.CompiledModel.AreBatched)
        {
            // Too few runs were quick, so some of the points are given as long as they need.
            scores = Score(problem, points[..(2 * ChunkSize)], execution, skipSlowRuns: false);
        }

        var usableCount = Math.Max(1, scores.Count(double.IsFinite));
        var bestFirst = Enumerable.Range(0, scores.Count).OrderByDescending(i => scores[i]);
        return [.. bestFirst.Take(usableCount).Select(i => points[i])];
    }

    /// <summary>
    /// The hypercube has a dimension for each fit line, so a rate that changes starts the same in all its periods.
    /// </summary>
    private static List<double[]> SpreadOverRanges(FitProblem problem, ulong seed)
    {
        var lines = problem.Study.FitLines.ToList();
        var pointCount = problem.CompiledModel.AreBatched ? PointCountInBatches : PointCountSingly;
        var factors = lines.ConvertAll(line => new SweepFactor(line.Name, 0, 1));
        var design = SweepDesign.LatinHypercube(factors, pointCount, seed);

        var points = new List<double[]>();
        var shares = new double[lines.Count];
        for (var run = 0; run < pointCount; run++)
        {
            design.Sample(run, shares);
            var point = new double[problem.Parameters.Count];
            foreach (var (j, parameter) in problem.Parameters.Index())
            {
                var share = shares[lines.IndexOf(parameter.Line)];
                point[j] =
                    run % EvenInValueEvery == 0
                        ? parameter.ToCoordinate(parameter.ValueAtShare(share))
                        : parameter.CoordinateAtShare(share);
            }

            points.Add(point);
        }

        return points;
    }

    /// <summary>A rough log-likelihood at each point; NaN where the run failed or was skipped.</summary>
    private static List<double> Score(
        FitProblem problem,
        List<double[]> points,
        EnsembleSettings execution,
        bool skipSlowRuns
    )
    {
        List<double> ScoreChunk(Predictor predictor, int chunk)
        {
            var valueSets = points.GetRange(chunk * ChunkSize, ChunkSize).ConvertAll(problem.ToValues);
            return predictor.PredictMeans(valueSets, skipSlowRuns).ConvertAll(means => RoughScore(problem, means));
        }

        return [.. problem.InParallel(points.Count / ChunkSize, execution, ScoreChunk).SelectMany(scores => scores)];
    }

    private static double RoughScore(FitProblem problem, double[] means) =>
        problem.Series.Sum(series =>
        {
            var dispersion = series.IsNormal ? series.EstimateDispersion(means) : RoughK;
            return series.LogLikelihood(means, dispersion);
        });
}
