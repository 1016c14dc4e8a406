using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>What the errors of some rows add to the variance of a quantity.</summary>
/// <param name="Variance">All that they add.</param>
/// <param name="Contested">
/// The part of it that is about things which other rows tell too. Only there does it matter how the rows are weighted.
/// </param>
internal readonly record struct VariancePart(double Variance, double Contested);

/// <summary>
/// Treats the likelihood near its maximum as a normal distribution of the parameters' coordinates, whose covariance is
/// the inverse of Fisher's information. That gives standard errors, and random points nearby.
/// </summary>
internal sealed class NormalApproximation
{
    /// <summary>
    /// Every parameter is given at least the information of a standard deviation 100 times as wide as its range. A
    /// direction in which the likelihood is flat then has a standard error that is huge, but finite.
    /// </summary>
    private const double MinInformationPerRange = 1e-4;

    /// <summary>A uniform distribution has this much information: its variance is its width squared, over 12.</summary>
    private const double UniformInformation = 12;

    /// <summary>
    /// If rounding keeps the information from being factored, its diagonal is raised by 10⁻¹³, 10⁻¹², … of itself.
    /// </summary>
    private const int SmallestJitterExponent = -13;

    /// <summary>The information about every coordinate if nothing else can be factored.</summary>
    private const double FallbackInformation = 1e-6;

    private readonly FitProblem problem;
    private readonly double[] maximum;
    private readonly Cholesky informationFactor;

    public NormalApproximation(Likelihood likelihood, LikelihoodEvaluation maximum)
    {
        problem = likelihood.Problem;
        this.maximum = maximum.Point;
        FisherInformation = likelihood.FisherInformation(maximum);
        informationFactor = FactorWithExtra(MinInformation);
    }

    /// <summary>Fisher's information about the coordinates, as a square matrix in row-major order.</summary>
    public double[] FisherInformation { get; }

    /// <summary>
    /// A random point from a normal distribution around another. A step that would leave the ranges is shortened by a
    /// random amount, and keeps its direction so that it stays on any ridge.
    /// </summary>
    /// <param name="problem">What is fitted.</param>
    /// <param name="centre">The mean of the distribution.</param>
    /// <param name="informationFactor">The factor of the inverse of its covariance.</param>
    /// <param name="spread">What its standard deviations are multiplied by.</param>
    /// <param name="random">The random numbers.</param>
    public static double[] DrawNear(
        FitProblem problem,
        double[] centre,
        Cholesky informationFactor,
        double spread,
        ref RandomStream random
    )
    {
        var step = informationFactor.SolveUpper(random.Normals(centre.Length));
        var share = 1.0;
        foreach (var (j, parameter) in problem.Parameters.Index())
        {
            // A coordinate that is on its bound already does not hold the others back. It is clamped below.
            var room = step[j] > 0 ? parameter.MaxCoordinate - centre[j] : centre[j] - parameter.MinCoordinate;
            if (room > FittedParameter.BoundTolerance)
            {
                share = Math.Min(share, room / Math.Abs(spread * step[j]));
            }
        }

        share = share < 1 ? share * random.Uniform() : 1;
        var point = new double[centre.Length];
        foreach (var (j, parameter) in problem.Parameters.Index())
        {
            point[j] = parameter.ClampCoordinate(centre[j] + (share * spread * step[j]));
        }

        return point;
    }

    public double[] GradientOf(Func<double[], double> function) => problem.GradientOf(function, maximum);

    /// <summary>The standard error of a function of the coordinates, by the delta method.</summary>
    public double StandardError(Func<double[], double> function)
    {
        var variance = informationFactor.SolveLower(GradientOf(function)).Sum(x => x * x);
        return Math.Sqrt(variance);
    }

    /// <summary>The variance of a function of the coordinates that comes from the errors of some rows.</summary>
    /// <param name="gradient">The function's gradient at the maximum.</param>
    /// <param name="information">Those rows' part of Fisher's information.</param>
    public VariancePart VarianceFrom(double[] gradient, double[] information)
    {
        var direction = informationFactor.Solve(gradient);
        var pull = direction.Select((_, j) => Vectors.Dot(RowOf(information, j), direction)).ToArray();
        var variance = Math.Max(0, Vectors.Dot(direction, pull));
        var uncontested = Vectors.Dot(pull, informationFactor.Solve(pull));
        return new VariancePart(variance, Contested: Math.Max(0, variance - uncontested));
    }

    /// <summary>
    /// How many parameters some rows use up: the sum of their leverages. For all the rows together it is the number of
    /// parameters, less one for each direction in which the likelihood is flat.
    /// </summary>
    /// <param name="information">Those rows' part of Fisher's information.</param>
    public double CountParametersFixedBy(double[] information) =>
        Enumerable.Range(0, maximum.Length).Sum(j => informationFactor.Solve(RowOf(information, j))[j]);

    /// <summary>
    /// The factor of the information from the data plus that of a uniform prior on each range. Points that are drawn
    /// with it spread along a ridge about as far as the ranges allow.
    /// </summary>
    public Cholesky FactorWithRangePrior() => FactorWithExtra(RangeInformation);

    private ReadOnlySpan<double> RowOf(double[] matrix, int j) => matrix.AsSpan(j * maximum.Length, maximum.Length);

    private double MinInformation(int j)
    {
        var parameter = problem.Parameters[j];
        var valuePerCoordinate = parameter.ValuePerCoordinate(parameter.ToValue(maximum[j]));
        return MinInformationPerRange * Math.Pow(valuePerCoordinate / (parameter.Line.High - parameter.Line.Low), 2);
    }

    private double RangeInformation(int j)
    {
        var parameter = problem.Parameters[j];
        return UniformInformation / Math.Pow(parameter.MaxCoordinate - parameter.MinCoordinate, 2);
    }

    /// <summary>Factors Fisher's information, with some extra information about each parameter.</summary>
    private Cholesky FactorWithExtra(Func<int, double> extraInformation)
    {
        var size = maximum.Length;
        for (var exponent = SmallestJitterExponent; exponent <= 0; exponent++)
        {
            var jitter = Math.Pow(10, exponent);
            var factor = Cholesky.TryFactor(FisherInformation, size, j =>
                extraInformation(j) + (jitter * FisherInformation[(j * size) + j])
            );
            if (factor is not null)
            {
                return factor;
            }
        }

        return Cholesky.OfDiagonal(size, FallbackInformation);
    }
}
