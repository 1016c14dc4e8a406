using Wabah.Algebra;
using Wabah.Language;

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
/// <param name="Free">The compartments that may hold any amount.</param>
/// <param name="Susceptible">The one compartment that decides stability, if there is just one.</param>
/// <param name="Critical">Its value above which the states are unstable.</param>
/// <param name="CriticalFormula">The same as a formula.</param>
/// <param name="Edges">The stability where that compartment is empty, and where it is critical.</param>
internal sealed record Family(
    IReadOnlyList<int> Free,
    int? Susceptible,
    double Critical,
    Expr? CriticalFormula,
    IReadOnlyList<(double Value, Stability Stability)> Edges
);

/// <summary>The equilibria of a model, with the parameters' values at the start.</summary>
internal sealed class Equilibria
{
    private const int MostSymbolicCompartments = 12;

    private readonly Autonomous system;
    private readonly Reproduction? reproduction;

    /// <exception cref="Inapplicable">The rates are periodic, or too large to differentiate.</exception>
    public Equilibria(Autonomous system, Reproduction? reproduction)
    {
        if (Reproduction.IsForced(system))
        {
            throw new Inapplicable(LocalizedText.Of("the rates are periodic, so no state stays still"));
        }

        this.system = system;
        this.reproduction = reproduction;
        var used = system.Rates.SelectMany(rate => rate.Names()).ToHashSet();
        var all = Enumerable.Range(0, system.Count).ToList();
        var members = all.FindAll(i => used.Contains(system.Names[i]) || system.Roles.Infected.Contains(i));
        Counters = [.. all.Except(members)];
        Core = new Subsystem(system, members, [.. members.Select(i => system.Rates[i])]);
        Totals = [.. PlainTotals(Conservation.Find(system, all, system.Rates))];
        Jacobian = system.Jacobian(system.Rates, all);
        DiseaseFree = reproduction?.DiseaseFree
            ?? (system.Roles.Infections.Count > 0 ? new DiseaseFreeState(system) : null);
        Origin = DiseaseFree?.Origin ?? [.. system.Names.Select(name => new Models.StartValue(name))];

        // The disease-free state is as large as the population gets, so it sets the search's scale as well as its
        // totals.
        var start = reproduction?.State ?? [.. Origin.Select(system.Model.AtStart)];
        var search = new EquilibriumSearch(Core, start);
        Family = FindFamily();
        var states =
            members.Count == 0
                ? []
                : search.Find(reproduction is null ? [] : [start], skipsDiseaseFree: Family is not null);
        var formulas = new Lazy<EquilibriumFormulas>(() =>
            new EquilibriumFormulas(Core, Origin, reproduction?.Formula)
        );
        var jacobian = system.Compile(Jacobian);
        IsComplete = search.IsComplete && (Family is not null || !search.SawFamily);
        Found =
        [
            .. states.Select(state => new Equilibrium(
                [.. state.Select((value, i) => state == start || members.Contains(i) ? value : double.NaN)],
                search.IsEndemic(state),
                state != start
                    ? formulas.Value.For(state)
                    : reproduction!.Derivation?.DiseaseFree.Cast<Expr?>().ToList(),
                jacobian(state, system.Values).ToArray(),
                Stability.At(Core, state, system.Values)
            )),
        ];
    }

    /// <summary>The compartments that the rates depend on.</summary>
    public Subsystem Core { get; }

    /// <summary>The others, which only add up what flows in. They are not required to stand still.</summary>
    public IReadOnlyList<int> Counters { get; }

    /// <summary>The sums of compartments that never change.</summary>
    public IReadOnlyList<Conservation> Totals { get; }

    /// <summary>A state with the right conserved totals.</summary>
    public IReadOnlyList<Expr> Origin { get; }

    public Expr[,] Jacobian { get; }

    /// <summary>R0's disease-free state first, and the endemic states last.</summary>
    public IReadOnlyList<Equilibrium> Found { get; }

    public Family? Family { get; }

    /// <summary>Whether exact elimination has shown that there are no others with the same totals.</summary>
    public bool IsComplete { get; }

    private DiseaseFreeState? DiseaseFree { get; }

    /// <summary>The Jacobian with its entries simplified, or null for a model too large to show it.</summary>
    public Expr[,]? SimplifiedJacobian()
    {
        var field = new FractionField(100_000);
        var probes = Probes.Around(system).Skip(1).ToList();
        system.Parameters.Concat(system.Names).ToList().ForEach(name => field.VariableOf(new Symbol(name)));
        var writer = new FractionWriter(field, name => probes[0][name]);
        Expr Simplify(Expr entry)
        {
            try
            {
                var tidy = Build.Tidy(entry);
                Expr[] spellings =
                [
                    writer.Write(field.From(tidy)),
                    Build.Sum(Build.Terms(tidy).Select(term => writer.Write(field.From(term)))),
                ];
                return spellings
                    .Where(spelling =>
                        probes.TrueForAll(values =>
                            Probes.Agree(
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

        return system.Count <= MostSymbolicCompartments ? Matrices.Map(Jacobian, Simplify) : null;
    }

    /// <summary>Each population's laws added up, which gives its size if that is conserved.</summary>
    private IEnumerable<Conservation> PlainTotals(List<Conservation> laws) =>
        system
            .Roles.Populations.Select(population => laws.FindAll(law => population.Contains(law.Pivot)))
            .Where(own => own.Count > 0)
            .Select(own => new Conservation(
                own[0].Pivot,
                [.. Enumerable.Range(0, system.Count).Select(i => Math.Round(own.Sum(law => law.Weights[i]), 10))]
            ))
            .Where(law => law.Members.Count() > 1 && law.Weights.All(weight => weight >= 0));

    /// <summary>There is a family if more is conserved without the infection than with it.</summary>
    private Family? FindFamily()
    {
        var laws = DiseaseFree?.Laws ?? [];
        if (
            reproduction is null
            || laws.Count(law => !Counters.Contains(law.Pivot) || law.Members.Count() > 1) <= Core.Laws.Count
        )
        {
            return null;
        }

        var free = laws.Select(law => law.Pivot).Order().ToList();
        var sources = system.Roles.Infections.Select(i => system.Model.Structure.Flows[i].From).Distinct().ToList();
        if (sources is not [int only] || !free.Contains(only) || reproduction.Value == 0)
        {
            return new Family(free, null, double.NaN, null, []);
        }

        // Those who are not susceptible are immune, so that the population keeps its size.
        double[] With(double susceptible) =>
            [
                .. reproduction.State.Select(
                    (value, i) =>
                        i == only ? susceptible
                        : i == free.LastOrDefault(other => other != only, -1)
                            ? value + reproduction.State[only] - susceptible
                        : value
                ),
            ];
        var critical = reproduction.State[only] / reproduction.Value;
        var (f, v) = reproduction.Linear.At(With(critical), system.Values);
        return Probes.Agree(NextGeneration.Radius(f * v.Inverse()), 1)
            ? new Family(
                free,
                only,
                critical,
                CriticalFormula(only),
                [.. new[] { 0, critical }.Select(value => (value, Stability.At(Core, With(value), system.Values)))]
            )
            : new Family(free, null, double.NaN, null, []);
    }

    private Expr? CriticalFormula(int susceptible)
    {
        if (reproduction!.Derivation is not { Formula: { } formula, Routes.Count: 1 } derivation)
        {
            return null;
        }

        try
        {
            var field = new FractionField(20_000);
            return new FractionWriter(field, name => system.Model.Start[name]).Write(
                field.From(derivation.DiseaseFree[susceptible] / formula)
            );
        }
        catch (AlgebraException)
        {
            return null;
        }
    }
}
