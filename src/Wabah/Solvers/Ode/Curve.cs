using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

internal readonly record struct CurvePoint(double Time, double Value);

/// <summary>
/// One quantity along a solution. Its peak and crossings come from the continuous solution; with a fixed step, from the
/// steps themselves, which are a spreadsheet's rows.
/// </summary>
internal sealed class Curve
{
    /// <summary>Values closer than this, relatively, are equal as far as the solver can tell.</summary>
    private const double Tie = 1e-9;

    private readonly Solution solution;
    private readonly Timeline timeline;
    private readonly int[]? summed;
    private readonly Kernel? kernel;
    private readonly double[] state = [];
    private readonly int[] read = [];
    private readonly bool isIncidence;
    private readonly CancellationToken cancellation;
    private CurvePoint? peak;

    /// <param name="solution">The run.</param>
    /// <param name="quantity">What to read off it.</param>
    /// <param name="cancellation">Stops a search along the whole curve, as for its peak.</param>
    public Curve(Solution solution, Expr quantity, CancellationToken cancellation = default)
    {
        this.cancellation = cancellation;
        this.solution = solution;
        timeline = solution.Timeline;
        var stateLayout = solution.System.StateLayout;
        var lowered = stateLayout.Lower(quantity);
        isIncidence = quantity.Nodes().Any(node => node is FlowTotal { IsPerPeriod: true });
        summed = stateLayout.IndicesOfSum(quantity);
        if (summed is null)
        {
            kernel = solution.System.QuantityKernel(lowered);
            state = new double[2 * stateLayout.StateLength];
            read =
            [
                .. stateLayout
                    .AssignmentsFor([lowered])
                    .Select(need => need.Formula)
                    .Append(lowered)
                    .SelectMany(formula => formula.Names())
                    .Distinct()
                    .Select(stateLayout.StateIndexOf)
                    .OfType<int>(),
            ];
        }
    }

    /// <summary>The highest point: the start if nothing is higher, and the end if the curve only levels off.</summary>
    public CurvePoint Peak => peak ??= FindPeak();

    /// <summary>
    /// The value at a time. <c>new(…)</c> counts the period before it, and is NaN if that precedes the start.
    /// </summary>
    public double At(double time, double period = 1) => Value(solution.StepAt(time), time, period);

    /// <summary>The first time, from a given one, at which the curve is below a level.</summary>
    public double? FirstTimeBelow(double level, double from)
    {
        foreach (var (step, a, b) in Pieces().Where(piece => piece.B > from || piece.A >= from))
        {
            var start = Math.Max(a, from);
            if (Value(step, start) < level)
            {
                return start;
            }

            var low = solution.Settings.IsFixedStep ? start : Lowest(step, start, b);
            if (Value(step, low) < level)
            {
                var crossing = RootFinding.Bisect(start, low, time => Value(step, time) < level);
                return crossing - start <= 10 * timeline.Resolution ? start : crossing;
            }
        }

        return null;
    }

    /// <summary>
    /// Points that trace the curve for a figure: the highest and lowest in each of so many slices of time.
    /// </summary>
    public List<CurvePoint> Outline(int slices, double period = 1)
    {
        var width = (timeline.End - timeline.Start) / slices;
        var even = Enumerable
            .Range(0, slices)
            .Select(i => timeline.Start + (i * width))
            .Select(time => new CurvePoint(time, At(time, period)));
        var ends = Pieces()
            .SelectMany(piece =>
                new[] { piece.A, piece.B }.Select(time => new CurvePoint(time, Value(piece.Step, time, period)))
            );
        var points = ends.Concat(even)
            .Concat(isIncidence ? [] : [Peak])
            .Where(curvePoint => double.IsFinite(curvePoint.Value))
            .OrderBy(curvePoint => curvePoint.Time);
        return
        [
            .. points
                .GroupBy(curvePoint => Math.Floor((curvePoint.Time - timeline.Start) / width))
                .SelectMany(slice =>
                    slice.Intersect([
                        slice.First(),
                        slice.MinBy(curvePoint => curvePoint.Value),
                        slice.MaxBy(curvePoint => curvePoint.Value),
                        slice.Last(),
                    ])
                ),
        ];
    }

    private double Value(int step, double time, double period = 1)
    {
        if (summed is not null)
        {
            var sum = 0.0;
            foreach (var index in summed)
            {
                sum += solution.ValueAt(index, step, time);
            }

            return sum;
        }

        if (isIncidence && !timeline.Contains(time - period + (1e-9 * period)))
        {
            return double.NaN;
        }

        // A regime that tests conditions as it goes may look at any part of the state.
        var regime = solution.RegimeOf(step);
        var width = state.Length / 2;
        if (regime is SlidingRegime or FixedStepRegime && solution.System.StateSwitches.Count > 0)
        {
            solution.StateAt(step, time, state);
        }

        var earlier = isIncidence ? solution.StepAt(time - period) : 0;
        foreach (var index in read)
        {
            state[index] =
                index < width
                    ? solution.ValueAt(index, step, time)
                    : solution.ValueAt(index - width, earlier, time - period);
        }

        return regime.Value(kernel!, time, state);
    }

    /// <summary>
    /// The steps, with long ones cut up: a formula of time may turn within a step that the state found easy.
    /// </summary>
    private IEnumerable<(int Step, double A, double B)> Pieces()
    {
        var longest = (timeline.End - timeline.Start) / (summed is null ? 2000 : 50);
        for (var step = 0; step < solution.StepCount; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var a = solution.StartOf(step);
            var b = solution.EndOf(step);
            var count = solution.Settings.IsFixedStep ? 1 : Math.Max(1, Math.Ceiling((b - a) / longest));
            for (var i = 0; i < count; i++)
            {
                yield return (step, a + ((b - a) * i / count), i == count - 1 ? b : a + ((b - a) * (i + 1) / count));
            }
        }
    }

    private double Lowest(int step, double a, double b)
    {
        var first = Value(step, a);
        var middle = Value(step, (a + b) / 2);
        var last = Value(step, b);
        var offset = RootFinding.ParabolaVertex(first, middle, last);
        return Math.Abs(offset) < 1 && first + last > 2 * middle ? ((a + b) / 2) + (offset * (b - a) / 2) : b;
    }

    private CurvePoint FindPeak()
    {
        var best = new CurvePoint(timeline.Start, double.NaN);
        void Try(int step, double time)
        {
            var value = Value(step, time);
            best =
                value > best.Value || (double.IsNaN(best.Value) && !double.IsNaN(value))
                    ? new CurvePoint(time, value)
                    : best;
        }

        if (isIncidence && timeline.Contains(timeline.Start + 1))
        {
            Try(solution.StepAt(timeline.Start + 1), timeline.Start + 1);
        }

        foreach (var (step, a, b) in Pieces())
        {
            Try(step, a);
            Try(step, b);
            if (!solution.Settings.IsFixedStep && Crest(step, a, b, best.Value) is { } crest)
            {
                Try(step, crest);
            }
        }

        bool Ties(double time) => At(time) >= best.Value - (Tie * Math.Abs(best.Value));
        return Ties(timeline.Start) ? new CurvePoint(timeline.Start, At(timeline.Start))
            : Ties(timeline.End) && summed is not null && solution.RegimeOf(solution.StepCount - 1) is not SlidingRegime
                ? new CurvePoint(timeline.End, At(timeline.End))
            : best;
    }

    /// <summary>
    /// Where the slope changes sign within a piece, unless the piece is plainly lower than a value to beat.
    /// </summary>
    private double? Crest(int step, double a, double b, double toBeat)
    {
        var first = Value(step, a);
        var middle = Value(step, (a + b) / 2);
        var last = Value(step, b);
        var bulge = middle - ((first + last) / 2);
        if (!(bulge > 0) || Math.Abs(last - first) > 8 * bulge || Math.Max(first, last) + (2 * bulge) < toBeat)
        {
            return null;
        }

        var delta = (b - a) / 4096;
        return RootFinding.Bisect(a, b, time => Value(step, time + delta) <= Value(step, time - delta));
    }
}
