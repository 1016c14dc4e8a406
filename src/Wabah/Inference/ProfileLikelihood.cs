using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Finds the 95 % profile-likelihood interval of any function of the parameters' coordinates. It runs out from the
/// estimate on each side, until a refit falls too far below the highest log-likelihood or a bound stops it. If another
/// maximum that fits about as well lies further out, it goes on from there.
/// </summary>
/// <remarks>
/// A quadratic penalty holds the function near a target while the rest is refitted. The value that it reaches is a
/// point of the profile, even if it misses the target. Each point is given the score z = √(2 × fall in log-likelihood).
/// An end of the interval is where z = 1.96, or more if a spread is estimated (<see cref="SmallSampleCorrection"/>).
/// Since z is nearly linear in the function, the targets are chosen by extrapolation until one lies outside the
/// interval, and then by the secant method.
/// </remarks>
/// <param name="likelihood">The likelihood to profile.</param>
/// <param name="maxima">Its maximum, and where the other searches ended.</param>
/// <param name="approximation">Its shape at the maximum, which gives the first target.</param>
/// <param name="correction">Gives the z of the ends.</param>
internal sealed class ProfileLikelihood(
    Likelihood likelihood,
    LocalMaxima maxima,
    NormalApproximation approximation,
    SmallSampleCorrection correction
)
{
    /// <summary>An end has been found when its z is this close to the critical one.</summary>
    private const double ZTolerance = 1e-4;

    private const int MaxTries = 40;

    /// <summary>After this many tries, every other one bisects, in case the secant is converging slowly.</summary>
    private const int SecantOnlyTries = 6;

    /// <summary>
    /// A refit from far away may end outside only because it climbed badly. So after every this many tries, the point
    /// outside is refitted from the nearest one inside.
    /// </summary>
    private const int TriesPerRecheck = 13;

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

    /// <summary>
    /// Where z jumps, or is blurred by the solver's error, an end counts as found once it is known to this share of its
    /// distance.
    /// </summary>
    private const double BracketShare = 0.02;

    /// <summary>
    /// A model that meets its data exactly has intervals shorter than this, which no search can resolve.
    /// </summary>
    private const double NegligibleDistance = 1e-5;

    private static readonly StoppingRule Refit = new(Tolerance: 1e-8, MaxSteps: 100);

    private readonly LikelihoodEvaluation maximum = maxima.Best;
    private readonly List<LikelihoodEvaluation> pointsInside = [];

    /// <summary>The best point that was met with a higher likelihood than the supposed maximum, if any was.</summary>
    public LikelihoodEvaluation? HigherPoint { get; private set; }

    /// <summary>Every point that was met within an interval. The data allow each of them.</summary>
    public IReadOnlyList<LikelihoodEvaluation> PointsInside => pointsInside;

    /// <summary>The estimate and its interval. An end that could not be found is NaN.</summary>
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

        var critical = correction.CriticalValuesFor(function);
        var lowerSide = new Side(function, estimate, Sign: -1, standardError, critical);
        var below = FindDistanceToEnd(lowerSide);
        var above = FindDistanceToEnd(lowerSide with { Sign = 1 });
        return new Estimate(estimate, estimate - below, estimate + above);
    }

    private double FindDistanceToEnd(Side side)
    {
        var distance = WalkOutFrom(new ProfilePoint(Distance: 0, Z: 0, maximum), side);
        var otherMaxima = maxima.All.Select(end => ToProfilePoint(end, side)).Where(point => point.Z < side.EndZ);
        var furthest = otherMaxima.MaxBy(point => point.Distance);
        var liesBeyondEnd = furthest is not null && furthest.Distance > distance + side.PenaltyWidth;
        return liesBeyondEnd ? WalkOutFrom(furthest!, side) : distance;
    }

    /// <summary>
    /// How far the function can go before z is critical, or before the parameters' ranges stop it. It is NaN if the
    /// refits get stuck before either.
    /// </summary>
    private double WalkOutFrom(ProfilePoint start, Side side)
    {
        var width = side.PenaltyWidth;
        var target = start.Distance + (side.Critical.StandardErrors * side.StandardError);
        var inside = start;
        ProfilePoint? outside = null;
        for (var tries = 0; tries < MaxTries; tries++)
        {
            var reached = RefitNear(side, target, inside.Evaluation);
            if (reached.Z < side.EndZ + ZTolerance)
            {
                pointsInside.Add(reached.Evaluation);
            }

            if (Math.Abs(reached.Z - side.EndZ) < ZTolerance)
            {
                return reached.Distance * side.EndZ / reached.Z;
            }

            var previous = inside;
            var shortfall = target - reached.Distance;
            if (reached.Z < side.EndZ)
            {
                var hasGoneUnderHalfway = shortfall > 0.5 * (target - inside.Distance);
                var isBlocked = hasGoneUnderHalfway && shortfall > BlockedShortfallInWidths * width;
                if (isBlocked && IsHeldByBound(reached, side))
                {
                    return Math.Max(reached.Distance, inside.Distance);
                }

                if (isBlocked && reached.Distance < inside.Distance + width)
                {
                    break;
                }

                inside = reached;
                outside = outside?.Target > target ? outside : null;
            }
            else
            {
                // Where the function has no value, nothing is learnt about where the end lies.
                outside = double.IsNaN(reached.Distance) ? null : reached;
            }

            target = outside is null ? Extrapolate(previous, reached, side) : Interpolate(inside, outside, side, tries);
        }

        return EndWithoutConvergence(inside, outside, side);
    }

    private static double EndWithoutConvergence(ProfilePoint inside, ProfilePoint? outside, Side side)
    {
        if (outside is not null && outside.Distance - inside.Distance < BracketShare * outside.Distance)
        {
            return outside.Distance;
        }

        return side.StandardError < NegligibleDistance ? (outside ?? inside).Distance : double.NaN;
    }

    /// <summary>
    /// Whether a refit that fell short of its target did so for a reason that ends the interval: a parameter is on a
    /// bound, or the function itself goes no further.
    /// </summary>
    private bool IsHeldByBound(ProfilePoint reached, Side side)
    {
        var problem = likelihood.Problem;
        var point = reached.Evaluation.Point;
        var isOnBound = problem.Parameters.Zip(problem.ToValues(point)).Any(pair => pair.First.IsAtBound(pair.Second));
        return isOnBound || Vectors.MaxNorm(problem.GradientOf(side.Function, point)) < side.PenaltyWidth;
    }

    /// <summary>Refits with the function held near a given distance from its estimate.</summary>
    private ProfilePoint RefitNear(Side side, double distance, LikelihoodEvaluation start)
    {
        var penalty = new QuadraticPenalty(side.Function, side.ValueAt(distance), side.PenaltyWidth);
        var refit = new LevenbergMarquardt(likelihood, penalty).Maximize(start, Refit);
        var fall = maximum.LogLikelihood - refit.LogLikelihood;
        var beatsMaximum = fall < -LocalMaxima.SameMaximumTolerance;
        if (beatsMaximum && (HigherPoint is null || refit.LogLikelihood >= HigherPoint.LogLikelihood))
        {
            HigherPoint = refit;
        }

        return ToProfilePoint(refit, side) with
        {
            Target = distance,
        };
    }

    private ProfilePoint ToProfilePoint(LikelihoodEvaluation evaluation, Side side)
    {
        var fall = Math.Max(0, maximum.LogLikelihood - evaluation.LogLikelihood);
        return new ProfilePoint(side.DistanceOf(evaluation.Point), Math.Sqrt(2 * fall), evaluation);
    }

    /// <summary>The target at which z would be critical, if it went on rising as it did between two points.</summary>
    private static double Extrapolate(ProfilePoint previous, ProfilePoint last, Side side)
    {
        var slope = (last.Z - previous.Z) / (last.Target - previous.Target);
        var advance = slope > 0 ? (side.EndZ - last.Z) / slope : double.PositiveInfinity;
        var minAdvance = side.PenaltyWidth * MinAdvanceInWidths;
        return Math.Min(last.Target + Math.Max(minAdvance, advance), last.Target * MaxGrowth);
    }

    /// <summary>The target at which z would be critical, on the straight line between two points.</summary>
    private static double Interpolate(ProfilePoint inside, ProfilePoint outside, Side side, int tries)
    {
        if (tries > 0 && tries % TriesPerRecheck == 0)
        {
            return outside.Target;
        }

        var bisects = tries > SecantOnlyTries && tries % 2 == 0;
        var share = bisects ? 0.5 : (side.EndZ - inside.Z) / (outside.Z - inside.Z);
        return inside.Target + (share * (outside.Target - inside.Target));
    }

    /// <summary>
    /// One side of an interval. Distances are measured from the estimate: down if the sign is −1, up if 1.
    /// </summary>
    private sealed record Side(
        Func<double[], double> Function,
        double Estimate,
        int Sign,
        double StandardError,
        CriticalValues Critical
    )
    {
        public double EndZ => Critical.ProfileZ;

        public double PenaltyWidth => PenaltyWidthShare * StandardError;

        public double ValueAt(double distance) => Estimate + (Sign * distance);

        public double DistanceOf(double[] point) => Sign * (Function(point) - Estimate);
    }

    /// <summary>A refit, with the function's distance from its estimate, and the score z of its likelihood.</summary>
    private sealed record ProfilePoint(double Distance, double Z, LikelihoodEvaluation Evaluation)
    {
        /// <summary>The distance that the refit aimed at. The likelihood pulls it back, so it falls short.</summary>
        public double Target { get; init; } = Distance;
    }
}
