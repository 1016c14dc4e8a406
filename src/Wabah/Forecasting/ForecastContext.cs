using Wabah.Analysis;
using Wabah.Inference;
using Wabah.Model;
using Wabah.Numerics;
using Wabah.Outcomes;
using Wabah.Solvers.Batch;

namespace Wabah.Forecasting;

/// <summary>
/// What the filters of one study share: its model with an input for each fit line, its series, and random numbers.
/// </summary>
internal sealed class ForecastContext
{
    private const int PoolLength = 1 << 16;

    private readonly CancellationToken cancellation;
    private readonly double[] pool;
    private readonly AutonomousSystem? system;
    private readonly NextGeneration? linear;

    /// <param name="study">The study.</param>
    /// <param name="until">No later row is known.</param>
    /// <param name="ahead">The days to look past that.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="cancellation">Stops the filters' runs.</param>
    public ForecastContext(Study study, double until, int ahead, ulong seed, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Study = study;
        Seed = seed;
        Timeline = study.Timeline with { End = until + ahead };
        Targets = [.. study.Observations.Select(observation => new ForecastTarget(study, observation, until))];
        Parameters =
        [
            .. study.FitLines.Select(line => new FittedParameter(line, 0, Timeline.Start, double.PositiveInfinity)),
        ];
        StudyWithInputs = ParameterSubstitution.WithInputs(study, Parameters);
        var roles = study.Roles;
        var flows = study.Structure.Flows;
        int Source(int compartment) =>
            roles
                .InfectionFlows.Select(i => flows[i].From)
                .OfType<int>()
                .Intersect(roles.Populations.First(population => population.Contains(compartment)))
                .OrderByDescending(i => StudyWithInputs.Baseline.StartValues[study.Compartments[i]])
                .FirstOrDefault(-1);
        Infected = [.. roles.Infected.Select(compartment => (compartment, Source(compartment)))];
        OnePerson = ScenarioSummary.EndLevelOf(StudyWithInputs) < 1 ? 1e-8 : 1;
        system = new ModelAnalysis(StudyWithInputs, StudyWithInputs.Baseline, null).System.Value;
        linear =
            system is null || roles.InfectionFlows.Count == 0
                ? null
                : new AnalysisPart<NextGeneration>(() => NextGeneration.DuringOutbreak(system)).Value;

        // Pairs of opposite signs keep a day's shocks from moving the members' mean.
        pool =
        [
            .. new RandomStream(seed, 0)
                .Normals((PoolLength + FilterEnsemble.MemberCount) / 2)
                .SelectMany(normal => new[] { normal, -normal }),
        ];
    }

    public Study Study { get; }

    public Study StudyWithInputs { get; }

    public Timeline Timeline { get; }

    public ulong Seed { get; }

    public IReadOnlyList<ForecastTarget> Targets { get; }

    public IReadOnlyList<FittedParameter> Parameters { get; }

    /// <summary>Each infected compartment, with the susceptibles of its population, or −1.</summary>
    public IReadOnlyList<(int Compartment, int Source)> Infected { get; }

    /// <summary>One person, in the compartments' unit.</summary>
    public double OnePerson { get; }

    public FilterEnsemble CreateEnsemble(ScenarioModel scenario) =>
        SolverChooser.CreateFilterEnsemble(
            Study,
            ParameterSubstitution.WithVaryingInputs(scenario, Parameters),
            Timeline,
            [.. Targets.Select(forecastTarget => forecastTarget.Quantity)],
            cancellation
        );

    /// <summary>A normal draw for each member, fixed by the day and the purpose.</summary>
    public ReadOnlySpan<double> Normals(int day, int purpose) =>
        pool.AsSpan(
            2
                * (int)(
                    RandomStream.SplitMix(RandomStream.SplitMix(Seed + (ulong)purpose) + (ulong)day) % (PoolLength / 2)
                ),
            FilterEnsemble.MemberCount
        );

    /// <summary>The logarithm of Reff in a state; NaN if there is none.</summary>
    public double LogReff(double[] state, double[] inputs, double time)
    {
        var given = Parameters
            .Select(fittedParameter => fittedParameter.InputName)
            .Zip(inputs)
            .Append((Algebra.Symbol.Time.Name, time))
            .ToDictionary();
        try
        {
            return linear is null
                ? double.NaN
                : Math.Log(
                    NextGeneration.SpectralRadius(
                        linear.Matrix(
                            [.. state, .. state],
                            system!.ParameterVector(StudyWithInputs.Baseline.StartValuesWith(given))
                        )
                    )
                );
        }
        catch (NotApplicableException)
        {
            return double.NaN;
        }
    }
}
