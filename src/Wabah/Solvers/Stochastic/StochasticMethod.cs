namespace Wabah.Solvers.Stochastic;

/// <summary>How a stochastic run is simulated.</summary>
/// <param name="IsExact">
/// Whether it goes event by event, by Gillespie's method. If not, it takes binomial steps.
/// </param>
/// <param name="Step">The length of a binomial step; null to have one chosen from the model's rates.</param>
internal sealed record StochasticMethod(bool IsExact, double? Step = null)
{
    /// <summary>
    /// An exact run takes a time in proportion to the population, so it is the default only up to this.
    /// </summary>
    public const int LargestExactPopulation = 20_000;

    /// <summary>
    /// Whether a binomial step takes its rates from the state that is expected in its middle, and not at its start.
    /// </summary>
    public bool UsesMidpoint { get; init; }

    /// <summary>The bias of the step, if it has been measured.</summary>
    public StepBias? Bias { get; init; }
}
