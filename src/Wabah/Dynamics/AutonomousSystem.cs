using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Dynamics;

/// <summary>Evaluates a compiled list of formulas, at a state and with some values of the parameters.</summary>
internal delegate double[] CompiledVector(double[] state, double[] parameters);

/// <summary>Evaluates a compiled matrix of formulas, at a state and with some values of the parameters.</summary>
internal delegate Matrix<double> CompiledMatrix(double[] state, double[] parameters);

/// <summary>
/// A model in the form x' = f(x, p), on which all the analysis stands. Its rates are written out in compartments and
/// parameters alone. Whatever does not depend on the compartments is a parameter here, even if it changes with time.
/// </summary>
internal sealed class AutonomousSystem
{
    public const int MaxCompartments = 120;

    // Limits on the expression trees, which can grow exponentially when definitions are substituted into each other.
    private const int MaxNodes = 60_000;
    private const int MaxDepth = 300;
    private const int MaxJacobianNodes = 5 * MaxNodes;

    /// <summary>Where compiled formulas find the value of each name.</summary>
    private readonly Dictionary<string, Address> addresses;

    private readonly Lazy<Abbreviations> abbreviations;

    /// <exception cref="NotApplicableException">The model is too large, or depends on its own history.</exception>
    public AutonomousSystem(ScenarioModel model, Roles roles)
    {
        Model = Feeding.CutFlows(SteadyModel.Of(model, roles), roles);
        Roles = Feeding.SetApart(Feeding.FindPrey(model, roles), SteadyModel.RolesOf(model, roles));
        if (CompartmentCount > MaxCompartments)
        {
            throw new NotApplicableException(
                LocalizedText.Of($"the analysis takes up to {MaxCompartments} compartments")
            );
        }

        var definitions = ExpandDefinitions(model, rule => rule.Delayed?.Quantity ?? rule.Formula);
        Expr Expand(Expr rate) =>
            WithPlainSizes(CheckSize(Rule.InlineConstants(rate).Substitute(definitions.GetValueOrDefault)));
        WrittenRates = [.. Model.Structure.Derivatives.Select(Expand)];
        FlowRates = [.. Model.Structure.Flows.Select(flow => Expand(flow.Rate))];
        CheckRates();
        KeptShares = Dynamics.KeptShares.FindAll(this);
        Expr? ReplacementOf(int i) =>
            KeptShares.FirstOrDefault(shares => shares.Replaced.Name == Compartments[i])?.Rate;
        Rates = [.. AllCompartments.Select(i => ReplacementOf(i) ?? WrittenRates[i])];

        Parameters = FindParameters();
        ParameterValues = ParameterVector(model.StartValues);
        addresses = AssignAddresses();
        abbreviations = new(() => StudyAbbreviations.Create(this));
        Delayed = model.Is(ModelKind.Delays) ? new DelayedRates(this, model) : null;
    }

    /// <summary>The model; or for one with delays, its <see cref="SteadyModel"/>.</summary>
    public ScenarioModel Model { get; }

    /// <summary>
    /// The true rates of a model with delays, on which its stability rests; null for any other model.
    /// </summary>
    public DelayedRates? Delayed { get; }

    public Roles Roles { get; }

    /// <summary>The compartments' names. Elsewhere in the analysis, a compartment is its index in this list.</summary>
    public IReadOnlyList<string> Compartments => Model.Structure.Compartments;

    public int CompartmentCount => Compartments.Count;

    /// <summary>The index of every compartment.</summary>
    public IEnumerable<int> AllCompartments => Enumerable.Range(0, CompartmentCount);

    /// <summary>The right-hand side of each compartment's equation.</summary>
    public IReadOnlyList<Expr> Rates { get; }

    /// <summary>The same before any is replaced to keep some shares at a total of 1.</summary>
    public IReadOnlyList<Expr> WrittenRates { get; }

    public IReadOnlyList<KeptShares> KeptShares { get; }

    /// <summary>The rate of each flow.</summary>
    public IReadOnlyList<Expr> FlowRates { get; }

    /// <summary>Every name in the rates that is not a compartment. Those of the infections come first.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>Those of them that change during the run.</summary>
    public IEnumerable<string> ChangingParameters => Parameters.Where(name => !Model.IsConstant(new Symbol(name)));

    /// <summary>Whether the run follows these equations throughout, with no changing rate and no jump.</summary>
    public bool AreRatesConstant => Model.Assumptions.Jumps.Count == 0 && !ChangingParameters.Any();

    /// <summary>The parameters' values at the start.</summary>
    public double[] ParameterValues { get; }

    /// <summary>The symbols of the analysis, to which all its parts add.</summary>
    public Abbreviations Abbreviations => abbreviations.Value;

    public bool IsCompartment(string name) => Model.Structure.IndexOf(name) >= 0;

    public bool IsInfected(int compartment) => Roles.Infected.Contains(compartment);

    /// <summary>Whether anyone is infected in a state.</summary>
    public bool IsEndemic(double[] state) => Roles.Infected.Any(i => state[i] > 0);

    public double TotalInfected(double[] state) => Roles.Infected.Sum(i => state[i]);

    public bool DependsOnState(Expr expression) => expression.Names().Any(IsCompartment);

    public Symbol SymbolOf(int compartment) => new(Compartments[compartment]);

    /// <summary>
    /// A second symbol for a compartment, which counts as a constant when a formula is differentiated. A compiled
    /// formula reads its value from a second copy of the state, which follows the first in the same array.
    /// </summary>
    public Symbol FrozenSymbolOf(int compartment) => new($"{Compartments[compartment]}#frozen");

    /// <summary>The compartments of one population that new infections come from.</summary>
    public List<int> InfectionSources(IEnumerable<int> population) => [.. Roles.Susceptible.Intersect(population)];

    /// <summary>
    /// Picks the parameters out of the values of all names, in the order that compiled formulas need.
    /// </summary>
    public double[] ParameterVector(IReadOnlyDictionary<string, double> values) =>
        [.. Parameters.Select(name => values[name])];

    /// <summary>The value of a formula of the parameters alone, such as a delay.</summary>
    public double Evaluate(Expr formula, double[] parameters) =>
        Rule.InlineConstants(formula)
            .Evaluate(name =>
                addresses.TryGetValue(name, out var address) ? parameters[address.Index] : Model.StartValues[name]
            );

    /// <summary>The value of every name at the start, if one is changed and those defined by it follow.</summary>
    public Dictionary<string, double> StartValuesWith(string name, double value) =>
        Model.StartValuesWith(new Dictionary<string, double> { [name] = value });

    /// <summary>A function that finds a compartment's value in a state, and any other name's in a dictionary.</summary>
    public Func<string, double> Lookup(IReadOnlyList<double> state, IReadOnlyDictionary<string, double> values) =>
        name =>
        {
            var compartment = Model.Structure.IndexOf(name);
            return compartment >= 0 ? state[compartment] : values[name];
        };

    /// <summary>
    /// A field for exact algebra on this model. The parameters are its first variables, so every formula lists them in
    /// the same order.
    /// </summary>
    /// <param name="budget">The amount of work after which the algebra gives up.</param>
    public FractionField CreateField(long budget)
    {
        var field = new FractionField(budget);
        foreach (var name in Parameters)
        {
            field.VariableOf(new Symbol(name));
        }

        return field;
    }

    /// <summary>Compiles formulas of the compartments and the parameters.</summary>
    public CompiledVector Compile(IReadOnlyList<Expr> formulas)
    {
        // Results start as zero, so a formula that is zero needs no code. Most entries of a Jacobian are.
        var assignments = formulas
            .Select((formula, i) => new Assignment(null, formula, new Address(Storage.Result, i)))
            .Where(assignment => !assignment.Formula.IsZero);
        var kernel = new Kernel(assignments, name => addresses[name]);
        return (state, parameters) =>
        {
            var results = new double[formulas.Count];
            kernel.Run(0, state, parameters, results);
            return results;
        };
    }

    /// <summary>Compiles a matrix of formulas of the compartments and the parameters.</summary>
    public CompiledMatrix Compile(Expr[,] matrix)
    {
        var rowCount = matrix.GetLength(0);
        var columnCount = matrix.GetLength(1);
        var entries = Compile([.. matrix.Cast<Expr>()]);
        return (state, parameters) =>
            Matrix<double>.Build.DenseOfRowMajor(rowCount, columnCount, entries(state, parameters));
    }

    /// <summary>The derivative of each formula, in rows, with respect to each of some compartments.</summary>
    /// <exception cref="NotApplicableException">The result would be too large.</exception>
    public Expr[,] Jacobian(IReadOnlyList<Expr> formulas, IReadOnlyList<int> compartments)
    {
        var jacobian = new Expr[formulas.Count, compartments.Count];
        var nodeCount = 0L;
        foreach (var (row, formula) in formulas.Index())
        {
            var usedNames = formula.Names().ToHashSet();
            foreach (var (column, compartment) in compartments.Index())
            {
                var name = Compartments[compartment];
                jacobian[row, column] = usedNames.Contains(name) ? formula.Derivative(name) : Expr.Zero;
                nodeCount += jacobian[row, column].Size;
            }

            if (nodeCount > MaxJacobianNodes)
            {
                throw TooLarge();
            }
        }

        return jacobian;
    }

    /// <summary>The expression, simplified, with some compartments set to zero.</summary>
    public Expr WithEmptyCompartments(Expr expression, IEnumerable<int> compartments)
    {
        var names = compartments.Select(i => Compartments[i]).ToHashSet();
        return Build.Simplify(expression.Substitute(name => names.Contains(name) ? Expr.Zero : null));
    }

    private static NotApplicableException TooLarge() =>
        new(LocalizedText.Of("the equations are too large when written out"));

    private static Expr CheckSize(Expr formula)
    {
        if (formula.Size > MaxNodes || formula.Depth > MaxDepth)
        {
            throw TooLarge();
        }

        return formula;
    }

    /// <summary>
    /// The full formula of each name that must not stay in the rates: a quantity that depends on the compartments, such
    /// as N = S + I + R, or a hidden layer of a definition.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="formulaOf">Gives a rule's formula, which for a delayed value may be the present one.</param>
    public static Dictionary<string, Expr> ExpandDefinitions(ScenarioModel model, Func<Rule, Expr> formulaOf)
    {
        bool MustExpand(Rule rule) =>
            model.Dependences[rule.Name].HasFlag(Dependence.State)
            || rule.Hidden is { Kind: HiddenKind.Layer }
            || rule.Delayed is not null;

        var rules = model.AlgebraicRules.Where(MustExpand).ToList();
        var formulas = rules.ToDictionary(rule => rule.Name, formulaOf);
        var rates = model.Structure.Derivatives.Concat(model.Structure.Flows.Select(flow => flow.Rate));
        var usedNames = DependencyGraph.NamesUsedBy(rates, formulas.GetValueOrDefault);

        // Each rule comes after those that it uses, so one pass is enough.
        var expanded = new Dictionary<string, Expr>();
        foreach (var rule in rules.Where(rule => usedNames.Contains(rule.Name)))
        {
            expanded[rule.Name] = CheckSize(formulas[rule.Name].Substitute(expanded.GetValueOrDefault));
        }

        return expanded;
    }

    /// <summary>The algebra can look into the size of a group that is not empty.</summary>
    private Expr WithPlainSizes(Expr rate) =>
        rate.Rewrite(node => node is Call { MarkedSize: { } size } && Model.EvaluateAtStart(size) != 0 ? size : node);

    private void CheckRates()
    {
        if (WrittenRates.Sum(rate => (long)rate.Size) > MaxNodes)
        {
            throw TooLarge();
        }

        if (WrittenRates.Any(rate => rate.Nodes().Any(node => node is FlowTotal)))
        {
            throw new NotApplicableException(
                LocalizedText.Of("the rates depend on a running total, not only on the compartments")
            );
        }
    }

    private List<string> FindParameters()
    {
        var infectionRates = Roles.InfectionFlows.Select(flow => FlowRates[flow]);
        var names = infectionRates
            .Concat(Rates)
            .Concat(FlowRates)
            .Concat(Model.MemoryFormulas.Select(Rule.InlineConstants))
            .SelectMany(rate => rate.Names());
        return [.. names.Distinct().Where(name => !IsCompartment(name))];
    }

    private Dictionary<string, Address> AssignAddresses()
    {
        var assigned = new Dictionary<string, Address>();
        foreach (var (i, name) in Compartments.Index())
        {
            assigned[name] = new Address(Storage.State, i);
            assigned[FrozenSymbolOf(i).Name] = new Address(Storage.State, CompartmentCount + i);
        }

        foreach (var (i, name) in Parameters.Index())
        {
            assigned[name] = new Address(Storage.Held, i);
        }

        return assigned;
    }
}
