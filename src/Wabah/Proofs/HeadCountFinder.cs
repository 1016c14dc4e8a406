using Wabah.Algebra;
using Wabah.Dynamics;

namespace Wabah.Proofs;

/// <summary>
/// Finds the populations whose size N has an equation of its own. Their compartments add up to N, or to less if some
/// class has no equation. No such N stays non-negative in every state, but it does where S + I + R ≤ N.
/// </summary>
internal sealed class HeadCountFinder(Premises premises)
{
    /// <summary>Initial values may pass their total by this share of it, as rounded ones do.</summary>
    private const double RoundingShare = 1e-9;

    private readonly ModelAlgebra algebra = premises.Algebra;
    private readonly AutonomousSystem system = premises.Algebra.System;

    /// <summary>A bound such as S + I + R ≤ N for each such population.</summary>
    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public List<Bound> FindAll()
    {
        var bounds = new List<Bound>();
        var candidates = system.AllCompartments.Except(system.Roles.Infected).Except(system.Roles.Susceptible).ToList();
        foreach (var population in system.Roles.Populations.Where(members => members.Any(system.IsInfected)))
        {
            var found = candidates.Select(headCount => TryBound(population, headCount)).OfType<Bound>();
            if (found.FirstOrDefault() is { } bound)
            {
                bounds.Add(bound);
                candidates.Remove(bound.HeadCount!.Value);
            }
        }

        return bounds;
    }

    private Bound? TryBound(IReadOnlyList<int> population, int headCount)
    {
        var members = population.Except(algebra.Counters).Where(i => i != headCount).ToList();
        if (members.Count == 0 || !CouldCount(headCount, members))
        {
            return null;
        }

        var total = new WeightedTotal(algebra, members);
        var size = algebra.Compartment(headCount);
        var name = system.Compartments[headCount];
        var restRate = algebra.Write(algebra.Rates[headCount] - total.Rate);
        var rateWithNoRest = algebra.FromExpr(restRate.Substitute(name, total.Written));

        // A total that never changes has a plainer bound.
        if (total.Rate.IsZero || !premises.Signs.IsNonNegative(rateWithNoRest))
        {
            return null;
        }

        var rest = premises.Table.Reserve($"the rest of {name}", "W", "M", "W1", "W2");
        premises.Table.Define(rest, system.SymbolOf(headCount) - total.Written, shortens: false);
        Expr[] forms =
        [
            premises.ShowTerms(algebra.FromExpr(restRate.Substitute(name, rest + total.Written))),
            premises.ShowTerms(StateTerm.Split(system.Rates[headCount] - total.WrittenRate, algebra)),
        ];
        return new Bound
        {
            Kind = BoundKind.Counted,
            HeadCount = headCount,
            Weights = total.Weights,
            ExactLimit = size,
            Slack = size - total.Value,
            Sum = total.Written,
            Name = rest,
            Limit = system.SymbolOf(headCount),
            Rate = Premises.Plainest(forms),
            Estimate = premises.ShowTerms(rateWithNoRest),
        };
    }

    /// <summary>Nobody moves into a head count, and it starts no lower than its members.</summary>
    private bool CouldCount(int headCount, List<int> members)
    {
        var model = system.Model;
        if (model.Structure.Flows.Any(flow => flow.To == headCount && flow.From is not null))
        {
            return false;
        }

        var size = model.StartValues[system.Compartments[headCount]];
        var sum = members.Sum(i => model.StartValues[system.Compartments[i]]);
        return model.LacksValues || (size > 0 && sum <= size * (1 + RoundingShare));
    }
}
