namespace Wabah.Reports.Drawing;

internal static class Arrows
{
    /// <summary>A path with a head of some length at its end.</summary>
    public static Shape[] AlongPath(IReadOnlyList<ScenePoint> path, Pen pen, double head)
    {
        var tip = path[^1];
        var heading = path[^1] - path[^2];
        var along = head / heading.Length * heading;
        var back = tip - along;
        var across = 0.4 * new ScenePoint(-along.Y, along.X);
        return
        [
            new Polyline([.. path.SkipLast(1), tip - (0.45 * along)], pen),
            new Polyline([tip, back + across, back - across], null, pen.Colour),
        ];
    }
}
