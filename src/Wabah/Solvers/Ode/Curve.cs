using Wabah.Algebra;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Solvers.Ode;

/// <summary>A quantity's value at one time.</summary>
internal readonly record struct CurvePoint(double Time, double Value);

/// <summary>
/// One quantity along a stored run: its value at any time, its peak, when it falls below a level, and points to draw it
/// by. Peaks and crossings are found on the continuous solution, so they do not depend on the output times. With a
/// fixed step they are found among the steps themselves, as they would be among a spreadsheet's rows.
/// </summary>
internal sealed class Curve
{
    /// <summary>A later wave is sought in this many slices of the time span.</summary>
    private const int ComebackSlices = 400;

    // A search goes through pieces of the run in which the curve turns at most once. A sum of compartments is as smooth
    // as the steps are. Another formula may depend on time, and turn within a step that the state found easy.
    private const int LeastPiecesOfSum = 50;
    private const int LeastPiecesOfFormula = 2000;

    private readonly Solution solution;
    private readonly Timeline timeline;
    private readonly QuantityReader reader;
    private readonly CancellationToken cancellation;
    private CurvePoint? peak;

    /// <param name="solution">The run.</param>
    /// <param name="quantity">What to read off it.</param>
    /// <param name="cancellation">Stops a search along the whole curve, as for its peak.</param>
    public Curve(Solution solution, Expr quantity, CancellationToken cancellation)
    {
        this.solution = solution;
        this.cancellation = cancellation;
        timeline = solution.Timeline;
        reader = new QuantityReader(solution, quantity);
    }

    /// <summary>The highest point, placed by the <see cref="PeakRule"/>.</summary>
    public CurvePoint Peak => peak ??= FindPeak();

    private bool IsFixedStep => solution.Settings.IsFixedStep;

    /// <summary>
    /// The value at a time. <c>new(…)</c> counts the period before it, and is NaN if that precedes the start.
    /// </summary>
    public double At(double time, double period = 1) => reader.ReadAt(time, period);

    /// <summary>The first time, from a given one, at which the curve is below a level; null if it never is.</summary>
    public double? FirstTimeBelow(double level, double from)
    {
        foreach (var piece in Pieces().Where(piece => piece.End > from || piece.Start >= from))
        {
            var rest = piece with { Start = Math.Max(piece.Start, from) };
            if (FindTimeBelow(level, rest) is { } time)
            {
                return time;
            }
        }

        return null;
    }

    /// <summary>
    /// How a curve that is below a level at some time gets back above it: its lowest point on the way, and its highest
    /// after that. It is null if it stays below.
    /// </summary>
    public (CurvePoint Trough, CurvePoint Wave)? FindComeback(double level, double from)
    {
        var later = Outline(slices: ComebackSlices).FindAll(point => point.Time > from);
        var firstBelow = later.FindIndex(point => point.Value < level);
        var firstAbove = firstBelow < 0 ? -1 : later.FindIndex(firstBelow, point => point.Value >= level);
        return firstAbove < 0
            ? null
            : (
                later[..firstAbove].MinBy(point => point.Value),
                ClimbFrom(later[firstAbove..].MaxBy(point => point.Value))
            );
    }

    /// <summary>
    /// Points that trace the curve for a figure. The time span is cut into equal slices, and each keeps its first,
    /// last, highest and lowest point. So the figure stays small, and loses no peak or jump.
    /// </summary>
    public List<CurvePoint> Outline(int slices, double period = 1)
    {
        var sliceWidth = (timeline.End - timeline.Start) / slices;
        var points = new List<CurvePoint>();
        foreach (var piece in Pieces())
        {
            points.Add(new CurvePoint(piece.Start, reader.Read(piece.Step, piece.Start, period)));
            points.Add(new CurvePoint(piece.End, reader.Read(piece.Step, piece.End, period)));
        }

        for (var slice = 0; slice < slices; slice++)
        {
            var time = timeline.Start + (slice * sliceWidth);
            points.Add(new CurvePoint(time, At(time, period)));
        }

        // The peak of an incidence is for a period of 1, which need not be the one that is drawn.
        if (!reader.IsIncidence)
        {
            points.Add(Peak);
        }

        var inOrder = points.Where(point => double.IsFinite(point.Value)).OrderBy(point => point.Time);
        var bySlice = inOrder.GroupBy(point => Math.Floor((point.Time - timeline.Start) / sliceWidth));
        return [.. bySlice.SelectMany(KeepExtremes)];
    }

    /// <summary>
    /// The top of the wave whose highest point in an outline is given. It lies within a slice of that.
    /// </summary>
    private CurvePoint ClimbFrom(CurvePoint sampled)
    {
        var reach = (timeline.End - timeline.Start) / ComebackSlices;
        var near = Pieces().Where(piece => piece.End >= sampled.Time - reach && piece.Start <= sampled.Time + reach);
        var highest = sampled;
        foreach (var piece in near.Where(piece => !IsFixedStep && MayHoldHigherPoint(piece, sampled.Value)))
        {
            var time = FindTimeOfMaximum(piece);
            var value = reader.Read(piece.Step, time);
            if (value > highest.Value)
            {
                highest = new CurvePoint(time, value);
            }
        }

        return highest;
    }

    private static IEnumerable<CurvePoint> KeepExtremes(IEnumerable<CurvePoint> slice)
    {
        var lowest = slice.MinBy(point => point.Value);
        var highest = slice.MaxBy(point => point.Value);
        return slice.Intersect([slice.First(), lowest, highest, slice.Last()]);
    }

    /// <summary>The steps, with the long ones cut into equal pieces.</summary>
    private IEnumerable<Piece> Pieces()
    {
        var longest = (timeline.End - timeline.Start) / (reader.IsSum ? LeastPiecesOfSum : LeastPiecesOfFormula);
        for (var step = 0; step < solution.StepCount; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var start = solution.StartOf(step);
            var end = solution.EndOf(step);
            var length = end - start;
            var count = IsFixedStep ? 1 : Math.Max(1, Math.Ceiling(length / longest));
            for (var i = 0; i < count; i++)
            {
                var pieceEnd = i == count - 1 ? end : start + (length * (i + 1) / count);
                yield return new Piece(step, start + (length * i / count), pieceEnd);
            }
        }
    }

    private double? FindTimeBelow(double level, Piece piece)
    {
        // A crossing within this many times the resolution of the start of a piece is at its start.
        const int roundingSlack = 10;

        bool IsBelow(double time) => reader.Read(piece.Step, time) < level;
        if (IsBelow(piece.Start))
        {
            return piece.Start;
        }

        if (IsFixedStep)
        {
            return null;
        }

        var lowestTime = FindLowestTime(piece);
        if (!IsBelow(lowestTime))
        {
            return null;
        }

        var crossing = RootFinding.Bisect(piece.Start, lowestTime, IsBelow);
        return crossing - piece.Start <= roundingSlack * timeline.Resolution ? piece.Start : crossing;
    }

    /// <summary>The bottom of a dip within a piece, judged by a parabola; if there is none, the piece's end.</summary>
    private double FindLowestTime(Piece piece)
    {
        var (first, middle, last) = Sample(piece);
        var offset = RootFinding.ParabolaVertex(first, middle, last);
        var hasDip = Math.Abs(offset) < 1 && first + last > 2 * middle;
        return hasDip ? piece.Middle + (offset * piece.Length / 2) : piece.End;
    }

    private CurvePoint FindPeak()
    {
        var highest = FindHighestPoint();
        var first = new CurvePoint(timeline.Start, At(timeline.Start));
        var last = new CurvePoint(timeline.End, At(timeline.End));

        // A formula, or a run that is held on a threshold, can reach its level exactly and stay there.
        var canLevelOff = reader.IsSum && solution.RegimeOf(solution.StepCount - 1) is not SlidingRegime;
        return PeakRule.Locate(first.Value, highest.Value, last.Value, canLevelOff) switch
        {
            PeakPosition.Start => first,
            PeakPosition.End => last,
            _ => highest,
        };
    }

    private CurvePoint FindHighestPoint()
    {
        var highest = new CurvePoint(timeline.Start, double.NaN);
        var dipTime = double.PositiveInfinity;
        void Consider(int step, double time)
        {
            // A later peak must be really higher. Peaks that a threshold cuts off differ only by rounding.
            var value = reader.Read(step, time);
            var tie = PeakRule.RelativeTie * Math.Abs(highest.Value);
            var isFirstNumber = double.IsNaN(highest.Value) && !double.IsNaN(value);
            if (isFirstNumber || value > highest.Value + (time > dipTime ? tie : 0))
            {
                highest = new CurvePoint(time, value);
                dipTime = double.PositiveInfinity;
            }
            else if (value < highest.Value - tie && time > highest.Time)
            {
                dipTime = Math.Min(dipTime, time);
            }
        }

        // An incidence has its first value one period after the start, which may be in the middle of a piece.
        var endOfFirstPeriod = timeline.Start + 1;
        if (reader.IsIncidence && timeline.Contains(endOfFirstPeriod))
        {
            Consider(solution.StepAt(endOfFirstPeriod), endOfFirstPeriod);
        }

        foreach (var piece in Pieces())
        {
            Consider(piece.Step, piece.Start);
            Consider(piece.Step, piece.End);
            if (!IsFixedStep && MayHoldHigherPoint(piece, highest.Value))
            {
                Consider(piece.Step, FindTimeOfMaximum(piece));
            }
        }

        return highest;
    }

    /// <summary>
    /// Whether the curve may turn downwards within a piece, at a value that is higher than a given one.
    /// </summary>
    private bool MayHoldHigherPoint(Piece piece, double valueToBeat)
    {
        // A parabola turns within the piece only if its ends differ by at most 4 bulges, and then rises at most 1 bulge
        // above them. The curve is not quite a parabola, so both bounds are doubled.
        const double mostBulgesBetweenEnds = 8;
        const double mostBulgesAboveEnds = 2;

        var (first, middle, last) = Sample(piece);
        var bulge = middle - ((first + last) / 2);
        var isTooSteep = Math.Abs(last - first) > mostBulgesBetweenEnds * bulge;
        var isTooLow = Math.Max(first, last) + (mostBulgesAboveEnds * bulge) < valueToBeat;
        return bulge > 0 && !isTooSteep && !isTooLow;
    }

    /// <summary>Bisects on the sign of the slope, which is taken from a point on either side.</summary>
    private double FindTimeOfMaximum(Piece piece)
    {
        const int offsetsPerPiece = 4096;

        var offset = piece.Length / offsetsPerPiece;
        bool IsFalling(double time) => reader.Read(piece.Step, time + offset) <= reader.Read(piece.Step, time - offset);
        return RootFinding.Bisect(piece.Start, piece.End, IsFalling);
    }

    private (double First, double Middle, double Last) Sample(Piece piece)
    {
        var first = reader.Read(piece.Step, piece.Start);
        var middle = reader.Read(piece.Step, piece.Middle);
        var last = reader.Read(piece.Step, piece.End);
        return (first, middle, last);
    }

    /// <summary>A stretch of time within one step of the solution.</summary>
    private readonly record struct Piece(int Step, double Start, double End)
    {
        public double Middle => (Start + End) / 2;

        public double Length => End - Start;
    }
}
