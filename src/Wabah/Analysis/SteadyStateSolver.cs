using MathNet.Numerics.LinearAlgebra;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>How the search for a steady state ended.</summary>
internal enum SteadyStateStatus
{
    Settled,
    DiedOut,
    GrewWithoutBound,
    DidNotSettle,
}

/// <summary>
/// Follows a subsystem from a state to the steady state that it tends to, by pseudo-transient continuation: implicit
/// Euler steps that double in length. The path is inaccurate, but it keeps every conserved total and has the same
/// limit as the equations.
/// </summary>
internal static class SteadyStateSolver
{
    private const int MaxStepCount = 1500;

    /// <summary>The state is steady when each rate is below this share of its terms, which is rounding error.</summary>
    private const double RateTolerance = 2e-15;

    // The first step is a tenth of the fastest time scale. A growing population is followed in steps of at most half
    // the time in which it grows by a factor of e. A step that fails is divided by eight before the next doubling.
    private const double FirstStepShare = 0.1;
    private const double SlowestRate = 1e-6;
    private const double GrowthStepShare = 0.5;
    private const double LongestStep = 1e100;
    private const double FailedStepDivisor = 8;

    // Multiples of the population's first size: a compartment that falls below EmptyShare is set to zero, a population
    // has died out below ExtinctShare and grows without bound above UnboundedFactor, and at OverflowFactor it is no
    // longer followed.
    private const double EmptyShare = 1e-16;
    private const double ExtinctShare = 1e-9;
    private const double UnboundedFactor = 1e6;
    private const double OverflowFactor = 1e30;

    /// <summary>A step fails if it makes a compartment negative by more than this share of the largest.</summary>
    private const double NegativeTolerance = 1e-12;

    // Where the path is followed closely, no step changes a compartment by more than MaxRelativeChange of its value. A
    // value below SmallShare of the largest counts as that large, so that it can leave zero or reach it.
    private const double MaxRelativeChange = 0.2;
    private const double SmallShare = 1e-4;

    /// <summary>Advances a state, in place, until it is steady or will not become so.</summary>
    /// <param name="subsystem">The equations.</param>
    /// <param name="state">The state to start from.</param>
    /// <param name="parameters">The parameters' values.</param>
    /// <param name="followsClosely">
    /// Whether to keep near the true path. Nonlinear equations need that, since they may have several steady states.
    /// </param>
    public static SteadyStateStatus Settle(
        Subsystem subsystem,
        double[] state,
        double[] parameters,
        bool followsClosely = false
    )
    {
        var initialSize = state.Sum();
        var stepSize = 0.0;
        for (var step = 0; step < MaxStepCount && state.Sum() < OverflowFactor * (initialSize + 1); step++)
        {
            var rates = subsystem.Rates(state, parameters);
            var jacobian = subsystem.Jacobian(state, parameters);
            if (!Vectors.AreFinite(rates) || !MatrixMath.IsFinite(jacobian))
            {
                break;
            }

            if (subsystem.AreNegligible(rates, jacobian, state, RateTolerance))
            {
                var survives = state.Sum() > ExtinctShare * initialSize || subsystem.Compartments.Count == 0;
                return survives ? SteadyStateStatus.Settled : SteadyStateStatus.DiedOut;
            }

            var proposed =
                stepSize == 0 ? FirstStepShare / Math.Max(SlowestRate, jacobian.InfinityNorm()) : 2 * stepSize;
            stepSize = Math.Min(proposed, LongestStepAt(subsystem, state, rates));
            if (followsClosely)
            {
                stepSize = Math.Min(stepSize, LongestStepForEach(subsystem, state, rates));
            }

            var change = ImplicitEulerChange(rates, jacobian, stepSize);
            if (change is null || TurnsNegative(subsystem, state, change))
            {
                stepSize /= FailedStepDivisor;
                continue;
            }

            if (followsClosely && RelativeChange(subsystem, state, change) is > MaxRelativeChange and var excessive)
            {
                // The next step is twice this one, so it will be near the limit.
                var share = MaxRelativeChange / excessive;
                stepSize *= share / 2;
                change = ImplicitEulerChange(rates, jacobian, stepSize) ?? new double[change.Length];
            }

            foreach (var (row, compartment) in subsystem.Compartments.Index())
            {
                var value = state[compartment] + change[row];
                var hasEmptied = change[row] < 0 && value < EmptyShare * initialSize;
                state[compartment] = hasEmptied ? 0 : value;
            }
        }

        var hasGrown = state.Sum() > UnboundedFactor * initialSize;
        return hasGrown ? SteadyStateStatus.GrewWithoutBound : SteadyStateStatus.DidNotSettle;
    }

    /// <summary>A long implicit step would turn growth into decay, so growth limits the step.</summary>
    private static double LongestStepAt(Subsystem subsystem, double[] state, double[] rates)
    {
        var stateDotRates = subsystem.Compartments.Select((compartment, row) => state[compartment] * rates[row]).Sum();
        var growthRate = stateDotRates / subsystem.Compartments.Sum(i => state[i] * state[i]);
        return growthRate > 0 ? GrowthStepShare / growthRate : LongestStep;
    }

    /// <summary>
    /// The same for each compartment alone, since a few predators can grow among many prey that do not.
    /// </summary>
    private static double LongestStepForEach(Subsystem subsystem, double[] state, double[] rates)
    {
        var growthRate = subsystem.Compartments.Select((i, row) => state[i] > 0 ? rates[row] / state[i] : 0).Max();
        return growthRate > 0 ? GrowthStepShare / growthRate : LongestStep;
    }

    private static double RelativeChange(Subsystem subsystem, double[] state, double[] change)
    {
        var small = SmallShare * state.Max();
        if (small == 0)
        {
            return 0;
        }

        return subsystem.Compartments.Select((i, row) => Math.Abs(change[row]) / Math.Max(state[i], small)).Max();
    }

    /// <summary>Solves (I/h − J)Δ = f for the change Δ; null if that has no solution.</summary>
    private static double[]? ImplicitEulerChange(double[] rates, Matrix<double> jacobian, double stepSize)
    {
        var matrix = (Matrix<double>.Build.DenseIdentity(rates.Length) * (1 / stepSize)) - jacobian;
        return MatrixMath.SolveScaled(matrix, rates, sizes: [.. Enumerable.Repeat(1.0, rates.Length)]);
    }

    private static bool TurnsNegative(Subsystem subsystem, double[] state, double[] change)
    {
        var lowest = -NegativeTolerance * state.Max();
        return subsystem.Compartments.Where((compartment, row) => state[compartment] + change[row] < lowest).Any();
    }
}
