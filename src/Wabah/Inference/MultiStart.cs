using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>
/// Searches for the highest likelihood with no starting values but the ranges. It runs local searches, a round at a
/// time, from the best <see cref="StartingPoints"/> and from some worse ones, until three of them agree. The best end
/// is then refined. The work depends on the problem and the seed alone, never on the clock.
/// </summary>
internal static class MultiStart
{
    private const int MaxRounds = 3;
    private const int AgreementsNeeded = 3;

    // A round has fewer searches when each costs more.
    private const int SearchesPerRoundInBatches = 16;
    private const int SearchesPerRoundSingly = 8;
    private const int SearchesPerRoundIfLarge = 4;

    /// <summary>A problem is large if it has more parameters than this.</summary>
    private const int MaxParametersIfNotLarge = 12;

    /// <summary>A gradual search takes in the rows in this many parts.</summary>
    private const int GradualParts = 6;

    private static readonly StoppingRule PartialSearch = new(Tolerance: 0.01, MaxSteps: 12);
    private static readonly StoppingRule LocalSearch = new(Tolerance: 1e-4, MaxSteps: 120);
    private static readonly StoppingRule Refinement = StoppingRule.Precise with { MaxSteps = 500 };

    /// <exception cref="StudyException">
    /// The model fails, or cannot have produced the data, wherever it is tried.
    /// </exception>
    public static LocalMaxima Search(FitProblem problem, EnsembleSettings execution)
    {
        var starts = StartingPoints.FindBestFirst(problem, execution);
        var ends = SearchUntilAgreed(problem, starts, execution);

        var optimizer = new LevenbergMarquardt(new Likelihood(problem, new Predictor(problem)));
        var best = optimizer.Maximize(ends[0], Refinement);
        if (!double.IsFinite(best.LogLikelihood))
        {
            throw ExplainFailure(problem, starts[0]);
        }

        if (FitChecks.FindImpossibleRow(problem, best.Means) is { } impossibleRow)
        {
            throw impossibleRow;
        }

        ends[0] = best;
        return new LocalMaxima(ends, optimizer.RanOutOfSteps);
    }

    /// <summary>Gives the end of every search, with the highest likelihood first.</summary>
    private static List<LikelihoodEvaluation> SearchUntilAgreed(
        FitProblem problem,
        List<double[]> starts,
        EnsembleSettings execution
    )
    {
        var ends = new List<LikelihoodEvaluation>();
        for (var round = 0; round < MaxRounds; round++)
        {
            var newEnds = SearchOneRound(problem, starts, round, execution);
            ends = [.. ends.Concat(newEnds).OrderByDescending(end => end.LogLikelihood)];
            if (new LocalMaxima(ends).AgreeingCount >= AgreementsNeeded)
            {
                break;
            }
        }

        return ends;
    }

    private static IEnumerable<LikelihoodEvaluation> SearchOneRound(
        FitProblem problem,
        List<double[]> starts,
        int round,
        EnsembleSettings execution
    )
    {
        LikelihoodEvaluation RunSearch(Predictor predictor, int search)
        {
            var rank = Math.Min(starts.Count - 1, RankOfStart(round, search));
            return SearchFrom(problem, predictor, starts[rank], isGradual: search % 2 == 1);
        }

        return problem.InParallel(SearchesPerRound(problem), execution, RunSearch);
    }

    private static int SearchesPerRound(FitProblem problem)
    {
        if (problem.Parameters.Count > MaxParametersIfNotLarge)
        {
            return SearchesPerRoundIfLarge;
        }

        return problem.CompiledModel.AreBatched ? SearchesPerRoundInBatches : SearchesPerRoundSingly;
    }

    /// <summary>
    /// Which start a search takes, counted from the best. The very best starts tend to lead to one maximum, so later
    /// searches skip more and more of them. The rounds take turns, so that no two take the same rank. In the
    /// first round the ranks are 0, 3, 6, 9, 15, 24, 33 and so on.
    /// </summary>
    private static int RankOfStart(int round, int search)
    {
        const int cubesPerSkip = 40;
        var skipped = search * search * search / cubesPerSkip;
        return (MaxRounds * (search + skipped)) + round;
    }

    /// <summary>
    /// One local search. A gradual one fits the first rows and then takes in more and more, which keeps the model from
    /// matching the wrong wave of an epidemic.
    /// </summary>
    private static LikelihoodEvaluation SearchFrom(
        FitProblem problem,
        Predictor predictor,
        double[] start,
        bool isGradual
    )
    {
        var likelihood = new Likelihood(problem, predictor);
        var current = likelihood.Evaluate(start);
        if (isGradual)
        {
            foreach (var lastTime in EndsOfParts(problem))
            {
                var earlyRows = problem.Series.Select(series => series.WithRowsUntil(lastTime)).ToList();
                var partial = new Likelihood(problem, predictor, earlyRows);
                current = new LevenbergMarquardt(partial).Maximize(partial.Rescore(current), PartialSearch);
            }
        }

        return new LevenbergMarquardt(likelihood).Maximize(likelihood.Rescore(current), LocalSearch);
    }

    /// <summary>
    /// The times up to which a gradual search fits in turn. A part with too few rows to fit is skipped.
    /// </summary>
    private static IEnumerable<double> EndsOfParts(FitProblem problem)
    {
        var times = problem.Series.SelectMany(series => series.Rows).Select(row => row.Time).Order().ToList();
        var minRowCount = (2 * problem.Study.FitLines.Count) + 2;
        for (var part = 1; part < GradualParts; part++)
        {
            var rowCount = part * times.Count / GradualParts;
            if (rowCount >= minRowCount)
            {
                yield return times[rowCount];
            }
        }
    }

    /// <summary>Why no search found a likelihood, as far as one more run at the best start can tell.</summary>
    private static StudyException ExplainFailure(FitProblem problem, double[] bestStart)
    {
        var predictor = new Predictor(problem);
        var means = predictor.PredictMeans([problem.ToValues(bestStart)])[0];
        if (predictor.Failure is { } failedRun)
        {
            return failedRun;
        }

        if (FitChecks.FindImpossibleRow(problem, means) is { } impossibleRow)
        {
            return impossibleRow;
        }

        return DiagnosticBag.Failure(
            DiagnosticCode.ImpossibleLikelihood,
            problem.Study.FitLines[0].Statement.Place,
            LocalizedText.Of("the likelihood has no slope anywhere in these ranges"),
            LocalizedText.Of("narrow them")
        );
    }
}
