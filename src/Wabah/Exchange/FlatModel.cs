using System.Text.RegularExpressions;
using Wabah.Algebra;
using Wabah.Compiler;
using Wabah.Model;

namespace Wabah.Exchange;

internal sealed record NamedFormula(string Name, Expr Formula, string? Description = null);

/// <summary>A compartment, a running total, or a parameter that jumps set, whose rate is 0.</summary>
internal sealed record StateVariable(string Name, Expr Rate, string? Description = null)
{
    /// <summary>The constant that holds its first value.</summary>
    public string InitialValueName => InitialValue.NameFor(Name);
}

/// <summary>Changes to states that are made each time a condition turns true. A timed one also has its time.</summary>
internal sealed record FlatJump(Expr Condition, Expr? Time, IReadOnlyList<NamedFormula> Changes, string Text);

/// <summary>
/// A scenario in terms that any tool has: constants, states, quantities derived from them, and jumps. An override is a
/// choice by time. Conditions and numbers are kept apart, so that neither stands for the other.
/// </summary>
internal sealed partial class FlatModel
{
    /// <summary>A spreadsheet nests only so many choices, and a reader follows fewer.</summary>
    private const int DeepestInlined = 8;

    private readonly ScenarioModel model;
    private readonly List<NamedFormula> all = [];
    private readonly HashSet<string> moving = [Symbol.Time.Name];
    private readonly Dictionary<string, Expr> formulas;

    public FlatModel(Study study, ScenarioModel model)
    {
        Study = study;
        this.model = model;
        var structure = model.Structure;
        var jumps = model
            .Assumptions.Jumps.Where(jump =>
                !jump.IsTimed || model.EvaluateAtStart(jump.Trigger) >= study.Timeline.Start
            )
            .OrderBy(jump => !jump.IsTimed)
            .ToList();
        var tallies = model
            .Rules.Select(rule => rule.Formula)
            .Concat(structure.Derivatives)
            .Concat(jumps.SelectMany(jump => jump.Changes.Select(change => change.Value).Append(jump.Trigger)))
            .SelectMany(formula => formula.Nodes())
            .OfType<FlowTotal>()
            .Distinct();
        States =
        [
            .. structure.Compartments.Zip(structure.Derivatives, (name, rate) =>
                new StateVariable(
                    name,
                    ToNumeric(rate),
                    model.Assumptions.InitialValues.LastOrDefault(line => line.Name == name)?.Description
                )
            ),
        ];
        moving.UnionWith(structure.Compartments);
        foreach (var flowTotal in tallies)
        {
            AddState(
                flowTotal.Name,
                0,
                ToNumeric(Build.Sum(structure.FlowsOf(flowTotal).Select(i => structure.Flows[i].Rate)))
            );
        }

        var holders = Lower();
        Jumps = jumps.ConvertAll(jump => new FlatJump(
            jump.IsTimed
                ? Function.GreaterOrEqual.Of(Symbol.Time, ToNumeric(jump.Trigger))
                : Strict(Rule.InlineConstants(jump.Trigger)).Rewrite(Reached),
            jump.IsTimed ? ToNumeric(jump.Trigger) : null,
            [.. jump.Changes.SelectMany(change => Changes(change.Name, ToNumeric(change.Value), holders))],
            IdentifierAllocator.ToSingleLine(jump.Place.Text)
        ));
        var kept = Simplified();
        formulas = kept.ToDictionary(item => item.Name, item => item.Formula);
        Constants = kept.FindAll(item => !moving.Contains(item.Name));
        Derived = kept.FindAll(item => moving.Contains(item.Name));
        Constants.ForEach(item => ConstantValues[item.Name] = ValueOf(item.Formula));
    }

    public Study Study { get; }

    public ScenarioModel Scenario => model;

    public string Title => IdentifierAllocator.ToSingleLine(Study.Title + model.MessageSuffix.English);

    /// <summary>Each comes after those that it uses.</summary>
    public List<NamedFormula> Constants { get; }

    /// <summary>Each comes after those that it uses.</summary>
    public List<NamedFormula> Derived { get; }

    /// <summary>The compartments come first.</summary>
    public List<StateVariable> States { get; }

    /// <summary>In the order in which they are made at one moment.</summary>
    public List<FlatJump> Jumps { get; }

    public Dictionary<string, double> ConstantValues { get; } = [];

    /// <summary>The rates and the jumps: all that a run evaluates.</summary>
    public IEnumerable<Expr> RunFormulas =>
        States
            .Select(stateVariable => stateVariable.Rate)
            .Concat(
                Jumps.SelectMany(flatJump =>
                    flatJump.Changes.Select(change => change.Formula).Append(flatJump.Condition)
                )
            );

    /// <summary>Every use of a function or comparison that bears on a run.</summary>
    public IEnumerable<Call> Calls =>
        RunFormulas
            .Concat(DerivedUsedBy(RunFormulas).Concat(Constants).Select(item => item.Formula))
            .SelectMany(formula => formula.Nodes())
            .OfType<Call>();

    /// <summary>The fixed times that t is compared with.</summary>
    public IEnumerable<Expr> SwitchTimes => Calls.Select(SwitchTimeOf).OfType<Expr>().Distinct();

    /// <summary>An expression whose value is a number, even if it was a condition.</summary>
    public static Expr ToNumeric(Expr expression) => AsNumber(Strict(Rule.InlineConstants(expression)));

    /// <summary>A hidden name in words that a reader can place.</summary>
    public static string ReadableName(string name) =>
        name.Replace("#0", "_base", StringComparison.Ordinal).Replace('#', '_');

    public bool Varies(Expr expression) => expression.Names().Any(moving.Contains);

    /// <summary>The names that some expressions use, directly or not.</summary>
    public HashSet<string> NamesUsedBy(IEnumerable<Expr> expressions) =>
        DependencyGraph.NamesUsedBy(expressions, formulas.GetValueOrDefault);

    /// <summary>The derived quantities that some expressions use.</summary>
    public List<NamedFormula> DerivedUsedBy(IEnumerable<Expr> expressions)
    {
        var used = NamesUsedBy(expressions);
        return Derived.FindAll(item => used.Contains(item.Name));
    }

    public Expr? SwitchTimeOf(Call call) =>
        call.Function.IsComparison && call.Operands.Remove(Symbol.Time) is [var other] && !Varies(other) ? other : null;

    public double ValueOf(Expr constant) => constant.Evaluate(name => ConstantValues[name]);

    /// <summary>A safe name for everything. The study's own names have the first choice.</summary>
    public Dictionary<string, string> AllocateNames(IdentifierAllocator identifierAllocator)
    {
        var names = States
            .Select(stateVariable => stateVariable.Name)
            .Concat(Constants.Concat(Derived).Select(item => item.Name));
        return names
            .OrderBy(name => Punctuation().IsMatch(name))
            .ThenBy(name => !System.Text.Ascii.IsValid(name))
            .ToDictionary(
                name => name,
                name =>
                    identifierAllocator.Allocate(
                        Punctuation().IsMatch(name)
                            ? Punctuation()
                                .Replace(ReadableName(name).Replace("(0)", "_start", StringComparison.Ordinal), "_")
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
            node.WithOperands([
                .. node.Operands.Select(
                    (operand, i) =>
                        node is Call { Function.Continuity: Continuity.Logical } call
                        && (call.Function != Function.If || i == 0)
                            ? ExpressionBinder.AsCondition(operand)
                            : AsNumber(operand)
                ),
            ])
        );

    private static IEnumerable<NamedFormula> Changes(string name, Expr value, Dictionary<string, string> holders) =>
        !holders.TryGetValue(name, out var holder) ? [new(name, value)]
        : holder == Rule.JumpedValue(name) ? [new(holder, value), new(Rule.JumpedFlag(name), 1)]
        : [new(holder, value)];

    /// <summary>A jump on t > 20 is made an instant after 20, and so shows in the output for 20.</summary>
    private Expr Reached(Expr node) =>
        node
            is Call { Function.Name: ">", Operands: [Symbol { Name: "t" }, _] }
                or Call { Function.Name: "<", Operands: [_, Symbol { Name: "t" }] }
        && SwitchTimeOf((Call)node) is { } time
        && model.EvaluateAtStart(time) > Study.Timeline.Start
            ? Function.GreaterOrEqual.Of(Symbol.Time, time)
            : node;

    private void AddState(string name, Expr initial, Expr rate, string? description = null)
    {
        moving.Add(name);
        States.Add(new(name, rate, description));
        all.Add(new(InitialValue.NameFor(name), initial, description));
    }

    /// <summary>Takes in the rules, and gives the state that holds each parameter which a jump sets.</summary>
    private Dictionary<string, string> Lower()
    {
        var holders = new Dictionary<string, string>();
        var descriptions = model
            .Assumptions.Definitions.Concat(
                model.Assumptions.InitialValues.Select(line => line with { Name = InitialValue.NameFor(line.Name) })
            )
            .ToLookup(line => line.Name, line => line.Description);
        Expr AtStart(Expr formula) =>
            formula.Substitute(name =>
                name == Symbol.Time.Name ? Study.Timeline.Start
                : moving.Contains(name) ? new InitialValue(name)
                : null
            );
        foreach (var rule in model.Rules.Where(rule => rule.Kind is RuleKind.Algebraic or RuleKind.Constant))
        {
            var name = rule.Name;
            var formula = rule.Formula;
            var description = descriptions[rule.WrittenName].LastOrDefault(text => text is not null);
            if (
                formula is Call { Operands: [Symbol flag, _, var below] }
                && flag.Name == Rule.JumpedFlag(rule.WrittenName)
            )
            {
                // Where a constant lies below the jumps, it is simply the state's first value.
                holders[rule.WrittenName] = Varies(below) ? Rule.JumpedValue(rule.WrittenName) : name;
                AddState(holders[rule.WrittenName], Varies(below) ? 0 : below, 0, description);
                if (!Varies(below))
                {
                    continue;
                }

                AddState(flag.Name, 0, 0);
            }

            if (rule.Kind == RuleKind.Algebraic && Varies(formula))
            {
                all.AddRange(
                    new NamedFormula(name, formula, description),
                    new NamedFormula(InitialValue.NameFor(name), AtStart(formula))
                );
                moving.Add(name);
            }
            else if (!(formula is Symbol own && moving.Contains(own.Name) && name == InitialValue.NameFor(own.Name)))
            {
                all.Add(new(name, AtStart(formula), description));
            }
        }

        return holders;
    }

    /// <summary>Drops the hidden names that nothing needs, and writes out those that are used once.</summary>
    private List<NamedFormula> Simplified()
    {
        static bool IsHidden(string name) => name.Contains('#', StringComparison.Ordinal);
        var written = all.ToDictionary(item => item.Name, item => item.Formula);
        var wanted = States
            .Select(stateVariable => stateVariable.InitialValueName)
            .Concat(model.Assumptions.Definitions.Where(line => !line.IsConcentration).Select(line => line.Name))
            .ToHashSet();
        var needed = DependencyGraph.NamesUsedBy(
            RunFormulas.Concat(wanted.Select(name => new Symbol(name))),
            written.GetValueOrDefault
        );
        var users = all.Where(item => needed.Contains(item.Name))
            .SelectMany(item => item.Formula.Nodes().OfType<Symbol>().Select(used => (used.Name, User: item.Name)))
            .ToLookup(use => use.Name, use => use.User);
        var kept = new List<NamedFormula>();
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
                kept.Add(item with { Formula = ToNumeric(formula) });
            }
        }

        return kept;
    }
}
