using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Localization;

namespace Wabah.Proofs;

/// <summary>
/// Proves that a region keeps every solution that starts in it. That is so if the flow points outward on none of its
/// sides (Nagumo's condition): neither where a compartment is empty, nor where a total is at its limit.
/// </summary>
internal static class RegionProver
{
    /// <summary>A start may pass a limit by this share of it, as rounded initial values do.</summary>
    private const double RoundingShare = 1e-9;

    /// <summary>The theorem, and the premises with its bounds and conditions added.</summary>
    /// <param name="premises">What is taken for granted.</param>
    /// <param name="diseaseFree">
    /// The exact disease-free state, whose totals are tried as limits; null if unknown.
    /// </param>
    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public static (InvariantRegion Region, Premises Within) Prove(
        Premises premises,
        IReadOnlyList<Fraction>? diseaseFree
    )
    {
        var algebra = premises.Algebra;
        var system = algebra.System;
        if (InvasionBranches.FindThresholds(system).Exists(InvasionBranches.IsStepFunction))
        {
            var reason = LocalizedText.Of("a rate jumps at a threshold, and the proof needs rates that are continuous");
            return (new InvariantRegion { Obstacle = reason }, premises);
        }

        var finder = new BoundFinder(premises, diseaseFree);
        var within = finder.Within;
        var ratesWhenEmpty = new List<Expr>();
        var needsBounds = false;
        int? doubtful = null;
        foreach (var i in system.AllCompartments)
        {
            // Where a head count is 0, so are its members.
            var members = finder.Bounds.Where(bound => bound.HeadCount == i).SelectMany(bound => bound.Weights.Keys);
            List<int> empty = [i, .. members];
            needsBounds |= empty.Count > 1;
            var written = algebra.Simplify(system.WithEmptyCompartments(system.WrittenRates[i], empty));
            var rate = algebra.FromExpr(written);

            // With the study's own names put in first, N stays N although one of its compartments is 0.
            var withNames = algebra.Simplify(
                system.WithEmptyCompartments(premises.Table.Shorten(system.WrittenRates[i]), empty)
            );
            Expr[] forms = [premises.Table.Shorten(written), premises.Show(rate), withNames];
            ratesWhenEmpty.Add(Premises.Plainest(forms));
            if (algebra.Signs.IsNonNegative(rate))
            {
                continue;
            }

            needsBounds = true;
            if (within.RequireNonNegative(rate) is { } extended)
            {
                within = extended;
            }
            else
            {
                doubtful ??= i;
            }
        }

        var region = new InvariantRegion
        {
            DoubtfulCompartment = doubtful,
            RatesWhenEmpty = ratesWhenEmpty,
            PositivityNeedsBounds = needsBounds,
            Bounds = finder.Bounds,
            Counters = [.. algebra.Counters.Where(i => !finder.IsBounded(i))],
            Unbounded = [.. system.AllCompartments.Except(algebra.Counters).Where(i => !finder.IsBounded(i))],
            KeptShares = system.KeptShares,
            Conditions = within.Conditions,
            StartsOutside = finder.Bounds.Any(bound =>
                algebra.ValueOf(bound.Slack) < -RoundingShare * algebra.ValueOf(bound.ExactLimit)
            ),
        };
        return (region, region.IsProved ? within : premises);
    }
}
