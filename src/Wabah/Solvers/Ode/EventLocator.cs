using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

/// <summary>
/// Finds where within a step the state flips a switch, or ends a slide, by root finding on the interpolant.
/// </summary>
/// <param name="system">The model.</param>
/// <param name="watched">Positions in the system's state switches.</param>
internal sealed class EventLocator(OdeSystem system, int[] watched)
{
    private const int Parts = 4;

    private readonly int[] slots =
    [
        .. system.StateSwitches.Select(item => system.StateLayout.AddressOf(item.Name).Index),
    ];
    private readonly double[][] samples = Vectors.Allocate(Parts + 1, 2 * system.StateSwitches.Count);
    private readonly double[] readings = new double[2 * system.StateSwitches.Count];
    private readonly double[] y = new double[system.StateLength];

    /// <summary>The fraction of the step at which something first flips, or null if nothing does.</summary>
    public double? FirstFlip(DenseStep denseStep, Regime regime)
    {
        for (var part = 0; part <= Parts && watched.Length > 0; part++)
        {
            var theta = (double)part / Parts;
            var flipped = HasFlipped(denseStep, regime, theta, samples[part]) && part > 0;
            if (part >= 2 && BriefFlip(denseStep, regime, part) is { } turn)
            {
                return Locate(denseStep, regime, (part - 2.0) / Parts, turn);
            }

            if (flipped)
            {
                return Locate(denseStep, regime, (part - 1.0) / Parts, theta);
            }
        }

        return null;
    }

    /// <summary>The first state switch that differs between two sets of held values, or -1.</summary>
    public int Difference(double[] before, double[] after) =>
        Array.FindIndex(slots, slot => !before[slot].Equals(after[slot]));

    /// <summary>
    /// A peak may just clear a threshold between two samples, so each turn of a margin is tried as well.
    /// </summary>
    private double? BriefFlip(DenseStep denseStep, Regime regime, int part)
    {
        double? first = null;
        foreach (var i in watched)
        {
            var margin = slots.Length + i;
            var offset = RootFinding.ParabolaVertex(
                samples[part - 2][margin],
                samples[part - 1][margin],
                samples[part][margin]
            );
            var theta = (part - 1 + offset) / Parts;
            if (Math.Abs(offset) < 1 && !(theta >= first) && HasFlipped(denseStep, regime, theta, readings))
            {
                first = theta;
            }
        }

        return first;
    }

    private double Locate(DenseStep denseStep, Regime regime, double before, double after) =>
        RootFinding.Bisect(before, after, theta => HasFlipped(denseStep, regime, theta, readings));

    private bool HasFlipped(DenseStep denseStep, Regime regime, double theta, double[] results)
    {
        var t = denseStep.Start + (theta * denseStep.Length);
        var sliding = regime as SlidingRegime;
        denseStep.StateAt(theta, y);
        system.Margins(t, y, regime.Held, results);
        foreach (var i in watched)
        {
            var held = regime.Held[slots[i]];
            if (!results[i].Equals(held) && (sliding is null || sliding.FarHeld[slots[i]].Equals(held)))
            {
                return true;
            }
        }

        return sliding is not null && sliding.NearShare(t, y) is not (> 0 and < 1);
    }
}
