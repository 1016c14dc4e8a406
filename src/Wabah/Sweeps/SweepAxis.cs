namespace Wabah.Sweeps;

/// <summary>One factor's range, cut into the equal cells of a <see cref="SweepMap"/>.</summary>
internal sealed record SweepAxis(SweepFactor Factor, int CellCount)
{
    /// <summary>
    /// The factor's value at a position that is counted in cells: 0 is the first cell's lower edge, and 0.5 its middle.
    /// </summary>
    public double ValueAt(double position)
    {
        if (Factor.PointCount is not { } pointCount || pointCount == 1)
        {
            return Factor.ValueAt(position / CellCount);
        }

        // A grid's points lie in the middles of their cells, so the cells reach half a spacing beyond the range.
        var gridIndex = (position * pointCount / CellCount) - 0.5;
        return Factor.ValueAt(gridIndex / (pointCount - 1));
    }

    /// <summary>The cell that holds a value of the factor.</summary>
    public int CellOf(double value)
    {
        var lowerEdge = ValueAt(0);
        var cellWidth = ValueAt(1) - lowerEdge;
        return Math.Clamp((int)((value - lowerEdge) / cellWidth), 0, CellCount - 1);
    }
}
