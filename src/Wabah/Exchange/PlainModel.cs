using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Models;

namespace Wabah.Exchange;

internal sealed record Named(string Name, Expr Formula, string? Description = null);

/// <summary>A compartment, a running total, or a parameter that jumps set, whose rate is 0.</summary>
internal sealed record State(string Name, Expr Rate, string? Description = null)
{
    /// <summary>The constant that holds its first value.</summary>
    public string Initial => StartValue.NameFor(Name);
}

/// <summary>Changes to states that are made each time a condition turns true. A timed one also has its time.</summary>
internal sealed record Leap(Expr Condition, Expr? Time, IReadOnlyList<Named> Changes, string Text);

/// <summary>
/// A scenario in terms that any tool has: constants, states, quantities derived from them, and jumps. An override is a
/// choice by time. Conditions and numbers are kept apart, so that neither stands for the other.
/// </summary>
internal sealed partial class PlainModel
{
    /// <summary>A spreadsheet nests only so many choices, and a reader follows fewer.</summary>
    private const int DeepestInlined = 8;

    private readonly Model model;
    private readonly List<Named> all = [];
    private readonly HashSet<string> moving = [Symbol.Time.Name];
    private readonly Dictionary<string, Expr> formulas;

    public PlainModel(Study study, Model model)
    {
        Study = study;
        this.model = model;
        var structure = model.Structure;
        var jumps = model
            .Assumptions.Jumps.Where(jump => !jump.IsTimed || model.AtStart(jump.Trigger) >= study.Timeline.Start)
            .OrderBy(jump => !jump.IsTimed)
            .ToList();
        var tallies = model
            .Rules.Select(rule => rule.Formula)
            .Concat(structure.Derivatives)
            .Concat(jumps.SelectMany(jump => jump.Changes.Select(change => change.Value).Append(jump.Trigger)))
            .SelectMany(formula => formula.Nodes())
            .OfType<Tally>()
            .Distinct();
        States =
        [
            .. structure.Compartments.Zip(structure.Derivatives, (name, rate) =>
                new State(
                    name,
                    Numeric(rate),
                    model.Assumptions.Initials.LastOrDefault(line => line.Name == name)?.Description
                )
            ),
        ];
        moving.UnionWith(structure.Compartments);
        foreach (var tally in tallies)
        {
            AddState(tally.Name, 0, Numeric(Build.Sum(structure.FlowsOf(tally).Select(i => structure.Flows[i].Rate))));
        }

        var holders = Lower();
        Leaps = jumps.ConvertAll(jump => new Leap(
            jump.IsTimed
                ? Function.GreaterOrEqual.Of(Symbol.Time, Numeric(jump.Trigger))
                : Strict(Rule.Plain(jump.Trigger)).Rewrite(Reached),
            jump.IsTimed ? Numeric(jump.Trigger) : null,
            [.. jump.Changes.SelectMany(change => Changes(change.Name, Numeric(change.Value), holders))],
            Identifiers.OneLine(jump.Place.Text)
        ));
        var kept = Simplified();
        formulas = kept.ToDictionary(item => item.Name, item => item.Formula);
        Constants = kept.FindAll(item => !moving.Contains(item.Name));
        Derived = kept.FindAll(item => moving.Contains(item.Name));
        Constants.ForEach(item => Values[item.Name] = ValueOf(item.Formula));
    }

    public Study Study { get; }

    public Model Scenario => model;

    public string Title => Identifiers.OneLine(Study.Title + model.Context.English);

    /// <summary>Each comes after those that it uses.</summary>
    public List<Named> Constants { get; }

    /// <summary>Each comes after those that it uses.</summary>
    public List<Named> Derived { get; }

    /// <summary>The compartments come first.</summary>
    public List<State> States { get; }

    /// <summary>In the order in which they are made at one moment.</summary>
    public List<Leap> Leaps { get; }

    public Dictionary<string, double> Values { get; } = [];

    /// <summary>The rates and the jumps: all that a run evaluates.</summary>
    public IEnumerable<Expr> Roots =>
        States
            .Select(state => state.Rate)
            .Concat(Leaps.SelectMany(leap => leap.Changes.Select(change => change.Formula).Append(leap.Condition)));

    /// <summary>Every use of a function or comparison that bears on a run.</summary>
    public IEnumerable<Call> Calls =>
        Roots
            .Concat(Needed(Roots).Concat(Constants).Select(item => item.Formula))
            .SelectMany(formula => formula.Nodes())
            .OfType<Call>();

    /// <summary>The fixed times that t is compared with.</summary>
    public IEnumerable<Expr> Moments => Calls.Select(Moment).OfType<Expr>().Distinct();

    /// <summary>An expression whose value is a number, even if it was a condition.</summary>
    public static Expr Numeric(Expr expression) => AsNumber(Strict(Rule.Plain(expression)));

    /// <summary>A hidden name in words that a reader can place.</summary>
    public static string Label(string name) => name.Replace("#0", "_base", StringComparison.Ordinal).Replace('#', '_');

    public bool Moves(Expr expression) => expression.Names().Any(moving.Contains);

    /// <summary>The names that some expressions use, directly or not.</summary>
    public HashSet<string> Uses(IEnumerable<Expr> expressions) =>
        Dependencies.Of(expressions, formulas.GetValueOrDefault);

    /// <summary>The derived quantities that some expressions use.</summary>
    public List<Named> Needed(IEnumerable<Expr> expressions)
    {
        var used = Uses(expressions);
        return Derived.FindAll(item => used.Contains(item.Name));
    }

    public Expr? Moment(Call call) =>
        call.Function.IsComparison && call.Operands.Remove(Symbol.Time) is [var other] && !Moves(other) ? other : null;

    public double ValueOf(Expr constant) => constant.Evaluate(name => Values[name]);

    /// <summary>A safe name for everything. The study's own names have the first choice.</summary>
    public Dictionary<string, string> Names(Identifiers identifiers)
    {
        var names = States.Select(state => state.Name).Concat(Constants.Concat(Derived).Select(item => item.Name));
        return names
            .OrderBy(name => Punctuation().IsMatch(name))
            .ThenBy(name => !System.Text.Ascii.IsValid(name))
            .ToDictionary(
                name => name,
                name =>
                    identifiers.Take(
                        Punctuation().IsMatch(name)
                            ? Punctuation()
                                .Replace(Label(name).Replace("(0)", "_start", StringComparison.Ordinal), "_")
                                .TrimEnd('_')
                            : name
                    )
            );
    }

    [GeneratedRegex(@"[^\w]+")]
    private static partial Regex Punctuation();

    private static bool IsCondition(Expr expression) => expression is Call { Function.IsCondition: true };

    private static Expr AsNumber(Expr expression) =>
        IsCondition(expression) ? Function.If.Of(expression, 1, 0) : expression;

    private static Expr Strict(Expr expression) =>
        expression.Rewrite(node =>
            node.With([
                .. node.Operands.Select(
                    (operand, i) =>
                        node is Call { Function.Continuity: Continuity.Logical } call
                        && (call.Function != Function.If || i == 0)
                            ? Binder.Condition(operand)
                            : AsNumber(operand)
                ),
            ])
        );

    private static IEnumerable<Named> Changes(string name, Expr value, Dictionary<string, string> holders) =>
        !holders.TryGetValue(name, out var holder) ? [new(name, value)]
        : holder == Rule.JumpedValue(name) ? [new(holder, value), new(Rule.JumpedFlag(name), 1)]
        : [new(holder, value)];

    /// <summary>A jump on t > 20 is made an instant after 20, and so shows in the output for 20.</summary>
    private Expr Reached(Expr node) =>
        node
            is Call { Function.Name: ">", Operands: [Symbol { Name: "t" }, _] }
                or Call { Function.Name: "<", Operands: [_, Symbol { Name: "t" }] }
        && Moment((Call)node) is { } time
        && model.AtStart(time) > Study.Timeline.Start
            ? Function.GreaterOrEqual.Of(Symbol.Time, time)
            : node;

    private void AddState(string name, Expr initial, Expr rate, string? description = null)
    {
        moving.Add(name);
        States.Add(new(name, rate, description));
        all.Add(new(StartValue.NameFor(name), initial, description));
    }

    /// <summary>Takes in the rules, and gives the state that holds each parameter which a jump sets.</summary>
    private Dictionary<string, string> Lower()
    {
        var holders = new Dictionary<string, string>();
        var descriptions = model
            .Assumptions.Definitions.Concat(
                model.Assumptions.Initials.Select(line => line with { Name = StartValue.NameFor(line.Name) })
            )
            .ToLookup(line => line.Name, line => line.Description);
        Expr AtStart(Expr formula) =>
            formula.Substitute(name =>
                name == Symbol.Time.Name ? Study.Timeline.Start
                : moving.Contains(name) ? new StartValue(name)
                : null
            );
        foreach (var rule in model.Rules.Where(rule => rule.Kind is RuleKind.Always or RuleKind.Frozen))
        {
            var name = rule.Name;
            var formula = rule.Formula;
            var description = descriptions[rule.Written].LastOrDefault(text => text is not null);
            if (formula is Call { Operands: [Symbol flag, _, var below] } && flag.Name == Rule.JumpedFlag(rule.Written))
            {
                // Where a constant lies below the jumps, it is simply the state's first value.
                holders[rule.Written] = Moves(below) ? Rule.JumpedValue(rule.Written) : name;
                AddState(holders[rule.Written], Moves(below) ? 0 : below, 0, description);
                if (!Moves(below))
                {
                    continue;
                }

                AddState(flag.Name, 0, 0);
            }

            if (rule.Kind == RuleKind.Always && Moves(formula))
            {
                all.AddRange(
                    new Named(name, formula, description),
                    new Named(StartValue.NameFor(name), AtStart(formula))
                );
                moving.Add(name);
            }
            else if (!(formula is Symbol own && moving.Contains(own.Name) && name == StartValue.NameFor(own.Name)))
            {
                all.Add(new(name, AtStart(formula), description));
            }
        }

        return holders;
    }

    /// <summary>Drops the hidden names that nothing needs, and writes out those that are used once.</summary>
    private List<Named> Simplified()
    {
        static bool IsHidden(string name) => name.Contains('#', StringComparison.Ordinal);
        var written = all.ToDictionary(item => item.Name, item => item.Formula);
        var wanted = States
            .Select(state => state.Initial)
            .Concat(model.Assumptions.Definitions.Where(line => !line.IsConcentration).Select(line => line.Name))
            .ToHashSet();
        var needed = Dependencies.Of(Roots.Concat(wanted.Select(name => new Symbol(name))), written.GetValueOrDefault);
        var users = all.Where(item => needed.Contains(item.Name))
            .SelectMany(item => item.Formula.Nodes().OfType<Symbol>().Select(used => (used.Name, User: item.Name)))
            .ToLookup(use => use.Name, use => use.User);
        var kept = new List<Named>();
        var inlined = new Dictionary<string, Expr>();
        foreach (var item in all.Where(item => needed.Contains(item.Name)))
        {
            var formula = item.Formula.Substitute(inlined.GetValueOrDefault);
            var isPassing =
                IsHidden(item.Name)
                && !wanted.Contains(item.Name)
                && users[item.Name].ToList() is [var user]
                && moving.Contains(user) == moving.Contains(item.Name);
            if (isPassing && formula.Depth < DeepestInlined)
            {
                inlined[item.Name] = formula;
            }
            else
            {
                kept.Add(item with { Formula = Numeric(formula) });
            }
        }

        return kept;
    }
}
