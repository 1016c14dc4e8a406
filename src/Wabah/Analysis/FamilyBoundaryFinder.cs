using MathNet.Numerics.LinearAlgebra;
using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Numerics;

namespace Wabah.Analysis;

/// <summary>
/// Follows a family towards immunity, to the state in which a few infected neither grow nor shrink. That needs no R0,
/// which a rumour whose spreaders stop only on meeting others does not have.
/// </summary>
/// <param name="start">The state of the family in which nobody is immune.</param>
/// <param name="r0">The model's R0; null if it has none.</param>
/// <param name="dynamics">The equations of the compartments that the rates depend on.</param>
/// <param name="free">The compartments whose values differ within the family.</param>
internal sealed class FamilyBoundaryFinder(double[] start, R0Analysis? r0, Subsystem dynamics, List<int> free)
{
    /// <summary>A rate below this share of the fastest one among the infected counts as zero.</summary>
    private const double RoundingShare = 1e-9;

    /// <summary>The amount of work after which the algebra gives up.</summary>
    private const long Budget = 20_000;

    /// <summary>That the states change their stability only once is tested at this many points.</summary>
    private const int SampleCount = 16;

    /// <summary>The first lies this share of their spacing above 0, since a rate may divide by the value.</summary>
    private const double FirstSampleShare = 1e-6;

    // Where the population's size is not known, the immune are doubled from the first of these up to the second.
    private const double FewestImmune = 1e-6;
    private const double MostImmune = 1e12;

    private readonly AutonomousSystem system = dynamics.System;

    private double RoundingRate => RoundingShare * (JacobianOfInfected(start).InfinityNorm() + LossRate);

    /// <summary>Gains and losses cancel in the Jacobian where R0 is 1, so the losses are measured apart.</summary>
    private double LossRate => r0?.NextGeneration.Evaluate(start, system.ParameterValues).V.InfinityNorm() ?? 0;

    /// <summary>Null unless all infections come from one class, and one compartment decides.</summary>
    public FamilyBoundary? Find()
    {
        var flows = system.Model.Structure.Flows;
        var sources = system.Roles.InfectionFlows.Select(flow => flows[flow].From).Distinct().ToList();
        return sources switch
        {
            _ when r0 is { Value: 0 } => null,
            [int susceptible] when free.Contains(susceptible) => FindInSusceptible(susceptible),
            [null] when free.FindAll(dynamics.Compartments.Contains) is [var immune] => FindInImmune(immune),
            _ => null,
        };
    }

    private FamilyBoundary? FindInSusceptible(int susceptible)
    {
        var everyone = start[susceptible];
        var others = free.FindAll(compartment => compartment != susceptible);

        // If some die of the infection, a sum such as S + I + (4/3)R is conserved, and the family keeps that.
        var law = dynamics.ConservationLaws.FirstOrDefault(law => law.Weights[susceptible] != 0);
        var arrivingShare = 1.0;
        if (law is not null && others is [var only] && law.Weights[only] != 0)
        {
            arrivingShare = law.Weights[susceptible] / law.Weights[only];
        }

        // Those who are not susceptible are in another compartment, or else have left the population.
        double[] StateWith(double susceptibleCount, int? rest)
        {
            double[] state = [.. start];
            state[susceptible] = susceptibleCount;
            if (rest is { } compartment)
            {
                state[compartment] += arrivingShare * (everyone - susceptibleCount);
            }

            return state;
        }

        List<int?> places = [.. others.Cast<int?>()];
        if (places.Count == 0 || law is null)
        {
            places.Add(null);
        }

        foreach (var rest in places)
        {
            // As a rule the reproduction number is proportional to the susceptible, which also gives a formula.
            var isProportional = r0 is not null && IsOnBoundary(StateWith(everyone / r0.Value, rest));
            var found = isProportional ? everyone / r0!.Value : FindCrossing(everyone, count => StateWith(count, rest));
            if (found is not { } critical)
            {
                continue;
            }

            var holdsAnyway = places.TrueForAll(other => IsOnBoundary(StateWith(critical, other)));
            if (holdsAnyway || rest is not null)
            {
                var atValue = StabilityOf(StateWith(critical, rest));
                return new FamilyBoundary(
                    susceptible,
                    critical,
                    IsUnstableAbove: true,
                    atValue,
                    StabilityOf(StateWith(0, rest))
                )
                {
                    Formula = isProportional ? DeriveCriticalFormula(susceptible) : null,
                    RestIn = holdsAnyway ? null : rest,
                };
            }
        }

        return null;
    }

    /// <summary>For a rate such as β(N − I − R)I, in which every one who is immune is one susceptible fewer.</summary>
    private FamilyBoundary? FindInImmune(int immune)
    {
        double[] StateWith(double immuneCount)
        {
            double[] state = [.. start];
            state[immune] = immuneCount;
            return state;
        }

        var enough = FewestImmune;
        while (enough < MostImmune && CanBeInvaded(StateWith(enough)))
        {
            enough *= 2;
        }

        if (!CanBeInvaded(start) || FindCrossing(enough, StateWith) is not { } critical)
        {
            return null;
        }

        return new FamilyBoundary(
            immune,
            critical,
            IsUnstableAbove: false,
            StabilityOf(StateWith(critical)),
            StabilityOf(StateWith(0))
        );
    }

    /// <summary>The one value from 0 to a limit at which the states change their stability; otherwise null.</summary>
    private double? FindCrossing(double limit, Func<double, double[]> stateWith)
    {
        bool IsUnstableAt(double value) => CanBeInvaded(stateWith(value));

        var values = Enumerable
            .Range(0, SampleCount + 1)
            .Select(i => limit * Math.Max(i, FirstSampleShare) / SampleCount)
            .ToList();
        var changes = values
            .Zip(values.Skip(1))
            .Where(pair => IsUnstableAt(pair.First) != IsUnstableAt(pair.Second))
            .ToList();
        if (changes is not [var (before, after)])
        {
            return null;
        }

        var isUnstableAfter = IsUnstableAt(after);
        var crossing = RootFinding.Bisect(before, after, value => IsUnstableAt(value) == isUnstableAfter);
        return IsOnBoundary(stateWith(crossing)) ? crossing : null;
    }

    private Matrix<double> JacobianOfInfected(double[] state)
    {
        var inside = Stability.StateForSlopes(dynamics, state, system.ParameterValues);
        var rows = system.Roles.Infected.Select(dynamics.PositionOf).ToList();
        return MatrixMath.Submatrix(dynamics.Jacobian(inside, system.ParameterValues), rows, rows);
    }

    /// <summary>The rate at which a few infected grow; NaN if a rate has no slope there.</summary>
    private double GrowthRateIn(double[] state)
    {
        var jacobian = JacobianOfInfected(state);
        return MatrixMath.IsFinite(jacobian) ? MatrixMath.Eigenvalues(jacobian)[0].Real : double.NaN;
    }

    private bool CanBeInvaded(double[] state) => GrowthRateIn(state) > 0;

    private bool IsOnBoundary(double[] state) => Math.Abs(GrowthRateIn(state)) <= RoundingRate;

    /// <summary>The boundary is known only to rounding, which must not show as an eigenvalue.</summary>
    private Stability StabilityOf(double[] state)
    {
        var stability = Stability.Analyse(dynamics, state, system.ParameterValues);
        var cleaned = stability.NontrivialEigenvalues.Select(value => value.Magnitude <= RoundingRate ? 0 : value);
        return stability with { NontrivialEigenvalues = [.. cleaned] };
    }

    /// <summary>The disease-free number of susceptibles divided by R0, simplified, if R0 is a single term.</summary>
    private Expr? DeriveCriticalFormula(int susceptible)
    {
        if (r0?.Symbolic is not { Formula: { } r0Formula, Routes.Count: 1 } symbolic)
        {
            return null;
        }

        var field = new FractionField(Budget);
        var writer = new FractionWriter(field, name => system.Model.StartValues[name]);
        var critical = symbolic.DiseaseFree[susceptible] / r0Formula;
        return AlgebraException.OrNull(() => writer.Write(field.FromExpr(critical)));
    }
}
