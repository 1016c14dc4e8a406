using Wabah.Analysis;
using Wabah.Ensembles;
using Wabah.Inference;
using Wabah.Models;
using Wabah.Results;

namespace Wabah.Forecasts;

/// <summary>
/// What the filters of one study share: its model with an input for each fit line, its series, and random numbers.
/// </summary>
internal sealed class Stock
{
    private const int PoolLength = 1 << 16;

    private readonly CancellationToken cancellation;
    private readonly double[] pool;
    private readonly Autonomous? system;
    private readonly NextGeneration? linear;

    /// <param name="study">The study.</param>
    /// <param name="until">No later row is known.</param>
    /// <param name="ahead">The days to look past that.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="cancellation">Stops the filters' runs.</param>
    public Stock(Study study, double until, int ahead, ulong seed, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Study = study;
        Seed = seed;
        Timeline = study.Timeline with { End = until + ahead };
        Targets = [.. study.Observations.Select(observation => new Target(study, observation, until))];
        Unknowns = [.. study.Fits.Select(line => new Unknown(line, 0, Timeline.Start, double.PositiveInfinity))];
        Open = Placement.Open(study, Unknowns);
        var roles = study.Roles;
        var flows = study.Structure.Flows;
        int Source(int compartment) =>
            roles
                .Infections.Select(i => flows[i].From)
                .OfType<int>()
                .Intersect(roles.Populations.First(population => population.Contains(compartment)))
                .OrderByDescending(i => Open.Baseline.Start[study.Compartments[i]])
                .FirstOrDefault(-1);
        Infected = [.. roles.Infected.Select(compartment => (compartment, Source(compartment)))];
        Individual = Overview.EndLevelOf(Open) < 1 ? 1e-8 : 1;
        system = new ModelAnalysis(Open, Open.Baseline, null).System.Value;
        linear =
            system is null || roles.Infections.Count == 0
                ? null
                : new Finding<NextGeneration>(() => NextGeneration.DuringOutbreak(system)).Value;

        // Pairs of opposite signs keep a day's shocks from moving the members' mean.
        pool =
        [
            .. new RandomStream(seed, 0)
                .Normals((PoolLength + Swarm.Members) / 2)
                .SelectMany(normal => new[] { normal, -normal }),
        ];
    }

    public Study Study { get; }

    public Study Open { get; }

    public Timeline Timeline { get; }

    public ulong Seed { get; }

    public IReadOnlyList<Target> Targets { get; }

    public IReadOnlyList<Unknown> Unknowns { get; }

    /// <summary>Each infected compartment, with the susceptibles of its population, or −1.</summary>
    public IReadOnlyList<(int Compartment, int Source)> Infected { get; }

    /// <summary>One person, in the compartments' unit.</summary>
    public double Individual { get; }

    public Swarm NewSwarm(Model scenario) =>
        SolverChooser.ForFilter(
            Study,
            Placement.Varying(scenario, Unknowns),
            Timeline,
            [.. Targets.Select(target => target.Quantity)],
            cancellation
        );

    /// <summary>A normal draw for each member, fixed by the day and the purpose.</summary>
    public ReadOnlySpan<double> Normals(int day, int purpose) =>
        pool.AsSpan(
            2 * (int)(RandomStream.Mix(RandomStream.Mix(Seed + (ulong)purpose) + (ulong)day) % (PoolLength / 2)),
            Swarm.Members
        );

    /// <summary>The logarithm of Reff in a state; NaN if there is none.</summary>
    public double LogReff(double[] state, double[] inputs, double time)
    {
        var given = Unknowns
            .Select(unknown => unknown.Input)
            .Zip(inputs)
            .Append((Algebra.Symbol.Time.Name, time))
            .ToDictionary();
        try
        {
            return linear is null
                ? double.NaN
                : Math.Log(
                    NextGeneration.Radius(
                        linear.Matrix([.. state, .. state], system!.Vector(Open.Baseline.StartWith(given)))
                    )
                );
        }
        catch (Inapplicable)
        {
            return double.NaN;
        }
    }
}
