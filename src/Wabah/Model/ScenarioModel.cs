using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Model;

/// <summary>A parameter, a derived quantity or an initial value, as the study gives it.</summary>
internal sealed record Definition(string Name, Expr Value, Place Place, string? Description, bool InScenario)
{
    /// <summary>An import gives one with this ending to each species, to be shown if it is asked for.</summary>
    public const string ConcentrationSuffix = "_concentration";

    public bool IsConcentration => Name.EndsWith(ConcentrationSuffix, StringComparison.Ordinal);

    public bool IsFitted { get; init; }

    /// <summary>
    /// For a fitted rate that changes, its later values, in order. They lie below any scenario or override.
    /// </summary>
    public IReadOnlyList<(double From, Expr Value)> LaterPeriods { get; init; } = [];
}

/// <summary>A value that holds on [From, Until). A null bound is open.</summary>
internal sealed record Override(
    string Name,
    Expr Value,
    Expr? From,
    Expr? Until,
    Place Place,
    string? Description,
    bool InScenario
);

/// <summary>
/// Changes made at once: at the time <see cref="Trigger"/> if timed, or else each time it turns true.
/// </summary>
internal sealed record Jump(
    bool IsTimed,
    Expr Trigger,
    IReadOnlyList<(string Name, Expr Value)> Changes,
    Place Place,
    string? Description,
    bool InScenario
);

/// <summary>The statements in force in one scenario: the baseline's, and then its own.</summary>
internal sealed record Assumptions(
    IReadOnlyList<Definition> Definitions,
    IReadOnlyList<Definition> InitialValues,
    IReadOnlyList<Override> Overrides,
    IReadOnlyList<Jump> Jumps
)
{
    /// <summary>Puts some overrides where a fit's periods lie, so that a scenario acts on both alike.</summary>
    public Assumptions WithFittedPeriods(IReadOnlyList<Override> periods)
    {
        var steps = periods
            .Select(line => (line.Name, From: Rule.InlineConstants(line.From!).Evaluate(_ => 0), line.Value))
            .OrderBy(step => step.From)
            .ToLookup(step => step.Name, step => (step.From, step.Value));
        return this with
        {
            Definitions =
            [
                .. Definitions.Select(line =>
                    line.InScenario ? line : line with { LaterPeriods = [.. steps[line.Name]] }
                ),
            ],
            Overrides = [.. Overrides.Except(periods)],
        };
    }

    public Assumptions FollowedBy(Assumptions added) =>
        new(
            [.. Definitions, .. added.Definitions],
            [.. InitialValues, .. added.InitialValues],
            [.. Overrides, .. added.Overrides],
            [.. Jumps, .. added.Jumps]
        );
}

/// <summary>What can make a quantity change during a run.</summary>
[Flags]
internal enum Dependence
{
    None = 0,
    Time = 1,
    State = 2,

    /// <summary>An override or a jump.</summary>
    Events = 4,
}

/// <summary>One scenario of a study, with its overrides and jumps turned into plain rules.</summary>
internal sealed class ScenarioModel
{
    public const string BaselineName = "baseline";

    public required string Name { get; init; }

    public required string? Description { get; init; }

    public required Structure Structure { get; init; }

    public required Scope Scope { get; init; }

    public required Assumptions Assumptions { get; init; }

    /// <summary>Every named quantity, each after those that it uses.</summary>
    public required IReadOnlyList<Rule> Rules { get; init; }

    /// <summary>Every name's value at the start, before any jump.</summary>
    public required IReadOnlyDictionary<string, double> StartValues { get; init; }

    public required IReadOnlyDictionary<string, Dependence> Dependences { get; init; }

    /// <summary>The rules whose values are given anew for each run of an ensemble.</summary>
    public IReadOnlyList<string> Inputs { get; private init; } = [];

    public bool IsBaseline => Name == BaselineName;

    /// <summary>Words that place a message in this scenario; none for the baseline.</summary>
    public LocalizedText MessageSuffix => IsBaseline ? "" : LocalizedText.Of($" in scenario \"{Name}\"");

    public double EvaluateAtStart(Expr expression) =>
        Rule.InlineConstants(expression).Evaluate(name => StartValues.GetValueOrDefault(name));

    public Dependence DependenceOf(Expr expression) => Rule.DependenceOf(expression, Dependences);

    /// <summary>Whether it is a concentration that no rate uses.</summary>
    public bool IsUnusedConcentration(string name) =>
        name.EndsWith(Definition.ConcentrationSuffix, StringComparison.Ordinal)
        && !Structure
            .Derivatives.Concat(Rules.Where(rule => rule.Kind == RuleKind.Algebraic).Select(rule => rule.Formula))
            .Any(formula => formula.Names().Contains(name));

    /// <summary>Whether a quantity holds still between overrides and jumps.</summary>
    public bool IsParameter(string name) =>
        (Dependences.GetValueOrDefault(name) & ~Dependence.Events) == Dependence.None;

    /// <summary>
    /// The rule that holds a parameter's or an initial value's own definition, below any override or jump.
    /// </summary>
    public string DefiningRuleName(string name) =>
        Assumptions.Definitions.LastOrDefault(line => line.Name == name) is { } added
            ? Rules.Last(rule => rule.Place == added.Place && rule.WrittenName == name).Name
            : name;

    /// <summary>
    /// The same model with some rules as inputs, which have the given values until a run gives others.
    /// </summary>
    public ScenarioModel WithInputs(IReadOnlyList<(string Rule, double Value)> inputs)
    {
        var values = inputs.ToDictionary();
        List<Rule> rules =
        [
            .. Rules.Select(rule =>
                values.TryGetValue(rule.Name, out var value)
                    ? rule with
                    {
                        Formula = new Number(value),
                        Kind = RuleKind.Constant,
                    }
                    : rule
            ),
        ];
        return new ScenarioModel
        {
            Name = Name,
            Description = Description,
            Structure = Structure,
            Scope = Scope,
            Assumptions = Assumptions,
            Dependences = Dependences,
            Rules = rules,
            StartValues = Rule.EvaluateAll(rules, values),
            Inputs = [.. inputs.Select(input => input.Rule)],
        };
    }

    /// <summary>The values at the start, had some names been given other values.</summary>
    public Dictionary<string, double> StartValuesWith(IReadOnlyDictionary<string, double> changes) =>
        Rule.EvaluateAll(Rules, changes);
}
