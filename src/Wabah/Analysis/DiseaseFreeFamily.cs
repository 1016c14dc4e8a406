using Wabah.Algebra;

namespace Wabah.Analysis;

/// <summary>The stability of one state in a family, which is given by its number of susceptibles.</summary>
internal sealed record FamilyMember(double Value, Stability Stability);

/// <summary>
/// A continuum of disease-free equilibria. A closed SIR has one: every state (S, 0, R) is an equilibrium, and is
/// unstable if S is above N/R0.
/// </summary>
/// <param name="FreeCompartments">The compartments that may hold any amount.</param>
/// <param name="Susceptible">The one compartment that decides stability; null if no single one does.</param>
/// <param name="CriticalValue">Its value above which the states are unstable.</param>
/// <param name="CriticalFormula">The same as a formula, if one was found.</param>
/// <param name="EdgeStabilities">The states in which that compartment is empty, and at its critical value.</param>
internal sealed record DiseaseFreeFamily(
    IReadOnlyList<int> FreeCompartments,
    int? Susceptible,
    double CriticalValue,
    Expr? CriticalFormula,
    IReadOnlyList<FamilyMember> EdgeStabilities
)
{
    /// <summary>The amount of work after which the algebra gives up.</summary>
    private const long Budget = 20_000;

    /// <summary>The model's family; null if its disease-free equilibria are isolated.</summary>
    /// <param name="diseaseFree">The model without its infection.</param>
    /// <param name="r0">Its R0; null if it has none.</param>
    /// <param name="dynamics">The equations of the compartments that the rates depend on.</param>
    public static DiseaseFreeFamily? Find(DiseaseFreeState diseaseFree, R0Analysis? r0, Subsystem dynamics)
    {
        // There is a family if more is conserved without the infection than with it. An accumulator that merely stops
        // growing does not count.
        var laws = diseaseFree.ConservationLaws;
        bool IsIdleAccumulator(ConservationLaw law) =>
            !dynamics.Compartments.Contains(law.Pivot) && law.Compartments.Count() == 1;
        if (laws.Count(law => !IsIdleAccumulator(law)) <= dynamics.ConservationLaws.Count)
        {
            return null;
        }

        var free = laws.Select(law => law.Pivot).Order().ToList();
        var withThreshold = r0 is null ? null : FindWithThreshold(r0, dynamics, free);
        return withThreshold ?? new DiseaseFreeFamily(free, null, double.NaN, null, []);
    }

    /// <summary>
    /// The family with its critical value, if all infections come from one compartment and that decides.
    /// </summary>
    private static DiseaseFreeFamily? FindWithThreshold(R0Analysis r0, Subsystem dynamics, List<int> free)
    {
        var system = r0.System;
        var sources = system
            .Roles.InfectionFlows.Select(flow => system.Model.Structure.Flows[flow].From)
            .Distinct()
            .ToList();
        if (sources is not [int susceptible] || !free.Contains(susceptible) || r0.Value == 0)
        {
            return null;
        }

        double[] StateWith(double susceptibleCount)
        {
            double[] state = [.. r0.DiseaseFreeValues];

            // Those who are not susceptible are immune, so that the population keeps its size.
            var immune = free.LastOrDefault(compartment => compartment != susceptible, -1);
            if (immune >= 0)
            {
                state[immune] = state[immune] + state[susceptible] - susceptibleCount;
            }

            state[susceptible] = susceptibleCount;
            return state;
        }

        // This assumes that the reproduction number is proportional to the susceptibles, so the result is checked.
        var critical = r0.DiseaseFreeValues[susceptible] / r0.Value;
        var (f, v) = r0.NextGeneration.Evaluate(StateWith(critical), system.ParameterValues);
        if (!FormulaCheck.Agree(NextGeneration.SpectralRadius(f * v.Inverse()), 1))
        {
            return null;
        }

        FamilyMember MemberAt(double susceptibleCount) =>
            new(susceptibleCount, Stability.Analyse(dynamics, StateWith(susceptibleCount), system.ParameterValues));
        var formula = DeriveCriticalFormula(r0, susceptible);
        return new DiseaseFreeFamily(free, susceptible, critical, formula, [MemberAt(0), MemberAt(critical)]);
    }

    /// <summary>The disease-free number of susceptibles divided by R0, simplified, if R0 is a single term.</summary>
    private static Expr? DeriveCriticalFormula(R0Analysis r0, int susceptible)
    {
        if (r0.Symbolic is not { Formula: { } r0Formula, Routes.Count: 1 } symbolic)
        {
            return null;
        }

        try
        {
            var field = new FractionField(Budget);
            var writer = new FractionWriter(field, name => r0.System.Model.StartValues[name]);
            return writer.Write(field.FromExpr(symbolic.DiseaseFree[susceptible] / r0Formula));
        }
        catch (AlgebraException)
        {
            return null;
        }
    }
}
