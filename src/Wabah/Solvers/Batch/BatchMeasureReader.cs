using System.Runtime.CompilerServices;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>Reads one measure off every run of a batch as it goes, keeping no trajectory.</summary>
internal sealed class BatchMeasureReader(Measure measure, int[] rows, BatchStepper stepper, Timeline timeline)
{
    private readonly PeakTracker[] summits = new PeakTracker[stepper.LaneCount];

    private readonly double level = measure.Kind == MeasureKind.EndTime ? measure.Argument : double.NegativeInfinity;

    /// <summary>Whether it needs to see every step.</summary>
    public bool Follows => measure.Kind is MeasureKind.Peak or MeasureKind.PeakTime or MeasureKind.EndTime;

    public double Result(int run) =>
        measure.Kind == MeasureKind.At && !timeline.Contains(measure.Argument)
            ? double.NaN
            : summits[run].Read(measure, timeline.End, levelsOff: true);

    /// <summary>Takes the values at a stop, after any jump.</summary>
    public void Stop(double time)
    {
        for (var run = 0; run < summits.Length; run++)
        {
            if (time == timeline.Start)
            {
                summits[run].Start(time, Sum(stepper.State, run));
            }
            else if (measure.Kind != MeasureKind.At || time <= measure.Argument + timeline.Resolution)
            {
                summits[run].Visit(time, Sum(stepper.State, run), level);
            }
        }
    }

    /// <summary>
    /// Takes in a step that is about to be accepted. Only a turn or a crossing needs its interpolant.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double t, double h)
    {
        for (var run = 0; run < summits.Length; run++)
        {
            ref var peakTracker = ref summits[run];
            var value = Sum(stepper.Next, run);
            var before = Sum(stepper.Slopes(0), run);
            var after = Sum(stepper.Slopes(6), run);
            var crests =
                before > 0 && after <= 0 && Math.Max(peakTracker.Last, value) + (h * before) > peakTracker.Peak;
            var dips =
                before < 0
                && after > 0
                && peakTracker.IsOpen
                && Math.Min(peakTracker.Last, value) + (h * before) < level;
            if (crests || dips || (value < level && peakTracker.IsOpen && peakTracker.Peak >= level))
            {
                Refine(ref peakTracker, run, t, h, crests || dips);
            }

            peakTracker.Visit(t + h, value, level);
        }
    }

    private void Refine(ref PeakTracker peakTracker, int run, double t, double h, bool turns)
    {
        Span<double> c = [Sum(stepper.State, run), Sum(stepper.Next, run) - Sum(stepper.State, run), 0, 0, 0];
        c[2] = (h * Sum(stepper.Slopes(0), run)) - c[1];
        c[3] = c[1] - (h * Sum(stepper.Slopes(6), run)) - c[2];
        for (var s = 0; s < 7; s++)
        {
            c[4] += h * DormandPrince.D[s] * Sum(stepper.Slopes(s), run);
        }

        var turn = turns ? Root(c, 0, 1, double.NaN) : 0;
        foreach (var (from, to) in (ReadOnlySpan<(double, double)>)[(0, turn), (turn, 1)])
        {
            var first = DenseStep.Interpolate(c, from);
            var last = DenseStep.Interpolate(c, to);
            peakTracker.Visit(t + (h * (first >= level && last < level ? Root(c, from, to, level) : to)), last, level);
        }
    }

    /// <summary>Where the interpolant crosses a level; or with no level, where it turns.</summary>
    private static double Root(ReadOnlySpan<double> c, double from, double to, double level)
    {
        static double Excess(ReadOnlySpan<double> c, double x, double level) =>
            !double.IsNaN(level)
                ? DenseStep.Interpolate(c, x) - level
                : c[1] + ((1 - (2 * x)) * (c[2] + (2 * x * (1 - x) * c[4]))) + (x * (2 - (3 * x)) * c[3]);
        var sign = Excess(c, from, level) >= 0;
        for (var i = 0; i < 40; i++)
        {
            var middle = (from + to) / 2;
            (from, to) = Excess(c, middle, level) >= 0 == sign ? (middle, to) : (from, middle);
        }

        return from == 0 ? 0 : to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Sum(ReadOnlySpan<double> values, int run)
    {
        var sum = 0.0;
        foreach (var row in rows)
        {
            sum += values[(row * summits.Length) + run];
        }

        return sum;
    }
}
