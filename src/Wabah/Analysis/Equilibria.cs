using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Analysis;

/// <summary>
/// The equilibria of a model that have the study's conserved totals, with the parameters' values at the start. They are
/// first found as numbers; then each gets its stability and, where the algebra succeeds, its formulas.
/// </summary>
internal sealed class Equilibria
{
    /// <summary>The Jacobian of a larger model does not fit on a page.</summary>
    private const int MaxCompartmentsForJacobian = 12;

    /// <summary>The weights of a sum of conservation laws are rounded to this many decimals.</summary>
    private const int WeightDecimals = 10;

    /// <summary>An entry of the Jacobian below this share of its own terms is what rounding leaves of 0.</summary>
    private const double RoundingShare = 1e-13;

    private readonly AutonomousSystem system;
    private readonly R0Analysis? r0;
    private readonly Expr[,] jacobian;

    /// <param name="system">The model.</param>
    /// <param name="r0">Its R0; null if it has none.</param>
    /// <exception cref="NotApplicableException">The rates are periodic, or too large to differentiate.</exception>
    public Equilibria(AutonomousSystem system, R0Analysis? r0)
    {
        NotApplicableException.ThrowIfRefused(system.Model, Capability.Equilibria);

        this.system = system;
        this.r0 = r0;
        DynamicSubsystem = CreateDynamicSubsystem();
        Accumulators = [.. system.AllCompartments.Except(DynamicSubsystem.Compartments)];
        ConservedTotals = FindConservedTotals();
        jacobian = system.Jacobian(system.Rates, [.. system.AllCompartments]);
        var hasInfection = system.Roles.InfectionFlows.Count > 0;
        var diseaseFree = hasInfection ? r0?.DiseaseFree ?? new DiseaseFreeState(system) : null;
        ReferenceState = diseaseFree?.SusceptibleState
            ?? [.. system.Compartments.Select(name => new InitialValue(name))];

        // A model may have no R0 and yet a family of disease-free states, which one of them then stands for.
        DiseaseFreeFamily = diseaseFree is null ? null : DiseaseFreeFamily.Find(diseaseFree, r0, DynamicSubsystem);
        var known = r0?.DiseaseFreeValues ?? DiseaseFreeFamily?.State;

        // The disease-free state is as large as the population gets, so it gives the search its scale and its totals.
        var referenceValues = known ?? [.. ReferenceState.Select(system.Model.EvaluateAtStart)];
        var search = new EquilibriumSearch(DynamicSubsystem, referenceValues);
        var states = DynamicSubsystem.Compartments.Count == 0 ? [] : search.Find(known, endemicOnly: HasFamily);
        IsComplete = search.IsComplete && (HasFamily || !search.FoundContinuum);
        HasUnlistedContinuum = search.ConfirmedContinuum && !HasFamily;
        Found = Describe(states);
        RequireKnownTotals();
    }

    /// <summary>The equations of the infected compartments, and of all that the rates depend on.</summary>
    public Subsystem DynamicSubsystem { get; }

    /// <summary>
    /// The other compartments, which only add up what flows in. They need not be constant at an equilibrium.
    /// </summary>
    public IReadOnlyList<int> Accumulators { get; }

    /// <summary>The populations whose size never changes.</summary>
    public IReadOnlyList<ConservationLaw> ConservedTotals { get; }

    /// <summary>A state that has the right conserved totals, as formulas.</summary>
    public IReadOnlyList<Expr> ReferenceState { get; }

    /// <summary>The equilibria: R0's disease-free state first, and the endemic states last.</summary>
    public IReadOnlyList<Equilibrium> Found { get; }

    /// <summary>
    /// The continuum of disease-free equilibria, if there is one. R0's state alone stands for it in the list.
    /// </summary>
    public DiseaseFreeFamily? DiseaseFreeFamily { get; }

    /// <summary>
    /// Whether the disease-free state stands alone, or else varies only in what adds up, as the dead do.
    /// </summary>
    public bool IsDiseaseFreeIsolated =>
        DiseaseFreeFamily?.FreeCompartments.Any(DynamicSubsystem.Compartments.Contains) != true;

    /// <summary>Whether exact elimination has shown that there are no others with the same totals.</summary>
    public bool IsComplete { get; }

    /// <summary>
    /// Whether the population can live without the infection in several states, as with a predator and without one.
    /// R0's formula holds for only one of them, and other values of the parameters may lead to another.
    /// </summary>
    public bool HasRivalDiseaseFreeStates =>
        Found.Count(found => found.IsDiseaseFree && found.State.Any(value => value > 0)) > 1;

    /// <summary>Whether elimination came upon a continuum of equilibria that no family describes.</summary>
    public bool HasUnlistedContinuum { get; }

    private bool HasFamily => DiseaseFreeFamily is not null;

    /// <summary>The Jacobian as short formulas; null for a model that is too large to show it.</summary>
    public Expr[,]? SimplifyJacobian() =>
        system.CompartmentCount <= MaxCompartmentsForJacobian
            ? new JacobianSimplifier(system).Simplify(system.Delayed?.Present ?? jacobian)
            : null;

    /// <summary>The same for each delay.</summary>
    public List<DelayedJacobian> SimplifyDelayedJacobians()
    {
        var jacobians = system.CompartmentCount <= MaxCompartmentsForJacobian ? system.Delayed?.Jacobians ?? [] : [];
        return
        [
            .. jacobians.Select(each => each with { Entries = new JacobianSimplifier(system).Simplify(each.Entries) }),
        ];
    }

    /// <summary>
    /// Where some are in no compartment during a delay, the history decides how many are left to share out.
    /// </summary>
    private void RequireKnownTotals()
    {
        var losesSome = DynamicSubsystem.ConservationLaws.Any(law => system.Delayed?.Conserves(law.Weights) == false);
        if (losesSome && Found.Any(found => !found.IsDiseaseFree))
        {
            throw new NotApplicableException(
                LocalizedText.Of(
                    """
                    they depend on the history, since a closed population has no compartment for those who wait out a
                    delay
                    """
                )
            );
        }
    }

    private Subsystem CreateDynamicSubsystem()
    {
        var usedNames = system.Rates.SelectMany(rate => rate.Names()).ToHashSet();
        var compartments = system
            .AllCompartments.Where(i => usedNames.Contains(system.Compartments[i]) || system.IsInfected(i))
            .ToList();
        return new Subsystem(system, compartments, compartments.ConvertAll(i => system.Rates[i]));
    }

    /// <summary>Adds up each population's conservation laws. If its size is conserved, the sum is that size.</summary>
    private List<ConservationLaw> FindConservedTotals()
    {
        var allLaws = ConservationLaw.FindAll(system, [.. system.AllCompartments], system.Rates);
        var totals = new List<ConservationLaw>();
        foreach (var population in system.Roles.Populations)
        {
            var laws = allLaws.FindAll(law => population.Contains(law.Pivot));
            var weights = system
                .AllCompartments.Select(i => Math.Round(laws.Sum(law => law.Weights[i]), WeightDecimals))
                .ToArray();
            if (
                weights.Count(weight => weight != 0) > 1
                && weights.All(weight => weight >= 0)
                && system.Delayed?.Conserves(weights) != false
            )
            {
                totals.Add(new ConservationLaw(laws[0].Pivot, weights));
            }
        }

        return totals;
    }

    private List<Equilibrium> Describe(List<double[]> states)
    {
        var compiledJacobian = system.Compile(jacobian);
        EquilibriumFormulas? elimination = null;
        var equilibria = new List<Equilibrium>();
        foreach (var state in states)
        {
            double[] values = [.. state];
            IReadOnlyList<Expr?>? formulas;
            if (r0 is not null && ReferenceEquals(state, r0.DiseaseFreeValues))
            {
                formulas = r0.Symbolic?.DiseaseFree;
            }
            else
            {
                elimination ??= new EquilibriumFormulas(DynamicSubsystem, ReferenceState, r0?.Formula);
                formulas = elimination.FindFor(state);
                foreach (var accumulator in Accumulators)
                {
                    values[accumulator] = double.NaN;
                }
            }

            var slopeState = Stability.StateForSlopes(DynamicSubsystem, state, system.ParameterValues);
            var jacobianValues = compiledJacobian(slopeState, system.ParameterValues).ToArray();
            RemoveRounding(jacobianValues, slopeState);
            var stability = MemoryStability.Analyse(DynamicSubsystem, state, system.ParameterValues);
            var isEndemic = system.IsEndemic(state);
            var isDiseaseFree = !isEndemic && system.Roles.Infected.Count > 0;
            equilibria.Add(new Equilibrium(values, isEndemic, isDiseaseFree, formulas, jacobianValues, stability));
        }

        return equilibria;
    }

    /// <summary>The terms of a diagonal entry, such as βS − γ, often cancel exactly at an equilibrium.</summary>
    private void RemoveRounding(double[,] values, double[] state)
    {
        var valueOf = system.Lookup(state, system.Model.StartValues);
        foreach (var i in system.AllCompartments)
        {
            var size = Build.Terms(jacobian[i, i]).Sum(term => Math.Abs(term.Evaluate(valueOf)));
            if (double.IsFinite(size) && Math.Abs(values[i, i]) <= RoundingShare * size)
            {
                values[i, i] = 0;
            }
        }
    }
}
