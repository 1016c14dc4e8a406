using Wabah.Algebra;

namespace Wabah.Model;

internal static class DependencyGraph
{
    /// <summary>Every name that some expressions use, directly or through the formulas of other names.</summary>
    public static HashSet<string> NamesUsedBy(IEnumerable<Expr> expressions, Func<string, Expr?> formulaOf) =>
        Reachable(expressions.SelectMany(expression => expression.Names()), name => formulaOf(name)?.Names() ?? []);

    /// <summary>The starting points and all that can be reached from them.</summary>
    public static HashSet<T> Reachable<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> next)
    {
        var reached = starts.ToHashSet();
        var pending = new Stack<T>(reached);
        while (pending.TryPop(out var item))
        {
            foreach (var found in next(item).Where(reached.Add))
            {
                pending.Push(found);
            }
        }

        return reached;
    }
}
