namespace Wabah.Reports.Drawing;

/// <summary>A rectangle in a scene, in pixels. Y grows downwards, so its top is less than its bottom.</summary>
internal readonly record struct Rect(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public ScenePoint Centre => new(Left + (Width / 2), Top + (Height / 2));

    public static Rect Around(ScenePoint centre, double width, double height) =>
        new(centre.X - (width / 2), centre.Y - (height / 2), width, height);

    /// <summary>Whether a point lies inside it, or on its edge.</summary>
    public bool Contains(ScenePoint point) =>
        point.X >= Left && point.X <= Right && point.Y >= Top && point.Y <= Bottom;

    /// <summary>Whether a point lies inside it, and not on its edge.</summary>
    public bool StrictlyContains(ScenePoint point) =>
        point.X > Left && point.X < Right && point.Y > Top && point.Y < Bottom;
}
