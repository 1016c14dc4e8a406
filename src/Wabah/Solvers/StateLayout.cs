using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Diagnostics;
using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>
/// A step function of time or state, whose value the solver holds fixed until it has located the next step.
/// </summary>
/// <param name="Name">The held value that stands in its place.</param>
/// <param name="Formula">A comparison, a floor or the like.</param>
/// <param name="DependsOn">What moves its arguments.</param>
/// <param name="Place">The line that it is in.</param>
/// <param name="IsLandmark">Whether it only marks a corner or the middle of a pulse, and no formula reads it.</param>
internal sealed record Switch(string Name, Call Formula, Dependence DependsOn, Place? Place, bool IsLandmark)
{
    /// <summary>A continuous quantity that crosses a level where the switch flips.</summary>
    public Expr Margin => Formula.Operands is [var left, var right] ? left - right : Formula.Operands[0];
}

/// <summary>
/// A model arranged for a solver. The state is the compartments and then a running total of each flow. Whatever stays
/// still between two stops is a held value, and that includes every switch, so the rates are smooth between stops.
/// </summary>
internal sealed class StateLayout
{
    private readonly Structure structure;
    private readonly Dictionary<string, Address> addresses = [];
    private readonly Dictionary<string, Dependence> motions = [];
    private readonly Dictionary<string, (int Order, Assignment Assignment)> byName = [];
    private readonly Dictionary<Expr, Switch> switches = [];
    private readonly List<double> held = [];
    private readonly int[] totals;

    public StateLayout(ScenarioModel model)
    {
        structure = model.Structure;
        var formulas = model
            .Rules.Where(rule => rule.Kind == RuleKind.Algebraic)
            .ToDictionary(rule => rule.Name, rule => rule.Formula);
        var jumps = model.Assumptions.Jumps;
        List<Expr> roots =
        [
            .. structure.Derivatives,
            .. structure.Flows.Select(flow => flow.Rate),
            .. jumps.SelectMany(jump => jump.Changes.Select(change => change.Value).Append(jump.Trigger)),
        ];
        var needed = DependencyGraph.NamesUsedBy(roots, formulas.GetValueOrDefault);
        totals = PlaceState([.. roots, .. needed.Select(name => formulas.GetValueOrDefault(name)).OfType<Expr>()]);
        foreach (var rule in model.Rules.Where(rule => rule.Kind != RuleKind.ContinuousState))
        {
            Add(rule, model.StartValues[rule.Name], needed.Contains(rule.Name));
        }

        var rates = structure
            .Derivatives.Select((rate, i) => Freeze(rate, structure.Places[i]))
            .Concat(new Expr[totals.Length])
            .ToArray();
        foreach (var (i, flow) in structure.Flows.Index())
        {
            rates[totals[i]] = Freeze(flow.Rate, flow.Place);
        }

        Rates = rates;
        Triggers = [.. jumps.Select(jump => Freeze(jump.Trigger, jump.Place))];
        Switches = [.. switches.Values];
    }

    /// <summary>The length of the state.</summary>
    public int StateLength => structure.CompartmentCount + totals.Length;

    /// <summary>How many of the state's first values the rates can depend on. The rest are only added up.</summary>
    public int CoupledCount { get; private set; }

    /// <summary>The derivative of each value in the state.</summary>
    public IReadOnlyList<Expr> Rates { get; }

    /// <summary>Each jump's time or condition.</summary>
    public IReadOnlyList<Expr> Triggers { get; }

    public IReadOnlyList<Switch> Switches { get; }

    /// <summary>The assignments that give held values, switches among them.</summary>
    public IEnumerable<Assignment> HeldAssignments =>
        byName.Values.Select(entry => entry.Assignment).Where(assignment => assignment.Target is not null);

    /// <summary>The name of each held value.</summary>
    public IEnumerable<string> HeldNames =>
        addresses
            .Where(pair => pair.Value.Storage == Storage.Held)
            .OrderBy(pair => pair.Value.Index)
            .Select(pair => pair.Key);

    public double[] InitialHeld() => [.. held];

    public int IndexOfFlowTotal(int flow) => totals[flow];

    public Address AddressOf(string name) => addresses[name];

    /// <summary>A name's position in the state, or null if it has none.</summary>
    public int? StateIndexOf(string name) =>
        addresses.TryGetValue(name, out var address) && address.Storage == Storage.State ? address.Index : null;

    /// <summary>The compartment at a position in the state, or for a total one end of its flow.</summary>
    public string CompartmentOf(int index) =>
        structure.NameOf(index < structure.CompartmentCount ? index : structure.Flows[Array.IndexOf(totals, index)].To)
        ?? structure.NameOf(structure.Flows[Array.IndexOf(totals, index)].From)!;

    /// <summary>The name of a position in the state.</summary>
    public string NameOf(int index) =>
        index < structure.CompartmentCount ? structure.Compartments[index] : Total(Array.IndexOf(totals, index)).Name;

    /// <summary>The positions in the state that add up to a quantity, or null if it is not such a sum.</summary>
    public int[]? IndicesOfSum(Expr quantity)
    {
        var positions = Build
            .Terms(Lower(quantity))
            .Select(term => term is Symbol symbol ? StateIndexOf(symbol.Name) : null)
            .ToList();
        return positions.TrueForAll(position => position < StateLength) ? [.. positions.OfType<int>()] : null;
    }

    public Dependence DependenceOf(Expr lowered) => Rule.DependenceOf(lowered, motions);

    /// <summary>
    /// An expression over the state and held values only. Lagged totals, for <c>new(…)</c>, follow the state.
    /// </summary>
    public Expr Lower(Expr expression) =>
        expression.Rewrite(node =>
            node switch
            {
                NamedConstant namedConstant => new Number(namedConstant.Value),
                FlowTotal flowTotal => Build.Sum(
                    structure
                        .FlowsOf(flowTotal)
                        .Select(flow => flowTotal.IsPerPeriod ? Total(flow) - Total(flow, lagged: true) : Total(flow))
                ),
                _ => node,
            }
        );

    /// <summary>
    /// The assignments that some expressions need, in order. Held values are needed only if they are to be renewed.
    /// </summary>
    public List<Assignment> AssignmentsFor(IEnumerable<Expr> lowered, Func<Assignment, bool>? renew = null)
    {
        Assignment? Find(string name) =>
            byName.TryGetValue(name, out var entry)
            && (entry.Assignment.Target is null || renew?.Invoke(entry.Assignment) == true)
                ? entry.Assignment
                : null;
        return
        [
            .. DependencyGraph
                .NamesUsedBy(lowered, name => Find(name)?.Formula)
                .Where(name => Find(name) is not null)
                .Select(name => byName[name])
                .OrderBy(entry => entry.Order)
                .Select(entry => entry.Assignment),
        ];
    }

    private static Symbol Total(int flow, bool lagged = false) => new(lagged ? $"#lagged{flow}" : $"#total{flow}");

    private int[] PlaceState(List<Expr> dynamics)
    {
        var read = dynamics
            .SelectMany(formula => formula.Nodes())
            .OfType<FlowTotal>()
            .Distinct()
            .SelectMany(structure.FlowsOf)
            .ToHashSet();
        var places = new int[structure.Flows.Count];
        CoupledCount = structure.CompartmentCount + read.Count;
        addresses[Symbol.Time.Name] = new Address(Storage.Time, 0);
        motions[Symbol.Time.Name] = Dependence.Time;
        void Place(string name, int index) =>
            (addresses[name], motions[name]) = (new Address(Storage.State, index), Dependence.State);
        foreach (var (i, name) in structure.Compartments.Index())
        {
            Place(name, i);
        }

        foreach (var (i, flow) in Enumerable.Range(0, places.Length).OrderBy(flow => !read.Contains(flow)).Index())
        {
            places[flow] = structure.CompartmentCount + i;
            Place(Total(flow).Name, places[flow]);
            Place(Total(flow, lagged: true).Name, structure.CompartmentCount + places.Length + places[flow]);
        }

        return places;
    }

    private void Add(Rule rule, double start, bool needed)
    {
        if (rule.Kind != RuleKind.Algebraic)
        {
            Hold(rule.Name, start);
            return;
        }

        // A quantity that is only ever shown makes the solver stop nowhere, so defining one changes no result.
        var formula = needed ? Freeze(rule.Formula, rule.Place) : Lower(rule.Formula);
        motions[rule.Name] = DependenceOf(formula);
        byName[rule.Name] = (
            byName.Count,
            new Assignment(rule.Name, formula, motions[rule.Name] == Dependence.None ? Hold(rule.Name, start) : null)
        );
    }

    private Address Hold(string name, double value)
    {
        held.Add(value);
        return addresses[name] = new Address(Storage.Held, held.Count - 1);
    }

    /// <summary>Lowers an expression, and puts a held value in the place of each of its switches.</summary>
    private Expr Freeze(Expr expression, Place? place) =>
        Lower(expression)
            .Rewrite(node =>
            {
                if (node is not Call call || DependenceOf(call) == Dependence.None)
                {
                    return node;
                }

                if (call.Function == Function.Mod)
                {
                    return call.Operands[0]
                        - (call.Operands[1] * SwitchFor(Function.Floor.Of(call.Operands[0] / call.Operands[1]), place));
                }

                if (Landmark(call) is { } margin && DependenceOf(margin) == Dependence.Time)
                {
                    SwitchFor(Function.Greater.Of(Core(margin), 0), place, isLandmark: true);
                }

                return call.Function.Continuity == Continuity.PiecewiseConstant ? SwitchFor(call, place) : node;
            });

    /// <summary>
    /// What is zero at the corner or the middle of a shape such as exp(−(t − 50)²), which a long step could miss.
    /// </summary>
    private static Expr? Landmark(Call call) =>
        call.Function.Name switch
        {
            "min" or "max" => call.Operands[0] - call.Operands[1],
            "abs" or "exp" or "tanh" or "atan" or "cosh" or "^" => call.Operands[0],
            _ => null,
        };

    /// <summary>
    /// −k(t − T) is zero when t − T is, whatever k may be, so runs that differ in k can share the stop.
    /// </summary>
    private Expr Core(Expr margin) =>
        margin is Negation or Product
        && margin.Operands.Where(factor => DependenceOf(factor) != Dependence.None).ToList()
            is [not Reciprocal and var only]
            ? Core(only)
            : margin;

    private Symbol SwitchFor(Call formula, Place? place, bool isLandmark = false)
    {
        if (!switches.TryGetValue(formula, out var found))
        {
            found = new Switch($"#switch{switches.Count}", formula, DependenceOf(formula), place, isLandmark);
            byName[found.Name] = (byName.Count, new Assignment(found.Name, formula, Hold(found.Name, 0)));
        }

        switches[formula] = found with { IsLandmark = found.IsLandmark && isLandmark };
        return new Symbol(found.Name);
    }
}
