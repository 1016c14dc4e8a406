using Wabah.Ensembles;
using Wabah.Language;

namespace Wabah.Inference;

/// <summary>
/// Looks for the highest likelihood from ranges alone. It screens a Latin hypercube, and climbs from the best points
/// and from some others. The work is fixed by the problem and the seed, never by the clock.
/// </summary>
internal sealed class Search(Problem problem, EnsembleOptions options)
{
    /// <summary>Climbs that end this close to the best have found the same summit.</summary>
    public const double Same = 0.01;

    private const int Chunk = 64;
    private const int Rounds = 3;

    /// <summary>Where each climb ended, the highest first.</summary>
    public List<Evaluation> Summits { get; private set; } = [];

    public bool IsUnfinished { get; private set; }

    public int Agreeing => Summits.Count(summit => summit.LogLikelihood > Summits[0].LogLikelihood - Same);

    /// <exception cref="StudyException">The model fails wherever it is tried.</exception>
    public Evaluation Run()
    {
        var starts = Screen();
        var perRound =
            problem.Unknowns.Count > 12 ? 4
            : problem.Values.IsBatched ? 16
            : 8;
        for (var round = 0; round < Rounds && (round == 0 || Agreeing < 3); round++)
        {
            // The ranks thin out, since the very best points tend to share one slope.
            var chosen = Enumerable
                .Range(0, perRound)
                .Select(k => starts[Math.Min(starts.Count - 1, (Rounds * (k + (k * k * k / 40))) + round)])
                .ToList();
            Summits =
            [
                .. Summits
                    .Concat(Parallel(perRound, (predictor, k) => Climb(predictor, chosen[k], isGradual: k % 2 == 1)))
                    .OrderByDescending(summit => summit.LogLikelihood),
            ];
        }

        var ascent = new Ascent(new Likelihood(problem, new Predictor(problem)));
        Summits[0] = ascent.From(Summits[0], mostSteps: 500);
        IsUnfinished = ascent.IsUnfinished;
        return double.IsFinite(Summits[0].LogLikelihood) ? Summits[0] : throw Hopeless(starts[0]);
    }

    private IEnumerable<T> Parallel<T>(int count, Func<Predictor, int, T> work) =>
        problem.InParallel(count, options, work);

    private StudyException Hopeless(double[] start)
    {
        var predictor = new Predictor(problem);
        var means = predictor.Means([problem.ToValues(start)])[0];
        return predictor.Failure
            ?? FitChecks.Impossible(problem, means)
            ?? DiagnosticBag.Failure(
                Code.Impossible,
                problem.Study.Fits[0].Statement.Place,
                LocalizedText.Of("the likelihood has no slope anywhere in these ranges"),
                LocalizedText.Of("narrow them")
            );
    }

    /// <summary>The points by their likelihood. A rate that changes starts the same in all its periods.</summary>
    private List<double[]> Screen()
    {
        var lines = problem.Study.Fits.ToList();
        var design = Design.LatinHypercube(
            [.. lines.Select(line => new Factor(line.Name, 0, 1))],
            problem.Values.IsBatched ? 1024 : 256,
            options.Seed
        );
        var points = Enumerable
            .Range(0, (int)design.Count)
            .Select(run =>
            {
                var shares = new double[lines.Count];
                design.Sample(run, shares);
                return problem
                    .Unknowns.Select(unknown =>
                        Place(unknown, shares[lines.IndexOf(unknown.Line)], isEven: run % 3 == 0)
                    )
                    .ToArray();
            })
            .ToList();
        List<double> Scores(int count, bool isHasty) =>
            [
                .. Parallel(count / Chunk, (predictor, k) =>
                        predictor
                            .Means(points.GetRange(k * Chunk, Chunk).ConvertAll(problem.ToValues), isHasty)
                            .ConvertAll(Roughly)
                    )
                    .SelectMany(scores => scores),
            ];
        var scores = Scores(points.Count, isHasty: true);
        scores =
            scores.Count(double.IsFinite) < Chunk && problem.Values.IsBatched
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
    private static double Place(Unknown unknown, double share, bool isEven) =>
        isEven
            ? unknown.ToScale(unknown.Line.Low + (share * (unknown.Line.High - unknown.Line.Low)))
            : unknown.Least + (share * (unknown.Most - unknown.Least));

    private double Roughly(double[] means) =>
        problem.Series.Sum(series => series.LogLikelihood(means, series.IsNormal ? series.BestScale(means) : 2));

    /// <summary>
    /// A gradual climb takes in the rows a stretch at a time, which keeps a model from locking on the wrong wave.
    /// </summary>
    private Evaluation Climb(Predictor predictor, double[] start, bool isGradual)
    {
        var whole = new Likelihood(problem, predictor);
        var at = whole.At(start);
        var times = problem.Series.SelectMany(series => series.Rows).Select(row => row.Time).Order().ToList();
        var horizons = Enumerable
            .Range(1, isGradual ? 5 : 0)
            .Select(k => k * times.Count / 6)
            .Where(count => count >= 2 * problem.Study.Fits.Count + 2)
            .Select(count => times[count]);
        foreach (var horizon in horizons)
        {
            var part = new Likelihood(
                problem,
                predictor,
                [
                    .. problem.Series.Select(series => new ObservedSeries(
                        series.Observation,
                        [.. series.Rows.Where(row => row.Time <= horizon)],
                        series.First
                    )),
                ]
            );
            at = new Ascent(part).From(part.Score(at), 0.01, 12);
        }

        return new Ascent(whole).From(whole.Score(at), 1e-4, 120);
    }
}
