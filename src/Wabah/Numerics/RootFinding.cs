namespace Wabah.Numerics;

internal static class RootFinding
{
    /// <summary>Where a parabola through three evenly spaced values turns, in spacings from the middle one.</summary>
    public static double ParabolaVertex(double a, double b, double c) => (a - c) / (2 * (a - (2 * b) + c));

    /// <summary>
    /// The first point at which a test holds, given one where it does not and a later one where it does.
    /// </summary>
    public static double Bisect(double before, double after, Func<double, bool> holds, int halvings = 60)
    {
        for (var i = 0; i < halvings; i++)
        {
            var middle = before + ((after - before) / 2);
            (before, after) = holds(middle) ? (before, middle) : (middle, after);
        }

        return after;
    }
}
