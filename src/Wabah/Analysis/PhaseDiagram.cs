using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>
/// All that a phase portrait shows, worked out from a <see cref="PhasePlane"/>: the direction field, the nullclines,
/// some trajectories, the study's own run and the equilibria.
/// </summary>
internal sealed record PhaseDiagram
{
    // The direction field has an arrow in the middle of each cell of this grid.
    private const int GridColumns = 22;
    private const int GridRows = 13;

    /// <summary>Two pieces of a nullcline meet if their ends differ by no more than this share.</summary>
    private const double JoinTolerance = 1e-6;

    /// <summary>Where the other trajectories start, in widths and heights of the plane.</summary>
    private static readonly PlanePoint[] TrajectoryStarts =
    [
        new(0.9, 0.02),
        new(0.78, 0.02),
        new(0.66, 0.02),
        new(0.95, 0.3),
        new(0.6, 0.9),
        new(0.3, 0.97),
    ];

    /// <summary>The susceptible compartment, on the horizontal axis.</summary>
    public required Expr XQuantity { get; init; }

    /// <summary>The sum of the infected compartments, on the vertical axis.</summary>
    public required Expr YQuantity { get; init; }

    public required double Width { get; init; }

    public required double Height { get; init; }

    public required IReadOnlyList<DirectionArrow> DirectionField { get; init; }

    /// <summary>The lines on which <see cref="XQuantity"/> stands still.</summary>
    public required IReadOnlyList<PlaneLine> XNullclines { get; init; }

    /// <summary>The lines on which <see cref="YQuantity"/> stands still.</summary>
    public required IReadOnlyList<PlaneLine> YNullclines { get; init; }

    /// <summary>Paths from other initial values than the study's.</summary>
    public required IReadOnlyList<PlaneLine> Trajectories { get; init; }

    /// <summary>The study's own run. It has no points if the run failed.</summary>
    public required PlaneLine Run { get; init; }

    public required IReadOnlyList<EquilibriumPoint> Equilibria { get; init; }

    /// <summary>The compartments that take up the rest of a conserved population.</summary>
    public required IReadOnlyList<int> BalancingCompartments { get; init; }

    /// <summary>The compartments that are held at an equilibrium.</summary>
    public required IReadOnlyList<int> FixedCompartments { get; init; }

    /// <summary>Whether that is the highest endemic equilibrium, and not the disease-free one.</summary>
    public required bool IsFixedAtEndemicState { get; init; }

    /// <summary>Whether the two dimensions lose nothing, so that the study's run follows the arrows exactly.</summary>
    public required bool IsExact { get; init; }

    /// <summary>Null if the model has no plane of susceptible and infected.</summary>
    public static PhaseDiagram? Compute(ModelAnalysis analysis)
    {
        if (analysis.CreatePhasePlane() is not { } plane)
        {
            return null;
        }

        var structure = analysis.Model.Structure;
        var starts = TrajectoryStarts.Select(start => Locate(plane, start.X, start.Y));
        var equilibria = plane.Equilibria.Select(found => new EquilibriumPoint(
            found.Point,
            found.Stability == StabilityKind.Stable
        ));
        return new PhaseDiagram
        {
            XQuantity = new Symbol(structure.Compartments[plane.XCompartment]),
            YQuantity = structure.SumOf(plane.YCompartments),
            Width = plane.Width,
            Height = plane.Height,
            DirectionField = SampleDirections(plane),
            XNullclines = JoinSegments(plane.Nullcline(ofInfected: false)),
            YNullclines = JoinSegments(plane.Nullcline(ofInfected: true)),
            Trajectories = [.. starts.Select(start => new PlaneLine(plane.Trajectory(start)))],
            Run = new PlaneLine(plane.ProjectedRun),
            Equilibria = [.. equilibria],
            BalancingCompartments = [.. plane.BalancingCompartments],
            FixedCompartments = plane.FixedCompartments,
            IsFixedAtEndemicState = plane.IsFixedAtEndemicState,
            IsExact = plane.IsExact,
        };
    }

    private static PlanePoint Locate(PhasePlane plane, double shareOfWidth, double shareOfHeight) =>
        new(shareOfWidth * plane.Width, shareOfHeight * plane.Height);

    private static List<DirectionArrow> SampleDirections(PhasePlane plane)
    {
        var arrows = new List<DirectionArrow>();
        for (var row = 0; row < GridRows; row++)
        {
            for (var column = 0; column < GridColumns; column++)
            {
                var point = Locate(plane, (column + 0.5) / GridColumns, (row + 0.5) / GridRows);
                arrows.Add(new DirectionArrow(point, plane.Velocity(point)));
            }
        }

        return arrows;
    }

    /// <summary>
    /// Joins the short segments of a nullcline into whole lines, so that a pattern of dashes runs along them.
    /// </summary>
    private static List<PlaneLine> JoinSegments(List<PlaneSegment> segments)
    {
        var lines = new List<PlaneLine>();
        while (segments.Count > 0)
        {
            // Start at any segment, and grow the line at one end and then at the other.
            List<PlanePoint> points = [segments[^1].From];
            Extend(points, segments);
            points.Reverse();
            Extend(points, segments);
            points.Reverse();
            lines.Add(new PlaneLine(points));
        }

        return lines;
    }

    /// <summary>Moves segments from the list to the end of a line, for as long as one meets that end.</summary>
    private static void Extend(List<PlanePoint> line, List<PlaneSegment> segments)
    {
        while (true)
        {
            var end = line[^1];
            var next = segments.FindIndex(segment => Meet(segment.From, end) || Meet(segment.To, end));
            if (next < 0)
            {
                return;
            }

            var (from, to) = segments[next];
            line.Add(Meet(from, end) ? to : from);
            segments.RemoveAt(next);
        }
    }

    private static bool Meet(PlanePoint a, PlanePoint b) =>
        Math.Abs(a.X - b.X) <= JoinTolerance * a.X && Math.Abs(a.Y - b.Y) <= JoinTolerance * a.Y;
}

/// <summary>A line through points of the phase plane.</summary>
internal sealed record PlaneLine(IReadOnlyList<PlanePoint> Points);

/// <summary>The direction of motion at a point, in widths and heights of the plane.</summary>
internal sealed record DirectionArrow(PlanePoint At, PlanePoint Velocity);

/// <summary>An equilibrium's place in the phase plane.</summary>
internal sealed record EquilibriumPoint(PlanePoint At, bool IsStable);
