using Wabah.Algebra;
using Wabah.Localization;

namespace Wabah.Analysis;

/// <summary>
/// The disease-free equilibrium that R0 refers to. Each population starts wholly susceptible, and settles with no
/// infection in it. That picks S = N from the many disease-free states of a closed population.
/// </summary>
internal sealed class DiseaseFreeState
{
    /// <summary>A formula must match the numeric state to this share of its largest compartment.</summary>
    private const double FormulaTolerance = 1e-7;

    private readonly AutonomousSystem system;
    private readonly WhollySusceptibleState start;

    /// <summary>The equations of the compartments that can hold anyone while there is no infection.</summary>
    private readonly Subsystem subsystem;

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
        subsystem = new Subsystem(system, occupied, RatesOf(occupied, whileEmpty: [.. infected, .. alwaysEmpty]));
        importRates = system.Compile(RatesOf(infected, whileEmpty: infected));
    }

    /// <summary>What is conserved among the uninfected compartments while there is no infection.</summary>
    public IReadOnlyList<ConservationLaw> ConservationLaws { get; }

    /// <summary>The wholly susceptible state from which the population settles, as formulas.</summary>
    public IReadOnlyList<Expr> SusceptibleState => start.Formulas;

    /// <summary>Whether a population with no initial values was taken to be of size 1.</summary>
    public bool SizeIsAssumed => start.SizeIsAssumed;

    /// <summary>The wholly susceptible state as numbers, given the value of every name.</summary>
    public double[] SusceptibleStateAt(IReadOnlyDictionary<string, double> values) =>
        [.. SusceptibleState.Select(formula => formula.EvaluateAt(values))];

    /// <summary>The disease-free state as numbers, given the value of every name.</summary>
    /// <exception cref="NotApplicableException">There is none with these values.</exception>
    public double[] Solve(IReadOnlyDictionary<string, double> values)
    {
        var parameters = system.ParameterVector(values);
        var state = SusceptibleStateAt(values);
        var status = SteadyStateSolver.Settle(subsystem, state, parameters);
        if (status != SteadyStateStatus.Settled)
        {
            var fate = Describe(status);
            throw new NotApplicableException(
                LocalizedText.Of(
                    $"there is no disease-free state, since the population {fate} even without the infection"
                )
            );
        }

        var firstImport = Array.FindIndex(importRates(state, parameters), rate => rate != 0);
        if (firstImport >= 0)
        {
            var name = system.Compartments[system.Roles.Infected[firstImport]];
            throw new NotApplicableException(
                LocalizedText.Of($"there is no disease-free state, since {name} fills even when nobody is infected")
            );
        }

        return state;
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
        // A weight that is not a whole number may be the value of some parameters, which the formulas would then lack.
        if (subsystem.ConservationLaws.Any(law => !law.Weights.All(double.IsInteger)))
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
