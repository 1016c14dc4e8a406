namespace Wabah.Numerics;

/// <summary>
/// Traces the curve along which a function of two variables is zero, by marching squares. The unit square is cut into
/// cells. Where the function changes sign along two edges of a cell, a segment joins the two crossings. Each crossing
/// is found by bisection, so the segments meet and their ends lie on the true curve.
/// </summary>
internal sealed class Contour
{
    /// <summary>This places a crossing to within 1e-7 of a cell's width.</summary>
    private const int Halvings = 24;

    private readonly Func<double, double, double> function;
    private readonly int cellsPerSide;
    private readonly double[,] cornerValues;

    private Contour(Func<double, double, double> function, int cellsPerSide)
    {
        this.function = function;
        this.cellsPerSide = cellsPerSide;
        cornerValues = new double[cellsPerSide + 1, cellsPerSide + 1];
        for (var column = 0; column <= cellsPerSide; column++)
        {
            for (var row = 0; row <= cellsPerSide; row++)
            {
                cornerValues[column, row] = function((double)column / cellsPerSide, (double)row / cellsPerSide);
            }
        }
    }

    /// <summary>The segments of the curve, in no useful order.</summary>
    /// <param name="function">A function of x and y, each from 0 to 1. An edge where it is NaN is passed over.</param>
    /// <param name="cellsPerSide">The number of cells along each side of the square.</param>
    public static List<Segment> FindSegments(Func<double, double, double> function, int cellsPerSide)
    {
        var contour = new Contour(function, cellsPerSide);
        var segments = new List<Segment>();
        for (var column = 0; column < cellsPerSide; column++)
        {
            for (var row = 0; row < cellsPerSide; row++)
            {
                var crossings = contour.FindCrossings(column, row);
                for (var i = 0; i + 1 < crossings.Count; i += 2)
                {
                    segments.Add(new Segment(crossings[i], crossings[i + 1]));
                }
            }
        }

        return segments;
    }

    /// <summary>The crossings on a cell's four edges, going round anticlockwise.</summary>
    private List<Point> FindCrossings(int column, int row)
    {
        Corner[] corners = [new(column, row), new(column + 1, row), new(column + 1, row + 1), new(column, row + 1)];
        var crossings = new List<Point>();
        for (var i = 0; i < corners.Length; i++)
        {
            var from = corners[i];
            var to = corners[(i + 1) % corners.Length];
            var changesSign = (ValueAt(from) > 0) != (ValueAt(to) > 0);
            if (changesSign && !double.IsNaN(ValueAt(from) + ValueAt(to)))
            {
                crossings.Add(LocateCrossing(from, to));
            }
        }

        return crossings;
    }

    private Point LocateCrossing(Corner from, Corner to)
    {
        double XAt(double fraction) => (from.Column + (fraction * (to.Column - from.Column))) / cellsPerSide;
        double YAt(double fraction) => (from.Row + (fraction * (to.Row - from.Row))) / cellsPerSide;
        bool HasSignOfEnd(double fraction) => (function(XAt(fraction), YAt(fraction)) > 0) == (ValueAt(to) > 0);

        var crossing = RootFinding.Bisect(0, 1, HasSignOfEnd, Halvings);
        return new Point(XAt(crossing), YAt(crossing));
    }

    private double ValueAt(Corner corner) => cornerValues[corner.Column, corner.Row];

    /// <summary>A point of the unit square.</summary>
    public readonly record struct Point(double X, double Y);

    public readonly record struct Segment(Point From, Point To);

    private readonly record struct Corner(int Column, int Row);
}
