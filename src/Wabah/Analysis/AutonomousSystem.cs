using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Analysis;

/// <summary>Why a part of the analysis cannot be given.</summary>
internal sealed class NotApplicableException(LocalizedText reason) : Exception(reason.English)
{
    public LocalizedText Reason { get; } = reason;
}

/// <summary>
/// A model with the clock stopped: its rates written out in compartments and parameters alone. Whatever does not depend
/// on the compartments is a parameter here, even if it changes with time.
/// </summary>
internal sealed class AutonomousSystem
{
    public const int MaxCompartments = 120;

    private const int MaxNodes = 60_000;
    private const int MaxDepth = 300;

    private readonly Dictionary<string, int> slots;

    /// <exception cref="NotApplicableException">The model is too large, or depends on its own history.</exception>
    public AutonomousSystem(ScenarioModel model, Roles roles)
    {
        Model = model;
        Roles = roles;
        if (CompartmentCount > MaxCompartments)
        {
            throw new NotApplicableException(
                LocalizedText.Of($"the analysis takes up to {MaxCompartments} compartments")
            );
        }

        var written = WriteOut(model);
        Expr Inline(Expr rate) => Checked(Rule.InlineConstants(rate).Substitute(written.GetValueOrDefault));
        Rates = [.. model.Structure.Derivatives.Select(Inline)];
        FlowRates = [.. model.Structure.Flows.Select(flow => Inline(flow.Rate))];
        if (Rates.Sum(rate => (long)rate.Size) > MaxNodes)
        {
            throw TooLarge();
        }

        if (Rates.Any(rate => rate.Nodes().Any(node => node is FlowTotal)))
        {
            throw new NotApplicableException(
                LocalizedText.Of("the rates depend on a running total, not only on the compartments")
            );
        }

        Parameters =
        [
            .. roles
                .InfectionFlows.Select(i => FlowRates[i])
                .Concat(Rates)
                .Concat(FlowRates)
                .SelectMany(rate => rate.Names())
                .Distinct()
                .Where(name => !IsCompartment(name)),
        ];
        slots = Parameters.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        ParameterValues = ParameterVector(model.StartValues);
    }

    public ScenarioModel Model { get; }

    public Roles Roles { get; }

    public IReadOnlyList<string> Compartments => Model.Structure.Compartments;

    public int CompartmentCount => Compartments.Count;

    public IReadOnlyList<Expr> Rates { get; }

    /// <summary>The rate of each flow.</summary>
    public IReadOnlyList<Expr> FlowRates { get; }

    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The parameters' values at the start.</summary>
    public double[] ParameterValues { get; }

    public bool IsCompartment(string name) => Model.Structure.IndexOf(name) >= 0;

    public bool DependsOnState(Expr expression) => expression.Names().Any(IsCompartment);

    public Symbol SymbolOf(int compartment) => new(Compartments[compartment]);

    public double[] ParameterVector(IReadOnlyDictionary<string, double> values) =>
        [.. Parameters.Select(name => values[name])];

    /// <summary>Looks names up in a state and then in some values.</summary>
    public Func<string, double> Lookup(IReadOnlyList<double> state, IReadOnlyDictionary<string, double> values) =>
        name => Model.Structure.IndexOf(name) is >= 0 and var i ? state[i] : values[name];

    /// <summary>
    /// Compiles formulas of the compartments and parameters. A name that ends in #now is read after the state.
    /// </summary>
    public Func<double[], double[], double[]> Compile(IReadOnlyList<Expr> formulas)
    {
        Address AddressOf(string name) =>
            slots.TryGetValue(name, out var slot)
                ? new(Storage.Held, slot)
                : new(
                    Storage.State,
                    Model.Structure.IndexOf(name.Split('#')[0]) + (IsCompartment(name) ? 0 : CompartmentCount)
                );
        var steps = formulas
            .Select((formula, i) => new Assignment(null, formula, new Address(Storage.Result, i)))
            .Where(step => !step.Formula.IsZero);
        var kernel = new Kernel(steps, AddressOf);
        return (state, parameters) =>
        {
            var results = new double[formulas.Count];
            kernel.Run(0, state, parameters, results);
            return results;
        };
    }

    public Func<double[], double[], Matrix<double>> Compile(Expr[,] matrix)
    {
        var rows = matrix.GetLength(0);
        var columns = matrix.GetLength(1);
        var entries = Compile([.. matrix.Cast<Expr>()]);
        return (state, parameters) => Matrix<double>.Build.DenseOfRowMajor(rows, columns, entries(state, parameters));
    }

    /// <summary>The derivative of each formula with respect to each of some compartments.</summary>
    /// <exception cref="NotApplicableException">The result would be too large.</exception>
    public Expr[,] Jacobian(IReadOnlyList<Expr> formulas, IReadOnlyList<int> compartments)
    {
        var jacobian = new Expr[formulas.Count, compartments.Count];
        var size = 0L;
        foreach (var (i, formula) in formulas.Index())
        {
            var used = formula.Names().ToHashSet();
            foreach (var (j, compartment) in compartments.Index())
            {
                jacobian[i, j] = used.Contains(Compartments[compartment])
                    ? formula.Derivative(Compartments[compartment])
                    : Expr.Zero;
                size += jacobian[i, j].Size;
            }

            if (size > 5 * MaxNodes)
            {
                throw TooLarge();
            }
        }

        return jacobian;
    }

    /// <summary>The expression with some compartments empty.</summary>
    public Expr WithEmptyCompartments(Expr expression, IEnumerable<int> compartments)
    {
        var names = compartments.Select(i => Compartments[i]).ToHashSet();
        return Build.Simplify(expression.Substitute(name => names.Contains(name) ? Expr.Zero : null));
    }

    private static NotApplicableException TooLarge() =>
        new(LocalizedText.Of("the equations are too large when written out"));

    private static Expr Checked(Expr formula) =>
        formula.Size <= MaxNodes && formula.Depth <= MaxDepth ? formula : throw TooLarge();

    /// <summary>The derived quantities that the rates use, and the hidden layers of their definitions.</summary>
    private static Dictionary<string, Expr> WriteOut(ScenarioModel model)
    {
        var rules = model
            .Rules.Where(rule =>
                rule.Kind == RuleKind.Algebraic
                && (
                    model.Dependences[rule.Name].HasFlag(Dependence.State)
                    || char.IsDigit(rule.Name.Split('#').ElementAtOrDefault(1)?[0] ?? ' ')
                )
            )
            .ToList();
        var formulas = rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        var needed = DependencyGraph.NamesUsedBy(
            model.Structure.Derivatives.Concat(model.Structure.Flows.Select(flow => flow.Rate)),
            formulas.GetValueOrDefault
        );
        var written = new Dictionary<string, Expr>();
        foreach (var rule in rules.Where(rule => needed.Contains(rule.Name)))
        {
            written[rule.Name] = Checked(rule.Formula.Substitute(written.GetValueOrDefault));
        }

        return written;
    }
}
