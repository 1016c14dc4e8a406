using Wabah.Ensembles;

namespace Wabah.Inference;

/// <summary>
/// Profile-likelihood intervals for any function of the unknowns. The function is tethered to a target and all else is
/// refitted. Wherever that comes to rest is a point of the profile, however the tether gives.
/// </summary>
internal sealed class Profile(Likelihood likelihood, Evaluation summit, Curvature curvature)
{
    private const int MostTries = 40;

    /// <summary>A point that proved higher than the summit, if any did.</summary>
    public Evaluation? Higher { get; private set; }

    public Estimate Interval(Func<double[], double> function) =>
        new(function(summit.U), End(function, -1), End(function, 1));

    /// <summary>Where the likelihood has fallen far enough, or else as far as the ranges let the function go.</summary>
    private double End(Func<double[], double> function, int side)
    {
        var centre = function(summit.U);
        var deviation = Math.Min(curvature.Deviation(function), 0.25);
        if (!(deviation > 0))
        {
            return deviation == 0 ? centre : double.NaN;
        }

        (double Reach, double Root, Evaluation At) inside = (0, 0, summit),
            outside = (double.NaN, 0, summit);
        var reach = Estimate.Z * deviation;
        var slack = 0.02 * deviation;
        for (var tries = 0; tries < MostTries; tries++)
        {
            var at = new Ascent(likelihood, new Tether(function, centre + (side * reach), slack)).From(
                inside.At,
                1e-8,
                100
            );
            var reached = side * (function(at.U) - centre);
            var drop = summit.LogLikelihood - at.LogLikelihood;
            var root = Math.Sqrt(2 * Math.Max(0, drop));
            Higher = drop < -Search.Same && !(Higher?.LogLikelihood > at.LogLikelihood) ? at : Higher;
            if (Math.Abs(root - Estimate.Z) < 1e-4)
            {
                return centre + (side * reached * Estimate.Z / root);
            }

            if (root < Estimate.Z && reach - reached > 0.5 * (reach - inside.Reach) && reach - reached > 20 * slack)
            {
                return centre + (side * Math.Max(reached, inside.Reach));
            }

            (inside, outside) = root < Estimate.Z ? ((reached, root, at), outside) : (inside, (reached, root, at));

            // The root of the drop is nearly linear, so a secant converges fast; halving guards it where it is not.
            var share = (Estimate.Z - inside.Root) / (outside.Root - inside.Root);
            var aim = double.IsNaN(outside.Reach)
                ? Math.Max(reached + slack * 1e-3, reached * Math.Min(2.5, Estimate.Z / root))
                : inside.Reach + ((tries > 6 && tries % 2 == 0 ? 0.5 : share) * (outside.Reach - inside.Reach));
            reach = aim + Math.Clamp(reach - reached, 0, double.IsNaN(outside.Reach) ? double.MaxValue : slack);
        }

        return centre + (side * (double.IsNaN(outside.Reach) ? inside.Reach : outside.Reach));
    }
}
