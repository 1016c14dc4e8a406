using Wabah.Algebra;
using Wabah.CodeGen;
using Wabah.Dynamics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// The disease-free state of a model with groups, by numbers. As in <see cref="DiseaseFreeState"/>, each population
/// starts wholly susceptible and settles without the infection. It is followed by implicit Euler steps that grow ever
/// longer, which keep every conserved total and end as Newton's method. Only one thread may use it.
/// </summary>
internal sealed class GroupDiseaseFreeState
{
    private const int MostSteps = 200;
    private const double StepGrowth = 4;

    /// <summary>
    /// A compartment stands still if its rate is below this share of all that flows in and out of it.
    /// </summary>
    private const double SteadyShare = 1e-13;

    /// <summary>Below this share of its population's largest compartment, one that is emptying is empty.</summary>
    private const double EmptyShare = 1e-15;

    /// <summary>A population that grows or shrinks by this factor does so without end.</summary>
    private const double EndlessFactor = 1e9;

    private readonly GroupSystem system;
    private readonly Structure structure;

    /// <summary>The uninfected compartments that some rate uses. The others only count, as the dead do.</summary>
    private readonly List<int> moving;

    /// <summary>The rates of those, and then of the infected.</summary>
    private readonly SparseJacobian rates;

    private readonly List<(List<int> Members, List<int> Susceptible)> populations = [];
    private readonly bool followsCounters;
    private SparseSolver? solver;
    private GroupDiseaseFreeState? withCounters;

    /// <param name="system">The model.</param>
    /// <param name="followsCounters">Whether the compartments that only count are followed too.</param>
    public GroupDiseaseFreeState(GroupSystem system, bool followsCounters = false)
    {
        this.system = system;
        this.followsCounters = followsCounters;
        structure = system.Structure;
        var used = DependencyGraph.NamesUsedBy(structure.Derivatives, system.Definitions.GetValueOrDefault);
        moving =
        [
            .. Enumerable
                .Range(0, structure.CompartmentCount)
                .Where(i => !system.IsInfected[i] && (followsCounters || used.Contains(structure.Compartments[i]))),
        ];
        var formulas = moving.Concat(system.Infected).Select(i => Rule.InlineConstants(structure.Derivatives[i]));
        rates = new SparseJacobian(system.CreateGraph([.. formulas], moving));
        FindSusceptibleClasses();
    }

    /// <summary>The parameters that bear on any rate.</summary>
    public IEnumerable<string> Parameters =>
        rates.Graph.Parameters.Select(parameter => parameter.Name).Where(name => !structure.IsCompartment(name));

    /// <summary>Each population at its initial size, with everyone in it susceptible.</summary>
    public double[] WhollySusceptible(Func<string, double> valueOf) =>
        Gather(InitialState(valueOf), isMoved: _ => true);

    /// <summary>A state with its infected put back among the susceptible.</summary>
    public double[] WithInfectedPutBack(double[] state) => Gather(state, isMoved: i => system.IsInfected[i]);

    public double[] InitialState(Func<string, double> valueOf) => [.. structure.Compartments.Select(valueOf)];

    /// <exception cref="NotApplicableException">There is no disease-free state with these values.</exception>
    public double[] Solve(Func<string, double> valueOf)
    {
        var state = WhollySusceptible(valueOf);
        var startsEmpty = system.Roles.Susceptible.All(i => state[i] == 0);
        system.SetParameters(rates, state, valueOf);
        var settled = Settle([.. moving.Select(i => state[i])]);
        RequireNoSourceOutside(state, settled ?? new double[moving.Count]);
        if (settled is null)
        {
            if (followsCounters)
            {
                throw DoesNotSettle(LocalizedText.Of("dies out"));
            }

            // They may all have gone to a compartment that no rate uses, as the vaccinated do.
            withCounters ??= new GroupDiseaseFreeState(system, followsCounters: true);
            return withCounters.Solve(valueOf);
        }

        foreach (var (row, compartment) in moving.Index())
        {
            state[compartment] = settled[row];
        }

        if (FindInfectedWithRate(rate => rate != 0) is { } name)
        {
            throw NotApplicableException.FillsWithoutInfection(name);
        }

        // If vaccination leaves nobody susceptible in the end, that is no fault: R0 is then 0.
        if (
            system.Roles.ImpliedSourceFlows.Count == 0
            && system.Roles.Susceptible.Count > 0
            && startsEmpty
            && system.Roles.Susceptible.All(i => state[i] == 0)
        )
        {
            throw new NotApplicableException(
                LocalizedText.Of("nobody is susceptible; give the groups their initial values")
            );
        }

        return state;
    }

    /// <summary>
    /// A compartment that counts as uninfected but would start an infection in the state that was last solved for; null
    /// if there is none. R0 would leave out whatever passes through it.
    /// </summary>
    public string? FindHiddenSource()
    {
        rates.Differentiate();

        // Uneven weights keep the slopes of two rates from cancelling.
        double[] weights = [.. moving.Select(_ => 0.0), .. system.Infected.Select((_, row) => 1 + (1 / (row + 1.5)))];
        var slopes = rates.Matrix.MultiplyFromLeft(weights);
        return Array.FindIndex(slopes, slope => slope != 0 && double.IsFinite(slope)) is >= 0 and var found
            ? structure.Compartments[moving[found]]
            : null;
    }

    private static NotApplicableException DoesNotSettle(LocalizedText fate) =>
        new(
            LocalizedText.Of(
                $"""
                there is no disease-free state with anyone in it, since the population {fate} even without the
                infection
                """
            )
        );

    /// <summary>
    /// A source outside the model, such as animals, infects the susceptible until none are left. Its rate is then 0, so
    /// it shows only when they are put back.
    /// </summary>
    private void RequireNoSourceOutside(double[] start, double[] settled)
    {
        var susceptible = system.Roles.Susceptible.ToHashSet();
        double[] refilled =
        [
            .. moving.Select((i, row) => settled[row] == 0 && susceptible.Contains(i) ? start[i] : settled[row]),
        ];
        if (refilled.SequenceEqual(settled))
        {
            return;
        }

        EvaluateAt(refilled);
        if (FindInfectedWithRate(rate => rate > 0) is { } name)
        {
            throw NotApplicableException.FillsWithoutInfection(name);
        }

        EvaluateAt(settled);
    }

    private string? FindInfectedWithRate(Func<double, bool> test) =>
        system
            .Infected.Where((_, row) => test(RateOf(moving.Count + row)))
            .Select(i => structure.Compartments[i])
            .FirstOrDefault();

    private void EvaluateAt(double[] x)
    {
        x.CopyTo(rates.Values, 0);
        rates.Graph.Evaluate(rates.Values);
    }

    private double RateOf(int row) => rates.Graph.ResultIn(rates.Values, row);

    /// <summary>
    /// Those who have never been infected are in the compartments that infections come from, but for any that is
    /// entered on recovery. Where all are, as in an SIS model, or where one of those has births, it counts too.
    /// </summary>
    private void FindSusceptibleClasses()
    {
        var sources = system.Roles.Susceptible.ToHashSet();
        var recovered = structure
            .Flows.Where(flow => flow.From is { } from && system.IsInfected[from])
            .Select(flow => flow.To)
            .ToHashSet();
        var born = structure
            .Flows.Where(flow => flow.From is null)
            .Select(flow => MemberName.FamilyOf(structure.NameOf(flow.To)!))
            .ToHashSet();
        var implied = system.Roles.ImpliedSourceFlows.Select(flow => structure.Flows[flow].To).ToHashSet();
        foreach (var population in system.Roles.Populations)
        {
            var own = population.Where(sources.Contains).ToList();
            var naive = own.FindAll(i =>
                !recovered.Contains(i) || born.Contains(MemberName.FamilyOf(structure.Compartments[i]))
            );
            if (population.Any(i => implied.Contains(i)))
            {
                // Whoever is in no compartment is susceptible, so the others need only be emptied.
                populations.Add(([.. population.Except(naive)], []));
            }
            else if (own.Count > 0)
            {
                populations.Add(([.. population], naive.Count > 0 ? naive : own));
            }
        }
    }

    /// <summary>
    /// Moves some compartments of each population into its susceptible ones. Each goes to those of its own group, so
    /// that the old stay old, and is shared among them by their sizes.
    /// </summary>
    private double[] Gather(double[] state, Func<int, bool> isMoved)
    {
        // The state of a run has its running totals after the compartments.
        var compartments = state.Take(structure.CompartmentCount);
        double[] gathered = [.. compartments.Select((value, i) => system.IsInfected[i] ? 0 : value)];
        foreach (var (members, susceptible) in populations)
        {
            var byLabels = susceptible.ToLookup(LabelsOf);
            foreach (var source in members.Except(susceptible).Where(i => state[i] != 0 && isMoved(i)))
            {
                gathered[source] = 0;
                var targets = byLabels.Contains(LabelsOf(source))
                    ? [.. byLabels[LabelsOf(source)]]
                    : susceptible.FindAll(target => IsOfSameGroup(source, target));
                targets = targets.Count > 0 ? targets : susceptible;
                var size = targets.Sum(target => state[target]);
                foreach (var target in targets)
                {
                    var share = size > 0 ? state[target] / size : (target == targets[0] ? 1 : 0);
                    gathered[target] += state[source] * share;
                }
            }
        }

        return gathered;
    }

    private string LabelsOf(int compartment) =>
        string.Join(',', MemberName.LabelsOf(structure.Compartments[compartment]));

    private bool IsOfSameGroup(int first, int second) =>
        system.Groups.Sets.TrueForAll(set =>
            system.Groups.LabelIn(set, structure.Compartments[first]) is not { } label
            || (system.Groups.LabelIn(set, structure.Compartments[second]) ?? label) == label
        );

    /// <summary>Null if the compartments all empty.</summary>
    private double[]? Settle(double[] x)
    {
        var firstTotal = x.Sum();
        var step = double.NaN;
        for (var count = 0; count < MostSteps; count++)
        {
            EvaluateAt(x);
            double[] change = [.. moving.Select((_, row) => RateOf(row))];
            if (Enumerable.Range(0, x.Length).All(row => Math.Abs(change[row]) <= SteadyShare * TurnoverOf(row)))
            {
                return x;
            }

            rates.Differentiate();
            step = count == 0 ? FirstStep() : step;
            if (!TakeStep(x, change, step))
            {
                step /= StepGrowth;
                continue;
            }

            step *= StepGrowth;
            if (firstTotal > 0 && x.Sum() > EndlessFactor * firstTotal)
            {
                throw DoesNotSettle(LocalizedText.Of("grows without bound"));
            }

            if (x.Sum() * EndlessFactor < firstTotal)
            {
                return null;
            }
        }

        throw DoesNotSettle(LocalizedText.Of("does not settle"));
    }

    /// <summary>The sizes of all the terms of a rate. It is rounded to a share of that.</summary>
    private double TurnoverOf(int row)
    {
        double SizeOf(int node)
        {
            var isDifference = rates.Graph.KindOf(node) is NodeKind.Sum or NodeKind.Negation;
            return isDifference ? rates.Graph.OperandsOf(node).ToArray().Sum(SizeOf) : Math.Abs(rates.Values[node]);
        }

        return SizeOf(rates.Graph.RowNodes[rates.Graph.DefinitionCount + row]);
    }

    private double FirstStep()
    {
        var fastestRate = Vectors.MaxNorm(
            rates.Matrix.MultiplyFromLeft([.. moving.Select(_ => 1.0)], takesAbsoluteValues: true)
        );
        return fastestRate > 0 ? 1 / fastestRate : 1;
    }

    /// <summary>False if the step is too long: it would then empty a compartment that is in fact growing.</summary>
    private bool TakeStep(double[] x, double[] change, double step)
    {
        const double MostExcess = 1e6;

        solver ??= new SparseSolver(rates.Matrix);
        solver.Factor(1 / step, scale: -1);
        var excess = solver.Solve(change, (sizes, allowed) => allowed.Fill(SteadyShare * Vectors.MaxNorm(sizes)));
        var least = EmptyShare * Math.Max(Vectors.MaxNorm(x), Vectors.MaxNorm(change));
        if (!(excess <= MostExcess) || x.Where((value, i) => value + change[i] < -MostExcess * least).Any())
        {
            return false;
        }

        for (var i = 0; i < x.Length; i++)
        {
            x[i] = x[i] + change[i] < least ? 0 : x[i] + change[i];
        }

        return true;
    }
}
