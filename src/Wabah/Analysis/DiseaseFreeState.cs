using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The disease-free equilibrium that R0 refers to. Each population starts wholly susceptible, and settles with no
/// infection in it. That picks S = N from the many disease-free states of a closed population. A state
/// that the uninfected would leave, or circle around, is refused.
/// </summary>
internal sealed class DiseaseFreeState
{
    /// <summary>A formula must match the numeric state to this share of its largest compartment.</summary>
    private const double FormulaTolerance = 1e-7;

    /// <summary>A part of an eigenvalue below this share of the fastest rate is rounding error.</summary>
    private const double RoundingShare = 1e-10;

    /// <summary>
    /// The fastest rate is taken to be at least this, since all the eigenvalues may be rounding error.
    /// </summary>
    private const double SlowestRate = 1e-4;

    private readonly AutonomousSystem system;
    private readonly WhollySusceptibleState start;

    /// <summary>The equations of the compartments that can hold anyone while there is no infection.</summary>
    private readonly Subsystem subsystem;

    /// <summary>Compartments that would fill for ever, as a count of deaths does. They are left empty.</summary>
    private readonly List<int> counters = [];

    /// <summary>The rates of the infected compartments while they are all empty.</summary>
    private readonly CompiledVector importRates;

    /// <exception cref="NotApplicableException">The rates are too large to differentiate.</exception>
    public DiseaseFreeState(AutonomousSystem system)
    {
        this.system = system;
        start = new WhollySusceptibleState(system);
        var infected = system.Roles.Infected;
        var uninfected = system.AllCompartments.Except(infected).ToList();
        ConservationLaws = ConservationLaw.FindAll(system, uninfected, RatesOf(uninfected, whileEmpty: infected));

        var alwaysEmpty = FindAlwaysEmpty(uninfected);
        var occupied = uninfected.Except(alwaysEmpty).ToList();
        List<int> empty = [.. infected, .. alwaysEmpty];
        var usedNames = RatesOf(occupied, empty)
            .Concat(infected.Select(i => system.Rates[i]))
            .SelectMany(rate => rate.Names())
            .ToHashSet();
        var unused = occupied.FindAll(i => !usedNames.Contains(system.Compartments[i]));
        subsystem = new Subsystem(system, occupied, RatesOf(occupied, empty));
        IsLinear = !system.Jacobian(subsystem.RateFormulas, occupied).Cast<Expr>().Any(system.DependsOnState);
        if (unused.Count > 0)
        {
            var used = occupied.Except(unused).ToList();
            var withoutUnused = new Subsystem(system, used, RatesOf(used, empty));
            if (KeepsFilling(unused, withoutUnused) || FailsToSettle())
            {
                counters = unused;
                subsystem = withoutUnused;
            }
        }

        importRates = system.Compile(RatesOf(infected, whileEmpty: infected));
    }

    /// <summary>What is conserved among the uninfected compartments while there is no infection.</summary>
    public IReadOnlyList<ConservationLaw> ConservationLaws { get; }

    /// <summary>The equations that the state solves.</summary>
    public Subsystem Equations => subsystem;

    /// <summary>The wholly susceptible state from which the population settles, as formulas.</summary>
    public IReadOnlyList<Expr> SusceptibleState => start.Formulas;

    /// <summary>Whether a population with no initial values was taken to be of size 1.</summary>
    public bool SizeIsAssumed => start.SizeIsAssumed;

    /// <summary>Whether the uninfected follow linear equations, which can settle in only one way.</summary>
    public bool IsLinear { get; }

    /// <summary>The classes of a population that hold those who have never been infected.</summary>
    public List<int> SusceptibleClassesOf(IReadOnlyList<int> population) => start.SusceptibleCompartments(population);

    /// <summary>The wholly susceptible state as numbers, given the value of every name.</summary>
    public double[] SusceptibleStateAt(IReadOnlyDictionary<string, double> values) =>
        [.. SusceptibleState.Select(formula => formula.EvaluateAt(values))];

    /// <summary>The disease-free state as numbers, given the value of every name.</summary>
    /// <exception cref="NotApplicableException">There is none with these values.</exception>
    public double[] Solve(IReadOnlyDictionary<string, double> values)
    {
        var parameters = system.ParameterVector(values);
        var state = SusceptibleStateAt(values);
        foreach (var counter in counters)
        {
            state[counter] = 0;
        }

        var status = SteadyStateSolver.Settle(subsystem, state, parameters, followsClosely: !IsLinear);
        if (status == SteadyStateStatus.Settled && !IsLinear && !IsStable(state, values))
        {
            status = SteadyStateStatus.DidNotSettle;
        }

        if (status != SteadyStateStatus.Settled)
        {
            var fate = Describe(status);
            throw new NotApplicableException(
                LocalizedText.Of(
                    $"""
                    there is no disease-free state with anyone in it, since the population {fate} even without the
                    infection
                    """
                )
            );
        }

        var firstImport = Array.FindIndex(importRates(state, parameters), rate => rate != 0);
        if (firstImport >= 0)
        {
            var name = system.Compartments[system.Roles.Infected[firstImport]];
            throw NotApplicableException.FillsWithoutInfection(name);
        }

        return state;
    }

    /// <summary>
    /// Whether the uninfected stay near a steady state. They do not if an eigenvalue is positive, or is imaginary, as
    /// where predators and prey cycle for ever. What is absent at the start cannot invade, and so does not count.
    /// </summary>
    public bool IsStable(double[] state, IReadOnlyDictionary<string, double> values)
    {
        var present = subsystem
            .Compartments.Where(i => state[i] != 0 || SusceptibleState[i].EvaluateAt(values) != 0)
            .Select(subsystem.PositionOf)
            .ToList();
        if (present.Count == 0)
        {
            return true;
        }

        var jacobian = subsystem.Jacobian(state, system.ParameterVector(values));
        var eigenvalues = MatrixMath.Eigenvalues(MatrixMath.Submatrix(jacobian, present, present));
        var rounding = RoundingShare * Math.Max(SlowestRate, eigenvalues.Max(value => value.Magnitude));
        return eigenvalues.TrueForAll(value => value.Real < -rounding || value.Magnitude <= rounding);
    }

    /// <summary>
    /// The state in closed form: a fraction for the variable of each compartment that can hold anyone. It is null if
    /// elimination finds no solution that agrees with the numbers.
    /// </summary>
    /// <param name="field">The field in which to do the algebra.</param>
    /// <param name="state">The state as numbers, with the parameters' values at the start.</param>
    /// <exception cref="AlgebraException">The field's budget has run out.</exception>
    public Dictionary<int, Fraction>? DeriveFormulas(FractionField field, double[] state)
    {
        if (!subsystem.HasWholeWeights)
        {
            return null;
        }

        var lookup = system.Lookup(state, system.Model.StartValues);
        double ValueOf(int variable) => field.AtomOf(variable).Evaluate(lookup);
        bool IsAcceptable(int unknown, Fraction formula) =>
            Math.Abs(formula.Evaluate(ValueOf) - ValueOf(unknown)) <= FormulaTolerance * state.Max()
            && !formula.Variables().Any(variable => system.DependsOnState(field.AtomOf(variable)));

        var solutions = subsystem.SolveSymbolically(field, SusceptibleState);
        return solutions.FirstOrDefault(solution => solution.All(entry => IsAcceptable(entry.Key, entry.Value)));
    }

    private static LocalizedText Describe(SteadyStateStatus failure) =>
        failure switch
        {
            SteadyStateStatus.DiedOut => LocalizedText.Of("dies out"),
            SteadyStateStatus.GrewWithoutBound => LocalizedText.Of("grows without bound"),
            _ => LocalizedText.Of("does not settle"),
        };

    private List<Expr> RatesOf(IEnumerable<int> compartments, IReadOnlyList<int> whileEmpty) =>
        [.. compartments.Select(i => system.WithEmptyCompartments(system.Rates[i], whileEmpty))];

    /// <summary>
    /// Whether some compartments still fill once the others have settled. That is asked first, since a count that grows
    /// for ever can swamp the population in rounding error, and then seem to settle.
    /// </summary>
    private bool KeepsFilling(List<int> unused, Subsystem others)
    {
        var state = SusceptibleStateAt(system.Model.StartValues);
        var status = SteadyStateSolver.Settle(others, state, system.ParameterValues, followsClosely: !IsLinear);
        var rates = subsystem.Rates(state, system.ParameterValues);
        var slowestFilling = RoundingShare * SlowestRate * state.Max();
        return status == SteadyStateStatus.Settled
            && unused.Exists(i => rates[subsystem.PositionOf(i)] > slowestFilling);
    }

    private bool FailsToSettle()
    {
        var state = SusceptibleStateAt(system.Model.StartValues);
        var status = SteadyStateSolver.Settle(subsystem, state, system.ParameterValues, followsClosely: !IsLinear);
        return status is SteadyStateStatus.GrewWithoutBound or SteadyStateStatus.DidNotSettle;
    }

    /// <summary>
    /// The compartments that start empty and that only the infection could fill, such as the recovered.
    /// </summary>
    private List<int> FindAlwaysEmpty(List<int> uninfected)
    {
        var candidates = uninfected.FindAll(i => SusceptibleState[i].IsZero);
        while (true)
        {
            List<int> empty = [.. system.Roles.Infected, .. candidates];
            var stayEmpty = candidates.FindAll(i => system.WithEmptyCompartments(system.Rates[i], empty).IsZero);
            if (stayEmpty.Count == candidates.Count)
            {
                return candidates;
            }

            candidates = stayEmpty;
        }
    }
}
