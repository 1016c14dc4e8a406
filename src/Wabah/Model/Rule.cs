using Wabah.Algebra;
using Wabah.Diagnostics;

namespace Wabah.Model;

internal enum RuleKind
{
    /// <summary>Holds at all times.</summary>
    Algebraic,

    /// <summary>Gives a value that then stays as it was at the start.</summary>
    Constant,

    /// <summary>Gives the first value of what the solver moves: time, a compartment or a tally.</summary>
    ContinuousState,

    /// <summary>Gives the first value of what only a jump changes.</summary>
    DiscreteState,
}

/// <summary>
/// A name and its formula. A name that is defined in layers (baseline, scenario, jumps, overrides) has a rule for each,
/// under hidden names such as <c>beta#1</c>, and the last layer bears the name itself.
/// </summary>
internal sealed record Rule(string Name, Expr Formula, RuleKind Kind, Place? Place = null)
{
    /// <summary>The name as the study writes it.</summary>
    public string WrittenName => Name.Split('#')[0];

    /// <summary>Holds 1 once a jump has set the quantity.</summary>
    public static string JumpedFlag(string name) => $"{name}#jumped";

    /// <summary>Holds the value that a jump gave the quantity.</summary>
    public static string JumpedValue(string name) => $"{name}#value";

    /// <summary>Holds 1 while an override is in force.</summary>
    public static string Window(string name, int layer) => $"{name}#window{layer}";

    /// <summary>The expression with its dates and data columns as bare numbers.</summary>
    public static Expr InlineConstants(Expr expression) =>
        expression.Rewrite(node => node is NamedConstant namedConstant ? new Number(namedConstant.Value) : node);

    public static Dependence DependenceOf(Expr expression, IReadOnlyDictionary<string, Dependence> known) =>
        expression
            .Nodes()
            .OfType<Symbol>()
            .Aggregate(Dependence.None, (all, symbol) =>
                all | (symbol is FlowTotal ? Dependence.State : known.GetValueOrDefault(symbol.Name))
            );

    public static Dictionary<string, double> EvaluateAll(
        IEnumerable<Rule> ordered,
        IReadOnlyDictionary<string, double> given
    )
    {
        var values = new Dictionary<string, double>();
        foreach (var rule in ordered)
        {
            values[rule.Name] = given.TryGetValue(rule.Name, out var value)
                ? value
                : rule.Formula.Evaluate(name => values.GetValueOrDefault(name));
        }

        return values;
    }
}
