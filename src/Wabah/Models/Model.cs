using Wabah.Algebra;
using Wabah.Language;

namespace Wabah.Models;

/// <summary>A parameter, a derived quantity or an initial value, as the study gives it.</summary>
internal sealed record Definition(string Name, Expr Value, Place Place, string? Description, bool InScenario)
{
    /// <summary>An import gives one with this ending to each species, to be shown if it is asked for.</summary>
    public const string Concentration = "_concentration";

    public bool IsConcentration => Name.EndsWith(Concentration, StringComparison.Ordinal);

    public bool IsFitted { get; init; }

    /// <summary>
    /// For a fitted rate that changes, its later values, in order. They lie below any scenario or override.
    /// </summary>
    public IReadOnlyList<(double From, Expr Value)> Steps { get; init; } = [];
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
    IReadOnlyList<Definition> Initials,
    IReadOnlyList<Override> Overrides,
    IReadOnlyList<Jump> Jumps
)
{
    /// <summary>Puts some overrides where a fit's periods lie, so that a scenario acts on both alike.</summary>
    public Assumptions WithSteps(IReadOnlyList<Override> periods)
    {
        var steps = periods
            .Select(line => (line.Name, From: Rule.Plain(line.From!).Evaluate(_ => 0), line.Value))
            .OrderBy(step => step.From)
            .ToLookup(step => step.Name, step => (step.From, step.Value));
        return this with
        {
            Definitions =
            [
                .. Definitions.Select(line => line.InScenario ? line : line with { Steps = [.. steps[line.Name]] }),
            ],
            Overrides = [.. Overrides.Except(periods)],
        };
    }

    public Assumptions Then(Assumptions own) =>
        new(
            [.. Definitions, .. own.Definitions],
            [.. Initials, .. own.Initials],
            [.. Overrides, .. own.Overrides],
            [.. Jumps, .. own.Jumps]
        );
}

/// <summary>What can make a quantity change during a run.</summary>
[Flags]
internal enum Variation
{
    None = 0,
    Time = 1,
    State = 2,

    /// <summary>An override or a jump.</summary>
    Events = 4,
}

/// <summary>One scenario of a study, with its overrides and jumps turned into plain rules.</summary>
internal sealed class Model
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
    public required IReadOnlyDictionary<string, double> Start { get; init; }

    public required IReadOnlyDictionary<string, Variation> Variations { get; init; }

    /// <summary>The rules whose values are given anew for each run of an ensemble.</summary>
    public IReadOnlyList<string> Inputs { get; private init; } = [];

    public bool IsBaseline => Name == BaselineName;

    /// <summary>Words that place a message in this scenario; none for the baseline.</summary>
    public LocalizedText Context => IsBaseline ? "" : LocalizedText.Of($" in scenario \"{Name}\"");

    public double AtStart(Expr expression) => Rule.Plain(expression).Evaluate(name => Start.GetValueOrDefault(name));

    public Variation VariationOf(Expr expression) => Rule.VariationOf(expression, Variations);

    /// <summary>Whether it is a concentration that no rate uses.</summary>
    public bool IsIdle(string name) =>
        name.EndsWith(Definition.Concentration, StringComparison.Ordinal)
        && !Structure
            .Derivatives.Concat(Rules.Where(rule => rule.Kind == RuleKind.Always).Select(rule => rule.Formula))
            .Any(formula => formula.Names().Contains(name));

    /// <summary>Whether a quantity holds still between overrides and jumps.</summary>
    public bool IsParameter(string name) => (Variations.GetValueOrDefault(name) & ~Variation.Events) == Variation.None;

    /// <summary>
    /// The rule that holds a parameter's or an initial value's own definition, below any override or jump.
    /// </summary>
    public string RuleOf(string name) =>
        Assumptions.Definitions.LastOrDefault(line => line.Name == name) is { } own
            ? Rules.Last(rule => rule.Place == own.Place && rule.Written == name).Name
            : name;

    /// <summary>
    /// The same model with some rules as inputs, which have the given values until a run gives others.
    /// </summary>
    public Model Varying(IReadOnlyList<(string Rule, double Value)> inputs)
    {
        var values = inputs.ToDictionary();
        List<Rule> rules =
        [
            .. Rules.Select(rule =>
                values.TryGetValue(rule.Name, out var value)
                    ? rule with
                    {
                        Formula = new Number(value),
                        Kind = RuleKind.Frozen,
                    }
                    : rule
            ),
        ];
        return new Model
        {
            Name = Name,
            Description = Description,
            Structure = Structure,
            Scope = Scope,
            Assumptions = Assumptions,
            Variations = Variations,
            Rules = rules,
            Start = Rule.Evaluate(rules, values),
            Inputs = [.. inputs.Select(input => input.Rule)],
        };
    }

    /// <summary>The values at the start, had some names been given other values.</summary>
    public Dictionary<string, double> StartWith(IReadOnlyDictionary<string, double> changes) =>
        Rule.Evaluate(Rules, changes);
}
