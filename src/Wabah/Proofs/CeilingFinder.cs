using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Numerics;

namespace Wabah.Proofs;

/// <summary>
/// Proves that some uninfected compartments end no higher than their disease-free values, as S and V do in an SVIR.
/// Their rates must not exceed those of a system that holds only them, that is cooperative, and that tends to those
/// values.
/// </summary>
internal sealed class CeilingFinder(Linearisation linearisation, Premises within, IReadOnlyList<Bound> bounds)
{
    private readonly ModelAlgebra algebra = within.Algebra;
    private readonly AutonomousSystem system = within.Algebra.System;

    /// <summary>
    /// Each compartment that has a ceiling, with what its rate does not exceed; empty if there is none.
    /// </summary>
    /// <param name="rates">The model's rates, with any constant totals put in.</param>
    /// <param name="wanted">The compartments that need a ceiling.</param>
    public Dictionary<int, Fraction> Find(IReadOnlyList<Expr> rates, IReadOnlyList<int> wanted)
    {
        var occupied = linearisation.Uninfected.Where(IsOccupied).ToList();
        var empty = system.AllCompartments.Except(occupied).ToList();
        var plain = occupied.ToDictionary(i => i, i => system.WithEmptyCompartments(rates[i], empty));

        // If the recovered return to S, their number is estimated by the population's limit less the other uninfected.
        var candidates = occupied.Except(wanted).Select(rest => WithRestOfPopulation(plain, rest)).Prepend(plain);
        foreach (var estimates in candidates.OfType<Dictionary<int, Expr>>())
        {
            var exact = estimates.ToDictionary(entry => entry.Key, entry => algebra.FromExpr(entry.Value));
            List<int> UsedBy(int i) => system.Model.Structure.CompartmentsIn(algebra.Write(exact[i]));
            var members = Graph.Reachable(wanted.Where(IsOccupied), UsedBy).Order().ToList();
            if (
                members.Count > 0
                && members.TrueForAll(i => within.Signs.IsNonNegative(exact[i] - algebra.FromExpr(rates[i])))
                && TendsToDiseaseFree(members, exact)
            )
            {
                return members.ToDictionary(i => i, i => exact[i]);
            }
        }

        return [];
    }

    /// <summary>
    /// Whether a rate is y(a − b·y) with constant, positive a and b, so that every positive y tends to a/b.
    /// </summary>
    public static bool IsLogistic(Fraction rate, int compartment, Premises premises)
    {
        var algebra = premises.Algebra;
        var variable = algebra.VariableOf(compartment);
        var terms = StateTerm.Split(algebra.Write(rate), algebra);
        Sign SignOfPower(int power) =>
            terms.Find(term => term.Powers.Equals(Monomial.FromVariable(variable, power))) is { } term
                ? premises.Signs.SignOf(term.Coefficient)
                : Sign.Zero;
        return terms.Count == 2 && SignOfPower(1) == Sign.Positive && SignOfPower(2) == Sign.Negative;
    }

    private bool IsOccupied(int compartment) => !linearisation.Point.Exact[compartment].IsZero;

    private Dictionary<int, Expr>? WithRestOfPopulation(Dictionary<int, Expr> estimates, int rest)
    {
        if (bounds.FirstOrDefault(bound => bound.Weights.ContainsKey(rest)) is not { } bound)
        {
            return null;
        }

        var others = bound.Weights.Keys.Where(i => i != rest && IsOccupied(i));
        var taken = algebra.Field.Sum(others.Select(i => bound.Weights[i] * algebra.Compartment(i)));
        var most = algebra.Write((bound.ExactLimit - taken) / bound.Weights[rest]);
        return estimates.ToDictionary(
            entry => entry.Key,
            entry => entry.Value.Substitute(system.Compartments[rest], most)
        );
    }

    private bool TendsToDiseaseFree(List<int> members, Dictionary<int, Fraction> estimates)
    {
        var written = members.ConvertAll(i => algebra.Write(estimates[i]));
        if (written.Exists(rate => !linearisation.ExactAt(rate).IsZero))
        {
            return false;
        }

        // A logistic compartment depends on no other. The rest must be linear, and rise with every other member.
        var linear = members.FindAll(i => !IsLogistic(estimates[i], i, within));
        Fraction Slope(int row, int column) =>
            algebra.FromExpr(algebra.Write(estimates[row]).Derivative(system.Compartments[column]));
        bool IsCooperative(int row, int column) =>
            Slope(row, column) is var slope
            && !algebra.DependsOnState(slope)
            && (row == column || within.Signs.IsNonNegative(slope));
        if (!linear.TrueForAll(row => members.TrueForAll(column => IsCooperative(row, column))))
        {
            return false;
        }

        var losses = Array2D.Create(linear.Count, linear.Count, (i, j) => -Slope(linear[i], linear[j]));
        return FractionMatrix.RequireMMatrix(losses, within)?.Conditions.Count == within.Conditions.Count;
    }
}
