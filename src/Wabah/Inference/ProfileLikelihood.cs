using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Finds the 95 % profile-likelihood interval of any function of the parameters' coordinates. It runs out from the
/// estimate on each side, until a refit falls 1.92 below the highest log-likelihood or a bound stops it. (1.92 is half
/// of 3.84, the 95 % point of χ² with one degree of freedom.) A separate maximum further out is not looked for.
/// </summary>
/// <remarks>
/// A quadratic penalty holds the function near a target while the rest is refitted. The value that it reaches is a
/// point of the profile, even if it misses the target. Each point is given the score z = √(2 × fall in log-likelihood),
/// so an end of the interval is where z = 1.96. Since z is nearly linear in the function, the targets are chosen by
/// extrapolation until one lies outside the interval, and then by the secant method.
/// </remarks>
/// <param name="likelihood">The likelihood to profile.</param>
/// <param name="maximum">Its maximum.</param>
/// <param name="approximation">Its shape there, which gives the first target.</param>
internal sealed class ProfileLikelihood(
    Likelihood likelihood,
    LikelihoodEvaluation maximum,
    NormalApproximation approximation
)
{
    private const double Z95 = Estimate.Z95;

    /// <summary>An end has been found when its z is this close to 1.96.</summary>
    private const double ZTolerance = 1e-4;

    private const int MaxTries = 40;

    /// <summary>After this many tries, every other one bisects, in case the secant is converging slowly.</summary>
    private const int SecantOnlyTries = 6;

    /// <summary>
    /// A larger standard error is cut to this, so that the first target is not far out on a flat likelihood. On a
    /// logarithmic scale it is about a quarter of the value.
    /// </summary>
    private const double MaxStandardError = 0.25;

    /// <summary>The width of the penalty, in standard errors.</summary>
    private const double PenaltyWidthShare = 0.02;

    /// <summary>
    /// An extrapolation goes at least this much further than the last point, in widths of the penalty.
    /// </summary>
    private const double MinAdvanceInWidths = 1e-3;

    /// <summary>An extrapolation goes at most this many times as far as the last point.</summary>
    private const double MaxGrowth = 2.5;

    /// <summary>A refit that falls short of its target by this many widths may have been stopped by a bound.</summary>
    private const double BlockedShortfallInWidths = 20;

    private static readonly StoppingRule Refit = new(Tolerance: 1e-8, MaxSteps: 100);

    /// <summary>The best point that was met with a higher likelihood than the supposed maximum, if any was.</summary>
    public LikelihoodEvaluation? HigherPoint { get; private set; }

    public Estimate Interval(Func<double[], double> function)
    {
        var estimate = function(maximum.Point);
        var standardError = Math.Min(approximation.StandardError(function), MaxStandardError);
        if (double.IsNaN(standardError))
        {
            return new Estimate(estimate, double.NaN, double.NaN);
        }

        if (standardError == 0)
        {
            return new Estimate(estimate, estimate, estimate);
        }

        var below = FindDistanceToEnd(new Side(function, estimate, Sign: -1), standardError);
        var above = FindDistanceToEnd(new Side(function, estimate, Sign: 1), standardError);
        return new Estimate(estimate, estimate - below, estimate + above);
    }

    /// <summary>How far the function can go before z reaches 1.96, or before the parameters' ranges stop it.</summary>
    private double FindDistanceToEnd(Side side, double standardError)
    {
        var width = PenaltyWidthShare * standardError;
        var target = Z95 * standardError;
        var inside = new ProfilePoint(Distance: 0, Z: 0, maximum);
        ProfilePoint? outside = null;
        for (var tries = 0; tries < MaxTries; tries++)
        {
            var reached = RefitNear(side, target, width, inside.Evaluation);
            if (Math.Abs(reached.Z - Z95) < ZTolerance)
            {
                return reached.Distance * Z95 / reached.Z;
            }

            var shortfall = target - reached.Distance;
            if (reached.Z < Z95)
            {
                var hasGoneUnderHalfway = shortfall > 0.5 * (target - inside.Distance);
                if (hasGoneUnderHalfway && shortfall > BlockedShortfallInWidths * width)
                {
                    // The likelihood is still high, so it is a bound that keeps the function from going further.
                    return Math.Max(reached.Distance, inside.Distance);
                }

                inside = reached;
            }
            else
            {
                // Where the function has no value, nothing is learnt about where the end lies.
                outside = double.IsNaN(reached.Distance) ? null : reached;
            }

            // The next refit will fall short too, so its target is set beyond the distance that is wanted.
            if (outside is null)
            {
                target = Extrapolate(reached, width) + Math.Max(shortfall, 0);
            }
            else
            {
                // The end is bracketed, so the allowance is kept small enough not to overshoot the bracket by much.
                target = Interpolate(inside, outside, tries) + Math.Clamp(shortfall, 0, width);
            }
        }

        return (outside ?? inside).Distance;
    }

    /// <summary>Refits with the function held near a given distance from its estimate.</summary>
    private ProfilePoint RefitNear(Side side, double distance, double width, LikelihoodEvaluation start)
    {
        var penalty = new QuadraticPenalty(side.Function, side.ValueAt(distance), width);
        var refit = new LevenbergMarquardt(likelihood, penalty).Maximize(start, Refit);
        var fall = maximum.LogLikelihood - refit.LogLikelihood;
        var beatsMaximum = fall < -LocalMaxima.SameMaximumTolerance;
        if (beatsMaximum && (HigherPoint is null || refit.LogLikelihood >= HigherPoint.LogLikelihood))
        {
            HigherPoint = refit;
        }

        return new ProfilePoint(side.DistanceOf(refit.Point), Math.Sqrt(2 * Math.Max(0, fall)), refit);
    }

    /// <summary>The distance at which z would be 1.96, if it grew in proportion to the distance.</summary>
    private static double Extrapolate(ProfilePoint point, double width)
    {
        var growth = Math.Min(MaxGrowth, Z95 / point.Z);
        return Math.Max(point.Distance + (width * MinAdvanceInWidths), point.Distance * growth);
    }

    /// <summary>The distance at which z would be 1.96, on the straight line between two points.</summary>
    private static double Interpolate(ProfilePoint inside, ProfilePoint outside, int tries)
    {
        var bisects = tries > SecantOnlyTries && tries % 2 == 0;
        var share = bisects ? 0.5 : (Z95 - inside.Z) / (outside.Z - inside.Z);
        return inside.Distance + (share * (outside.Distance - inside.Distance));
    }

    /// <summary>
    /// One side of an interval. Distances are measured from the estimate: down if the sign is −1, up if 1.
    /// </summary>
    private sealed record Side(Func<double[], double> Function, double Estimate, int Sign)
    {
        public double ValueAt(double distance) => Estimate + (Sign * distance);

        public double DistanceOf(double[] point) => Sign * (Function(point) - Estimate);
    }

    /// <summary>A refit, with the function's distance from its estimate, and the score z of its likelihood.</summary>
    private sealed record ProfilePoint(double Distance, double Z, LikelihoodEvaluation Evaluation);
}
