using Wabah.Algebra;
using Wabah.Diagnostics;

namespace Wabah.Model;

/// <summary>When a rule's formula holds.</summary>
internal enum RuleKind
{
    /// <summary>The formula holds at all times.</summary>
    Algebraic,

    /// <summary>The formula is evaluated at the start, and the value then stays.</summary>
    Constant,

    /// <summary>The formula gives the first value of what the solver advances: the time or a compartment.</summary>
    ContinuousState,

    /// <summary>The formula gives the first value of what only a jump changes.</summary>
    DiscreteState,
}

/// <summary>
/// A name and its formula. A quantity that is defined in layers (baseline, scenario, jumps, overrides) has a rule for
/// each. The top layer bears the quantity's name, and the others define hidden symbols.
/// </summary>
/// <param name="Name">The name by which other formulas use it.</param>
/// <param name="Formula">Its formula, in which dates and data columns are bare numbers.</param>
/// <param name="Kind">When the formula holds.</param>
/// <param name="Place">The line that it comes from, or null if the compiler added it.</param>
internal sealed record Rule(string Name, Expr Formula, RuleKind Kind, Place? Place = null)
{
    /// <summary>The hidden symbol that this rule defines, or null if its name is one that a study can write.</summary>
    public HiddenSymbol? Hidden { get; private init; }

    /// <summary>The delayed value that this rule defines; null for any other rule.</summary>
    public DelayedValue? Delayed { get; private init; }

    /// <summary>The name, as the study writes it, of the quantity that this rule belongs to.</summary>
    public string WrittenName => Hidden?.QuantityName ?? Name;

    /// <summary>The rule that defines a symbol, hidden or not.</summary>
    public static Rule Define(Symbol symbol, Expr formula, RuleKind kind, Place? place = null) =>
        new(symbol.Name, formula, kind, place) { Hidden = symbol as HiddenSymbol, Delayed = symbol as DelayedValue };

    /// <summary>The expression with its dates and data columns as bare numbers.</summary>
    public static Expr InlineConstants(Expr expression) =>
        expression.Rewrite(node => node is NamedConstant constant ? new Number(constant.Value) : node);

    /// <summary>An expression's value, given those of the rules. A flow total has no rule, and counts as 0.</summary>
    public static double Evaluate(Expr expression, IReadOnlyDictionary<string, double> values) =>
        InlineConstants(expression).Evaluate(values.GetValueOrDefault);

    /// <summary>What can change an expression, given what can change each name in it.</summary>
    public static Dependence DependenceOf(Expr expression, IReadOnlyDictionary<string, Dependence> known)
    {
        var dependence = Dependence.None;
        foreach (var symbol in expression.Nodes().OfType<Symbol>())
        {
            dependence |= symbol is FlowTotal ? Dependence.State : known.GetValueOrDefault(symbol.Name);
        }

        return dependence;
    }

    /// <summary>The value of every rule at the start.</summary>
    /// <param name="ordered">The rules, each after those that it uses.</param>
    /// <param name="given">Values that take the place of some rules' formulas.</param>
    public static Dictionary<string, double> EvaluateAll(
        IEnumerable<Rule> ordered,
        IReadOnlyDictionary<string, double> given
    )
    {
        var values = new Dictionary<string, double>();
        foreach (var rule in ordered)
        {
            // A flow total has no rule, and is 0 at the start.
            values[rule.Name] = given.TryGetValue(rule.Name, out var value)
                ? value
                : rule.Formula.Evaluate(name => values.GetValueOrDefault(name));
        }

        return values;
    }
}
