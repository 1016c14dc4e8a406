using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Dynamics;

/// <summary>
/// A population that the study writes in shares, whose equations keep the total at 1 but drive any other total away
/// from 1. With deaths from the disease, (s + i + r)′ = (αi − b)(s + i + r − 1). Such equations have equilibria and
/// growing disturbances that no shares can have. So one rate is replaced by minus the sum of the others, which changes
/// nothing where the total is 1, and makes that total a conserved one.
/// </summary>
/// <param name="Sum">The sum of the shares.</param>
/// <param name="Replaced">The share whose rate is replaced.</param>
/// <param name="Rate">Its new rate.</param>
internal sealed record KeptShares(Expr Sum, Symbol Replaced, Expr Rate)
{
    private const double TotalTolerance = 1e-9;

    public static List<KeptShares> FindAll(AutonomousSystem system)
    {
        var model = system.Model;
        if (!model.Allows(Capability.Theorems) || model.Assumptions.JumpTargets.Any(system.IsCompartment))
        {
            return [];
        }

        return [.. system.Roles.Populations.Select(population => Find(system, population)).OfType<KeptShares>()];
    }

    private static KeptShares? Find(AutonomousSystem system, IReadOnlyList<int> population)
    {
        var total = population.Sum(i => system.Model.StartValues[system.Compartments[i]]);
        if (Math.Abs(total - 1) > TotalTolerance || system.InfectionSources(population) is not [var replaced, ..])
        {
            return null;
        }

        var name = system.Compartments[replaced];
        var others = population.Where(i => i != replaced).ToList();
        var change = Build.Sum(population.Select(i => system.WrittenRates[i]));
        var changeAtOne = change.Substitute(name, 1 - Build.Sum(others.Select(system.SymbolOf)));
        if (
            ConservationLaw.Cancels(system, change)
            || !ConservationLaw.Cancels(system, changeAtOne)
            || !IsSomewherePositive(system, change.Derivative(name), population)
        )
        {
            return null;
        }

        var sum = Build.Sum(population.Order().Select(system.SymbolOf));
        var rate = Build.Sum(others.Select(i => -system.WrittenRates[i]));
        return new KeptShares(sum, system.SymbolOf(replaced), rate);
    }

    /// <summary>The slope is linear in the shares, so it is largest where everyone is in one compartment.</summary>
    private static bool IsSomewherePositive(AutonomousSystem system, Expr slope, IReadOnlyList<int> population)
    {
        foreach (var full in population)
        {
            var state = new double[system.CompartmentCount];
            state[full] = 1;
            if (slope.Evaluate(system.Lookup(state, system.Model.StartValues)) > 0)
            {
                return true;
            }
        }

        return false;
    }
}
