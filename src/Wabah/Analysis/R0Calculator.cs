using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Checks;
using Wabah.Dynamics;
using Wabah.Localization;

namespace Wabah.Analysis;

/// <summary>
/// Works out next-generation matrices by numbers, for any values of the parameters. Each passes
/// <see cref="FindingChecks"/> on its way out. It may be used from several threads.
/// </summary>
internal sealed class R0Calculator
{
    private readonly AutonomousSystem system;
    private readonly List<Expr> thresholds;

    /// <summary>The linearisation for each choice of branches that has been met.</summary>
    private readonly ConcurrentDictionary<Expr, NextGeneration> linearisations = new();

    /// <exception cref="NotApplicableException">No flow is an infection, or the rates are too large.</exception>
    public R0Calculator(AutonomousSystem system)
    {
        R0Analysis.RequireInfection(system.Roles);
        this.system = system;
        thresholds = InvasionBranches.FindThresholds(system);
        DiseaseFree = new DiseaseFreeState(system);
    }

    public DiseaseFreeState DiseaseFree { get; }

    /// <summary>F and V as formulas, with the branches that hold in a state with no infection.</summary>
    public NextGeneration LinearisationAt(double[] state, IReadOnlyDictionary<string, double> values)
    {
        var branches = new InvasionBranches(system, state, values);

        // The sum is never evaluated. It only serves as a list that can be compared.
        var chosen = new Sum([.. thresholds.Select(branches.Choose)]);
        return linearisations.GetOrAdd(chosen, _ => new NextGeneration(system, branches.Choose));
    }

    /// <summary>The next-generation matrix in a state with no infection.</summary>
    /// <param name="state">The state.</param>
    /// <param name="values">The value of every name.</param>
    /// <param name="comparesWithJacobian">
    /// Whether to check the roles against the model's equations. That is slow, and need be done only once for a model.
    /// </param>
    /// <exception cref="NotApplicableException">It does not exist, or fails a check.</exception>
    public Matrix<double> MatrixAt(
        double[] state,
        IReadOnlyDictionary<string, double> values,
        bool comparesWithJacobian
    )
    {
        var (f, v) = LinearisationAt(state, values).Evaluate(state, system.ParameterVector(values));
        RequireNoDivisionByEmptyPopulation(state, values, f);
        NextGeneration.RequireFinite(f, v);
        if (comparesWithJacobian)
        {
            FindingChecks.RequireSameGrowth(system, state, values, f - v);
        }

        FindingChecks.RequireProperSigns(system, f, v);
        return NextGeneration.Matrix(system, system.Roles.Infected, f, v);
    }

    /// <summary>R0 at the disease-free state; NaN if there is none with these values.</summary>
    public double Settled(IReadOnlyDictionary<string, double> values, bool comparesWithJacobian = false) =>
        RadiusOrNaN(() => MatrixAt(DiseaseFree.Solve(values), values, comparesWithJacobian));

    /// <summary>R0 in the population as the study starts it; NaN if there is none.</summary>
    public double AtStart(IReadOnlyDictionary<string, double> values) =>
        StartingState(values) is { } state ? InPopulation(state, values) : double.NaN;

    /// <summary>R0 in any state, once its infected are put back among the susceptible; NaN if there is none.</summary>
    public double InPopulation(double[] state, IReadOnlyDictionary<string, double> values) =>
        RadiusOrNaN(() => MatrixAt(WithInfectedPutBack(state, values), values, comparesWithJacobian: false));

    /// <summary>
    /// The initial values, with the infected put back among the susceptible. It is null if the study gives no number of
    /// uninfected at all, as one that is only to be analysed need not.
    /// </summary>
    public double[]? StartingState(IReadOnlyDictionary<string, double> values)
    {
        double[] initial = [.. system.Compartments.Select(name => values[name])];
        var hasSusceptibles = ExplicitPopulations().Any(population => system.InfectionSources(population).Count > 0);
        var hasUninfected = system.AllCompartments.Any(i => !system.IsInfected(i) && initial[i] != 0);
        return hasSusceptibles && !hasUninfected ? null : WithInfectedPutBack(initial, values);
    }

    /// <summary>
    /// <see cref="StartingState"/> as a formula for each compartment, in which a compartment's name is its initial
    /// value. It holds where each population starts with someone susceptible.
    /// </summary>
    public Dictionary<string, Expr> StartingStateFormulas()
    {
        var structure = system.Model.Structure;
        Expr[] state =
        [
            .. system.Compartments.Select((name, i) => system.IsInfected(i) ? Expr.Zero : (Expr)new Symbol(name)),
        ];
        foreach (var population in ExplicitPopulations())
        {
            var susceptible = DiseaseFree.SusceptibleClassesOf(population);
            var infected = structure.SumOf([.. population.Where(system.IsInfected)]);
            foreach (var i in susceptible)
            {
                // A single class takes them all, even if it is empty.
                state[i] += susceptible.Count == 1 ? infected : infected * state[i] / structure.SumOf(susceptible);
            }
        }

        return system.Compartments.Zip(state).ToDictionary();
    }

    private static double RadiusOrNaN(Func<Matrix<double>> computeMatrix)
    {
        try
        {
            return NextGeneration.SpectralRadius(computeMatrix());
        }
        catch (NotApplicableException)
        {
            return double.NaN;
        }
    }

    /// <summary>
    /// The infected of each population are shared among its susceptible classes by their sizes, or as in the wholly
    /// susceptible state if all are empty. Those with no such class, as in a reservoir, are just removed.
    /// </summary>
    private double[] WithInfectedPutBack(double[] state, IReadOnlyDictionary<string, double> values)
    {
        bool IsInfected(int i) =>
            system.IsInfected(i) || system.Roles.WaitingStages.Any(stage => stage.IsLatent && stage.Compartment == i);

        double[] putBack = [.. state.Select((value, i) => IsInfected(i) ? 0 : value)];
        foreach (var population in ExplicitPopulations())
        {
            var infected = population.Where(IsInfected).Sum(i => state[i]);
            var susceptible = DiseaseFree.SusceptibleClassesOf(population);
            var sizes = susceptible.Exists(i => state[i] > 0) ? state : DiseaseFree.SusceptibleStateAt(values);
            var occupied = susceptible.FindAll(i => sizes[i] > 0);
            var totalSize = occupied.Sum(i => sizes[i]);
            foreach (var i in occupied)
            {
                putBack[i] += infected * (sizes[i] / totalSize);
            }
        }

        return putBack;
    }

    /// <summary>In the others, as in β(N − I − R)I, whoever leaves the infected is susceptible at once.</summary>
    private IEnumerable<IReadOnlyList<int>> ExplicitPopulations()
    {
        var impliedTargets = system.Roles.ImpliedSourceFlows.Select(flow => system.Model.Structure.Flows[flow].To);
        return system.Roles.Populations.Where(population => !impliedTargets.OfType<int>().Any(population.Contains));
    }

    private void RequireNoDivisionByEmptyPopulation(
        double[] state,
        IReadOnlyDictionary<string, double> values,
        Matrix<double> f
    )
    {
        if (f.ForAll(double.IsFinite))
        {
            return;
        }

        var valueOf = system.Lookup(state, values);
        var divisors = system.FlowRates.SelectMany(rate => rate.Nodes()).OfType<Reciprocal>();
        bool IsEmptyPopulation(Expr divisor) =>
            divisor.Evaluate(valueOf) == 0 && !system.Model.Structure.CompartmentsIn(divisor).All(system.IsInfected);
        if (divisors.Select(reciprocal => reciprocal.Operand).FirstOrDefault(IsEmptyPopulation) is { } empty)
        {
            throw new NotApplicableException(
                LocalizedText.Of($"a rate divides by {empty}, which is 0 where nobody is infected")
            );
        }
    }
}
