using Wabah.CodeGen;
using Wabah.Model;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// Finds where each binomial step of a run ends. The steps lie on one grid from the start, and a stop only splits the
/// step that it falls in. A step takes its rates from the time in its middle, so it is also split wherever a rate
/// changes with time too sharply for that, as in a short pulse.
/// </summary>
internal sealed class BinomialGrid(RunState state, Timeline timeline, Kernel rates, int eventCount, double step)
{
    /// <summary>A time within this share of a step of the step's end is at its end, apart from rounding.</summary>
    public const double NegligibleShareOfStep = 1e-9;

    // A step is halved while a rate's middle value differs from its mean by more than this share, unless the
    // difference amounts to a negligible number of events.
    private const double LargestRelativeError = 0.002;
    private const double NegligibleEvents = 1e-5;
    private const int MostHalvings = 20;

    private readonly double[] first = new double[eventCount];
    private readonly double[] middle = new double[eventCount];
    private readonly double[] last = new double[eventCount];

    /// <summary>The end of the step that begins at the run's present time.</summary>
    public double FindEnd(double stop)
    {
        var stepsDone = Math.Floor(((state.Time - timeline.Start) / step) + NegligibleShareOfStep);
        var end = Math.Min(stop, timeline.Start + ((stepsDone + 1) * step));
        return state.System.DependsOnTime ? ShortenUntilSmooth(end) : end;
    }

    private double ShortenUntilSmooth(double end)
    {
        var start = state.Time;
        rates.Run(start, state.Values, state.Held, first);
        rates.Run(end, state.Values, state.Held, last);
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            var half = (start + end) / 2;
            rates.Run(half, state.Values, state.Held, middle);
            if (half - start <= timeline.Resolution || !IsTooCurved(end - start))
            {
                break;
            }

            end = half;
            middle.CopyTo(last);
        }

        return end;
    }

    private bool IsTooCurved(double length)
    {
        for (var i = 0; i < middle.Length; i++)
        {
            // This is the mean by Simpson's rule, less the middle value.
            var error = Math.Abs(first[i] - (2 * middle[i]) + last[i]) / 6;
            if (error > LargestRelativeError * Math.Abs(middle[i]) && error * length > NegligibleEvents)
            {
                return true;
            }
        }

        return false;
    }
}
