namespace Wabah.Numerics;

/// <summary>Searches of directed graphs, which are given by a function and need not be stored.</summary>
internal static class Graph
{
    /// <summary>The starting points and all that can be reached from them, by a depth-first search.</summary>
    public static HashSet<T> Reachable<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> next)
    {
        var reached = starts.ToHashSet();
        var pending = new Stack<T>(reached);
        while (pending.TryPop(out var node))
        {
            foreach (var neighbour in next(node))
            {
                if (reached.Add(neighbour))
                {
                    pending.Push(neighbour);
                }
            }
        }

        return reached;
    }

    /// <summary>
    /// The largest sets of nodes that can all be reached from one another. Each set is sorted, and the sets come in the
    /// order of their first nodes.
    /// </summary>
    /// <param name="nodeCount">The nodes are numbered from 0 to one less than this.</param>
    /// <param name="hasEdge">Whether an edge leads from one node to another.</param>
    public static List<List<int>> StronglyConnectedComponents(int nodeCount, Func<int, int, bool> hasEdge)
    {
        var nodes = Enumerable.Range(0, nodeCount).ToList();
        var successors = nodes.ConvertAll(from => nodes.FindAll(to => hasEdge(from, to)));
        var predecessors = nodes.ConvertAll(to => nodes.FindAll(from => hasEdge(from, to)));
        var components = new List<List<int>>();
        var placed = new HashSet<int>();
        foreach (var first in nodes)
        {
            if (placed.Contains(first))
            {
                continue;
            }

            var downstream = Reachable([first], node => successors[node]);
            var upstream = Reachable([first], node => predecessors[node]);
            List<int> component = [.. downstream.Intersect(upstream).Order()];
            components.Add(component);
            placed.UnionWith(component);
        }

        return components;
    }
}
