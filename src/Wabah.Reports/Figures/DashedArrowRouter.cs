using Wabah.Reports.Drawing;

namespace Wabah.Reports.Figures;

/// <summary>
/// Finds the way of a dashed arrow through a finished flow diagram, from a box to a point on a flow's arrow. It tries a
/// family of curves, and takes the one that runs over the least of what is drawn already.
/// </summary>
internal sealed class DashedArrowRouter
{
    /// <summary>The side of a cell in the map of what is drawn, and the distance between a curve's points.</summary>
    private const double CellSize = 4;

    // What it costs to pass through a cell, beside 1 for an empty one.
    private const double BoxCost = 300;
    private const double LabelCost = 60;
    private const double LineCost = 9;

    /// <summary>The room that is kept free around boxes and labels, and at the tip.</summary>
    private const double Clearance = 3;

    /// <summary>How far from the middle of a box's top or bottom an arrow may leave, as shares of its width.</summary>
    private static readonly double[] PortShares = [-0.34, 0.34];

    /// <summary>How far the curve runs on straight at either end: the lengths of its Bézier handles.</summary>
    private static readonly double[] HandleLengths = [28, 55, 95, 150];

    /// <summary>How far apart the tips of two arrows are, and how far one stands from the end of a label.</summary>
    private const double TipSpacing = 10;

    /// <summary>An arrow may leave a box at its top or its bottom, and reach a flow from either side.</summary>
    private static readonly int[] Sides = [1, -1];

    private readonly Dictionary<(int Column, int Row), double> costs = [];

    public DashedArrowRouter(IEnumerable<Shape> shapes)
    {
        foreach (var shape in shapes)
        {
            switch (shape)
            {
                case Box box:
                    Occupy(box.Bounds, BoxCost);
                    break;
                case Label { Text.IsEmpty: false } label:
                    var width = Label.EstimateWidth(label.Text, label.FontSize);
                    Occupy(
                        Rect.Around(label.Position.Offset(0, -label.FontSize / 3), width, label.FontSize),
                        LabelCost
                    );
                    break;
                case Polyline line:
                    Occupy(line.Points);
                    break;
            }
        }
    }

    /// <summary>The points of the arrow. Later arrows keep clear of it.</summary>
    /// <param name="source">The box that it leaves.</param>
    /// <param name="target">A point on the flow's arrow.</param>
    /// <param name="along">The direction of that arrow there, of length 1.</param>
    /// <param name="labelWidth">The width of the label at that point. The tip may stand on either side of it.</param>
    public List<ScenePoint> Route(Rect source, ScenePoint target, ScenePoint along, double labelWidth = 0)
    {
        var besideLabel = (labelWidth / 2) + TipSpacing;
        double[] shifts = [0, -TipSpacing, TipSpacing, -besideLabel, besideLabel];
        var targets = shifts.Distinct().Select(shift => target + (shift * along)).ToList();
        Curve best = default;
        var lowestCost = double.PositiveInfinity;
        foreach (var curve in Candidates(source, targets, along).OrderBy(curve => curve.PointCount))
        {
            var cost = CostOf(curve, lowestCost);
            if (cost < lowestCost)
            {
                best = curve;
                lowestCost = cost;
            }
        }

        List<ScenePoint> path = [.. Enumerable.Range(0, best.PointCount).Select(best.PointAt)];
        Occupy(path);
        return path;
    }

    private static IEnumerable<Curve> Candidates(Rect source, List<ScenePoint> targets, ScenePoint along)
    {
        var starts = PortShares.SelectMany(share =>
            Sides.Select(side => new End(
                source.Centre.Offset(share * source.Width, side * source.Height / 2),
                new ScenePoint(0, side)
            ))
        );
        var tips = targets.SelectMany(target =>
            Sides.Select(side => new End(target + (side * Clearance * along.Perpendicular), side * along.Perpendicular))
        );
        foreach (var start in starts)
        {
            foreach (var tip in tips)
            {
                foreach (var first in HandleLengths)
                {
                    foreach (var second in HandleLengths)
                    {
                        yield return new Curve(
                            start.Point,
                            start.Point + (first * start.Outwards),
                            tip.Point + (second * tip.Outwards),
                            tip.Point
                        );
                    }
                }
            }
        }
    }

    private static (int Column, int Row) CellOf(ScenePoint point) =>
        ((int)Math.Floor(point.X / CellSize), (int)Math.Floor(point.Y / CellSize));

    /// <summary>The cost of a curve. The adding stops once that has passed a limit.</summary>
    private double CostOf(Curve curve, double limit)
    {
        // Every curve touches its box and its arrow, so the points at both ends do not count.
        var cost = 0.0;
        var previous = curve.PointAt(1);
        for (var i = 2; i < curve.PointCount - 1 && cost < limit; i++)
        {
            var point = curve.PointAt(i);
            var length = (point - previous).Length / CellSize;
            cost += length * (point.X < 0 ? BoxCost : 1 + costs.GetValueOrDefault(CellOf(point)));
            previous = point;
        }

        return cost;
    }

    private void Occupy(Rect area, double cost)
    {
        var (left, top) = CellOf(new ScenePoint(area.Left - Clearance, area.Top - Clearance));
        var (right, bottom) = CellOf(new ScenePoint(area.Right + Clearance, area.Bottom + Clearance));
        for (var column = left; column <= right; column++)
        {
            for (var row = top; row <= bottom; row++)
            {
                costs[(column, row)] = Math.Max(cost, costs.GetValueOrDefault((column, row)));
            }
        }
    }

    private void Occupy(IReadOnlyList<ScenePoint> line)
    {
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            var count = 1 + (int)((to - from).Length / CellSize);
            for (var i = 0; i <= count; i++)
            {
                Occupy(Rect.Around(from + ((double)i / count * (to - from)), 0, 0), LineCost);
            }
        }
    }

    /// <summary>One end of a curve, and the direction in which the curve lies from it.</summary>
    private readonly record struct End(ScenePoint Point, ScenePoint Outwards);

    /// <summary>A cubic Bézier curve from A to D, with its points about a cell apart.</summary>
    private readonly record struct Curve(ScenePoint A, ScenePoint B, ScenePoint C, ScenePoint D)
    {
        public int PointCount { get; } = 1 + (int)(((B - A).Length + (C - B).Length + (D - C).Length) / CellSize);

        public ScenePoint PointAt(int index)
        {
            var u = (double)index / (PointCount - 1);
            var v = 1 - u;
            return (v * v * v * A) + (3 * v * v * u * B) + (3 * v * u * u * C) + (u * u * u * D);
        }
    }
}
