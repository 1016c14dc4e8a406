using Wabah.Algebra;

namespace Wabah.Model;

/// <summary>
/// Tells whether the rates of a fractional model are raised to its order. A derivative of order α is per time^α, so a
/// rate keeps its usual unit only if it is written as β^α, or has a factor such as T^(1 − α).
/// </summary>
internal static class RaisedRates
{
    /// <summary>True if every flow has such a factor, false if none has, and null if only some have.</summary>
    public static bool? AreRaised(ScenarioModel model, CaputoOrder order)
    {
        var value = model.EvaluateAtStart(order.Formula);
        var orderNames = order.Formula.Names().ToHashSet();
        var terms = new Dictionary<string, Terms>();

        bool IsOfOrder(Expr exponent) =>
            orderNames.Count > 0
                ? model.NamesUsedBy([exponent]).Overlaps(orderNames)
                : exponent.Nodes().Contains(value);

        Terms Read(Expr formula) =>
            formula switch
            {
                { IsZero: true } => Terms.None,
                Symbol symbol => terms.GetValueOrDefault(symbol.Name, Terms.Plain),
                Call { Function.Name: "^", Operands: [var powerBase, var exponent] }
                    when IsOfOrder(exponent) && !model.DependsOnState(powerBase) => Terms.Raised,
                Call { Function.Name: "if", Operands: [_, var then, var otherwise] } => Read(then) | Read(otherwise),
                Sum => formula.Operands.Aggregate(Terms.None, (all, term) => all | Read(term)),
                Product or Negation or Reciprocal => ReadProduct([.. formula.Operands.Select(Read)]),
                _ => Terms.Plain,
            };

        foreach (var rule in model.AlgebraicRules)
        {
            terms[rule.Name] = Read(rule.Formula);
        }

        return model.Structure.Flows.Aggregate(Terms.None, (all, flow) => all | Read(flow.Rate)) switch
        {
            Terms.Raised => true,
            Terms.Both => null,
            _ => false,
        };
    }

    /// <summary>One raised factor is enough.</summary>
    private static Terms ReadProduct(List<Terms> factors)
    {
        if (factors.Contains(Terms.Raised))
        {
            return Terms.Raised;
        }

        return factors.Contains(Terms.Both) ? Terms.Both : Terms.Plain;
    }

    /// <summary>The kinds of term that a formula has, once it is multiplied out.</summary>
    [Flags]
    private enum Terms
    {
        None = 0,
        Plain = 1,
        Raised = 2,
        Both = Plain | Raised,
    }
}
