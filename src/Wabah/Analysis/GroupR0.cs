using Wabah.Algebra;
using Wabah.Checks;
using Wabah.Dynamics;
using Wabah.Model;

namespace Wabah.Analysis;

/// <summary>
/// The reproduction numbers of a model with groups, for any values of its parameters. They mean what those of
/// <see cref="R0Analysis"/> do, and are found by numbers alone. It may be used from several threads, which take turns.
/// </summary>
internal sealed class GroupR0
{
    private readonly Lock turn = new();
    private readonly GroupGenerations generations;
    private readonly GroupDiseaseFreeState diseaseFree;

    /// <summary>The leading generation with the study's own values, from which later searches start.</summary>
    private double[]? firstLeading;

    /// <exception cref="NotApplicableException">No flow is an infection, or the rates use a running total.</exception>
    public GroupR0(ScenarioModel model, Roles roles)
    {
        R0Analysis.RequireInfection(roles);
        System = new GroupSystem(model, roles);
        generations = new GroupGenerations(System);
        diseaseFree = new GroupDiseaseFreeState(System);
    }

    public GroupSystem System { get; }

    /// <summary>The names that the rates use, besides the compartments and what follows from those.</summary>
    public IEnumerable<string> Parameters =>
        diseaseFree
            .Parameters.Union(generations.NamesInF)
            .Union(generations.NamesInV)
            .Where(name => !System.Structure.IsCompartment(name));

    /// <summary>The names in the rates of infection.</summary>
    public IEnumerable<string> NamesInInfections => generations.NamesInF;

    private double StartValueOf(string name) => System.Model.StartValues[name];

    /// <summary>R0 with the study's own values, once it has passed the checks.</summary>
    /// <exception cref="NotApplicableException">The model has none.</exception>
    public GroupR0Value Compute()
    {
        NotApplicableException.ThrowIfRefused(System.Model, Capability.ConstantR0);
        lock (turn)
        {
            var state = diseaseFree.Solve(StartValueOf);
            FindingChecks.RequireNoHiddenSource(diseaseFree.FindHiddenSource());
            generations.Linearise(state, StartValueOf);
            RequireProperSigns(isQuick: false);
            var (value, leading) = generations.FindRadius();
            firstLeading = leading;
            var isSusceptible = state.SequenceEqual(diseaseFree.WhollySusceptible(StartValueOf));
            return new GroupR0Value(value, state, AtStart(StartValueOf), isSusceptible);
        }
    }

    /// <summary>R0 at the disease-free state; NaN if there is none with these values.</summary>
    /// <param name="valueOf">Gives the value of every name.</param>
    public double Settled(Func<string, double> valueOf) =>
        OrNaN(() =>
        {
            generations.Linearise(diseaseFree.Solve(valueOf), valueOf);
            RequireProperSigns(isQuick: true);
            return generations.FindRadius(firstLeading).Value;
        });

    /// <summary>R0 in the population as the study starts it; NaN if there is none.</summary>
    public double AtStart(Func<string, double> valueOf) => InPopulation(diseaseFree.InitialState(valueOf), valueOf);

    /// <summary>R0 in any state, once its infected are put back among the susceptible; NaN if there is none.</summary>
    public double InPopulation(double[] state, Func<string, double> valueOf) =>
        OrNaN(() =>
        {
            generations.Linearise(diseaseFree.WithInfectedPutBack(state), valueOf);
            return generations.FindRadius(firstLeading).Value;
        });

    /// <summary>
    /// The R0 of some infected compartments alone, in a state with no infection; NaN if there is none.
    /// </summary>
    public double OfInfection(IReadOnlyList<int> compartments, double[] state)
    {
        var counted = compartments.ToHashSet();
        bool[] counts = [.. generations.Entries.Select(row => counted.Contains(System.Infected[row]))];
        return OrNaN(() => ReadIn(state, matrices => matrices.FindRadius(start: null, counts).Value));
    }

    /// <summary>Reff in a state. Groups and strains that its infected cannot reach do not count.</summary>
    /// <param name="state">The state.</param>
    /// <param name="valueOf">Gives the value of every parameter at that time.</param>
    /// <param name="leading">
    /// The leading generation at a nearby time, if any. It is replaced by that of this state.
    /// </param>
    /// <exception cref="NotApplicableException">It does not exist with these values.</exception>
    public double Effective(double[] state, Func<string, double> valueOf, ref double[]? leading)
    {
        lock (turn)
        {
            generations.Linearise(state, valueOf);
            RequireProperSigns(isQuick: true);
            var counts = System.Infected.Exists(i => state[i] > 0) ? generations.FindEntriesReached(state) : null;
            var found = generations.FindRadius(
                leading ?? firstLeading,
                counts is not null && counts.Contains(false) ? counts : null
            );
            leading = found.Leading;
            return found.Value;
        }
    }

    /// <summary>The starting state, with its infected put back among the susceptible.</summary>
    public double[] StartingState() => diseaseFree.WithInfectedPutBack(diseaseFree.InitialState(StartValueOf));

    /// <summary>Reads something off the matrices in a state with no infection, with the study's own values.</summary>
    public T ReadIn<T>(double[] state, Func<GroupGenerations, T> read)
    {
        lock (turn)
        {
            generations.Linearise(state, StartValueOf);
            return read(generations);
        }
    }

    /// <summary>The exponential rate at which a few cases grow in a state where they have some R0.</summary>
    public double GrowthRateIn(double[] state, double r0) =>
        OrNaN(() => ReadIn(state, matrices => matrices.FindGrowthRate(r0, firstLeading)));

    /// <summary>
    /// The share of the hosts in every group who must be immune to stop an outbreak. It is 1 − 1/R0, or 1 − 1/R0² where
    /// a vector comes between. Each is tried by making that share immune, and it is null if neither gives R0 = 1.
    /// </summary>
    public double? FindHerdImmunity(double[] state, double r0)
    {
        const double Tolerance = 1e-6;

        double[] shares = r0 > 1 ? [1 - (1 / r0), 1 - (1 / (r0 * r0))] : [];
        return shares
            .Cast<double?>()
            .FirstOrDefault(share =>
                Math.Abs(InPopulation(WithImmune(state, share!.Value), StartValueOf) - 1) < Tolerance
            );
    }

    /// <summary>
    /// The immune stay in the crowd, in the compartment where their own group ends up after an infection.
    /// </summary>
    private double[] WithImmune(double[] state, double share)
    {
        var structure = System.Structure;
        var susceptible = System.Roles.Susceptible.ToHashSet();
        string LabelsOf(int compartment) => string.Join(',', MemberName.LabelsOf(structure.Compartments[compartment]));

        var recovered = structure
            .Flows.Where(flow =>
                flow is { From: { } from, To: { } to }
                && System.IsInfected[from]
                && !System.IsInfected[to]
                && !susceptible.Contains(to)
            )
            .Select(flow => flow.To!.Value)
            .ToLookup(LabelsOf);
        double[] changed = [.. state];
        var hosts = System
            .Roles.InfectedPopulations.Where(population => population.IsHostSpecies)
            .SelectMany(population => population.Members);
        foreach (var compartment in hosts.Where(susceptible.Contains))
        {
            changed[compartment] -= share * state[compartment];
            if (recovered[LabelsOf(compartment)].ToList() is [var immune, ..])
            {
                changed[immune] += share * state[compartment];
            }
        }

        return changed;
    }

    private void RequireProperSigns(bool isQuick) =>
        FindingChecks.RequireProperSignsOfGroups(System, generations.Entries, generations.F, generations.V, isQuick);

    private double OrNaN(Func<double> compute)
    {
        lock (turn)
        {
            try
            {
                return compute();
            }
            catch (NotApplicableException)
            {
                return double.NaN;
            }
        }
    }
}

/// <summary>R0 of a model with groups, with the study's own values.</summary>
/// <param name="Value">R0 at the disease-free state.</param>
/// <param name="DiseaseFreeState">That state.</param>
/// <param name="AtStart">R0 in the starting population; NaN if there is none.</param>
/// <param name="IsWhollySusceptible">Whether nobody is protected in the disease-free state.</param>
internal sealed record GroupR0Value(double Value, double[] DiseaseFreeState, double AtStart, bool IsWhollySusceptible)
{
    public bool DiffersAtStart => R0Analysis.Differ(Value, AtStart);

    public bool SpreadsOnlyAtStart => DiffersAtStart && AtStart > 1 && Value <= 1;
}
