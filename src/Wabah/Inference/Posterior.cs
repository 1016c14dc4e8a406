using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// The posterior density of a fit: its likelihood times its priors. The Markov chains sample the dispersions as well as
/// the parameters, so a <em>state</em> is the parameters' coordinates followed by the logarithm of each dispersion.
/// </summary>
/// <remarks>
/// A parameter's prior is flat on its range, unless its fit line gives one. The prior of σ is flat in its logarithm,
/// and that of k is flat in 1/√k.
/// </remarks>
internal sealed class Posterior
{
    /// <summary>The prior of k ends here, where 1/√k is 10.</summary>
    private const double MinK = 0.01;

    // A chain starts with a k in this range, well inside that of the prior.
    private const double MinStartingK = 0.02;
    private const double MaxStartingK = 1e3;

    private readonly FitProblem problem;
    private readonly Predictor predictor;
    private readonly int parameterCount;

    /// <summary>The indices of the series that have a dispersion, in the order in which a state holds them.</summary>
    private readonly int[] dispersedSeries;

    public Posterior(FitProblem problem)
    {
        this.problem = problem;
        predictor = new Predictor(problem);
        parameterCount = problem.Parameters.Count;
        dispersedSeries = [.. Enumerable.Range(0, problem.Series.Count).Where(s => problem.Series[s].HasDispersion)];
    }

    /// <summary>The length of a state.</summary>
    public int Size => parameterCount + dispersedSeries.Length;

    /// <summary>A state to start from, with these coordinates and dispersions.</summary>
    public double[] StartingState(double[] point, double[] dispersions)
    {
        double LogDispersion(int s)
        {
            var isNormal = problem.Series[s].IsNormal;
            return Math.Log(isNormal ? dispersions[s] : Math.Clamp(dispersions[s], MinStartingK, MaxStartingK));
        }

        return [.. point, .. dispersedSeries.Select(LogDispersion)];
    }

    /// <summary>
    /// A first guess at the covariance of the states, as a square matrix in row-major order. For the parameters it is
    /// the inverse of their information. The logarithm of a dispersion gets a variance of 2 over its number of rows.
    /// </summary>
    public double[] GuessCovariance(Cholesky informationFactor)
    {
        var covariance = new double[Size * Size];
        for (var j = 0; j < parameterCount; j++)
        {
            var unitVector = new double[parameterCount];
            unitVector[j] = 1;
            informationFactor.Solve(unitVector).CopyTo(covariance, j * Size);
        }

        foreach (var (k, s) in dispersedSeries.Index())
        {
            var j = parameterCount + k;
            covariance[(j * Size) + j] = 2.0 / problem.Series[s].Rows.Length;
        }

        return covariance;
    }

    /// <summary>The values that a state stands for. A series that has no dispersion is given 1.</summary>
    public Draw ToDraw(double[] state)
    {
        var dispersions = new double[problem.Series.Count];
        Array.Fill(dispersions, 1);
        for (var k = 0; k < dispersedSeries.Length; k++)
        {
            dispersions[dispersedSeries[k]] = Math.Exp(state[parameterCount + k]);
        }

        return new Draw(problem.ToValues(state), dispersions);
    }

    /// <summary>
    /// The logarithm of the density at each state, up to a constant; minus infinity where it is impossible. The model
    /// is run for all the states together, and only for those that the priors allow.
    /// </summary>
    public double[] LogDensities(double[][] states)
    {
        var logPriors = Array.ConvertAll(states, LogPrior);
        var allowed = Enumerable.Range(0, states.Length).Where(i => double.IsFinite(logPriors[i])).ToList();
        var draws = allowed.ConvertAll(i => ToDraw(states[i]));
        var meansOfRuns = predictor.PredictMeans(draws.ConvertAll(draw => draw.Values));

        var logDensities = new double[states.Length];
        Array.Fill(logDensities, double.NegativeInfinity);
        for (var run = 0; run < allowed.Count; run++)
        {
            var i = allowed[run];
            var logDensity = logPriors[i] + problem.LogLikelihood(meansOfRuns[run], draws[run].Dispersions);
            if (double.IsFinite(logDensity))
            {
                logDensities[i] = logDensity;
            }
        }

        return logDensities;
    }

    /// <summary>
    /// A prior is given for a value, so on the coordinate it is multiplied by the value's derivative.
    /// </summary>
    private static double LogPriorOfCoordinate(FittedParameter parameter, double coordinate)
    {
        if (coordinate < parameter.MinCoordinate || coordinate > parameter.MaxCoordinate)
        {
            return double.NegativeInfinity;
        }

        var value = parameter.ToValue(coordinate);
        return Math.Log(parameter.ValuePerCoordinate(value)) + (parameter.Line.Prior?.LogDensity(value) ?? 0);
    }

    private static double LogPriorOfLogK(double logK) =>
        Math.Exp(logK) is >= MinK and <= ObservedSeries.MaxK ? -logK / 2 : double.NegativeInfinity;

    private double LogPrior(double[] state)
    {
        var sum = 0.0;
        for (var j = 0; j < parameterCount; j++)
        {
            sum += LogPriorOfCoordinate(problem.Parameters[j], state[j]);
        }

        for (var k = 0; k < dispersedSeries.Length; k++)
        {
            if (!problem.Series[dispersedSeries[k]].IsNormal)
            {
                sum += LogPriorOfLogK(state[parameterCount + k]);
            }
        }

        return sum;
    }
}
