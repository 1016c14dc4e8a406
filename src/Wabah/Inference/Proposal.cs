using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>The two ways in which a Markov chain proposes its next state.</summary>
internal enum ProposalKind
{
    /// <summary>A normal step from where the chain is.</summary>
    RandomWalk,

    /// <summary>A draw from a Student's t distribution shaped like the posterior, wherever the chain is.</summary>
    Independent,
}

/// <summary>
/// Proposes states for the Markov chains. It keeps an estimate of the posterior's mean and covariance, and a size for
/// random-walk steps. All three are improved during the warm-up.
/// </summary>
internal sealed class Proposal
{
    /// <summary>
    /// Few degrees of freedom give the t distribution heavier tails than the posterior is likely to have.
    /// </summary>
    private const double DegreesOfFreedom = 5;

    /// <summary>Over the root of the dimension, this is the best random-walk step for a normal posterior.</summary>
    private const double OptimalStepSize = 2.38;

    private const double TargetAcceptance = 0.25;

    /// <summary>
    /// The step size adapts by one over the root of the step's number plus this, so ever more gently.
    /// </summary>
    private const int AdaptationDelay = 4;

    /// <summary>The old covariance weighs as much as this many accepted moves for each of its entries.</summary>
    private const double OldWeightPerEntry = 4;

    /// <summary>
    /// The share by which each variance is raised, so that rounding does not keep a covariance from being factored.
    /// </summary>
    private const double Jitter = 1e-10;

    /// <summary>The variance of every dimension, if the first covariance cannot be factored.</summary>
    private const double FallbackVariance = 1e-4;

    private readonly int size;
    private double[] mean;
    private double[] covariance;
    private Cholesky covarianceFactor;
    private double stepSize;

    /// <param name="mean">A first guess at the posterior's mean.</param>
    /// <param name="covariance">A first guess at its covariance, as a square matrix in row-major order.</param>
    public Proposal(double[] mean, double[] covariance)
    {
        size = mean.Length;
        this.mean = mean;
        this.covariance = covariance;
        covarianceFactor = TryFactor(covariance) ?? Cholesky.OfDiagonal(size, FallbackVariance);
        stepSize = OptimalStepSize / Math.Sqrt(size);
    }

    public double[] Propose(ProposalKind kind, double[] current, ref RandomStream random)
    {
        var normalDraw = covarianceFactor.MultiplyLower(random.Normals(size));
        if (kind == ProposalKind.RandomWalk)
        {
            return Shift(current, stepSize, normalDraw);
        }

        // A t variable is a normal one whose scale is random.
        var scale = Math.Sqrt(DegreesOfFreedom / 2 / random.Gamma(DegreesOfFreedom / 2));
        return Shift(mean, scale, normalDraw);
    }

    /// <summary>
    /// Hastings' correction: the logarithm of how much likelier it is to propose the way back than the way there.
    /// </summary>
    public double LogCorrection(ProposalKind kind, double[] current, double[] proposed) =>
        kind == ProposalKind.RandomWalk ? 0 : LogTDensity(current) - LogTDensity(proposed);

    /// <summary>Lengthens the random-walk step if many such steps were accepted, and shortens it if few were.</summary>
    public void AdaptStepSize(double acceptedShare, int stepNumber) =>
        stepSize *= Math.Exp((acceptedShare - TargetAcceptance) / Math.Sqrt(AdaptationDelay + stepNumber));

    /// <summary>Learns the mean and the covariance from states that the chains have visited.</summary>
    /// <param name="visited">The states.</param>
    /// <param name="acceptedCount">The number of moves that were accepted meanwhile.</param>
    public void AdaptShape(List<double[]> visited, int acceptedCount)
    {
        var sampleMean = Enumerable.Range(0, size).Select(j => visited.Average(state => state[j])).ToArray();
        var sampleCovariance = CovarianceOf(visited, sampleMean);

        // A few moves say little about many dimensions, so the old covariance keeps some weight.
        var weight = acceptedCount / (acceptedCount + (OldWeightPerEntry * size * size));
        var blended = covariance.Zip(sampleCovariance, (old, fresh) => old + (weight * (fresh - old))).ToArray();
        if (TryFactor(blended) is { } blendedFactor)
        {
            mean = sampleMean;
            covariance = blended;
            covarianceFactor = blendedFactor;
        }
    }

    /// <summary>origin + scale × direction.</summary>
    private static double[] Shift(double[] origin, double scale, double[] direction)
    {
        var shifted = new double[origin.Length];
        for (var j = 0; j < shifted.Length; j++)
        {
            shifted[j] = origin[j] + (scale * direction[j]);
        }

        return shifted;
    }

    private static double[] Subtract(double[] left, double[] right) => Shift(left, -1, right);

    private double[] CovarianceOf(List<double[]> states, double[] centre)
    {
        var sum = new double[size * size];
        foreach (var state in states)
        {
            var offset = Subtract(state, centre);
            for (var j = 0; j < size; j++)
            {
                Vectors.AddScaled(sum.AsSpan(j * size, size), offset[j] / states.Count, offset);
            }
        }

        return sum;
    }

    /// <summary>The logarithm of the t distribution's density, up to a constant.</summary>
    private double LogTDensity(double[] state)
    {
        var squaredDistance = covarianceFactor.SolveLower(Subtract(state, mean)).Sum(z => z * z);
        return -(DegreesOfFreedom + size) / 2 * Math.Log(1 + (squaredDistance / DegreesOfFreedom));
    }

    private Cholesky? TryFactor(double[] matrix) =>
        Cholesky.TryFactor(matrix, size, j => Jitter * matrix[(j * size) + j]);
}
