namespace Wabah.Reports.Drawing;

/// <summary>
/// A position in a scene, in pixels from its top left corner, so that Y grows downwards. It also serves as the vector
/// from one position to another.
/// </summary>
internal readonly record struct ScenePoint(double X, double Y)
{
    public double Length => Math.Sqrt((X * X) + (Y * Y));

    /// <summary>The vector turned clockwise through a right angle, as it is seen on the page.</summary>
    public ScenePoint Perpendicular => new(-Y, X);

    public static ScenePoint operator +(ScenePoint a, ScenePoint b) => new(a.X + b.X, a.Y + b.Y);

    public static ScenePoint operator -(ScenePoint a, ScenePoint b) => new(a.X - b.X, a.Y - b.Y);

    public static ScenePoint operator *(double factor, ScenePoint a) => new(factor * a.X, factor * a.Y);

    /// <summary>The vector in the same direction with another length. It is NaN for the zero vector.</summary>
    public ScenePoint WithLength(double length) => length / Length * this;

    /// <summary>The position so many pixels to the right and down.</summary>
    public ScenePoint Offset(double right, double down) => new(X + right, Y + down);
}
