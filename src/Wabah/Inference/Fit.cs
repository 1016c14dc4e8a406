using Wabah.Diagnostics;
using Wabah.Numerics;
using Wabah.Sweeps;

namespace Wabah.Inference;

/// <summary>
/// The estimates of a study's parameters with their intervals, as <see cref="Fitter"/> found them. Lists of parameters
/// and of series are in the order of the <see cref="FitProblem"/>'s.
/// </summary>
/// <param name="Problem">What was fitted.</param>
/// <param name="Settings">How it was fitted.</param>
internal sealed record Fit(FitProblem Problem, FitSettings Settings)
{
    /// <summary>An interval is wide if it is longer than this share of its estimate.</summary>
    private const double WideIntervalShare = 0.5;

    /// <summary>
    /// A posterior is taken to be cut off by a bound if the gap from the bound to its interval is less than this share
    /// of the gap from there to the median. For a flat posterior the share is about a twentieth.
    /// </summary>
    private const double CutOffShare = 0.1;

    /// <summary>Keeps the logarithm of a value finite.</summary>
    private const double SmallestPositive = 1e-300;

    /// <summary>Each parameter's estimate.</summary>
    public required double[] Values { get; init; }

    /// <summary>Each parameter's estimate with its 95 % interval.</summary>
    public required IReadOnlyList<Estimate> Estimates { get; init; }

    /// <summary>The fitted model's value for each row, including the rows that were held out.</summary>
    public required double[] Means { get; init; }

    /// <summary>Each series' σ or k; see <see cref="ObservedSeries"/>.</summary>
    public required double[] Dispersions { get; init; }

    /// <summary>The highest log-likelihood that was found. For counted rates, it is the one at the estimates.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>Gives the intervals of other quantities, and draws of the parameters.</summary>
    public required IUncertainty Uncertainty { get; init; }

    /// <summary>
    /// Fisher's information about the parameters' coordinates, as a square matrix in row-major order. Counted rates
    /// have none.
    /// </summary>
    public double[]? FisherInformation { get; init; }

    /// <summary>The warnings of the method itself, such as that it did not converge.</summary>
    public IReadOnlyList<Diagnostic> MethodWarnings { get; init; } = [];

    /// <summary>
    /// The indices of the parameters that the data cannot tell apart, or say nothing about. <see cref="Fitter"/> sets
    /// them along with the <see cref="Study"/>.
    /// </summary>
    public IReadOnlyList<int> UnidentifiedParameters { get; init; } = [];

    /// <summary>The draws of each Markov chain. Empty for the other methods.</summary>
    public IReadOnlyList<IReadOnlyList<Draw>> Chains { get; init; } = [];

    /// <summary>How well the Markov chains explored each parameter. Empty for the other methods.</summary>
    public IReadOnlyList<ChainDiagnostics> ChainDiagnostics { get; init; } = [];

    /// <summary>The arithmetic behind each counted rate. Empty for the other methods.</summary>
    public IReadOnlyList<CountedRate> CountedRates { get; init; } = [];

    /// <summary>
    /// The study with the estimates in place and with all the warnings. <see cref="Fitter"/> sets it last, because the
    /// checks that give those warnings read the rest of the fit.
    /// </summary>
    public Study Study { get; init; } = Problem.Study;

    public FitMethod Method => Settings.Method;

    public EnsembleSettings Execution => Settings.Execution;

    public IntervalKind IntervalKind => Uncertainty.Kind;

    public bool HasConverged => MethodWarnings.All(warning => warning.Code != DiagnosticCode.NotConverged);

    /// <summary>Whether rates were counted from rows that are too far apart for the trapezoid rule alone.</summary>
    public bool HasCorrectedPersonTime => CountedRates.Any(rate => rate.Correction != 1);

    /// <summary>Akaike's information criterion.</summary>
    public double Aic => (2 * Problem.EstimatedValueCount) - (2 * LogLikelihood);

    /// <summary>
    /// The estimate and interval of a quantity that cannot be negative, such as R0. As a rule the interval is found
    /// for its logarithm, which keeps it positive. An interval from the curvature is found for the quantity itself, as
    /// the parameters' own are, and is cut off at 0. A ratio always uses the logarithm, so that 1/2 and 2 are alike.
    /// </summary>
    /// <param name="quantity">Gives the quantity from the parameters' values.</param>
    /// <param name="isRatio">Whether the quantity is one parameter over another.</param>
    public Estimate PositiveInterval(Func<double[], double> quantity, bool isRatio = false)
    {
        var value = quantity(Values);
        var usesLogarithm = value > 0 && (isRatio || IntervalKind != IntervalKind.Curvature);
        if (!usesLogarithm)
        {
            var estimate = Uncertainty.IntervalOf(quantity);
            return estimate with { Lower = Math.Max(0, estimate.Lower) };
        }

        var logarithm = Uncertainty.IntervalOf(values => Math.Log(Math.Max(SmallestPositive, quantity(values))));
        return new Estimate(value, Math.Exp(logarithm.Lower), Math.Exp(logarithm.Upper));
    }

    /// <summary>Whether a parameter's interval is ended by a bound of its range, and not by the data.</summary>
    public bool IntervalReachesBound(int parameterIndex)
    {
        var parameter = Problem.Parameters[parameterIndex];
        var (value, lower, upper) = Estimates[parameterIndex];
        if (parameter.IsAtBound(lower) || parameter.IsAtBound(upper))
        {
            return true;
        }

        if (IntervalKind != IntervalKind.Posterior || parameter.Line.Prior is not null)
        {
            return false;
        }

        // The middle 95 % of a posterior never touches a bound, but it comes close to one that cuts the posterior off.
        var isCutOffBelow = lower - parameter.Line.Low < CutOffShare * (value - lower);
        var isCutOffAbove = parameter.Line.High - upper < CutOffShare * (upper - value);
        return isCutOffBelow || isCutOffAbove;
    }

    public bool HasWideInterval(int parameterIndex)
    {
        var (value, lower, upper) = Estimates[parameterIndex];
        var hasUnknownEnd = double.IsNaN(upper - lower);
        return hasUnknownEnd || upper - lower > WideIntervalShare * Math.Abs(value);
    }
}
