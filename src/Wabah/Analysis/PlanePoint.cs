using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>A point, or a direction, in a plane such as the phase plane or the plane of two parameters.</summary>
internal readonly record struct PlanePoint(double X, double Y);

/// <summary>A short straight piece of a curve in a plane.</summary>
internal readonly record struct PlaneSegment(PlanePoint From, PlanePoint To)
{
    /// <summary>The curve on which a function is zero, in pieces.</summary>
    /// <param name="function">A function on the unit square.</param>
    /// <param name="cellCount">The number of cells along each side of the grid that is searched.</param>
    /// <param name="toPlane">The point of the plane that a point of the unit square stands for.</param>
    public static List<PlaneSegment> TraceZeros(
        Func<double, double, double> function,
        int cellCount,
        Func<double, double, PlanePoint> toPlane
    )
    {
        var pieces = Contour.FindSegments(function, cellCount);
        return pieces.ConvertAll(piece => new PlaneSegment(
            toPlane(piece.From.X, piece.From.Y),
            toPlane(piece.To.X, piece.To.Y)
        ));
    }
}
