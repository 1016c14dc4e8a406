using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// The rules by which the adaptive engines choose the size of a step. An error here is a multiple of the tolerance, so
/// a step is accepted if its error is at most 1. The next step is then scaled to aim just below 1, as in Hairer,
/// Nørsett and Wanner, Solving Ordinary Differential Equations I (II.4).
/// </summary>
internal static class StepControl
{
    /// <summary>A step is made a little shorter than its error allows, so that few are rejected.</summary>
    public const double SafetyFactor = 0.9;

    /// <summary>No step is shorter than this share of the attempt before it.</summary>
    public const double SmallestFactor = 0.2;

    /// <summary>A step is stretched by up to 1 % to reach a stop, which saves a very short step after it.</summary>
    private const double Stretch = 1.01;

    /// <summary>Rates that change with time could do anything within a long step, however still the state is.</summary>
    private const int LeastStepsWhenRatesVary = 100;

    public static double LongestStep(OdeSystem system, Timeline timeline)
    {
        var span = timeline.End - timeline.Start;
        return system.DependsOnTime ? span / LeastStepsWhenRatesVary : span;
    }

    /// <summary>Whether a step should go all the way to a stop that is so far off.</summary>
    public static bool ReachesStop(double stepSize, double distance) => stepSize * Stretch >= distance;

    /// <summary>The time after a step. One that was cut to fit a stop lands on it exactly, despite rounding.</summary>
    public static double TimeAfter(double t, double length, double stop) => length == stop - t ? stop : t + length;

    /// <summary>The factor from the size of one attempt to that of the next.</summary>
    /// <param name="error">The attempt's error; NaN if it met a value that is not a number.</param>
    /// <param name="order">The power of the step size to which the error is proportional.</param>
    /// <param name="largestFactor">The most that the step may grow.</param>
    public static double Factor(double error, int order, double largestFactor)
    {
        if (double.IsNaN(error))
        {
            return SmallestFactor;
        }

        return Math.Clamp(SafetyFactor * Math.Pow(error, -1.0 / order), SmallestFactor, largestFactor);
    }
}
