using Wabah.Numerics;

namespace Wabah.Inference;

/// <summary>
/// Profile-likelihood intervals for any function of the unknowns. The function is tethered to a target and all else is
/// refitted. Wherever that comes to rest is a point of the profile, however the tether gives.
/// </summary>
internal sealed class ProfileLikelihood(
    Likelihood likelihood,
    LikelihoodEvaluation summit,
    NormalApproximation normalApproximation
)
{
    private const int MostTries = 40;

    /// <summary>A point that proved higher than the summit, if any did.</summary>
    public LikelihoodEvaluation? HigherPoint { get; private set; }

    public Estimate Interval(Func<double[], double> function) =>
        new(function(summit.Point), End(function, -1), End(function, 1));

    /// <summary>Where the likelihood has fallen far enough, or else as far as the ranges let the function go.</summary>
    private double End(Func<double[], double> function, int side)
    {
        var centre = function(summit.Point);
        var deviation = Math.Min(normalApproximation.StandardError(function), 0.25);
        if (!(deviation > 0))
        {
            return deviation == 0 ? centre : double.NaN;
        }

        (double Reach, double Root, LikelihoodEvaluation At) inside = (0, 0, summit),
            outside = (double.NaN, 0, summit);
        var reach = Estimate.Z95 * deviation;
        var slack = 0.02 * deviation;
        for (var tries = 0; tries < MostTries; tries++)
        {
            var at = new LevenbergMarquardt(
                likelihood,
                new QuadraticPenalty(function, centre + (side * reach), slack)
            ).Maximize(inside.At, 1e-8, 100);
            var reached = side * (function(at.Point) - centre);
            var drop = summit.LogLikelihood - at.LogLikelihood;
            var root = Math.Sqrt(2 * Math.Max(0, drop));
            HigherPoint =
                drop < -MultiStart.SameMaximumTolerance && !(HigherPoint?.LogLikelihood > at.LogLikelihood)
                    ? at
                    : HigherPoint;
            if (Math.Abs(root - Estimate.Z95) < 1e-4)
            {
                return centre + (side * reached * Estimate.Z95 / root);
            }

            if (root < Estimate.Z95 && reach - reached > 0.5 * (reach - inside.Reach) && reach - reached > 20 * slack)
            {
                return centre + (side * Math.Max(reached, inside.Reach));
            }

            (inside, outside) = root < Estimate.Z95 ? ((reached, root, at), outside) : (inside, (reached, root, at));

            // The root of the drop is nearly linear, so a secant converges fast; halving guards it where it is not.
            var share = (Estimate.Z95 - inside.Root) / (outside.Root - inside.Root);
            var aim = double.IsNaN(outside.Reach)
                ? Math.Max(reached + slack * 1e-3, reached * Math.Min(2.5, Estimate.Z95 / root))
                : inside.Reach + ((tries > 6 && tries % 2 == 0 ? 0.5 : share) * (outside.Reach - inside.Reach));
            reach = aim + Math.Clamp(reach - reached, 0, double.IsNaN(outside.Reach) ? double.MaxValue : slack);
        }

        return centre + (side * (double.IsNaN(outside.Reach) ? inside.Reach : outside.Reach));
    }
}
