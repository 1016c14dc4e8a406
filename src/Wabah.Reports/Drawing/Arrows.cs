namespace Wabah.Reports.Drawing;

/// <summary>Makes an arrow out of two plain shapes: a line, and a filled triangle for its head.</summary>
internal static class Arrows
{
    /// <summary>Half the width of the head, as a share of its length.</summary>
    private const double HeadHalfWidth = 0.4;

    /// <summary>
    /// The line stops this share of the head's length short of the tip, so that it does not blunt the tip.
    /// </summary>
    private const double LineSetback = 0.45;

    /// <summary>An arrow that follows a path, with its tip at the last point.</summary>
    public static Shape[] AlongPath(IReadOnlyList<ScenePoint> path, Pen pen, double headLength)
    {
        var tip = path[^1];
        var lastSegment = tip - path[^2];
        var headVector = lastSegment.WithLength(headLength);
        var headBase = tip - headVector;
        var toCorner = HeadHalfWidth * headVector.Perpendicular;
        var lineEnd = tip - (LineSetback * headVector);

        var line = new Polyline([.. path.SkipLast(1), lineEnd], pen);
        var head = new Polyline([tip, headBase + toCorner, headBase - toCorner], Pen: null, Fill: pen.Colour);
        return [line, head];
    }
}
