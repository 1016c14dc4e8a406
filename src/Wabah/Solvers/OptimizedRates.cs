using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// Rates rearranged for an inner loop. What holds still between stops, such as γ + μ or β/N, is worked out beforehand,
/// and a term that several rates share is worked out once. That changes their rounding, and nothing else.
/// </summary>
internal sealed class OptimizedRates
{
    private readonly HashSet<string> moving = [];
    private readonly Dictionary<Expr, Symbol> hoisted = [];
    private readonly StateLayout stateLayout;

    /// <param name="stateLayout">The model.</param>
    /// <param name="steps">The named values that the rates need, in order.</param>
    /// <param name="rates">The rates.</param>
    public OptimizedRates(StateLayout stateLayout, IEnumerable<Assignment> steps, IEnumerable<Expr> rates)
    {
        this.stateLayout = stateLayout;
        var tidied = new List<Assignment>();
        foreach (var step in steps)
        {
            tidied.Add(step with { Formula = Hoist(step.Formula) });
            moving.Add(step.Name!);
        }

        var results = rates.Select(Hoist).ToList();
        var uses = new Dictionary<Expr, int>();
        var shared = new Dictionary<Expr, Symbol>();
        void Count(Expr node)
        {
            if ((uses[node] = uses.GetValueOrDefault(node) + 1) == 1 || node is Negation or Reciprocal)
            {
                node.Operands.ToList().ForEach(Count);
            }
        }

        // A plain product costs nothing where it is fused into a sum.
        Expr Share(Expr node)
        {
            if (shared.TryGetValue(node, out var name))
            {
                return name;
            }

            var rebuilt = node.WithOperands([.. node.Operands.Select(Share)]);
            if (uses[node] == 1 || node is Negation or Reciprocal or Product { Size: <= 3 } || node.Operands.IsEmpty)
            {
                return rebuilt;
            }

            Steps.Add(new Assignment((shared[node] = new Symbol($"#shared{shared.Count}")).Name, rebuilt));
            return shared[node];
        }

        tidied.Select(step => step.Formula).Concat(results).ToList().ForEach(Count);
        tidied.ForEach(step => Steps.Add(step with { Formula = Share(step.Formula) }));
        Rates = results.ConvertAll(Share);
    }

    /// <summary>The values to work out at each stop.</summary>
    public IEnumerable<Assignment> Constants => hoisted.Select(pair => new Assignment(pair.Value.Name, pair.Key));

    public List<Assignment> Steps { get; } = [];

    public List<Expr> Rates { get; }

    private bool IsStill(Expr part) =>
        stateLayout.DependenceOf(part) == Dependence.None && !part.Names().Any(moving.Contains);

    private Expr Hoist(Expr formula)
    {
        if (formula.Operands.IsEmpty)
        {
            return formula;
        }

        if (IsStill(formula))
        {
            return hoisted.TryGetValue(formula, out var known)
                ? known
                : hoisted[formula] = new Symbol($"#constant{hoisted.Count}");
        }

        if (
            formula is Negation { Operand: Product product }
            && product.Operands.Any(factor => factor is Symbol && IsStill(factor))
        )
        {
            return Hoist(new Product([new Negation(Expr.One), .. product.Operands]));
        }

        var parts = formula.Operands.ToLookup(IsStill);
        var still = formula is Sum ? Build.Sum(parts[true]) : Build.Product(parts[true]);
        return formula is Sum or Product && parts[true].Any()
            ? formula.WithOperands([Hoist(still), .. parts[false].Select(Hoist)])
            : formula.WithOperands([.. formula.Operands.Select(Hoist)]);
    }
}
