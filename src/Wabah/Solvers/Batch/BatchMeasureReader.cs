using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wabah.Model;
using Wabah.Solvers.Ode;

namespace Wabah.Solvers.Batch;

/// <summary>A measure, with the rows of a batch that add up to its quantity.</summary>
internal sealed record BatchMeasure(Measure Measure, int[] Rows);

/// <summary>
/// Reads one measure, such as <c>peak(I)</c>, off every run of a batch as it goes. Most steps need only the value at
/// their end. Where the curve turns or crosses its end level within a step, that step's interpolant is searched.
/// </summary>
internal sealed class BatchMeasureReader
{
    /// <summary>This places a turn or a crossing to within 1e-12 of a step.</summary>
    private const int Halvings = 40;

    private readonly Measure measure;
    private readonly int[] rows;
    private readonly BatchStepper stepper;
    private readonly Timeline timeline;
    private readonly PeakTracker[] trackers;

    // For each run, the quantity at the end of the present step, and its rates at both ends.
    private readonly double[] values;
    private readonly double[] firstRates;
    private readonly double[] lastRates;

    /// <summary>For <c>end_time</c>, its threshold. For any other measure it is −∞, which is never crossed.</summary>
    private readonly double endLevel;

    public BatchMeasureReader(BatchMeasure wanted, BatchStepper stepper, Timeline timeline)
    {
        measure = wanted.Measure;
        rows = wanted.Rows;
        this.stepper = stepper;
        this.timeline = timeline;
        trackers = new PeakTracker[stepper.LaneCount];
        values = new double[stepper.LaneCount];
        firstRates = new double[stepper.LaneCount];
        lastRates = new double[stepper.LaneCount];
        endLevel = measure.Kind == MeasureKind.EndTime ? measure.Argument : double.NegativeInfinity;
    }

    /// <summary>
    /// Whether the measure must see every step. The others are read at times where the solver stops anyway.
    /// </summary>
    public bool NeedsEveryStep => LooksWithinSteps(measure);

    public static bool LooksWithinSteps(Measure measure) =>
        measure.Kind is MeasureKind.Peak or MeasureKind.PeakTime or MeasureKind.EndTime;

    /// <summary>The measure of a finished run.</summary>
    public double Read(int run) => trackers[run].Read(measure, timeline, canLevelOff: true);

    /// <summary>Takes the values at a stop, after any jump.</summary>
    public void AddStop(double time)
    {
        var isStart = time == timeline.Start;
        var isStillWanted = measure.Kind != MeasureKind.At || time <= measure.Argument + timeline.Resolution;
        for (var run = 0; run < trackers.Length; run++)
        {
            if (isStart)
            {
                trackers[run].Start(time, QuantityIn(stepper.State, run));
            }
            else if (isStillWanted)
            {
                trackers[run].Add(time, QuantityIn(stepper.State, run), endLevel);
            }
        }
    }

    /// <summary>Takes a step of length h from the time t, just before it is accepted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddStep(double t, double h)
    {
        AddUpRows();
        for (var run = 0; run < trackers.Length; run++)
        {
            ref var tracker = ref trackers[run];
            var value = values[run];
            var firstRate = firstRates[run];
            var lastRate = lastRates[run];

            // Before it turns, the curve can get no further than its first rate would take it in the whole step.
            var reach = h * firstRate;
            var hasMaximum = firstRate > 0 && lastRate <= 0;
            var hasMinimum = firstRate < 0 && lastRate > 0;
            var mayPassPeak = hasMaximum && Math.Max(tracker.LatestValue, value) + reach > tracker.Peak;
            var mayDipToEnd =
                hasMinimum && !tracker.HasEnded && Math.Min(tracker.LatestValue, value) + reach < endLevel;
            var fallsToEnd = value < endLevel && !tracker.HasEnded && tracker.Peak >= endLevel;
            if (mayPassPeak || mayDipToEnd || fallsToEnd)
            {
                SearchStep(run, t, h, turns: mayPassPeak || mayDipToEnd);
            }

            tracker.Add(t + h, value, endLevel);
        }
    }

    /// <summary>
    /// Bisects for the fraction of the step at which the interpolant crosses a level or, with no level, turns. It is
    /// not RootFinding.Bisect because that takes a delegate, and a batch allocates nothing in a step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FindRoot(ReadOnlySpan<double> coefficients, double from, double to, double? level)
    {
        var isPositiveAtStart = IsPositive(coefficients, from, level);
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (from + to) / 2;
            if (IsPositive(coefficients, middle, level) == isPositiveAtStart)
            {
                from = middle;
            }
            else
            {
                to = middle;
            }
        }

        // If the search never left the start of the step, the root is the start itself.
        return from == 0 ? 0 : to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPositive(ReadOnlySpan<double> coefficients, double fraction, double? level)
    {
        if (level is null)
        {
            return StepInterpolant.SlopeAt(coefficients, fraction) >= 0;
        }

        return StepInterpolant.ValueAt(coefficients, fraction) - level.Value >= 0;
    }

    /// <summary>Cuts a step where the curve turns, so that it only rises or only falls in each part.</summary>
    private void SearchStep(int run, double t, double h, bool turns)
    {
        Span<double> coefficients = stackalloc double[stepper.Method.Interpolant.TermCount];
        stepper.AddFurtherStages(t, h);
        WriteInterpolant(run, h, coefficients);
        var turn = turns ? FindRoot(coefficients, 0, 1, level: null) : 0;
        AddPart(run, t, h, coefficients, 0, turn);
        AddPart(run, t, h, coefficients, turn, 1);
    }

    /// <summary>
    /// Adds the value at the end of a part. If the part falls to the end level, it is timed at the crossing.
    /// </summary>
    private void AddPart(int run, double t, double h, ReadOnlySpan<double> coefficients, double from, double to)
    {
        var first = StepInterpolant.ValueAt(coefficients, from);
        var last = StepInterpolant.ValueAt(coefficients, to);
        var crossesLevel = first >= endLevel && last < endLevel;
        var fraction = crossesLevel ? FindRoot(coefficients, from, to, endLevel) : to;
        trackers[run].Add(t + (h * fraction), last, endLevel);
    }

    /// <summary>The quantity's polynomial over the step, in the form of <see cref="DenseStep"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteInterpolant(int run, double h, Span<double> c)
    {
        c[0] = QuantityIn(stepper.State, run);
        c[1] = values[run] - c[0];
        DenseStep.BendLine(c, h, firstRates[run], lastRates[run]);

        var weights = stepper.Method.Interpolant.D;
        var higherTerms = c[DenseStep.CubicTermCount..];
        higherTerms.Clear();
        for (var stage = 0; stage < stepper.Method.StageCount; stage++)
        {
            // The stages that have no weight have been overwritten.
            var rate = weights[0][stage] == 0 ? 0 : QuantityIn(stepper.RatesAtStage(stage), run);
            for (var term = 0; term < higherTerms.Length; term++)
            {
                higherTerms[term] += h * weights[term][stage] * rate;
            }
        }
    }

    /// <summary>
    /// Finds the values and both rates of the present step. It does what <see cref="QuantityIn"/> does, a vector of
    /// runs at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUpRows()
    {
        var atEnd = stepper.NextState;
        var ratesAtStart = stepper.RatesAtStart;
        var ratesAtEnd = stepper.RatesAtEnd;
        if (values.Length == 1)
        {
            values[0] = QuantityIn(atEnd, run: 0);
            firstRates[0] = QuantityIn(ratesAtStart, run: 0);
            lastRates[0] = QuantityIn(ratesAtEnd, run: 0);
            return;
        }

        var vectorsPerRow = values.Length / Vector512<double>.Count;
        for (var part = 0; part < vectorsPerRow; part++)
        {
            var value = Vector512<double>.Zero;
            var firstRate = Vector512<double>.Zero;
            var lastRate = Vector512<double>.Zero;
            foreach (var row in rows)
            {
                var position = (row * vectorsPerRow) + part;
                value += AsVectors(atEnd)[position];
                firstRate += AsVectors(ratesAtStart)[position];
                lastRate += AsVectors(ratesAtEnd)[position];
            }

            AsVectors(values)[part] = value;
            AsVectors(firstRates)[part] = firstRate;
            AsVectors(lastRates)[part] = lastRate;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Span<Vector512<double>> AsVectors(Span<double> numbers) =>
            MemoryMarshal.Cast<double, Vector512<double>>(numbers);
    }

    /// <summary>Adds up the quantity's rows for one run, in a state or in its rates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double QuantityIn(ReadOnlySpan<double> source, int run)
    {
        var sum = 0.0;
        foreach (var row in rows)
        {
            sum += source[(row * trackers.Length) + run];
        }

        return sum;
    }
}
