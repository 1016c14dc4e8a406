namespace Wabah.Simulation;

/// <summary>
/// Finds where within a step the state flips a switch, or ends a slide, by root finding on the interpolant.
/// </summary>
/// <param name="system">The model.</param>
/// <param name="watched">Positions in the system's state switches.</param>
internal sealed class Watch(OdeSystem system, int[] watched)
{
    private const int Parts = 4;

    private readonly int[] slots = [.. system.StateSwitches.Select(item => system.Layout.AddressOf(item.Name).Index)];
    private readonly double[][] samples = Vectors.Make(Parts + 1, 2 * system.StateSwitches.Count);
    private readonly double[] readings = new double[2 * system.StateSwitches.Count];
    private readonly double[] y = new double[system.Width];

    /// <summary>The fraction of the step at which something first flips, or null if nothing does.</summary>
    public double? FirstFlip(Step step, Regime regime)
    {
        for (var part = 0; part <= Parts && watched.Length > 0; part++)
        {
            var theta = (double)part / Parts;
            var flipped = HasFlipped(step, regime, theta, samples[part]) && part > 0;
            if (part >= 2 && BriefFlip(step, regime, part) is { } turn)
            {
                return Locate(step, regime, (part - 2.0) / Parts, turn);
            }

            if (flipped)
            {
                return Locate(step, regime, (part - 1.0) / Parts, theta);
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
    private double? BriefFlip(Step step, Regime regime, int part)
    {
        double? first = null;
        foreach (var i in watched)
        {
            var margin = slots.Length + i;
            var offset = RootFinding.Vertex(
                samples[part - 2][margin],
                samples[part - 1][margin],
                samples[part][margin]
            );
            var theta = (part - 1 + offset) / Parts;
            if (Math.Abs(offset) < 1 && !(theta >= first) && HasFlipped(step, regime, theta, readings))
            {
                first = theta;
            }
        }

        return first;
    }

    private double Locate(Step step, Regime regime, double before, double after) =>
        RootFinding.Bisect(before, after, theta => HasFlipped(step, regime, theta, readings));

    private bool HasFlipped(Step step, Regime regime, double theta, double[] results)
    {
        var t = step.Start + (theta * step.Length);
        var sliding = regime as SlidingRegime;
        step.StateAt(theta, y);
        system.Margins(t, y, regime.Held, results);
        foreach (var i in watched)
        {
            var held = regime.Held[slots[i]];
            if (!results[i].Equals(held) && (sliding is null || sliding.Other[slots[i]].Equals(held)))
            {
                return true;
            }
        }

        return sliding is not null && sliding.Share(t, y) is not (> 0 and < 1);
    }
}
