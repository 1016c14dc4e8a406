using Wabah.Reports.Drawing;

namespace Wabah.Reports.Figures;

/// <summary>A horizontal stretch that an arrow passes along. With no width, it is a single point.</summary>
internal readonly record struct LevelStretch(double Left, double Width, double Y)
{
    public double Right => Left + Width;

    public ScenePoint Centre => new(Left + (Width / 2), Y);
}

/// <summary>
/// Shapes an arrow of a <see cref="LayeredFlowDiagram"/>. The arrow runs level across each column, and bends in an S
/// from one column to the next.
/// </summary>
internal static class ArrowPath
{
    /// <summary>
    /// A change of level by fewer pixels than this would look like a mistake, so the arrow stays level.
    /// </summary>
    private const double MinLevelChange = 5;

    /// <summary>The last bend ends this many pixels before the box, so that the arrowhead is level.</summary>
    private const double RoomForHead = 8;

    /// <summary>A bend reaches this share of the way into the stretch at either end.</summary>
    private const double BendOverlap = 1.0 / 8;

    private const int SegmentsPerBend = 16;

    /// <summary>The points of an arrow. The first and last stretches are the points where it meets its boxes.</summary>
    public static List<ScenePoint> Through(IEnumerable<LevelStretch> route, bool runsRight)
    {
        var stretches = WithoutSmallSteps(route);
        var tip = stretches[^1];
        stretches[^1] = tip with { Left = runsRight ? tip.Left - RoomForHead : tip.Left + RoomForHead };

        List<ScenePoint> path = [];
        foreach (var (leaving, entering) in stretches.Zip(stretches.Skip(1)))
        {
            var start = runsRight ? NearRightEnd(leaving) : NearLeftEnd(leaving);
            var end = runsRight ? NearLeftEnd(entering) : NearRightEnd(entering);
            path.AddRange(Bend(start, end));
        }

        path.Add(tip.Centre);
        return path;
    }

    private static List<LevelStretch> WithoutSmallSteps(IEnumerable<LevelStretch> route)
    {
        var stretches = route.ToList();
        for (var i = 1; i < stretches.Count; i++)
        {
            var previousY = stretches[i - 1].Y;
            if (Math.Abs(stretches[i].Y - previousY) < MinLevelChange)
            {
                stretches[i] = stretches[i] with { Y = previousY };
            }
        }

        return stretches;
    }

    private static ScenePoint NearLeftEnd(LevelStretch stretch) =>
        new(stretch.Left + (stretch.Width * BendOverlap), stretch.Y);

    private static ScenePoint NearRightEnd(LevelStretch stretch) =>
        new(stretch.Right - (stretch.Width * BendOverlap), stretch.Y);

    /// <summary>
    /// A cubic Bézier curve that is level at both ends. Its two control points lie halfway across, one at the height of
    /// each end, which gives these polynomials.
    /// </summary>
    private static IEnumerable<ScenePoint> Bend(ScenePoint start, ScenePoint end)
    {
        for (var i = 0; i <= SegmentsPerBend; i++)
        {
            var u = (double)i / SegmentsPerBend;
            var x = start.X + ((end.X - start.X) * u * (1.5 - (1.5 * u) + (u * u)));
            var y = start.Y + ((end.Y - start.Y) * u * u * (3 - (2 * u)));
            yield return new ScenePoint(x, y);
        }
    }
}
