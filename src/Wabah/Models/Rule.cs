using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Models;

internal enum RuleKind
{
    /// <summary>Holds at all times.</summary>
    Always,

    /// <summary>Gives a value that then stays as it was at the start.</summary>
    Frozen,

    /// <summary>Gives the first value of what the solver moves: time, a compartment or a tally.</summary>
    Moving,

    /// <summary>Gives the first value of what only a jump changes.</summary>
    Memory,
}

/// <summary>
/// A name and its formula. A name that is defined in layers (baseline, scenario, jumps, overrides) has a rule for each,
/// under hidden names such as <c>beta#1</c>, and the last layer bears the name itself.
/// </summary>
internal sealed record Rule(string Name, Expr Formula, RuleKind Kind, Place? Place = null)
{
    /// <summary>The name as the study writes it.</summary>
    public string Written => Name.Split('#')[0];

    /// <summary>Holds 1 once a jump has set the quantity.</summary>
    public static string JumpedFlag(string name) => $"{name}#jumped";

    /// <summary>Holds the value that a jump gave the quantity.</summary>
    public static string JumpedValue(string name) => $"{name}#value";

    /// <summary>Holds 1 while an override is in force.</summary>
    public static string Window(string name, int layer) => $"{name}#window{layer}";

    /// <summary>The expression with its dates and data columns as bare numbers.</summary>
    public static Expr Plain(Expr expression) =>
        expression.Rewrite(node => node is Literal literal ? new Number(literal.Value) : node);

    public static Variation VariationOf(Expr expression, IReadOnlyDictionary<string, Variation> known) =>
        expression
            .Nodes()
            .OfType<Symbol>()
            .Aggregate(Variation.None, (all, symbol) =>
                all | (symbol is Tally ? Variation.State : known.GetValueOrDefault(symbol.Name))
            );

    public static Dictionary<string, double> Evaluate(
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
