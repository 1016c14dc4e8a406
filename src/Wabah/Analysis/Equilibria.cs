using Wabah.Algebra;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>A state at which nothing changes.</summary>
/// <param name="State">Each compartment's value; NaN for one that only adds up, and so has no settled value.</param>
/// <param name="IsEndemic">Whether anyone is infected.</param>
/// <param name="Formulas">Each compartment's formula, which may use R0; null if elimination gives none.</param>
/// <param name="Jacobian">The whole Jacobian there.</param>
/// <param name="Stability">What its eigenvalues say.</param>
internal sealed record Equilibrium(
    double[] State,
    bool IsEndemic,
    IReadOnlyList<Expr?>? Formulas,
    double[,] Jacobian,
    Stability Stability
);

/// <summary>A continuum of disease-free equilibria, such as (S, 0, R).</summary>
/// <param name="FreeCompartments">The compartments that may hold any amount.</param>
/// <param name="Susceptible">The one compartment that decides stability, if there is just one.</param>
/// <param name="CriticalValue">Its value above which the states are unstable.</param>
/// <param name="CriticalFormula">The same as a formula.</param>
/// <param name="EdgeStabilities">The stability where that compartment is empty, and where it is critical.</param>
internal sealed record DiseaseFreeFamily(
    IReadOnlyList<int> FreeCompartments,
    int? Susceptible,
    double CriticalValue,
    Expr? CriticalFormula,
    IReadOnlyList<(double Value, Stability Stability)> EdgeStabilities
);

/// <summary>The equilibria of a model, with the parameters' values at the start.</summary>
internal sealed class Equilibria
{
    private const int MostSymbolicCompartments = 12;

    private readonly AutonomousSystem system;
    private readonly R0Analysis? r0Analysis;

    /// <exception cref="NotApplicableException">The rates are periodic, or too large to differentiate.</exception>
    public Equilibria(AutonomousSystem system, R0Analysis? r0Analysis)
    {
        if (R0Analysis.HasPeriodicForcing(system))
        {
            throw new NotApplicableException(LocalizedText.Of("the rates are periodic, so no state stays still"));
        }

        this.system = system;
        this.r0Analysis = r0Analysis;
        var used = system.Rates.SelectMany(rate => rate.Names()).ToHashSet();
        var all = Enumerable.Range(0, system.CompartmentCount).ToList();
        var members = all.FindAll(i => used.Contains(system.Compartments[i]) || system.Roles.Infected.Contains(i));
        Accumulators = [.. all.Except(members)];
        DynamicSubsystem = new Subsystem(system, members, [.. members.Select(i => system.Rates[i])]);
        ConservedTotals = [.. PlainTotals(ConservationLaw.FindAll(system, all, system.Rates))];
        Jacobian = system.Jacobian(system.Rates, all);
        DiseaseFree = r0Analysis?.DiseaseFree
            ?? (system.Roles.InfectionFlows.Count > 0 ? new DiseaseFreeState(system) : null);
        ReferenceState = DiseaseFree?.SusceptibleState
            ?? [.. system.Compartments.Select(name => new InitialValue(name))];

        // The disease-free state is as large as the population gets, so it sets the search's scale as well as its
        // totals.
        var start = r0Analysis?.DiseaseFreeValues ?? [.. ReferenceState.Select(system.Model.EvaluateAtStart)];
        var search = new EquilibriumSearch(DynamicSubsystem, start);
        DiseaseFreeFamily = FindFamily();
        var states =
            members.Count == 0
                ? []
                : search.Find(r0Analysis is null ? [] : [start], skipsDiseaseFree: DiseaseFreeFamily is not null);
        var formulas = new Lazy<EquilibriumFormulas>(() =>
            new EquilibriumFormulas(DynamicSubsystem, ReferenceState, r0Analysis?.Formula)
        );
        var jacobian = system.Compile(Jacobian);
        IsComplete = search.IsComplete && (DiseaseFreeFamily is not null || !search.FoundContinuum);
        Found =
        [
            .. states.Select(state => new Equilibrium(
                [.. state.Select((value, i) => state == start || members.Contains(i) ? value : double.NaN)],
                search.IsEndemic(state),
                state != start
                    ? formulas.Value.FindFor(state)
                    : r0Analysis!.Symbolic?.DiseaseFree.Cast<Expr?>().ToList(),
                jacobian(state, system.ParameterValues).ToArray(),
                Stability.Analyse(DynamicSubsystem, state, system.ParameterValues)
            )),
        ];
    }

    /// <summary>The compartments that the rates depend on.</summary>
    public Subsystem DynamicSubsystem { get; }

    /// <summary>The others, which only add up what flows in. They are not required to stand still.</summary>
    public IReadOnlyList<int> Accumulators { get; }

    /// <summary>The sums of compartments that never change.</summary>
    public IReadOnlyList<ConservationLaw> ConservedTotals { get; }

    /// <summary>A state with the right conserved totals.</summary>
    public IReadOnlyList<Expr> ReferenceState { get; }

    public Expr[,] Jacobian { get; }

    /// <summary>R0's disease-free state first, and the endemic states last.</summary>
    public IReadOnlyList<Equilibrium> Found { get; }

    public DiseaseFreeFamily? DiseaseFreeFamily { get; }

    /// <summary>Whether exact elimination has shown that there are no others with the same totals.</summary>
    public bool IsComplete { get; }

    private DiseaseFreeState? DiseaseFree { get; }

    /// <summary>The Jacobian with its entries simplified, or null for a model too large to show it.</summary>
    public Expr[,]? SimplifyJacobian()
    {
        var field = new FractionField(100_000);
        var probes = FormulaCheck.CreateTestPoints(system).Skip(1).ToList();
        system.Parameters.Concat(system.Compartments).ToList().ForEach(name => field.VariableOf(new Symbol(name)));
        var writer = new FractionWriter(field, name => probes[0][name]);
        Expr Simplify(Expr entry)
        {
            try
            {
                var tidy = Build.Simplify(entry);
                Expr[] spellings =
                [
                    writer.Write(field.FromExpr(tidy)),
                    Build.Sum(Build.Terms(tidy).Select(term => writer.Write(field.FromExpr(term)))),
                ];
                return spellings
                    .Where(spelling =>
                        probes.TrueForAll(values =>
                            FormulaCheck.Agree(
                                spelling.Evaluate(name => values[name]),
                                entry.Evaluate(name => values[name]),
                                1e-6
                            )
                        )
                    )
                    .Append(tidy)
                    .MinBy(spelling => spelling.Size)!;
            }
            catch (AlgebraException)
            {
                return entry;
            }
        }

        return system.CompartmentCount <= MostSymbolicCompartments ? Array2D.Map(Jacobian, Simplify) : null;
    }

    /// <summary>Each population's laws added up, which gives its size if that is conserved.</summary>
    private IEnumerable<ConservationLaw> PlainTotals(List<ConservationLaw> laws) =>
        system
            .Roles.Populations.Select(population => laws.FindAll(law => population.Contains(law.Pivot)))
            .Where(own => own.Count > 0)
            .Select(own => new ConservationLaw(
                own[0].Pivot,
                [
                    .. Enumerable
                        .Range(0, system.CompartmentCount)
                        .Select(i => Math.Round(own.Sum(law => law.Weights[i]), 10)),
                ]
            ))
            .Where(law => law.Compartments.Count() > 1 && law.Weights.All(weight => weight >= 0));

    /// <summary>There is a family if more is conserved without the infection than with it.</summary>
    private DiseaseFreeFamily? FindFamily()
    {
        var laws = DiseaseFree?.ConservationLaws ?? [];
        if (
            r0Analysis is null
            || laws.Count(law => !Accumulators.Contains(law.Pivot) || law.Compartments.Count() > 1)
                <= DynamicSubsystem.ConservationLaws.Count
        )
        {
            return null;
        }

        var free = laws.Select(law => law.Pivot).Order().ToList();
        var sources = system.Roles.InfectionFlows.Select(i => system.Model.Structure.Flows[i].From).Distinct().ToList();
        if (sources is not [int only] || !free.Contains(only) || r0Analysis.Value == 0)
        {
            return new DiseaseFreeFamily(free, null, double.NaN, null, []);
        }

        // Those who are not susceptible are immune, so that the population keeps its size.
        double[] With(double susceptible) =>
            [
                .. r0Analysis.DiseaseFreeValues.Select(
                    (value, i) =>
                        i == only ? susceptible
                        : i == free.LastOrDefault(other => other != only, -1)
                            ? value + r0Analysis.DiseaseFreeValues[only] - susceptible
                        : value
                ),
            ];
        var critical = r0Analysis.DiseaseFreeValues[only] / r0Analysis.Value;
        var (f, v) = r0Analysis.NextGeneration.Evaluate(With(critical), system.ParameterValues);
        return FormulaCheck.Agree(NextGeneration.SpectralRadius(f * v.Inverse()), 1)
            ? new DiseaseFreeFamily(
                free,
                only,
                critical,
                CriticalFormula(only),
                [
                    .. new[] { 0, critical }.Select(value =>
                        (value, Stability.Analyse(DynamicSubsystem, With(value), system.ParameterValues))
                    ),
                ]
            )
            : new DiseaseFreeFamily(free, null, double.NaN, null, []);
    }

    private Expr? CriticalFormula(int susceptible)
    {
        if (r0Analysis!.Symbolic is not { Formula: { } formula, Routes.Count: 1 } derivation)
        {
            return null;
        }

        try
        {
            var field = new FractionField(20_000);
            return new FractionWriter(field, name => system.Model.StartValues[name]).Write(
                field.FromExpr(derivation.DiseaseFree[susceptible] / formula)
            );
        }
        catch (AlgebraException)
        {
            return null;
        }
    }
}
