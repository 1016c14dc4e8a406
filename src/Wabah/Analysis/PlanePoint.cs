namespace Wabah.Analysis;

/// <summary>A point, or a direction, in a plane such as the phase plane or the plane of two parameters.</summary>
internal readonly record struct PlanePoint(double X, double Y);

/// <summary>A short straight piece of a curve in a plane.</summary>
internal readonly record struct PlaneSegment(PlanePoint From, PlanePoint To);
