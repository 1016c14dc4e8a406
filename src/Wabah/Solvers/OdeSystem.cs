using System.Collections.Concurrent;
using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Model;

namespace Wabah.Solvers;

/// <summary>A model's compiled operations. It holds no state of a run, so any number of runs can share it.</summary>
internal sealed class OdeSystem
{
    private readonly Lazy<Kernel> tangent;
    private readonly Lazy<Kernel> margins;
    private readonly Lazy<Kernel> marginSlopes;
    private readonly Lazy<Kernel> settleState;
    private readonly Lazy<Kernel>? settle;
    private readonly Lazy<Kernel> begin;
    private readonly Lazy<Kernel> rates;
    private readonly ConcurrentDictionary<Expr, Kernel> quantities = [];
    private readonly ConcurrentDictionary<int, Kernel> jumps = [];
    private readonly Lazy<Kernel> triggers;

    public OdeSystem(ScenarioModel model)
    {
        Model = model;
        StateLayout = new StateLayout(model);
        StateSwitches = [.. StateLayout.Switches.Where(item => item.DependsOn.HasFlag(Dependence.State))];
        DependsOnTime = StateLayout.Rates.Any(rate => StateLayout.DependenceOf(rate).HasFlag(Dependence.Time));
        rates = new(() => Compile(StateLayout.Rates));
        begin = new(CompileBeginning);
        triggers = new(() => Compile(StateLayout.Triggers));
        tangent = new(() => CompileSlopes(StateLayout.Rates));
        margins = new(() =>
            Compile([.. StateSwitches.Select(item => item.Formula), .. StateSwitches.Select(item => item.Margin)])
        );
        marginSlopes = new(() => CompileSlopes([.. StateSwitches.Select(item => item.Margin)]));
        settleState = new(() => CompileHeld([.. StateLayout.Switches.Except(StateSwitches).Select(item => item.Name)]));
        settle =
            StateLayout.Switches.Count > 0 || model.Assumptions.Jumps.Count > 0 ? new(() => CompileHeld([])) : null;
    }

    public ScenarioModel Model { get; }

    public StateLayout StateLayout { get; }

    public int StateLength => StateLayout.StateLength;

    /// <summary>The switches that the state moves, whose flips can only be found by watching the solution.</summary>
    public IReadOnlyList<Switch> StateSwitches { get; }

    /// <summary>Whether the rates change with time between stops.</summary>
    public bool DependsOnTime { get; }

    public double[] InitialState() =>
        [
            .. Model.Structure.Compartments.Select(name => Model.StartValues[name]),
            .. new double[Model.Structure.Flows.Count],
        ];

    public void Rates(double t, ReadOnlySpan<double> y, Span<double> held, Span<double> result) =>
        rates.Value.Run(t, y, held, result);

    /// <summary>
    /// The rates' derivative in one direction, worked out symbolically. The point is the state, then the direction,
    /// then the change in time. A unit direction gives a column of the Jacobian, from code no larger than the rates'
    /// own.
    /// </summary>
    public void Tangent(double t, ReadOnlySpan<double> point, Span<double> held, Span<double> result) =>
        tangent.Value.Run(t, point, held, result);

    /// <summary>What each state switch would be now, and then each one's margin.</summary>
    public void Margins(double t, ReadOnlySpan<double> y, Span<double> held, Span<double> result) =>
        margins.Value.Run(t, y, held, result);

    /// <summary>The derivative of each state switch's margin, at a point as for <see cref="Tangent"/>.</summary>
    public void MarginSlopes(double t, ReadOnlySpan<double> point, Span<double> held, Span<double> result) =>
        marginSlopes.Value.Run(t, point, held, result);

    /// <summary>Brings every held value up to date.</summary>
    public void UpdateHeld(double t, ReadOnlySpan<double> y, Span<double> held) => settle?.Value.Run(t, y, held, []);

    /// <summary>Brings the held values up to date, but for the switches that time alone moves.</summary>
    public void UpdateHeldForState(double t, ReadOnlySpan<double> y, Span<double> held) =>
        settleState.Value.Run(t, y, held, []);

    /// <summary>A kernel whose results are some lowered expressions.</summary>
    public Kernel Compile(IReadOnlyList<Expr> lowered) =>
        new([.. StateLayout.AssignmentsFor(lowered), .. Results(lowered)], StateLayout.AddressOf);

    /// <summary>The kernel of one lowered expression, compiled once for all runs.</summary>
    public Kernel QuantityKernel(Expr lowered) => quantities.GetOrAdd(lowered, _ => Compile([lowered]));

    /// <summary>Each jump's time or condition.</summary>
    public void Triggers(double t, ReadOnlySpan<double> y, Span<double> held, Span<double> result) =>
        triggers.Value.Run(t, y, held, result);

    /// <summary>The kernel that gives the new values of one of the model's jumps.</summary>
    public Kernel JumpKernel(int index) =>
        jumps.GetOrAdd(
            index,
            static (i, system) =>
                system.Compile([
                    .. system
                        .Model.Assumptions.Jumps[i]
                        .Changes.Select(change => system.StateLayout.Lower(change.Value)),
                ]),
            this
        );

    /// <summary>Sets the state and the held values as they are at the start, given the model's inputs.</summary>
    public void Initialize(ReadOnlySpan<double> inputs, Span<double> y, Span<double> held)
    {
        y.Clear();
        begin.Value.Run(0, inputs, held, y);
    }

    /// <summary>
    /// A kernel for formulas of the values at the start. Its state is the inputs, and then some more named values.
    /// </summary>
    public Kernel CompileAtStart(IReadOnlyList<Expr> formulas, IReadOnlyList<string> more) =>
        AtStart(formulas.Select((formula, i) => (formula, new Address(Storage.Result, i))), more);

    private Kernel CompileBeginning() =>
        AtStart(
            [
                .. Model.Structure.Compartments.Select(
                    (name, i) => ((Expr)new Symbol(name), new Address(Storage.Result, i))
                ),
                .. StateLayout.HeldNames.Select(name =>
                    (
                        Model.StartValues.ContainsKey(name) ? (Expr)new Symbol(name) : Expr.Zero,
                        StateLayout.AddressOf(name)
                    )
                ),
            ],
            []
        );

    private Kernel AtStart(IEnumerable<(Expr Formula, Address Target)> outputs, IReadOnlyList<string> more)
    {
        static Expr Plain(Expr formula) =>
            Rule.InlineConstants(formula).Rewrite(node => node is FlowTotal ? Expr.Zero : node);
        List<string> given = [.. Model.Inputs, .. more];
        var stores = outputs.Select(output => new Assignment(null, Plain(output.Formula), output.Target)).ToList();
        var rules = Model
            .Rules.Where(rule => !given.Contains(rule.Name))
            .ToDictionary(rule => rule.Name, rule => Plain(rule.Formula));
        var needed = DependencyGraph.NamesUsedBy(stores.Select(store => store.Formula), rules.GetValueOrDefault);
        var steps = rules.Where(rule => needed.Contains(rule.Key)).Select(rule => new Assignment(rule.Key, rule.Value));
        return new Kernel([.. steps, .. stores], name => new Address(Storage.State, given.IndexOf(name)));
    }

    private static IEnumerable<Assignment> Results(IEnumerable<Expr> formulas) =>
        formulas.Select((formula, i) => new Assignment(null, formula, new Address(Storage.Result, i)));

    private Kernel CompileHeld(HashSet<string> kept)
    {
        bool Renew(Assignment assignment) => !kept.Contains(assignment.Name!);
        var all = StateLayout.HeldAssignments.Where(Renew).Select(assignment => new Symbol(assignment.Name!));
        return new Kernel(StateLayout.AssignmentsFor(all, Renew), StateLayout.AddressOf);
    }

    private Kernel CompileSlopes(IReadOnlyList<Expr> lowered)
    {
        const string mark = "'";
        Expr Change(string name) =>
            StateLayout.DependenceOf(new Symbol(name)) == Dependence.None ? Expr.Zero : new Symbol(name + mark);
        Address AddressOf(string name) =>
            !name.EndsWith(mark, StringComparison.Ordinal) ? StateLayout.AddressOf(name)
            : StateLayout.AddressOf(name[..^1]) is (Storage.State, var i) ? new Address(Storage.State, StateLength + i)
            : new Address(Storage.State, 2 * StateLength);
        var steps = StateLayout
            .AssignmentsFor(lowered)
            .SelectMany(step => new[] { step, new(step.Name + mark, step.Formula.Differential(Change)) });
        return new Kernel([.. steps, .. Results(lowered.Select(formula => formula.Differential(Change)))], AddressOf);
    }
}
