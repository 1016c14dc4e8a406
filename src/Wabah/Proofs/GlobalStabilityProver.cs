using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Numerics;

namespace Wabah.Proofs;

/// <summary>
/// Applies the method of Shuai and van den Driessche (2013). The infected x follow x′ = (F − V)x − f. If f ≥ 0 in the
/// region, or in a part of it to which every solution tends, they die out when R0 &lt; 1.
/// </summary>
internal sealed class GlobalStabilityProver
{
    private readonly Linearisation linearisation;
    private readonly InvariantRegion region;
    private readonly Premises within;
    private readonly ModelAlgebra algebra;
    private readonly AutonomousSystem system;

    /// <param name="linearisation">The model at its disease-free state.</param>
    /// <param name="region">Its invariant region, in which every compartment that matters is bounded.</param>
    /// <param name="within">The premises of the local theorem, with the region's bounds as facts.</param>
    public GlobalStabilityProver(Linearisation linearisation, InvariantRegion region, Premises within)
    {
        this.linearisation = linearisation;
        this.region = region;
        this.within = within;
        algebra = within.Algebra;
        system = algebra.System;
    }

    /// <param name="r0Value">R0 at the study's values.</param>
    /// <param name="isAsymptotic">Whether the uninfected part of the Jacobian is proved to be stable.</param>
    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public GlobalStability Prove(double r0Value, bool isAsymptotic)
    {
        // The plainest setting that works is taken, and a condition is made only if none works without.
        var settings = ListSettings();
        var proved = settings.Find(IsProved);
        if (proved is null)
        {
            settings.AddRange([.. settings.Select(WithCeilings).OfType<Setting>()]);
            proved = settings.Find(IsProved)
                ?? settings
                    .Select(WithConditions)
                    .OfType<Setting>()
                    .MinBy(setting => setting.Premises.Conditions.Count);
        }

        if (proved is null)
        {
            return DescribeFailure(settings[^1]);
        }

        var logistic = FindLogistic();
        var conclusion = logistic switch
        {
            _ when !isAsymptotic => GlobalConclusion.InfectionDiesOut,
            null => GlobalConclusion.InfectionDiesOut,
            [] => GlobalConclusion.Stable,
            _ => GlobalConclusion.StableUnlessEmpty,
        };
        var lyapunov = new LyapunovBuilder(linearisation, r0Value).Build();
        return Describe(proved) with
        {
            Function = lyapunov?.Function,
            IncludesThreshold =
                conclusion == GlobalConclusion.Stable
                && lyapunov is var (_, weighted)
                && FallsAtThreshold(proved, weighted),
            Conclusion = conclusion,
            Logistic = logistic ?? [],
            NeedsOnlyNonNegativity = HoldsWithoutBounds(proved),
        };
    }

    private bool HoldsWithoutBounds(Setting setting)
    {
        try
        {
            return setting is { SettledTotals: [], Ceilings.Count: 0 }
                && setting.Shortfalls.All(algebra.Signs.IsNonNegative);
        }
        catch (AlgebraException)
        {
            // The theorem is proved already, and only the wording of its reason is at stake.
            return false;
        }
    }

    private static bool IsProved(Setting setting) => setting.Shortfalls.All(setting.Premises.Signs.IsNonNegative);

    /// <summary>The region itself, and its side on which the totals are at their limits.</summary>
    private List<Setting> ListSettings()
    {
        List<Setting> plain = [CreateSetting([])];
        var settled = region.Bounds.Where(bound => bound.TendsToLimit).ToList();
        settled.RemoveAll(bound => system.Rates.All(rate => PutInLimit(rate, bound).Equals(rate)));
        if (settled.Count > 0)
        {
            plain.Add(CreateSetting(settled));
        }

        return plain;
    }

    private Setting CreateSetting(List<Bound> settled)
    {
        var constant = region.Bounds.Where(bound => bound.Kind == BoundKind.Conserved).Concat(settled).ToList();
        var rates = system.Rates.Select(rate => constant.Aggregate(rate, PutInLimit)).ToList();
        var shortfalls = linearisation.Infected.Select(i => Shortfall.Exact(linearisation, i, rates[i]));
        return new Setting(within, rates, [.. shortfalls], settled, []);
    }

    /// <summary>Writes a total's limit wherever a rate adds up all its members.</summary>
    private Expr PutInLimit(Expr rate, Bound bound)
    {
        var members = bound.Sum.Operands;
        return rate.Rewrite(node =>
            bound.Sum is Sum && node is Sum && members.All(member => node.Operands.Count(member.Equals) == 1)
                ? Build.Sum(
                    node.Operands.Where(term => !members.Contains(term)).Prepend(algebra.Write(bound.ExactLimit))
                )
                : node
        );
    }

    private Setting? WithCeilings(Setting setting)
    {
        var finder = new CeilingFinder(linearisation, within, region.Bounds);
        var used = setting.Shortfalls.SelectMany(entry => system.Model.Structure.CompartmentsIn(algebra.Write(entry)));
        var wanted = used.Distinct().Intersect(system.Roles.Susceptible).ToList();
        var ceilings = new Dictionary<int, Fraction>();
        foreach (var population in system.Roles.Populations)
        {
            foreach (var (compartment, estimate) in finder.Find(setting.Rates, [.. wanted.Intersect(population)]))
            {
                ceilings[compartment] = estimate;
            }
        }

        var premises = ceilings.Keys.Aggregate(within, (known, i) => known.Knowing(Headroom(i)));
        return ceilings.Count == 0 ? null : setting with { Premises = premises, Ceilings = ceilings };
    }

    private Fraction Headroom(int compartment) =>
        linearisation.Point.Exact[compartment] - algebra.Compartment(compartment);

    private static Setting? WithConditions(Setting setting)
    {
        var premises = setting.Premises;
        foreach (var entry in setting.Shortfalls)
        {
            premises = premises?.RequireNonNegative(entry);
        }

        return premises is null ? null : setting with { Premises = premises };
    }

    /// <summary>
    /// At R0 = 1 the function is constant only where f = 0. The weighted compartments then follow linear equations that
    /// link each to all, so they are all empty or all positive. This shows that f is not 0 in the second case.
    /// </summary>
    private bool FallsAtThreshold(Setting setting, List<int> weighted)
    {
        var compartments = weighted.ConvertAll(position => linearisation.Infected[position]);
        bool Feeds(int from, int to) =>
            within.Signs.IsPositive(linearisation.Jacobian[compartments[to], compartments[from]]);
        if (Graph.StronglyConnectedComponents(compartments.Count, Feeds).Count > 1)
        {
            return false;
        }

        // A solution cannot stay at a ceiling while its rate there is below the estimate.
        var signs = setting.Premises.Signs.WithSign(compartments.Select(system.SymbolOf), Sign.Positive);
        foreach (var (i, estimate) in setting.Ceilings)
        {
            var atCeiling = algebra.Write(linearisation.Point.Exact[i]);
            var gap = (algebra.Write(estimate) - setting.Rates[i]).Substitute(system.Compartments[i], atCeiling);
            if (signs.IsPositive(algebra.FromExpr(gap)))
            {
                signs = signs.Assuming(Headroom(i), Sign.Positive);
            }
        }

        return weighted.Exists(position => signs.IsPositive(setting.Shortfalls[position]));
    }

    /// <summary>
    /// The uninfected compartments that grow logistically once the infection is gone. It is null unless all the others
    /// then follow linear equations, since only that shows where they end.
    /// </summary>
    private List<int>? FindLogistic()
    {
        var logistic = new List<int>();
        foreach (var i in linearisation.Uninfected.Except(algebra.Counters))
        {
            var rate = algebra.FromExpr(system.WithEmptyCompartments(system.Rates[i], linearisation.Infected));
            if (StateTerm.Split(algebra.Write(rate), algebra).TrueForAll(IsLinear))
            {
                continue;
            }

            if (!HasSafeDivisors(algebra.Rates[i]) || !CeilingFinder.IsLogistic(rate, i, within))
            {
                return null;
            }

            logistic.Add(i);
        }

        return logistic;
    }

    private bool IsLinear(StateTerm term) =>
        term.Powers.IsOne
        || (term.Powers.Factors is [{ Power: 1 } only] && algebra.Field.AtomOf(only.Variable) is Symbol);

    /// <summary>
    /// A divisor that can vanish, as N in βSI/N, might let even a few infected empty a small population.
    /// </summary>
    private bool HasSafeDivisors(Fraction rate)
    {
        var names = rate.Monomial.Factors.Where(factor => factor.Power < 0);
        var brackets = rate.Factors.Where(factor => factor.Power < 0);
        return !names.Any(name => system.DependsOnState(algebra.Field.AtomOf(name.Variable)))
            && brackets.All(bracket => within.Signs.SignOf(bracket.Base) is Sign.Positive or Sign.Negative);
    }

    private GlobalStability Describe(Setting setting) =>
        new()
        {
            Shortfalls = [.. linearisation.Infected.Select(i => Shortfall.Show(linearisation, i, setting.Rates[i]))],
            SettledTotals = setting.SettledTotals,
            Ceilings =
            [
                .. setting.Ceilings.Select(entry => new Ceiling(
                    entry.Key,
                    within.ShowTerms(entry.Value),
                    linearisation.ShowAt(system.SymbolOf(entry.Key))
                )),
            ],
            Conditions = setting.Premises.Conditions,
        };

    /// <summary>
    /// Names an entry of f that fails in the region, with a state at which it is negative if one is found.
    /// </summary>
    private GlobalStability DescribeFailure(Setting tightest)
    {
        var setting = CreateSetting([]);
        var doubtful = Enumerable
            .Range(0, setting.Shortfalls.Count)
            .Where(i => !tightest.Premises.Signs.IsNonNegative(tightest.Shortfalls[i]))
            .ToList();
        var sampler = new RegionSampler(algebra, region);
        foreach (var position in doubtful)
        {
            if (sampler.FindNegative(setting.Shortfalls[position]) is { } witness)
            {
                return Describe(setting) with { Doubtful = position, Witness = witness };
            }
        }

        return Describe(setting) with
        {
            Doubtful = doubtful[0],
        };
    }

    /// <summary>A part of the region to which every solution tends, with the model's rates and f there.</summary>
    private sealed record Setting(
        Premises Premises,
        IReadOnlyList<Expr> Rates,
        IReadOnlyList<Fraction> Shortfalls,
        IReadOnlyList<Bound> SettledTotals,
        Dictionary<int, Fraction> Ceilings
    );
}
