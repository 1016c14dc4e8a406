using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Draws parameters for a maximum-likelihood fit by the parametric bootstrap: it simulates new data from the fitted
/// model and refits them, hundreds of times. Each refit is one draw.
/// </summary>
/// <param name="problem">What was fitted.</param>
/// <param name="maximum">The likelihood at the estimates.</param>
/// <param name="ridgeShape">
/// Given if the likelihood has a ridge, along which the data cannot tell the parameters apart. Each refit then also
/// starts from a random place along it. Otherwise every refit would stay at the estimates, and hide that uncertainty.
/// </param>
internal sealed class ParametricBootstrap(FitProblem problem, LikelihoodEvaluation maximum, Cholesky? ridgeShape)
{
    private const int RefitCount = 600;
    private const int RefitCountIfSlow = 200;

    /// <summary>A refit from along the ridge is kept unless its log-likelihood is worse by this much.</summary>
    private const double RidgeTolerance = 1;

    private static readonly StoppingRule RefitFromEstimates = new(Tolerance: 0.01, MaxSteps: 20);
    private static readonly StoppingRule RefitFromRidge = new(Tolerance: 0.01, MaxSteps: 40);

    public List<Draw> Run(FitSettings settings)
    {
        var isSlow = problem.HasManyParameters || !problem.CompiledModel.AreBatched;
        var refitCount = isSlow ? RefitCountIfSlow : RefitCount;
        var seed = settings.Execution.Seed + SeedOffsets.Bootstrap;
        var refits = problem.InParallel(refitCount, settings.Execution, (predictor, k) =>
            Refit(predictor, new RandomStream(seed, (ulong)k))
        );

        var draws = new List<Draw>();
        foreach (var refit in refits)
        {
            draws.Add(new Draw(problem.ToValues(refit.Point), maximum.Dispersions));
            settings.Progress?.Invoke(1, refitCount);
        }

        return draws;
    }

    private LikelihoodEvaluation Refit(Predictor predictor, RandomStream random)
    {
        var simulated = new List<ObservedSeries>();
        foreach (var (s, series) in problem.Series.Index())
        {
            simulated.Add(series.WithSimulatedRows(maximum.Means, maximum.Dispersions[s], ref random));
        }

        var likelihood = new Likelihood(problem, predictor, simulated);
        var optimizer = new LevenbergMarquardt(likelihood);
        var fromEstimates = optimizer.Maximize(likelihood.Rescore(maximum), RefitFromEstimates);
        if (ridgeShape is null)
        {
            return fromEstimates;
        }

        var start = NormalApproximation.DrawNear(problem, maximum.Point, ridgeShape, spread: 1, ref random);
        var fromRidge = optimizer.Maximize(likelihood.Evaluate(start), RefitFromRidge);
        return fromRidge.LogLikelihood > fromEstimates.LogLikelihood - RidgeTolerance ? fromRidge : fromEstimates;
    }
}
