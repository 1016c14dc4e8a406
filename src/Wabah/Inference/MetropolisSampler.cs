using Wabah.Numerics;
using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>
/// Metropolis–Hastings with a chain in each lane of a batch. Random-walk steps alternate with independent draws from a
/// heavy-tailed copy of the posterior. Both are learnt during a warm-up, which is then thrown away.
/// </summary>
/// <remarks>A point is the unknowns on their scales, and then the logarithm of each series' scale.</remarks>
internal sealed class MetropolisSampler
{
    public const int ChainCount = 8;

    private const double Tails = 5;

    private readonly FitProblem fitProblem;
    private readonly Predictor predictor;
    private readonly EnsembleSettings options;
    private readonly int[] scaled;
    private readonly int size;
    private readonly double[][] points;
    private readonly double[] heights;
    private RandomStream random;
    private double[] centre;
    private double[] covariance;
    private Cholesky factor;
    private double stride;

    /// <param name="fitProblem">What is fitted.</param>
    /// <param name="summits">
    /// The climbs' ends. Chains also set out from rival summits, so that R-hat can see them.
    /// </param>
    /// <param name="normalApproximation">The shape of the highest.</param>
    /// <param name="options">The seed.</param>
    public MetropolisSampler(
        FitProblem fitProblem,
        IReadOnlyList<LikelihoodEvaluation> summits,
        NormalApproximation normalApproximation,
        EnsembleSettings options
    )
    {
        this.fitProblem = fitProblem;
        predictor = new Predictor(fitProblem);
        this.options = options;
        random = new RandomStream(options.Seed + 2, 0);
        scaled =
        [
            .. Enumerable
                .Range(0, fitProblem.Series.Count)
                .Where(s => !fitProblem.Series[s].IsPoisson && fitProblem.Series[s].Rows.Length > 0),
        ];
        var n = fitProblem.Parameters.Count;
        var information = normalApproximation.FactorWithRangePrior();
        double[] Point(double[] u, LikelihoodEvaluation summit) =>
            [
                .. u,
                .. scaled.Select(s =>
                    Math.Log(
                        fitProblem.Series[s].IsNormal
                            ? summit.Dispersions[s]
                            : Math.Clamp(summit.Dispersions[s], 0.02, 1e3)
                    )
                ),
            ];
        var rivals = summits
            .Where(summit => summit.LogLikelihood > summits[0].LogLikelihood - 4)
            .DistinctBy(summit => string.Join(' ', summit.Point.Select(u => Math.Round(2 * u))))
            .ToList();
        (size, centre) = (n + scaled.Length, Point(summits[0].Point, summits[0]));
        points =
        [
            .. Enumerable
                .Range(0, ChainCount)
                .Select(k => rivals[k % rivals.Count])
                .Select(summit =>
                    Point(ParametricBootstrap.DrawNear(fitProblem, summit.Point, information, ref random, 2), summit)
                ),
        ];
        covariance = new double[size * size];
        for (var j = 0; j < size; j++)
        {
            var column = j < n ? information.Solve([.. Enumerable.Range(0, n).Select(k => k == j ? 1.0 : 0)]) : [];
            column.CopyTo(covariance, j * size);
            covariance[(j * size) + j] += j < n ? 0 : 2.0 / fitProblem.Series[scaled[j - n]].Rows.Length;
        }

        (factor, stride, heights) = (
            Factor(covariance) ?? Cholesky.TryFactor(new double[size * size], size, _ => 1e-4)!,
            2.38 / Math.Sqrt(size),
            Heights(points)
        );
    }

    /// <summary>Each chain's draws, so many steps apart, with their log-densities.</summary>
    public List<(Draw Draw, double Height)>[] Run(int draws, int thinning, Action<long>? progress)
    {
        foreach (var length in (int[])[50, 50, 100, 200, 400])
        {
            WarmUp(length * thinning);
        }

        var chains = Array.ConvertAll(points, _ => new List<(Draw, double)>());
        for (var step = 0; step < draws * thinning; step++)
        {
            Move(isWalk: step % 2 == 0);
            for (var k = 0; k < ChainCount && (step + 1) % thinning == 0; k++)
            {
                chains[k].Add((ToDraw(points[k]), heights[k]));
            }

            progress?.Invoke(1);
        }

        return chains;
    }

    private Cholesky? Factor(double[] matrix) => Cholesky.TryFactor(matrix, size, j => 1e-10 * matrix[(j * size) + j]);

    private Draw ToDraw(double[] point) =>
        new(
            fitProblem.ToValues(point),
            [
                .. fitProblem.Series.Select(
                    (_, s) =>
                        Array.IndexOf(scaled, s) is >= 0 and var k
                            ? Math.Exp(point[fitProblem.Parameters.Count + k])
                            : 1
                ),
            ]
        );

    /// <summary>A prior is flat on its range unless given; flat in log σ; and flat in 1/√k, up to 10.</summary>
    private double LogPrior(double[] point)
    {
        var sum = 0.0;
        var n = fitProblem.Parameters.Count;
        for (var j = 0; j < n; j++)
        {
            var fittedParameter = fitProblem.Parameters[j];
            var value = fitProblem.Parameters[j].ToValue(point[j]);
            sum +=
                point[j] < fittedParameter.MinCoordinate || point[j] > fittedParameter.MaxCoordinate
                    ? double.NegativeInfinity
                    : Math.Log(fittedParameter.ValuePerCoordinate(value))
                        + (fittedParameter.Line.Prior?.LogDensity(value) ?? 0);
        }

        for (var k = 0; k < scaled.Length; k++)
        {
            sum +=
                fitProblem.Series[scaled[k]].IsNormal ? 0
                : Math.Exp(point[n + k]) is >= 0.01 and <= ObservedSeries.MaxK ? -point[n + k] / 2
                : double.NegativeInfinity;
        }

        return sum;
    }

    private double[] Heights(double[][] proposed)
    {
        var found = Array.ConvertAll(proposed, LogPrior);
        var tried = Enumerable
            .Range(0, ChainCount)
            .Where(k => double.IsFinite(found[k]))
            .Select(k => (Chain: k, Draw: ToDraw(proposed[k])))
            .ToList();
        foreach (
            var ((chain, draw), means) in tried.Zip(predictor.PredictMeans(tried.ConvertAll(pair => pair.Draw.Values)))
        )
        {
            found[chain] += fitProblem
                .Series.Select((series, s) => series.LogLikelihood(means, draw.Dispersions[s]))
                .Sum();
        }

        return Array.ConvertAll(found, height => double.IsFinite(height) ? height : double.NegativeInfinity);
    }

    private double LogProposal(double[] point) =>
        -(Tails + size)
        / 2
        * Math.Log(1 + (factor.SolveLower([.. point.Select((x, j) => x - centre[j])]).Sum(z => z * z) / Tails));

    /// <summary>One step of every chain; gives how many moved.</summary>
    private int Move(bool isWalk)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        var proposed = Array.ConvertAll(points, point =>
        {
            var shift = factor.MultiplyLower(random.Normals(size));
            var scale = isWalk ? stride : Math.Sqrt(Tails / 2 / random.Gamma(Tails / 2));
            return (isWalk ? point : centre).Select((x, j) => x + (scale * shift[j])).ToArray();
        });
        var found = Heights(proposed);
        var moved = 0;
        for (var k = 0; k < ChainCount; k++)
        {
            if (
                found[k] - heights[k] + (isWalk ? 0 : LogProposal(points[k]) - LogProposal(proposed[k]))
                > -random.Exponential()
            )
            {
                points[k] = proposed[k];
                heights[k] = found[k];
                moved = moved + 1;
            }
        }

        return moved;
    }

    private void WarmUp(int steps)
    {
        var seen = new List<double[]>();
        var moves = 0.0;
        for (var step = 0; step < steps; step++)
        {
            var moved = Move(isWalk: step % 2 == 0);
            stride *= step % 2 == 0 ? Math.Exp((((double)moved / ChainCount) - 0.25) / Math.Sqrt(4 + step)) : 1;
            moves += moved;
            seen.AddRange(step >= steps / 4 ? points : []);
        }

        // A few moves say little about many dimensions, so the old shape keeps a weight.
        var weight = moves / (moves + (4.0 * size * size));
        var mean = Enumerable.Range(0, size).Select(j => seen.Average(point => point[j])).ToArray();
        var spread = new double[size * size];
        foreach (var offset in seen.Select(point => point.Select((x, j) => x - mean[j]).ToArray()))
        {
            for (var j = 0; j < size; j++)
            {
                Wabah.Numerics.Vectors.SubtractScaled(spread.AsSpan(j * size, size), -offset[j] / seen.Count, offset);
            }
        }

        var blended = covariance.Zip(spread, (old, fresh) => old + (weight * (fresh - old))).ToArray();
        (centre, covariance, factor) = Factor(blended) is { } renewed
            ? (mean, blended, renewed)
            : (centre, covariance, factor);
    }
}
