using Wabah.Algebra;
using Wabah.Dynamics;

namespace Wabah.Proofs;

/// <summary>
/// Finds a limit for the total of each population, by adding its equations. One bound can lead to another, as the
/// hosts' does to that of the germs that they shed, so the search goes round until it finds nothing new.
/// </summary>
internal sealed class BoundFinder
{
    /// <summary>Two sizes that differ by less than this share are the same.</summary>
    private const double SizeTolerance = 1e-9;

    private readonly ModelAlgebra algebra;
    private readonly AutonomousSystem system;
    private readonly FractionField field;
    private readonly IReadOnlyList<Fraction>? diseaseFree;
    private readonly List<Bound> bounds = [];

    /// <summary>The sums that a bracket in the rates takes from a constant, as 1 − I − R does.</summary>
    private readonly List<(List<int> Members, Fraction Limit)> brackets;

    /// <exception cref="AlgebraException">The budget has run out.</exception>
    public BoundFinder(Premises premises, IReadOnlyList<Fraction>? diseaseFree)
    {
        this.diseaseFree = diseaseFree;
        Within = premises;
        algebra = premises.Algebra;
        system = algebra.System;
        field = algebra.Field;
        brackets = FindBrackets();

        var counted = new HeadCountFinder(premises).FindAll();
        foreach (var bound in counted)
        {
            TryAdd(bound);
        }

        // The bound of a head count holds for its members too. They need their own only if it has none.
        var countedMembers = counted.SelectMany(bound => bound.Weights.Keys).ToHashSet();
        BoundPopulations(system.Roles.Populations.Select(population => population.Except(countedMembers).ToList()));
        var unbounded = counted.Where(bound => !IsBounded(bound.HeadCount!.Value));
        BoundPopulations(unbounded.Select(bound => bound.Weights.Keys.ToList()));
    }

    public IReadOnlyList<Bound> Bounds => bounds;

    /// <summary>The premises, with the bounds as facts.</summary>
    public Premises Within { get; private set; }

    public bool IsBounded(int compartment) => LimitOf(compartment) is not null;

    private void BoundPopulations(IEnumerable<List<int>> populations)
    {
        var open = new List<WeightedTotal>();
        foreach (var population in populations)
        {
            // A conserved total includes those who are only counted, as the recovered of a closed SIR are.
            var members = population.Except(algebra.Counters).ToList();
            var isConserved = field.Sum(population.Select(i => algebra.Rates[i])).IsZero;
            if (members.Count > 0)
            {
                open.Add(new WeightedTotal(algebra, isConserved ? population : members));
            }
        }

        while (open.Count > 0)
        {
            // Each new bound may help the totals that are still open, so they are all tried again.
            var boundedCount = open.RemoveAll(total => TryAdd(FindBound(total)));
            if (boundedCount > 0 || open.Exists(TryBoundPart))
            {
                continue;
            }

            // The last resorts are a weighted sum, and a bound that needs a condition.
            open.RemoveAll(total => TryAdd(BoundWithPartner(total)));
            open.RemoveAll(total => TryAdd(BoundIfDecaying(total)));
            break;
        }
    }

    /// <summary>A constant that a compartment does not exceed; null if none is known.</summary>
    private Fraction? LimitOf(int compartment)
    {
        Fraction? LimitBy(Bound bound) =>
            bound.HeadCount is { } headCount ? LimitOf(headCount) : bound.ExactLimit / bound.Weights[compartment];
        var own = bounds.Where(bound => bound.Weights.ContainsKey(compartment));
        return own.Select(LimitBy).FirstOrDefault(limit => limit is not null);
    }

    private bool TryAdd(Bound? bound)
    {
        if (bound is null)
        {
            return false;
        }

        bounds.Add(bound);
        Within = Within.Knowing(bound.Slack);
        return true;
    }

    /// <summary>Tries the arguments in turn, those first that give the tightest limits.</summary>
    private Bound? FindBound(WeightedTotal total)
    {
        if (total.Rate.IsZero)
        {
            return Describe(total, BoundKind.Conserved, FirstSize(total));
        }

        var balance = Balance(total);
        var hasBracket = brackets.Exists(bracket => bracket.Members.SequenceEqual(total.Members));
        if (balance is { IsMinimum: false, Gains: not GainEstimate.ByParabola } && !hasBracket)
        {
            return Describe(total, balance);
        }

        if (balance is null && Within.Signs.IsNonNegative(-total.Rate))
        {
            // A total that is constant only at the study's values has no other name for its first size.
            var bound = Describe(total, BoundKind.NeverGrows, FirstSize(total));
            return bound.Limit.Equals(bound.Name) ? null : bound;
        }

        return TurnBack(total) ?? (balance is null ? null : Describe(total, balance));
    }

    /// <summary>Bounds a part of a population, as a bracket such as 1 − I − R suggests.</summary>
    private bool TryBoundPart(WeightedTotal total)
    {
        var parts = brackets.Select(bracket => bracket.Members).Concat(total.Members.Select(i => new List<int> { i }));
        return parts
            .Where(part =>
                part.Count < total.Members.Count && part.TrueForAll(i => total.Members.Contains(i) && !IsBounded(i))
            )
            .Any(part => TryAdd(TurnBack(new WeightedTotal(algebra, part))));
    }

    /// <summary>
    /// Immune cells that grow by c·y·z, where infected cells are lost by p·y·z, are bounded together with those cells:
    /// in a sum that gives them the weight p/c.
    /// </summary>
    private Bound? BoundWithPartner(WeightedTotal total)
    {
        foreach (var partner in bounds.Select(bound => new WeightedTotal(algebra, bound.Weights)))
        {
            foreach (var gain in total.Terms.Where(term => Within.Signs.IsPositive(term.Coefficient)))
            {
                var loss = partner.Terms.FirstOrDefault(term => term.Powers.Equals(gain.Powers));
                if (
                    loss is null
                    || !Within.Signs.IsPositive(-loss.Coefficient)
                    || partner.Members.Any(total.Members.Contains)
                )
                {
                    continue;
                }

                var weight = -loss.Coefficient / gain.Coefficient;
                var weights = partner.Weights.Concat(total.Members.Select(i => KeyValuePair.Create(i, weight)));
                var joint = new WeightedTotal(algebra, weights.ToDictionary());
                if (Balance(joint) is { } balance)
                {
                    return Describe(joint, balance);
                }
            }
        }

        return null;
    }

    /// <summary>
    /// Germs that also breed, as in B′ = (n − m)B + eI, have a bound if we suppose that they die faster.
    /// </summary>
    private Bound? BoundIfDecaying(WeightedTotal total)
    {
        if (
            total.Members is not [var only]
            || total.TermOf(only, power: 1) is not { } growth
            || Within.RequirePositive(-growth.Coefficient) is not { } supposing
            || BalanceEstimate.Find(total, supposing, LimitOf) is not { } balance
        )
        {
            return null;
        }

        Within = supposing;
        return Describe(total, balance);
    }

    private BalanceEstimate? Balance(WeightedTotal total) => BalanceEstimate.Find(total, Within, LimitOf);

    private Bound Describe(WeightedTotal total, BalanceEstimate balance)
    {
        var excess = total.Rate - balance.Inflow + (balance.Decay * total.Value);
        var decay = Within.Show(balance.Decay);
        var estimate = ShowConstant(balance.Inflow) - (decay * total.Name());
        var bound = Describe(total, BoundKind.Balanced, balance.Inflow / balance.Decay);

        // In the plainest case, the rate reads best as Λ − μN − δI.
        var isPlain = balance is { Gains: GainEstimate.Constant, IsMinimum: false };
        return bound with
        {
            Rate = isPlain ? estimate + Within.ShowTerms(excess) : bound.Rate,
            Estimate = estimate,
            Gains = balance.Gains,
            Decay = decay,
            TendsToLimit = excess.IsZero,
        };
    }

    /// <summary>Tries the limits that the model suggests, and keeps the first at which the total cannot rise.</summary>
    private Bound? TurnBack(WeightedTotal total)
    {
        var limits = brackets
            .Where(bracket => bracket.Members.SequenceEqual(total.Members))
            .Select(bracket => bracket.Limit)
            .ToList();
        if (diseaseFree is not null)
        {
            limits.Insert(0, field.Sum(total.Members.Select(i => diseaseFree[i])));
        }

        foreach (var limit in limits.Where(Within.Signs.IsPositive))
        {
            // On that side, one member is the limit less the others. So the others together are at most the limit.
            var rate = total.RateAt(limit);
            if (Within.Knowing(total.FirstMemberAt(limit)).Signs.IsNonNegative(-rate))
            {
                var inTermsOfSum = total.RateAt(field.FromAtom(total.Name()));
                Expr[] forms =
                [
                    algebra.Expand(total.WrittenRate),
                    Within.ShowTerms(total.Terms),
                    Within.ShowTerms(inTermsOfSum),
                ];
                var shown = Within.Table.Shorten(Premises.Plainest(forms));
                return Describe(total, BoundKind.TurnsBack, limit) with { Rate = shown, Estimate = ShowSigned(rate) };
            }
        }

        return null;
    }

    /// <summary>A rate that is not positive: term by term if each term shows that, and otherwise in factors.</summary>
    private Expr ShowSigned(Fraction rate)
    {
        var terms = StateTerm.Split(algebra.Write(rate), algebra);
        return terms.TrueForAll(term => Within.Signs.IsNonNegative(-term.Value))
            ? Within.ShowTerms(terms)
            : Within.Show(rate);
    }

    private Expr ShowConstant(Fraction constant) => BalanceEstimate.Show(constant, Within);

    /// <summary>The size with which a total starts, by the name that the disease-free state has for it.</summary>
    private Fraction FirstSize(WeightedTotal total)
    {
        var size = algebra.ValueOf(total.Value);
        if (diseaseFree is not null && field.Sum(total.Members.Select(i => diseaseFree[i])) is { IsZero: false } known)
        {
            if (size == 0 || Math.Abs(algebra.ValueOf(known) - size) <= SizeTolerance * size)
            {
                return known;
            }
        }

        return field.FromAtom(new PopulationTotal(system, total.Members).NameInitialSize());
    }

    private Bound Describe(WeightedTotal total, BoundKind kind, Fraction limit) =>
        new()
        {
            Kind = kind,
            Weights = total.Weights,
            ExactLimit = limit,
            Slack = limit - total.Value,
            Sum = total.Written,
            Name = kind == BoundKind.Conserved ? null : total.Name(),
            Limit = ShowConstant(limit),
            Rate = Within.ShowTerms(total.Terms),
        };

    private List<(List<int> Members, Fraction Limit)> FindBrackets()
    {
        var found = new List<(List<int>, Fraction)>();
        var factors = system
            .Rates.SelectMany(rate => rate.Nodes())
            .OfType<Product>()
            .SelectMany(product => product.Operands);
        foreach (var sum in factors.OfType<Sum>().Where(system.DependsOnState).Distinct())
        {
            var terms = StateTerm.Split(sum, algebra);
            var constant = terms.Find(term => term.Powers.IsOne);
            var taken = terms.FindAll(term => !term.Powers.IsOne);
            var members = system.Model.Structure.CompartmentsIn(sum).Order().ToList();
            if (constant is null || taken.Count == 0)
            {
                continue;
            }

            var limit = constant.Coefficient / -taken[0].Coefficient;
            var expected = -taken[0].Coefficient * (limit - field.Sum(members.Select(algebra.Compartment)));
            if ((algebra.FromExpr(sum) - expected).IsZero && Within.Signs.IsPositive(limit))
            {
                found.Add((members, limit));
            }
        }

        return found;
    }
}
