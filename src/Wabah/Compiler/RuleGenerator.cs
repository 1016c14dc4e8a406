using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Turns a scenario's statements into rules. A quantity is built up in layers: the baseline's definition, the
/// scenario's, what a jump has set, and the overrides. Within a layer, the quantity's own name means the layer below.
/// </summary>
internal static class RuleGenerator
{
    /// <summary>The value of a quantity that has only overrides, while none is in force.</summary>
    private static readonly Number Undefined = new(double.NaN);

    /// <summary>The rules in no particular order. Later overrides in the list win over earlier ones.</summary>
    public static List<Rule> Generate(Assumptions given, Structure structure, double start)
    {
        List<Rule> rules = [new(Symbol.Time.Name, new Number(start), RuleKind.ContinuousState)];
        var initials = given.InitialValues.ToLookup(initial => initial.Name);
        foreach (var name in structure.Compartments)
        {
            var layers = initials[name]
                .Select(initial => new Layer(initial.Value, initial.Place, !initial.InScenario))
                .ToList();
            rules.AddRange(
                Stack(
                    InitialValue.NameFor(name),
                    layers.Count > 0 ? layers : [new Layer(0, null, true)],
                    0,
                    RuleKind.Constant
                )
            );
            rules.Add(new Rule(name, new InitialValue(name), RuleKind.ContinuousState));
        }

        var definitions = given.Definitions.ToLookup(definition => definition.Name);
        var overrides = given.Overrides.ToLookup(change => change.Name);
        var jumped = given.Jumps.SelectMany(jump => jump.Changes).Select(change => change.Name).ToHashSet();
        var names = definitions.Select(group => group.Key).Union(overrides.Select(group => group.Key)).ToList();
        foreach (var name in names)
        {
            var layers = definitions[name]
                .Select(definition => new Layer(definition.Value, definition.Place, !definition.InScenario))
                .ToList();
            foreach (var (k, (from, value)) in (definitions[name].FirstOrDefault()?.LaterPeriods ?? []).Index())
            {
                var window = new Symbol(Rule.Window(name, -1 - k));
                rules.Add(new Rule(window.Name, Function.GreaterOrEqual.Of(Symbol.Time, from), RuleKind.Algebraic));
                layers.Insert(k + 1, new Layer(Function.If.Of(window, value, new Symbol(name)), null));
            }

            if (jumped.Contains(name))
            {
                rules.Add(new Rule(Rule.JumpedFlag(name), 0, RuleKind.DiscreteState));
                rules.Add(new Rule(Rule.JumpedValue(name), 0, RuleKind.DiscreteState));
                layers.Add(
                    new Layer(
                        Function.If.Of(
                            new Symbol(Rule.JumpedFlag(name)),
                            new Symbol(Rule.JumpedValue(name)),
                            new Symbol(name)
                        ),
                        null
                    )
                );
            }

            foreach (var change in overrides[name])
            {
                var window = new Symbol(Rule.Window(name, layers.Count));
                rules.Add(
                    new Rule(window.Name, Rule.InlineConstants(Window(change)), RuleKind.Algebraic, change.Place)
                );
                layers.Add(new Layer(Function.If.Of(window, change.Value, new Symbol(name)), change.Place));
            }

            rules.AddRange(Stack(name, layers, Undefined, RuleKind.Algebraic));
        }

        // Any quantity may be asked for its value at the start, as in N(0).
        rules.AddRange(names.Select(name => new Rule(InitialValue.NameFor(name), new Symbol(name), RuleKind.Constant)));
        return rules;
    }

    private static Call Window(Override change) =>
        (change.From, change.Until) switch
        {
            ({ } from, { } until) => Function.And.Of(
                Function.GreaterOrEqual.Of(Symbol.Time, from),
                Function.Less.Of(Symbol.Time, until)
            ),
            ({ } from, _) => Function.GreaterOrEqual.Of(Symbol.Time, from),
            _ => Function.Less.Of(Symbol.Time, change.Until!),
        };

    private static IEnumerable<Rule> Stack(string name, List<Layer> layers, Expr below, RuleKind kind)
    {
        foreach (var (i, layer) in layers.Index())
        {
            var under = below;
            var formula = layer.IsFirst ? layer.Formula : layer.Formula.Substitute(used => used == name ? under : null);
            var rule = new Rule(
                i == layers.Count - 1 ? name : $"{name}#{i}",
                Rule.InlineConstants(formula),
                kind,
                layer.Place
            );
            below = new Symbol(rule.Name);
            yield return rule;
        }
    }

    /// <summary>In the first layer there is none below, so the quantity's own name there is a cycle.</summary>
    private sealed record Layer(Expr Formula, Wabah.Diagnostics.Place? Place, bool IsFirst = false);
}
