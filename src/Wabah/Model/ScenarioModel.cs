using System.Collections.ObjectModel;
using Wabah.Algebra;
using Wabah.Localization;

namespace Wabah.Model;

/// <summary>
/// One scenario of a study, ready to be solved or analysed. Its definitions, overrides and jumps on parameters have
/// been turned into one ordered list of rules, so that a solver need know nothing of how they combine.
/// </summary>
internal sealed class ScenarioModel
{
    public const string BaselineName = "baseline";

    private bool? hasSeasons;

    public required string Name { get; init; }

    /// <summary>The comment behind the <c>scenario</c> line.</summary>
    public required string? Description { get; init; }

    public required Structure Structure { get; init; }

    /// <summary>The names that an outcome or an option may use in this scenario.</summary>
    public required Scope Scope { get; init; }

    /// <summary>The lines that the rules were made from.</summary>
    public required Assumptions Assumptions { get; init; }

    /// <summary>Every named quantity, each after those that it uses.</summary>
    public required IReadOnlyList<Rule> Rules { get; init; }

    /// <summary>Every rule's value at the start, before any jump.</summary>
    public required IReadOnlyDictionary<string, double> StartValues { get; init; }

    /// <summary>What can change each rule's value during a run.</summary>
    public required IReadOnlyDictionary<string, Dependence> Dependences { get; init; }

    /// <summary>The rules whose values are given anew for each run of an ensemble.</summary>
    public IReadOnlyList<string> Inputs { get; private init; } = [];

    public bool IsBaseline => Name == BaselineName;

    /// <summary>Whether its controls follow the course that a search has found.</summary>
    public bool IsOptimal => Assumptions.Definitions.Any(line => line.IsOptimalControl);

    /// <summary>The study's indices, and what has them; null if it has none.</summary>
    public Groups? Groups => Scope.Groups;

    /// <summary>Whether the study leaves out values. Its formulas hold, but no number of it may be shown.</summary>
    public bool LacksValues => Assumptions.Definitions.Any(line => line.IsStandIn);

    /// <summary>Words that place a message in this scenario; none for the baseline.</summary>
    public LocalizedText MessageSuffix => IsBaseline ? "" : LocalizedText.Of($" in scenario \"{Name}\"");

    /// <summary>The rules whose formulas hold at all times.</summary>
    public IEnumerable<Rule> AlgebraicRules => Rules.Where(rule => rule.Kind == RuleKind.Algebraic);

    /// <summary>The formulas of those rules, by name.</summary>
    public IReadOnlyDictionary<string, Expr> AlgebraicFormulas =>
        field ??= AlgebraicRules.ToDictionary(rule => rule.Name, rule => rule.Formula);

    /// <summary>The names of the rules that define a <see cref="HiddenSymbol"/>.</summary>
    public IEnumerable<string> HiddenNames => Rules.Where(rule => rule.Hidden is not null).Select(rule => rule.Name);

    /// <summary>
    /// The rules that stand for a compartment's delayed value. The model has delays if there are any.
    /// </summary>
    public IReadOnlyList<Rule> PastValues =>
        field ??= [.. Rules.Where(rule => rule.Delayed is { } value && Structure.IsCompartment(value.Quantity.Name))];

    /// <summary>Whether the rates repeat in time.</summary>
    public bool HasSeasons => hasSeasons ??= new PeriodicForcing(this).IsPresent();

    /// <summary>
    /// Whether some rate changes with time, so that R0 is only that of the first rates. Seasons have their own.
    /// </summary>
    public bool HasChangingRates =>
        Structure.Derivatives.Any(rate => DependenceOf(rate) is not (Dependence.None or Dependence.State))
        && !HasSeasons;

    /// <summary>The different delays of those values.</summary>
    public IReadOnlyList<Expr> Delays => field ??= [.. PastValues.Select(rule => rule.Delayed!.Delay).Distinct()];

    /// <summary>The formulas that say how the past counts: the delays and the order.</summary>
    public IEnumerable<Expr> MemoryFormulas => Structure.Order is { } order ? [.. Delays, order.Formula] : Delays;

    /// <summary>A compartment's value before the start, as a formula of the time.</summary>
    public Expr HistoryOf(string compartment) =>
        Assumptions.Histories.LastOrDefault(line => line.Name == compartment)?.Value ?? new InitialValue(compartment);

    /// <summary>The same rules with other flows between the same compartments.</summary>
    public ScenarioModel WithStructure(Structure structure) =>
        new()
        {
            Name = Name,
            Description = Description,
            Structure = structure,
            Scope = Scope,
            Assumptions = Assumptions,
            Dependences = Dependences,
            Rules = Rules,
            StartValues = StartValues,
            Inputs = Inputs,
        };

    public double EvaluateAtStart(Expr expression) => Rule.Evaluate(expression, StartValues);

    /// <summary>Every rule's value at the start, had some names been given other values.</summary>
    public Dictionary<string, double> StartValuesWith(IReadOnlyDictionary<string, double> changes) =>
        Rule.EvaluateAll(Rules, changes);

    public Dependence DependenceOf(Expr expression) => Rule.DependenceOf(expression, Dependences);

    /// <summary>Whether an expression uses a compartment or a flow total, directly or through other names.</summary>
    public bool DependsOnState(Expr expression) => DependenceOf(expression).HasFlag(Dependence.State);

    /// <summary>Whether an expression has the same value throughout a run.</summary>
    public bool IsConstant(Expr expression) => DependenceOf(expression) == Dependence.None;

    public bool IsFiniteConstant(Expr expression) =>
        IsConstant(expression) && double.IsFinite(EvaluateAtStart(expression));

    /// <summary>Every name that some expressions use, directly or through the rules of other names.</summary>
    public HashSet<string> NamesUsedBy(IEnumerable<Expr> expressions)
    {
        var formulas = Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        return DependencyGraph.NamesUsedBy(expressions, formulas.GetValueOrDefault);
    }

    /// <summary>Whether a quantity is constant except where an override or a jump changes it.</summary>
    public bool IsParameter(string name) => Dependences.GetValueOrDefault(name) is Dependence.None or Dependence.Events;

    /// <summary>Whether a name is that of an imported species' concentration, and no formula uses it.</summary>
    public bool IsUnusedConcentration(string name)
    {
        if (!name.EndsWith(Definition.ConcentrationSuffix, StringComparison.Ordinal))
        {
            return false;
        }

        var formulas = Structure.Derivatives.Concat(AlgebraicRules.Select(rule => rule.Formula));
        return !formulas.Any(formula => formula.Names().Contains(name));
    }

    /// <summary>The times between which an override holds in this scenario.</summary>
    public TimeWindow WindowOf(Override change)
    {
        var from = change.From is null ? double.NegativeInfinity : EvaluateAtStart(change.From);
        var until = change.Until is null ? double.PositiveInfinity : EvaluateAtStart(change.Until);
        return new TimeWindow(from, until);
    }

    /// <summary>
    /// The rule that holds a parameter's or an initial value's own definition, below any override or jump.
    /// </summary>
    public string DefiningRuleName(string name)
    {
        var definition = Assumptions.Definitions.LastOrDefault(line => line.Name == name);
        if (definition is null)
        {
            return name;
        }

        return Rules.Last(rule => rule.Place == definition.Place && rule.WrittenName == name).Name;
    }

    /// <summary>
    /// The same model with some rules as inputs, which have the given values until a run gives others.
    /// </summary>
    public ScenarioModel WithInputs(IReadOnlyList<(string Rule, double Value)> inputs)
    {
        var values = inputs.ToDictionary();

        Rule ReplaceIfInput(Rule rule)
        {
            if (!values.TryGetValue(rule.Name, out var value))
            {
                return rule;
            }

            return rule with
            {
                Formula = new Number(value),
                Kind = RuleKind.Constant,
            };
        }

        return WithRules([.. Rules.Select(ReplaceIfInput)], [.. inputs.Select(input => input.Rule)]);
    }

    /// <summary>
    /// The same model with other rules, whose values must change at the same times as the old ones do.
    /// </summary>
    /// <param name="rules">Every named quantity, each after those that it uses.</param>
    /// <param name="inputs">Those of them that are inputs.</param>
    public ScenarioModel WithRules(IReadOnlyList<Rule> rules, IReadOnlyList<string> inputs) =>
        new()
        {
            Name = Name,
            Description = Description,
            Structure = Structure,
            Scope = Scope,
            Assumptions = Assumptions,
            Dependences = Dependences,
            Rules = rules,
            StartValues = Rule.EvaluateAll(rules, ReadOnlyDictionary<string, double>.Empty),
            Inputs = inputs,
        };
}
