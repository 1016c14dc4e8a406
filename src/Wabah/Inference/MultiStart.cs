using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>
/// Looks for the highest likelihood from ranges alone. It screens a Latin hypercube, and climbs from the best points
/// and from some others. The work is fixed by the problem and the seed, never by the clock.
/// </summary>
internal sealed class MultiStart(FitProblem fitProblem, EnsembleSettings options)
{
    /// <summary>Climbs that end this close to the best have found the same summit.</summary>
    public const double SameMaximumTolerance = 0.01;

    private const int Chunk = 64;
    private const int Rounds = 3;

    /// <summary>Where each climb ended, the highest first.</summary>
    public List<LikelihoodEvaluation> LocalMaxima { get; private set; } = [];

    public bool RanOutOfSteps { get; private set; }

    public int AgreeingCount =>
        LocalMaxima.Count(summit => summit.LogLikelihood > LocalMaxima[0].LogLikelihood - SameMaximumTolerance);

    /// <exception cref="StudyException">The model fails wherever it is tried.</exception>
    public LikelihoodEvaluation FindMaximum()
    {
        var starts = Screen();
        var perRound =
            fitProblem.Parameters.Count > 12 ? 4
            : fitProblem.MeanSampler.IsBatched ? 16
            : 8;
        for (var round = 0; round < Rounds && (round == 0 || AgreeingCount < 3); round++)
        {
            // The ranks thin out, since the very best points tend to share one slope.
            var chosen = Enumerable
                .Range(0, perRound)
                .Select(k => starts[Math.Min(starts.Count - 1, (Rounds * (k + (k * k * k / 40))) + round)])
                .ToList();
            LocalMaxima =
            [
                .. LocalMaxima
                    .Concat(Parallel(perRound, (predictor, k) => Climb(predictor, chosen[k], isGradual: k % 2 == 1)))
                    .OrderByDescending(summit => summit.LogLikelihood),
            ];
        }

        var levenbergMarquardt = new LevenbergMarquardt(new Likelihood(fitProblem, new Predictor(fitProblem)));
        LocalMaxima[0] = levenbergMarquardt.Maximize(LocalMaxima[0], mostSteps: 500);
        RanOutOfSteps = levenbergMarquardt.RanOutOfSteps;
        return double.IsFinite(LocalMaxima[0].LogLikelihood) ? LocalMaxima[0] : throw Hopeless(starts[0]);
    }

    private IEnumerable<T> Parallel<T>(int count, Func<Predictor, int, T> work) =>
        fitProblem.InParallel(count, options, work);

    private StudyException Hopeless(double[] start)
    {
        var predictor = new Predictor(fitProblem);
        var means = predictor.PredictMeans([fitProblem.ToValues(start)])[0];
        return predictor.Failure
            ?? FitChecks.FindImpossibleRow(fitProblem, means)
            ?? DiagnosticBag.Failure(
                DiagnosticCode.ImpossibleLikelihood,
                fitProblem.Study.FitLines[0].Statement.Place,
                LocalizedText.Of("the likelihood has no slope anywhere in these ranges"),
                LocalizedText.Of("narrow them")
            );
    }

    /// <summary>The points by their likelihood. A rate that changes starts the same in all its periods.</summary>
    private List<double[]> Screen()
    {
        var lines = fitProblem.Study.FitLines.ToList();
        var sweepDesign = SweepDesign.LatinHypercube(
            [.. lines.Select(line => new SweepFactor(line.Name, 0, 1))],
            fitProblem.MeanSampler.IsBatched ? 1024 : 256,
            options.Seed
        );
        var points = Enumerable
            .Range(0, (int)sweepDesign.RunCount)
            .Select(run =>
            {
                var shares = new double[lines.Count];
                sweepDesign.Sample(run, shares);
                return fitProblem
                    .Parameters.Select(fittedParameter =>
                        Place(fittedParameter, shares[lines.IndexOf(fittedParameter.Line)], isEven: run % 3 == 0)
                    )
                    .ToArray();
            })
            .ToList();
        List<double> Scores(int count, bool isHasty) =>
            [
                .. Parallel(count / Chunk, (predictor, k) =>
                        predictor
                            .PredictMeans(points.GetRange(k * Chunk, Chunk).ConvertAll(fitProblem.ToValues), isHasty)
                            .ConvertAll(Roughly)
                    )
                    .SelectMany(scores => scores),
            ];
        var scores = Scores(points.Count, isHasty: true);
        scores =
            scores.Count(double.IsFinite) < Chunk && fitProblem.MeanSampler.IsBatched
                ? Scores(2 * Chunk, isHasty: false)
                : scores;
        return
        [
            .. points
                .Zip(scores)
                .OrderByDescending(pair => pair.Second)
                .Take(Math.Max(1, scores.Count(double.IsFinite)))
                .Select(pair => pair.First),
        ];
    }

    /// <summary>Some points are spread evenly over the range itself, and the rest over its scale.</summary>
    private static double Place(FittedParameter fittedParameter, double share, bool isEven) =>
        isEven
            ? fittedParameter.ToCoordinate(
                fittedParameter.Line.Low + (share * (fittedParameter.Line.High - fittedParameter.Line.Low))
            )
            : fittedParameter.MinCoordinate + (share * (fittedParameter.MaxCoordinate - fittedParameter.MinCoordinate));

    private double Roughly(double[] means) =>
        fitProblem.Series.Sum(series =>
            series.LogLikelihood(means, series.IsNormal ? series.EstimateDispersion(means) : 2)
        );

    /// <summary>
    /// A gradual climb takes in the rows a stretch at a time, which keeps a model from locking on the wrong wave.
    /// </summary>
    private LikelihoodEvaluation Climb(Predictor predictor, double[] start, bool isGradual)
    {
        var whole = new Likelihood(fitProblem, predictor);
        var at = whole.Evaluate(start);
        var times = fitProblem.Series.SelectMany(series => series.Rows).Select(row => row.Time).Order().ToList();
        var horizons = Enumerable
            .Range(1, isGradual ? 5 : 0)
            .Select(k => k * times.Count / 6)
            .Where(count => count >= 2 * fitProblem.Study.FitLines.Count + 2)
            .Select(count => times[count]);
        foreach (var horizon in horizons)
        {
            var part = new Likelihood(
                fitProblem,
                predictor,
                [
                    .. fitProblem.Series.Select(series => new ObservedSeries(
                        series.Observation,
                        [.. series.Rows.Where(row => row.Time <= horizon)],
                        series.FirstRowIndex
                    )),
                ]
            );
            at = new LevenbergMarquardt(part).Maximize(part.Rescore(at), 0.01, 12);
        }

        return new LevenbergMarquardt(whole).Maximize(whole.Rescore(at), 1e-4, 120);
    }
}
