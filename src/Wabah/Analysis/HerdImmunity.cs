using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>How many must be immune for an outbreak not to grow.</summary>
/// <remarks>
/// The usual 1 − 1/R0 holds only where infections are in proportion to the susceptible, and the immune take no part. So
/// the share is put back into the model: that many are moved to its immune class, and R0 is worked out afresh. That
/// gives another share where incidence saturates, or where the immune stifle a rumour.
/// </remarks>
/// <param name="system">The model.</param>
/// <param name="calculator">Works out its R0.</param>
/// <param name="state">A state with no infection.</param>
/// <param name="matrix">The next-generation matrix there.</param>
internal sealed class HerdImmunity(
    AutonomousSystem system,
    R0Calculator calculator,
    double[] state,
    Matrix<double> matrix
)
{
    private const double Tolerance = 1e-7;
    private const double BracketTolerance = 1e-4;

    /// <summary>This share is made immune to see whether that lowers R0 at all.</summary>
    private const double TrialShare = 0.5;

    /// <summary>With nobody left, a rate that divides by the susceptible would have no value.</summary>
    private const double NearlyAll = 1 - 1e-9;

    /// <summary>Both sexes would be immunised, but not the mosquitoes.</summary>
    private readonly List<IReadOnlyList<int>> hostPopulations =
    [
        .. system
            .Roles.InfectedPopulations.Where(population => population.IsHostSpecies)
            .Select(population => population.Members),
    ];

    /// <summary>
    /// The share of the susceptible hosts whose immunity would bring R0 down to 1. It is null if R0 is not above 1, or
    /// if no share would do.
    /// </summary>
    public double? FindThreshold()
    {
        var r0 = NextGeneration.SpectralRadius(matrix);
        if (r0 <= 1)
        {
            return null;
        }

        var proportional = FindCrossing(RadiusInProportion, highestShare: 1);
        var hosts = hostPopulations.ConvertAll(DescribeHosts);
        double RadiusWith(double share) =>
            hosts.TrueForAll(each => each.ImmuneClasses.Count > 0)
                ? calculator.InPopulation(Immunise(share, hosts), system.Model.StartValues)
                : RadiusWithLossesKept(Immunise(share, hosts));

        // A model with no class for the immune cannot show them diluting the contacts, and so cannot be asked.
        var canBeAsked = hosts.TrueForAll(each => each.CanBeImmunised) && RadiusWith(TrialShare) < (1 - Tolerance) * r0;
        if (!canBeAsked || (proportional is { } share && Math.Abs(RadiusWith(share) - 1) < Tolerance))
        {
            return proportional;
        }

        return FindCrossing(RadiusWith, NearlyAll);
    }

    private static double? FindCrossing(Func<double, double> radiusWith, double highestShare) =>
        radiusWith(highestShare) < 1 ? RootFinding.Bisect(0, highestShare, share => radiusWith(share) <= 1) : null;

    /// <summary>R0 if the infections of the hosts fall in proportion to the share who are immune.</summary>
    private double RadiusInProportion(double immuneShare)
    {
        bool IsHostRow(int row) =>
            hostPopulations.Exists(population => population.Contains(system.Roles.Infected[row]));
        return NextGeneration.SpectralRadius(
            matrix.MapIndexed((row, _, value) => IsHostRow(row) ? (1 - immuneShare) * value : value)
        );
    }

    /// <summary>The classes that cannot be infected, and whose size the rates of the infected depend on.</summary>
    private List<int> FindImmuneClasses(IReadOnlyList<int> population)
    {
        var namesInRates = system.Roles.Infected.SelectMany(infected => system.Rates[infected].Names()).ToHashSet();
        var others = population.Where(member =>
            !system.IsInfected(member) && !system.Roles.Susceptible.Contains(member) && !IsFurtherStage(member)
        );
        return [.. others.Where(member => namesInRates.Contains(system.Compartments[member]))];
    }

    /// <summary>
    /// Heavy smokers who win over the light ones look like the stiflers of a rumour. But they pass on to a later class,
    /// or arise only where there are some already. So they are a further stage of the habit, and not the immune.
    /// </summary>
    private bool IsFurtherStage(int compartment)
    {
        var flows = system.Model.Structure.Flows;
        bool NeedsItself(int flow) => system.WithEmptyCompartments(system.FlowRates[flow], [compartment]).IsZero;
        bool IsLaterClass(int? target) =>
            target is { } i && !system.IsInfected(i) && !system.Roles.Susceptible.Contains(i);

        var inflows = Enumerable.Range(0, flows.Count).Where(flow => flows[flow].To == compartment).ToList();
        var winsOver = inflows.Exists(flow =>
            flows[flow].From is { } from && system.IsInfected(from) && NeedsItself(flow)
        );
        var passesOn = flows.Any(flow => flow.From == compartment && IsLaterClass(flow.To));
        return winsOver && (passesOn || inflows.TrueForAll(NeedsItself));
    }

    /// <summary>
    /// The totals that some rate of the infected is divided by, and of which a compartment is a part.
    /// </summary>
    private List<HashSet<string>> FindCrowdsOf(int compartment)
    {
        var divisors = system.Roles.Infected.SelectMany(i => system.Rates[i].Nodes()).OfType<Reciprocal>();
        var totals = divisors.SelectMany(divisor => divisor.Nodes()).OfType<Sum>().Distinct();
        var crowds = totals.Where(total =>
            Build.Terms(total).All(term => term is Symbol name && system.IsCompartment(name.Name))
        );
        return
        [
            .. crowds
                .Select(total => total.Names().ToHashSet())
                .Where(names => names.Contains(system.Compartments[compartment])),
        ];
    }

    /// <summary>
    /// Where those of one susceptible class go when they are immune. They stay in their own city or age group, so that
    /// is the class which is in the same totals. It is null if the model has no such class.
    /// </summary>
    private int? ChooseImmuneClass(int source, List<int> immuneClasses)
    {
        var crowds = FindCrowdsOf(source);
        return immuneClasses
            .Where(immune => crowds.TrueForAll(crowd => crowd.Contains(system.Compartments[immune])))
            .OrderBy(immune => FindCrowdsOf(immune).Count)
            .Cast<int?>()
            .FirstOrDefault();
    }

    /// <summary>
    /// With no class for the immune, they can only be taken away. But they would still be there, so deaths by crowding
    /// stay as they were, and only the new infections change.
    /// </summary>
    private double RadiusWithLossesKept(double[] immunised)
    {
        var linearisation = calculator.LinearisationAt(state, system.Model.StartValues);
        var infections = linearisation.Evaluate(immunised, system.ParameterValues).F;
        var losses = linearisation.Evaluate(state, system.ParameterValues).V;
        return MatrixMath.IsFinite(infections)
            ? NextGeneration.SpectralRadius(infections * losses.Inverse())
            : double.NaN;
    }

    private Hosts DescribeHosts(IReadOnlyList<int> population)
    {
        var sources = system.InfectionSources(population);
        var immuneClasses = FindImmuneClasses(population);
        var destinations = sources.ConvertAll(source => ChooseImmuneClass(source, immuneClasses));
        var impliedFlows = system
            .Roles.ImpliedSourceFlows.Where(flow => population.Contains(system.Model.Structure.Flows[flow].To!.Value))
            .ToList();
        if (impliedFlows.Count == 0)
        {
            // To take the immune out of a total that divides a rate would raise the share of all the others.
            var staysInCrowds = sources
                .Zip(destinations)
                .All(pair => pair.Second is not null || FindCrowdsOf(pair.First).Count == 0);
            return new Hosts(
                sources,
                destinations,
                immuneClasses,
                ImpliedCount: 0,
                CanBeImmunised: sources.Count > 0 && staysInCrowds
            );
        }

        var count = immuneClasses is [var immune, ..] ? CountImplied(impliedFlows[0], immune) : null;
        return new Hosts(sources, destinations, immuneClasses, count ?? 0, CanBeImmunised: count is not null);
    }

    /// <summary>
    /// The number of susceptible who have no compartment. It is the value of a bracket such as (N − I − R), which falls
    /// by one for each who is immune.
    /// </summary>
    private double? CountImplied(int flow, int immuneClass)
    {
        double[] withOneImmune = [.. state];
        withOneImmune[immuneClass] += 1;
        foreach (var bracket in system.FlowRates[flow].Nodes().OfType<Sum>())
        {
            var count = bracket.Evaluate(system.Lookup(state, system.Model.StartValues));
            var countAfter = bracket.Evaluate(system.Lookup(withOneImmune, system.Model.StartValues));
            if (count > 0 && Math.Abs(count - countAfter - 1) < BracketTolerance)
            {
                return count;
            }
        }

        return null;
    }

    private double[] Immunise(double share, List<Hosts> allHosts)
    {
        double[] immunised = [.. state];
        foreach (var hosts in allHosts)
        {
            foreach (var (source, destination) in hosts.Sources.Zip(hosts.Destinations))
            {
                immunised[source] -= share * state[source];
                if (destination is { } immune)
                {
                    immunised[immune] += share * state[source];
                }
            }

            if (hosts.ImmuneClasses is [var first, ..])
            {
                immunised[first] += share * hosts.ImpliedCount;
            }
        }

        return immunised;
    }

    /// <summary>The susceptible of one population, in compartments and in none, and where the immune go.</summary>
    private sealed record Hosts(
        List<int> Sources,
        List<int?> Destinations,
        List<int> ImmuneClasses,
        double ImpliedCount,
        bool CanBeImmunised
    );
}
