using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Models;

/// <summary>Builds one scenario's model, and checks the numbers that it has before it is run.</summary>
internal sealed class ModelBuilder(Structure structure, Timeline timeline, DiagnosticBag diagnostics)
{
    /// <summary>The model, or null if its definitions form a cycle.</summary>
    public Model? Build(string name, string? description, Scope scope, Assumptions given)
    {
        var model = Assemble(name, description, scope, given);
        if (model is null || given.Overrides.Count < 2)
        {
            return model;
        }

        // Where overrides overlap, the scenario's wins, then the later to start, then the sooner to end.
        var ranked = given
            .Overrides.OrderBy(change => change.InScenario)
            .ThenBy(change => Window(model, change).From)
            .ThenByDescending(change => Window(model, change).Until);
        return Assemble(name, description, scope, given with { Overrides = [.. ranked] });
    }

    public static (double From, double Until) Window(Model model, Override change) =>
        (
            change.From is null ? double.NegativeInfinity : model.AtStart(change.From),
            change.Until is null ? double.PositiveInfinity : model.AtStart(change.Until)
        );

    /// <summary>Checks a model whose every expression has been bound.</summary>
    public void Check(Model model)
    {
        var errors = diagnostics.ErrorCount;
        var given = model.Assumptions;
        var times = given
            .Overrides.SelectMany(change => new[] { (change.From, change.Place), (change.Until, change.Place) })
            .Concat(given.Jumps.Where(jump => jump.IsTimed).Select(jump => ((Expr?)jump.Trigger, jump.Place)));
        foreach (var (time, place) in times)
        {
            if (
                time is not null
                && (model.VariationOf(time) != Variation.None || !double.IsFinite(model.AtStart(time)))
            )
            {
                var help = LocalizedText.Of(
                    "give a number, a date or a parameter that never changes; for a condition, use  when"
                );
                diagnostics.Error(Code.BadTime, place, LocalizedText.Of($"{time} is not a fixed time"), help);
            }
        }

        foreach (var group in diagnostics.ErrorCount > errors ? [] : given.Overrides.GroupBy(change => change.Name))
        {
            CheckWindows(model, [.. group]);
        }

        if (diagnostics.ErrorCount == errors)
        {
            CheckFinite(model);
        }
    }

    private Model? Assemble(string name, string? description, Scope scope, Assumptions given)
    {
        if (RuleOrder.Sort(Layers.Lower(given, structure, timeline.Start), diagnostics) is not { } rules)
        {
            return null;
        }

        var variations = new Dictionary<string, Variation>();
        foreach (var rule in rules)
        {
            variations[rule.Name] = rule.Kind switch
            {
                RuleKind.Frozen => Variation.None,
                RuleKind.Moving => rule.Name == Symbol.Time.Name ? Variation.Time : Variation.State,
                RuleKind.Memory => Variation.Events,
                _ when rule.Name.Contains("#window", StringComparison.Ordinal) => Variation.Events,
                _ => Rule.VariationOf(rule.Formula, variations),
            };
        }

        return new Model
        {
            Name = name,
            Description = description,
            Structure = structure,
            Scope = scope,
            Assumptions = given,
            Rules = rules,
            Start = Rule.Evaluate(rules, new Dictionary<string, double>()),
            Variations = variations,
        };
    }

    private void CheckWindows(Model model, List<Override> overrides)
    {
        var name = overrides[0].Name;
        var seen = new Dictionary<(bool, (double, double)), Override>();
        foreach (var change in overrides)
        {
            var window = Window(model, change);
            if (window.Until < window.From)
            {
                diagnostics.Error(
                    Code.BadTime,
                    change.Place,
                    LocalizedText.Of("this override ends before it starts"),
                    LocalizedText.Of("give  from  the earlier time")
                );
            }
            else if (!seen.TryAdd((change.InScenario, window), change))
            {
                var line = seen[(change.InScenario, window)].Place.Line;
                var message = LocalizedText.Of(
                    $"{name} is defined twice for the same times: here and on line {line:plain}"
                );
                diagnostics.Error(Code.DefinedTwice, change.Place, message, LocalizedText.Of("keep one of them"));
            }
        }

        var covered = timeline.Start;
        foreach (var (from, until) in overrides.Select(change => Window(model, change)).Order())
        {
            covered = from <= covered ? Math.Max(covered, until) : covered;
        }

        if (covered < timeline.End && !model.Assumptions.Definitions.Any(definition => definition.Name == name))
        {
            var help = LocalizedText.Of($"add a plain line  {name} = …  for the times that no override covers");
            diagnostics.Error(
                Code.UnknownName,
                overrides[0].Place,
                LocalizedText.Of($"{name} has no value at {timeline.Describe(covered)}"),
                help
            );
        }
    }

    /// <summary>Reports each parameter or initial value that is the first in its chain to be no number.</summary>
    private void CheckFinite(Model model)
    {
        bool IsFinite(string name) => double.IsFinite(model.Start.GetValueOrDefault(name));
        bool IsBlamed(string name) => !IsFinite(name) && model.IsParameter(name);
        foreach (var rule in model.Rules.Where(rule => rule.Place is not null && IsBlamed(rule.Name)))
        {
            if (!rule.Formula.Names().Any(IsBlamed))
            {
                var value = model.Start[rule.Name];
                var message = LocalizedText.Of($"{rule.Written} is {Unsound.Kind(value)}{model.Context}");
                diagnostics.Error(Code.NotANumber, rule.Place, message, Unsound.Help);
            }
        }
    }
}
