using System.Numerics;
using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Finds the compartments that drive each flow, from the form of its rate and whatever the parameters' values: those
/// that raise it, other than through a denominator or a total of the whole population.
/// </summary>
internal sealed class FlowDrivers
{
    // Sets of compartments are bit masks, since a large model has thousands of them and of formulas.
    private readonly Dictionary<string, (BigInteger Up, BigInteger Down)> known = [];
    private readonly List<BigInteger> living;

    private FlowDrivers(ScenarioModel model, IEnumerable<IReadOnlyList<int>> populations)
    {
        var structure = model.Structure;
        var sources = structure.Flows.Where(flow => flow.To is not null).Select(flow => flow.From).ToHashSet();
        living =
        [
            .. populations
                .Select(population => population.Where(i => sources.Contains(i)).ToList())
                .Where(members => members.Count > 1)
                .Select(members => members.Aggregate(BigInteger.Zero, (mask, i) => mask | (BigInteger.One << i))),
        ];
        foreach (var rule in model.Rules)
        {
            known[rule.Name] =
                structure.IndexOf(rule.Name) is >= 0 and var i ? (BigInteger.One << i, 0)
                : rule.Kind == RuleKind.Algebraic ? Effect(rule.Formula)
                : default;
        }
    }

    public static List<IReadOnlyList<int>> Find(ScenarioModel model, IEnumerable<IReadOnlyList<int>> populations)
    {
        var flowDrivers = new FlowDrivers(model, populations);
        return [.. model.Structure.Flows.Select(flow => Members(flowDrivers.Effect(flow.Rate).Up))];
    }

    private static List<int> Members(BigInteger mask)
    {
        var members = new List<int>();
        for (; !mask.IsZero; mask &= mask - 1)
        {
            members.Add((int)BigInteger.TrailingZeroCount(mask));
        }

        return members;
    }

    private (BigInteger Up, BigInteger Down) Effect(Expr expression)
    {
        switch (expression)
        {
            case Symbol symbol:
                return known.GetValueOrDefault(symbol.Name);
            case Reciprocal
            or Call { Function.IsCondition: true }
            or Call { Function.Name: "^", Operands: [_, Negation] }:
                return default;
            case Negation negation:
                var (up, down) = Effect(negation.Operand);
                return (down, up);
            default:
                var all = expression
                    .Operands.Select(Effect)
                    .Aggregate((Up: BigInteger.Zero, Down: BigInteger.Zero), (a, b) => (a.Up | b.Up, a.Down | b.Down));
                return expression is Sum && living.Exists(mask => (all.Up & mask) == mask) ? default : all;
        }
    }
}
