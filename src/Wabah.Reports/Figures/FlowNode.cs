namespace Wabah.Reports.Figures;

/// <summary>
/// What a <see cref="FlowLayout"/> arranges: a compartment, or a waypoint where an arrow crosses a column.
/// </summary>
internal sealed class FlowNode
{
    /// <summary>The compartment's index; null for a waypoint.</summary>
    public int? Compartment { get; init; }

    public required int Column { get; init; }

    /// <summary>The room that it needs in its column.</summary>
    public required double Height { get; init; }

    /// <summary>How firmly it keeps its place when another node wants the same one.</summary>
    public required double Weight { get; init; }

    /// <summary>The vertical position of its middle, which the layout improves step by step.</summary>
    public double Y { get; set; }

    /// <summary>
    /// The nodes next to it on the arrows that pass through it. They are in the columns on either side.
    /// </summary>
    public List<FlowLink> Links { get; } = [];

    /// <summary>The nodes that it is linked to in one of the two columns beside it.</summary>
    public IEnumerable<FlowNode> NeighboursIn(int column) =>
        Links.Select(link => link.Neighbour).Where(neighbour => neighbour.Column == column);
}

/// <summary>A piece of an arrow that leads to a neighbouring node, and how strongly it pulls the two level.</summary>
internal readonly record struct FlowLink(FlowNode Neighbour, double Strength);

/// <summary>The way that an arrow takes: it has a waypoint in each column between its source and its target.</summary>
internal sealed record FlowRoute(FlowArrow Arrow, FlowNode Source, IReadOnlyList<FlowNode> Waypoints, FlowNode Target);
