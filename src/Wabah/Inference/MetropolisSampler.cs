using Wabah.Numerics;
using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>
/// Samples a <see cref="Posterior"/> by the Metropolis–Hastings algorithm. The chains step together, each in one lane
/// of a batch. Random-walk steps alternate with independent draws. The <see cref="Proposal"/> of both is learnt during
/// a warm-up, whose states are then thrown away.
/// </summary>
internal sealed class MetropolisSampler
{
    public const int ChainCount = 8;

    /// <summary>
    /// Chains also start from other maxima whose log-likelihood is this close to the best, so that R-hat sees them.
    /// </summary>
    private const double RivalLogLikelihoodDrop = 4;

    /// <summary>Maxima count as one if their coordinates round to the same multiples of this.</summary>
    private const double RivalResolution = 0.5;

    /// <summary>The chains start this many times further apart than draws of the posterior would be.</summary>
    private const double StartingSpread = 2;

    /// <summary>
    /// The length of each stage of the warm-up, in thinned steps. The proposal's shape is learnt after each.
    /// </summary>
    private static readonly int[] WarmUpStages = [50, 50, 100, 200, 400];

    private readonly int parameterCount;
    private readonly CancellationToken cancellation;
    private readonly Posterior posterior;
    private readonly Proposal proposal;

    // Where each chain is, and the logarithm of the posterior density there.
    private readonly double[][] states = new double[ChainCount][];
    private readonly double[] logDensities;

    private RandomStream random;

    /// <param name="problem">What is fitted.</param>
    /// <param name="maxima">The maxima of the likelihood, near which the chains start.</param>
    /// <param name="approximation">The shape of the likelihood at the best of them.</param>
    /// <param name="execution">The seed and the cancellation.</param>
    public MetropolisSampler(
        FitProblem problem,
        LocalMaxima maxima,
        NormalApproximation approximation,
        EnsembleSettings execution
    )
    {
        parameterCount = problem.Parameters.Count;
        cancellation = execution.Cancellation;
        random = new RandomStream(execution.Seed + SeedOffsets.MarkovChains, 0);
        posterior = new Posterior(problem);

        var informationFactor = approximation.FactorWithRangePrior();
        var bestState = posterior.StartingState(maxima.Best.Point, maxima.Best.Dispersions);
        proposal = new Proposal(bestState, posterior.GuessCovariance(informationFactor));

        var rivals = FindRivals(maxima);
        for (var chain = 0; chain < ChainCount; chain++)
        {
            var maximum = rivals[chain % rivals.Count];
            var point = NormalApproximation.DrawNear(
                problem,
                maximum.Point,
                informationFactor,
                StartingSpread,
                ref random
            );
            states[chain] = posterior.StartingState(point, maximum.Dispersions);
        }

        logDensities = posterior.LogDensities(states);
    }

    /// <summary>Warms the chains up, and then samples. A second call goes on from where the first one ended.</summary>
    /// <param name="drawsPerChain">The number of draws to keep from each chain.</param>
    /// <param name="thinning">The number of steps from one kept draw to the next.</param>
    /// <param name="progress">Told of each step after the warm-up, and of how many there are.</param>
    public PosteriorSample Run(int drawsPerChain, int thinning, Action<long, long>? progress)
    {
        foreach (var length in WarmUpStages)
        {
            WarmUp(length * thinning);
        }

        var chains = Array.ConvertAll(states, _ => new List<PosteriorDraw>());
        var stepCount = drawsPerChain * thinning;
        for (var step = 0; step < stepCount; step++)
        {
            Step(KindOfStep(step));
            if ((step + 1) % thinning == 0)
            {
                for (var chain = 0; chain < ChainCount; chain++)
                {
                    chains[chain].Add(new PosteriorDraw(posterior.ToDraw(states[chain]), logDensities[chain]));
                }
            }

            progress?.Invoke(1, stepCount);
        }

        return new PosteriorSample(chains, parameterCount);
    }

    /// <summary>The best maximum, and each distinct one that is nearly as good.</summary>
    private static List<LikelihoodEvaluation> FindRivals(LocalMaxima maxima)
    {
        static string RoughPosition(LikelihoodEvaluation maximum) =>
            string.Join(' ', maximum.Point.Select(coordinate => Math.Round(coordinate / RivalResolution)));

        var lowest = maxima.Best.LogLikelihood - RivalLogLikelihoodDrop;
        return [.. maxima.All.Where(maximum => maximum.LogLikelihood > lowest).DistinctBy(RoughPosition)];
    }

    private static ProposalKind KindOfStep(int step) =>
        step % 2 == 0 ? ProposalKind.RandomWalk : ProposalKind.Independent;

    /// <summary>
    /// One stage of the warm-up. Its first quarter is not learnt from, since the chains may still be on their way.
    /// </summary>
    private void WarmUp(int stepCount)
    {
        var visited = new List<double[]>();
        var acceptedInStage = 0;
        for (var step = 0; step < stepCount; step++)
        {
            var kind = KindOfStep(step);
            var acceptedCount = Step(kind);
            acceptedInStage += acceptedCount;
            if (kind == ProposalKind.RandomWalk)
            {
                proposal.AdaptStepSize((double)acceptedCount / ChainCount, step);
            }

            if (step >= stepCount / 4)
            {
                visited.AddRange(states);
            }
        }

        proposal.AdaptShape(visited, acceptedInStage);
    }

    /// <summary>Proposes a state for every chain, and gives the number of chains that accepted theirs.</summary>
    private int Step(ProposalKind kind)
    {
        cancellation.ThrowIfCancellationRequested();
        var proposed = new double[ChainCount][];
        for (var chain = 0; chain < ChainCount; chain++)
        {
            proposed[chain] = proposal.Propose(kind, states[chain], ref random);
        }

        var proposedLogDensities = posterior.LogDensities(proposed);
        var acceptedCount = 0;
        for (var chain = 0; chain < ChainCount; chain++)
        {
            var correction = proposal.LogCorrection(kind, states[chain], proposed[chain]);
            var logAcceptance = proposedLogDensities[chain] - logDensities[chain] + correction;
            var logUniform = -random.Exponential();
            if (logAcceptance > logUniform)
            {
                states[chain] = proposed[chain];
                logDensities[chain] = proposedLogDensities[chain];
                acceptedCount++;
            }
        }

        return acceptedCount;
    }
}
