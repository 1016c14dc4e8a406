using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Draws parameters for a maximum-likelihood fit by the parametric bootstrap: it simulates new data from the fitted
/// model and refits them, hundreds of times. Each refit is one draw.
/// </summary>
/// <param name="problem">What was fitted.</param>
/// <param name="maximum">The likelihood at the estimates.</param>
/// <param name="correction">Gives each simulation its own σ or k, since the fitted one is uncertain too.</param>
/// <param name="starts">
/// Each refit starts from one of these. Where the likelihood has a ridge they are spread along it, since a refit stays
/// at the place on the ridge where it starts.
/// </param>
internal sealed class ParametricBootstrap(
    FitProblem problem,
    LikelihoodEvaluation maximum,
    SmallSampleCorrection correction,
    IReadOnlyList<LikelihoodEvaluation> starts
)
{
    private const int RefitCount = 600;
    private const int RefitCountIfSlow = 200;

    private static readonly StoppingRule RoughRefit = new(Tolerance: 0.01, MaxSteps: 20);

    public List<Draw> Run(FitSettings settings)
    {
        var isSlow = problem.HasManyParameters || !problem.CompiledModel.AreBatched;
        var refitCount = isSlow ? RefitCountIfSlow : RefitCount;
        var seed = settings.Execution.Seed + SeedOffsets.Bootstrap;
        var refits = problem.InParallel(refitCount, settings.Execution, (predictor, k) =>
            Refit(predictor, starts[k * starts.Count / refitCount], new RandomStream(seed, (ulong)k))
        );

        var draws = new List<Draw>();
        foreach (var refit in refits)
        {
            draws.Add(refit);
            settings.Progress?.Invoke(1, refitCount);
        }

        return draws;
    }

    private Draw Refit(Predictor predictor, LikelihoodEvaluation start, RandomStream random)
    {
        var dispersions = correction.DrawDispersions(ref random);
        var simulated = new List<ObservedSeries>();
        foreach (var (s, series) in problem.Series.Index())
        {
            simulated.Add(series.WithSimulatedRows(maximum.Means, dispersions[s], ref random));
        }

        var likelihood = new Likelihood(problem, predictor, simulated);
        var refit = new LevenbergMarquardt(likelihood).Maximize(likelihood.Rescore(start), RoughRefit);
        return new Draw(problem.ToValues(refit.Point), dispersions);
    }
}
