using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>Builds one scenario's model, and checks the numbers that it has before it is run.</summary>
internal sealed class ModelBuilder(Structure structure, Timeline timeline, DiagnosticBag diagnostics)
{
    /// <summary>The model, or null if its definitions form a cycle.</summary>
    public ScenarioModel? Build(string name, string? description, Scope scope, Assumptions given)
    {
        var model = Assemble(name, description, scope, given);
        if (model is null || given.Overrides.Count < 2)
        {
            return model;
        }

        // Where overrides overlap, the scenario's wins, then the later to start, then the sooner to end.
        var ranked = given
            .Overrides.OrderBy(change => change.InScenario)
            .ThenBy(change => WindowOf(model, change).From)
            .ThenByDescending(change => WindowOf(model, change).Until);
        return Assemble(name, description, scope, given with { Overrides = [.. ranked] });
    }

    public static (double From, double Until) WindowOf(ScenarioModel model, Override change) =>
        (
            change.From is null ? double.NegativeInfinity : model.EvaluateAtStart(change.From),
            change.Until is null ? double.PositiveInfinity : model.EvaluateAtStart(change.Until)
        );

    /// <summary>A model that was built before, with other assumptions that make no cycle.</summary>
    public ScenarioModel Rebuild(ScenarioModel model, Assumptions assumptions) =>
        Build(model.Name, model.Description, model.Scope, assumptions)!;

    /// <summary>Checks a model whose every expression has been bound.</summary>
    public void Check(ScenarioModel model)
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
                && (model.DependenceOf(time) != Dependence.None || !double.IsFinite(model.EvaluateAtStart(time)))
            )
            {
                var help = LocalizedText.Of(
                    "give a number, a date or a parameter that never changes; for a condition, use  when"
                );
                diagnostics.Error(DiagnosticCode.BadTime, place, LocalizedText.Of($"{time} is not a fixed time"), help);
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

    private ScenarioModel? Assemble(string name, string? description, Scope scope, Assumptions given)
    {
        if (RuleSorter.Sort(RuleGenerator.Generate(given, structure, timeline.Start), diagnostics) is not { } rules)
        {
            return null;
        }

        var variations = new Dictionary<string, Dependence>();
        foreach (var rule in rules)
        {
            variations[rule.Name] = rule.Kind switch
            {
                RuleKind.Constant => Dependence.None,
                RuleKind.ContinuousState => rule.Name == Symbol.Time.Name ? Dependence.Time : Dependence.State,
                RuleKind.DiscreteState => Dependence.Events,
                _ when rule.Hidden is { Kind: HiddenKind.Window } => Dependence.Events,
                _ => Rule.DependenceOf(rule.Formula, variations),
            };
        }

        return new ScenarioModel
        {
            Name = name,
            Description = description,
            Structure = structure,
            Scope = scope,
            Assumptions = given,
            Rules = rules,
            StartValues = Rule.EvaluateAll(rules, new Dictionary<string, double>()),
            Dependences = variations,
        };
    }

    private void CheckWindows(ScenarioModel model, List<Override> overrides)
    {
        var name = overrides[0].Name;
        var seen = new Dictionary<(bool, (double, double)), Override>();
        foreach (var change in overrides)
        {
            var window = WindowOf(model, change);
            if (window.Until < window.From)
            {
                diagnostics.Error(
                    DiagnosticCode.BadTime,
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
                diagnostics.Error(
                    DiagnosticCode.DefinedTwice,
                    change.Place,
                    message,
                    LocalizedText.Of("keep one of them")
                );
            }
        }

        var covered = timeline.Start;
        foreach (var (from, until) in overrides.Select(change => WindowOf(model, change)).Order())
        {
            covered = from <= covered ? Math.Max(covered, until) : covered;
        }

        if (covered < timeline.End && !model.Assumptions.Definitions.Any(definition => definition.Name == name))
        {
            var help = LocalizedText.Of($"add a plain line  {name} = …  for the times that no override covers");
            diagnostics.Error(
                DiagnosticCode.UnknownName,
                overrides[0].Place,
                LocalizedText.Of($"{name} has no value at {timeline.Describe(covered)}"),
                help
            );
        }
    }

    /// <summary>Reports each parameter or initial value that is the first in its chain to be no number.</summary>
    private void CheckFinite(ScenarioModel model)
    {
        bool IsFinite(string name) => double.IsFinite(model.StartValues.GetValueOrDefault(name));
        bool IsBlamed(string name) => !IsFinite(name) && model.IsParameter(name);
        foreach (var rule in model.Rules.Where(rule => rule.Place is not null && IsBlamed(rule.Name)))
        {
            if (!rule.Formula.Names().Any(IsBlamed))
            {
                var value = model.StartValues[rule.Name];
                var message = LocalizedText.Of(
                    $"{rule.WrittenName} is {NonFiniteText.Describe(value)}{model.MessageSuffix}"
                );
                diagnostics.Error(DiagnosticCode.NotANumber, rule.Place, message, NonFiniteText.Help);
            }
        }
    }
}
