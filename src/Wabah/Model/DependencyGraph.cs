using Wabah.Algebra;
using Wabah.Numerics;

namespace Wabah.Model;

/// <summary>Follows which names a formula depends on: those in it, those in their formulas, and so on.</summary>
internal static class DependencyGraph
{
    /// <summary>Every name that some expressions use, directly or through the formulas of other names.</summary>
    /// <param name="expressions">Where the search starts.</param>
    /// <param name="formulaOf">Gives a name's formula, or null for a name that is not to be followed.</param>
    public static HashSet<string> NamesUsedBy(IEnumerable<Expr> expressions, Func<string, Expr?> formulaOf)
    {
        var usedDirectly = expressions.SelectMany(expression => expression.Names());
        return Graph.Reachable(usedDirectly, name => formulaOf(name)?.Names() ?? []);
    }
}
