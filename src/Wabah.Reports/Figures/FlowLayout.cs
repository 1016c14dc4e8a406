namespace Wabah.Reports.Figures;

/// <summary>
/// Arranges a flow diagram in layers, by Sugiyama's method.
/// <list type="number">
/// <item>Compartments go in the even columns, in the order in which people pass through them.</item>
/// <item>
/// Each arrow gets a waypoint in every column that it crosses, which keeps it clear of boxes and other arrows.
/// </item>
/// <item>
/// Column by column, each node is moved towards the mean height of its neighbours. This is repeated several times.
/// </item>
/// <item>The waypoints in the odd columns are moved once more, to take out needless bends.</item>
/// </list>
/// </summary>
internal sealed class FlowLayout
{
    // Passes over the columns. Those that follow one side reduce crossings; those that follow both straighten arrows.
    private const int OneSidedRoundTrips = 3;
    private const int TwoSidedPasses = 6;

    // Who keeps a place that two nodes want. An arrow is "direct" if it leads on to the next layer, and otherwise long.
    private const double CompartmentWeight = 1;
    private const double DirectWaypointWeight = 1;
    private const double LongWaypointWeight = 0.001;

    // How strongly a link pulls its ends level. Direct arrows keep the main chain straight. A long arrow hardly pulls
    // on its compartments, but keeps its own middle part level.
    private const double DirectLinkStrength = 1;
    private const double LongEndLinkStrength = 0.01;
    private const double LongMiddleLinkStrength = 4;

    /// <param name="compartments">
    /// All the compartments. A cycle of flows begins with whichever comes first here.
    /// </param>
    /// <param name="arrows">The arrows between them.</param>
    /// <param name="heightOf">Gives the room that a compartment needs.</param>
    /// <param name="waypointHeight">The room that each waypoint needs.</param>
    public FlowLayout(
        IReadOnlyList<int> compartments,
        IReadOnlyList<FlowArrow> arrows,
        Func<int, double> heightOf,
        double waypointHeight
    )
    {
        var layers = AssignLayers(compartments, arrows);
        Compartments =
        [
            .. layers.Select((layer, compartment) => CreateNode(compartment, layer, heightOf(compartment))),
        ];
        Routes = [.. arrows.Select(arrow => CreateRoute(arrow, waypointHeight))];

        var nodes = Compartments.Concat(Routes.SelectMany(route => route.Waypoints));
        Columns =
        [
            .. nodes.GroupBy(node => node.Column).OrderBy(column => column.Key).Select(column => column.ToList()),
        ];

        ArrangeColumns();
        StraightenArrows();
    }

    private enum Side
    {
        Left,
        Right,
        Both,
    }

    /// <summary>The node of each compartment, by its index.</summary>
    public IReadOnlyList<FlowNode> Compartments { get; }

    public IReadOnlyList<FlowRoute> Routes { get; }

    /// <summary>The nodes of each column, with the columns from left to right.</summary>
    public IReadOnlyList<IReadOnlyList<FlowNode>> Columns { get; }

    private static FlowNode CreateNode(int compartment, int layer, double height) =>
        new()
        {
            Compartment = compartment,
            Column = 2 * layer,
            Height = height,
            Weight = CompartmentWeight,
        };

    /// <summary>
    /// A compartment's layer is the length of the longest path to it, without the arrows that lead back.
    /// </summary>
    private static int[] AssignLayers(IReadOnlyList<int> compartments, IReadOnlyList<FlowArrow> arrows)
    {
        var targets = arrows.ToLookup(arrow => arrow.From, arrow => arrow.To);
        var sourcesFirst = compartments.OrderBy(compartment => arrows.Any(arrow => arrow.To == compartment));
        var order = TopologicalOrder(sourcesFirst, targets);
        var layers = new int[compartments.Count];
        foreach (var (position, source) in order.Index())
        {
            foreach (var target in targets[source].Where(target => order.IndexOf(target) > position))
            {
                layers[target] = Math.Max(layers[target], layers[source] + 1);
            }
        }

        return layers;
    }

    /// <summary>
    /// An order in which every arrow leads forwards, except one that closes a cycle. It is found by depth-first search.
    /// </summary>
    private static List<int> TopologicalOrder(IEnumerable<int> compartments, ILookup<int, int> targets)
    {
        HashSet<int> visited = [];
        List<int> order = [];
        VisitAll(compartments);
        return order;

        void VisitAll(IEnumerable<int> candidates)
        {
            foreach (var compartment in candidates)
            {
                if (visited.Add(compartment))
                {
                    VisitAll(targets[compartment]);
                    order.Insert(0, compartment);
                }
            }
        }
    }

    private static void Link(FlowNode one, FlowNode other, double strength)
    {
        one.Links.Add(new FlowLink(other, strength));
        other.Links.Add(new FlowLink(one, strength));
    }

    /// <summary>
    /// The weighted mean height of a node's neighbours on one side or both. With none there, it is the node's own.
    /// </summary>
    private static double MeanNeighbourY(FlowNode node, Side side)
    {
        var links = side switch
        {
            Side.Left => node.Links.FindAll(link => link.Neighbour.Column < node.Column),
            Side.Right => node.Links.FindAll(link => link.Neighbour.Column > node.Column),
            _ => node.Links,
        };
        if (links.Count == 0)
        {
            return node.Y;
        }

        return links.Sum(link => link.Strength * link.Neighbour.Y) / links.Sum(link => link.Strength);
    }

    private static void FollowNeighbours(IEnumerable<IReadOnlyList<FlowNode>> columns, Side side)
    {
        foreach (var column in columns)
        {
            ColumnStacker.Stack(column, node => MeanNeighbourY(node, side));
        }
    }

    /// <summary>
    /// The height that gives an arrow the fewest bends. One that crosses several columns stays where it passes the
    /// first compartments. One with a single waypoint runs level with the end that has fewer arrows on that side.
    /// </summary>
    private static double StraightestY(FlowRoute route)
    {
        if (route.Waypoints is not [var waypoint])
        {
            return route.Waypoints[1].Y;
        }

        var sourceArrowCount = route.Source.NeighboursIn(waypoint.Column).Count();
        var targetArrowCount = route.Target.NeighboursIn(waypoint.Column).Count();
        return sourceArrowCount < targetArrowCount ? route.Source.Y : route.Target.Y;
    }

    private FlowRoute CreateRoute(FlowArrow arrow, double waypointHeight)
    {
        var source = Compartments[arrow.From];
        var target = Compartments[arrow.To];
        var isDirect = target.Column == source.Column + 2;
        var weight = isDirect ? DirectWaypointWeight : LongWaypointWeight;
        var direction = Math.Sign(target.Column - source.Column);
        List<FlowNode> waypoints = [];
        for (var column = source.Column + direction; column != target.Column; column += direction)
        {
            waypoints.Add(
                new FlowNode
                {
                    Column = column,
                    Height = waypointHeight,
                    Weight = weight,
                }
            );
        }

        var endStrength = isDirect ? DirectLinkStrength : LongEndLinkStrength;
        Link(source, waypoints[0], endStrength);
        for (var i = 1; i < waypoints.Count; i++)
        {
            Link(waypoints[i - 1], waypoints[i], LongMiddleLinkStrength);
        }

        Link(waypoints[^1], target, endStrength);
        return new FlowRoute(arrow, source, waypoints, target);
    }

    private void ArrangeColumns()
    {
        foreach (var column in Columns)
        {
            ColumnStacker.Stack(column, _ => 0);
        }

        for (var trip = 0; trip < OneSidedRoundTrips; trip++)
        {
            FollowNeighbours(Columns, Side.Left);
            FollowNeighbours(Columns.Reverse(), Side.Right);
        }

        for (var pass = 0; pass < TwoSidedPasses; pass++)
        {
            FollowNeighbours(Columns, Side.Both);
        }
    }

    private void StraightenArrows()
    {
        var preferredYs = new Dictionary<FlowNode, double>();
        foreach (var route in Routes)
        {
            foreach (var waypoint in route.Waypoints)
            {
                preferredYs[waypoint] = StraightestY(route);
            }
        }

        var oddColumns = Columns.Where(column => column[0].Column % 2 == 1);
        foreach (var column in oddColumns)
        {
            ColumnStacker.Stack(column, waypoint => preferredYs[waypoint]);
        }
    }
}
