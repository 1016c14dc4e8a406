namespace Wabah.Reports.Figures;

/// <summary>
/// Arranges a flow diagram in layers, after Sugiyama: compartments in the even columns, in the order that people pass
/// through them, and a waypoint for each arrow in every column that it crosses, so that nothing overlaps.
/// </summary>
internal sealed class FlowLayout
{
    private const int Sweeps = 12;

    /// <param name="compartments">All of them, with those best suited to begin a cycle first.</param>
    /// <param name="arrows">The pairs of compartments that flows join.</param>
    /// <param name="room">The height that each compartment needs.</param>
    /// <param name="lane">The height that each waypoint needs.</param>
    public FlowLayout(
        IReadOnlyList<int> compartments,
        IReadOnlyList<(int From, int To)> arrows,
        Func<int, double> room,
        double lane
    )
    {
        var ranks = Ranks(compartments, arrows);
        Compartments = [.. ranks.Select((rank, i) => new Node(2 * rank, room(i), 1))];
        Routes = [.. arrows.Select(arrow => Route(Compartments[arrow.From], Compartments[arrow.To], lane))];
        Columns =
        [
            .. Compartments
                .Union(Routes.SelectMany(route => route))
                .GroupBy(node => node.Column)
                .OrderBy(column => column.Key)
                .Select(column => column.ToList()),
        ];
        Columns.ForEach(column => Stack(column, _ => 0));
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            // Early sweeps look one way, to untangle; later ones look both ways, to straighten.
            var direction =
                sweep >= Sweeps / 2 ? 0
                : sweep % 2 == 0 ? 1
                : -1;
            foreach (var column in direction < 0 ? Enumerable.Reverse(Columns) : Columns)
            {
                Stack(column, node => Pull(node, direction));
            }
        }

        var levels = Routes.SelectMany(route => route[1..^1].Select(node => (node, Level(route)))).ToDictionary();
        foreach (var column in Columns.Where(column => column[0].Column % 2 == 1))
        {
            Stack(column, node => levels[node]);
        }
    }

    public IReadOnlyList<Node> Compartments { get; }

    /// <summary>For each arrow, its nodes from its source to its target.</summary>
    public IReadOnlyList<List<Node>> Routes { get; }

    public List<List<Node>> Columns { get; }

    /// <summary>The longest path to each compartment, leaving out the arrows that lead back.</summary>
    private static int[] Ranks(IReadOnlyList<int> compartments, IReadOnlyList<(int From, int To)> arrows)
    {
        var after = arrows.ToLookup(arrow => arrow.From, arrow => arrow.To);
        var seen = new HashSet<int>();
        var order = new List<int>();
        void Visit(int node)
        {
            if (seen.Add(node))
            {
                after[node].ToList().ForEach(Visit);
                order.Insert(0, node);
            }
        }

        compartments.OrderBy(node => arrows.Any(arrow => arrow.To == node)).ToList().ForEach(Visit);
        var ranks = new int[compartments.Count];
        foreach (var (position, node) in order.Index())
        {
            foreach (var next in after[node].Where(next => order.IndexOf(next) > position))
            {
                ranks[next] = Math.Max(ranks[next], ranks[node] + 1);
            }
        }

        return ranks;
    }

    private static List<Node> Route(Node from, Node to, double lane)
    {
        var direction = Math.Sign(to.Column - from.Column);
        var length = Math.Abs(to.Column - from.Column);
        var isDirect = length == 2 && direction > 0;
        var between = Enumerable
            .Range(1, length - 1)
            .Select(i => new Node(from.Column + (i * direction), lane, isDirect ? 1 : 0.001));
        List<Node> route = [from, .. between, to];
        foreach (var (a, b) in route.Zip(route.Skip(1)))
        {
            // Short arrows pull hardest, which keeps the main chain straight; a long one keeps its own middle level.
            var isEnd = a == from || b == to;
            var weight =
                !isEnd ? 4
                : isDirect ? 1
                : 0.01;
            a.Links.Add((b, weight));
            b.Links.Add((a, weight));
        }

        return route;
    }

    /// <summary>
    /// An arrow looks best with few bends: a long one runs level throughout, and a short one with its less busy end.
    /// </summary>
    private static double Level(List<Node> route)
    {
        int Busy(Node end) => end.Links.Count(link => link.Other.Column == route[1].Column);
        return route.Count > 3 ? route[2].Y
            : Busy(route[0]) < Busy(route[2]) ? route[0].Y
            : route[2].Y;
    }

    private static double Pull(Node node, int direction)
    {
        var links = node.Links.FindAll(link =>
            direction == 0 || Math.Sign(node.Column - link.Other.Column) == direction
        );
        return links.Count == 0
            ? node.Y
            : links.Sum(link => link.Weight * link.Other.Y) / links.Sum(link => link.Weight);
    }

    /// <summary>
    /// Puts each node as near its wish as the others leave room for, by pooling neighbours that would overlap.
    /// </summary>
    private static void Stack(List<Node> column, Func<Node, double> wishOf)
    {
        var pools = new List<(List<(Node Node, double Offset, double Wish)> Members, double Y)>();
        var offset = 0.0;
        foreach (
            var (node, wish) in column
                .Select(node => (node, wish: wishOf(node)))
                .OrderBy(pair => Math.Round(pair.wish))
                .ToList()
        )
        {
            offset += node.Height / 2;
            pools.Add(([(node, offset, wish)], wish - offset));
            offset += node.Height / 2;
            while (pools.Count > 1 && pools[^2].Y > pools[^1].Y)
            {
                var members = pools[^2].Members.Concat(pools[^1].Members).ToList();
                pools.RemoveRange(pools.Count - 2, 2);
                pools.Add(
                    (
                        members,
                        members.Sum(member => member.Node.Weight * (member.Wish - member.Offset))
                            / members.Sum(member => member.Node.Weight)
                    )
                );
            }
        }

        pools.ForEach(pool => pool.Members.ForEach(member => member.Node.Y = pool.Y + member.Offset));
    }

    internal sealed class Node(int column, double height, double weight)
    {
        public int Column => column;

        public double Height => height;

        public double Y { get; set; }

        public List<(Node Other, double Weight)> Links { get; } = [];

        /// <summary>How firmly it keeps its place when others want it too.</summary>
        public double Weight => weight;
    }
}
