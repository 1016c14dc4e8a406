using Wabah.Algebra;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// Makes each counter count the very events whose rate it has. A counter is a compartment that nobody leaves, and that
/// is filled from outside, as by <c>-> C : beta*S*I/N</c>. Left to a chance of its own, it could count more cases than
/// there are people.
/// </summary>
/// <remarks>
/// A counter may add up several flows, as βSI + σE does. It may count a share of a flow, as ρσE does, or a part of one,
/// as dI is of (μ + d)I. Each event is then counted with the chance that gives the counter its rate.
/// </remarks>
internal sealed class CounterLinker
{
    /// <summary>Each counter of a share splits an event in two, so their number for one event is limited.</summary>
    private const int MostVariants = 64;

    /// <summary>Takes the place of a rate of zero as a divisor.</summary>
    private const double TinyRate = 1e-300;

    private readonly OdeSystem system;
    private readonly Timeline timeline;
    private readonly Structure structure;
    private readonly RateAlgebra algebra;
    private readonly List<StochasticEvent> originals;

    /// <summary>For each original event, those that take its place: it is counted in some, and not in others.</summary>
    private readonly List<List<StochasticEvent>> variants;

    /// <summary>The original events between two compartments, of which a counter counts only some.</summary>
    private readonly HashSet<int> sampled = [];

    public CounterLinker(OdeSystem system, Timeline timeline, RateAlgebra algebra, List<StochasticEvent> events)
    {
        this.system = system;
        this.timeline = timeline;
        this.algebra = algebra;
        structure = system.Model.Structure;
        originals = events;
        variants = events.ConvertAll(item => new List<StochasticEvent> { item });

        var eventsByCounter = Enumerable.Range(0, events.Count).ToLookup(i => CounterFilledBy(events[i]));
        var countables = new Lazy<List<Countable>>(() => FindCountables([.. eventsByCounter[null]]));
        foreach (var inflows in eventsByCounter.Where(group => group.Key is not null))
        {
            Link([.. inflows], countables.Value);
        }
    }

    /// <summary>The events, with the counters' flows joined to those that they count.</summary>
    public List<StochasticEvent> Events => [.. variants.SelectMany(list => list)];

    /// <summary>The events but for those that are sampled, with which a counter keeps pace only on average.</summary>
    public IEnumerable<StochasticEvent> UnsampledEvents =>
        variants.Where((_, i) => !sampled.Contains(i)).SelectMany(list => list);

    private static Polynomial Total(IEnumerable<Polynomial> parts) =>
        Polynomial.Collect(parts.SelectMany(part => part.Terms));

    /// <summary>Whether every term of one polynomial is a term of another.</summary>
    private static bool IsPartOf(Polynomial part, Polynomial whole) =>
        !part.IsZero && part.Terms.All(whole.Terms.Contains);

    private static bool HasNegativeTerm(Polynomial rate) => rate.Terms.Any(term => term.Coefficient.Sign < 0);

    private int? CounterFilledBy(StochasticEvent item)
    {
        var target = structure.Flows[item.Moves[0].Flow].To;
        return item.IsArrival(structure) && !structure.HasOutflow(target!.Value) ? target : null;
    }

    /// <summary>
    /// Each event alone, and then the events that share out one rate, as pσE and (1 − p)σE do. A rate that is a bare
    /// number says nothing of what is meant, and is never counted.
    /// </summary>
    private List<Countable> FindCountables(List<int> events)
    {
        var singles = events
            .Select(i => new Countable([i], algebra.Expand(originals[i].Rate)))
            .Where(single => single.Rate.Variables().Any())
            .ToList();
        var branches = singles.GroupBy(single => algebra.StatePartOf(single.Rate.Terms[0]));
        var groups = new List<Countable>();
        foreach (var branch in branches)
        {
            // Those who die in a stage leave it at a rate of another kind than those who go on.
            var goingOn = branch.Where(single => !originals[single.Events[0]].CrossesBorder(structure)).ToList();
            List<List<Countable>> choices = [goingOn, [.. branch]];
            foreach (var members in choices.Where(members => members.Count > 1))
            {
                var rate = Total(members.Select(member => member.Rate));
                groups.Add(new Countable([.. members.SelectMany(member => member.Events)], rate));
            }
        }

        return [.. singles, .. groups.Where(group => !group.Rate.IsZero)];
    }

    private void Link(List<int> inflows, List<Countable> countables)
    {
        var rest = Total(inflows.Select(i => algebra.Expand(originals[i].Rate)));
        var stateParts = rest.Terms.Select(algebra.StatePartOf).ToHashSet();
        var candidates = countables.FindAll(item =>
            item.Rate.Terms.Select(algebra.StatePartOf).Any(stateParts.Contains)
        );

        // The plainest reading comes first, and no event is counted in two ways.
        Tally? ReadAsPlainShare(Countable candidate, Polynomial rate) =>
            MayBeCoincidence(candidate, inflows) ? null : ReadAsShare(candidate, rate);
        Func<Countable, Polynomial, Tally?>[] readings = [ReadAsWhole, ReadAsPlainShare, ReadAsPart];
        var tallies = new List<Tally>();
        var counted = new HashSet<int>();
        foreach (var read in readings)
        {
            foreach (var candidate in candidates)
            {
                var isFree = !counted.Overlaps(candidate.Events) && candidate.Events.All(HasRoom);
                if (isFree && read(candidate, rest) is { } tally)
                {
                    tallies.Add(tally);
                    counted.UnionWith(candidate.Events);
                    rest -= tally.Rate;
                }
            }
        }

        // What is left keeps a chance of its own, so it must be a rate.
        if (tallies.Count == 0 || HasNegativeTerm(rest))
        {
            return;
        }

        var move = originals[inflows[0]].Moves[0];
        foreach (var inflow in inflows)
        {
            variants[inflow].Clear();
        }

        var ownRate = algebra.ToExpr(rest);
        foreach (var tally in tallies)
        {
            AddTally(tally, move);

            // A share is at most 1 at the start, but a later time or another point of a sweep may take it higher.
            if (tally.Share.Names().Any())
            {
                var countedRate = Build.Sum(tally.Counted.Events.Select(i => originals[i].Rate));
                ownRate += Function.Max.Of(tally.Share - 1, 0) * countedRate;
            }
        }

        if (!ownRate.IsZero)
        {
            variants[inflows[0]].Add(new StochasticEvent(ownRate, [move]));
        }
    }

    private bool HasRoom(int index) => variants[index].Count < MostVariants;

    /// <summary>
    /// Any rate in proportion to E is some multiple of E/5. It is a share of that flow only if it is written with the
    /// same factors, as ρE/5 is.
    /// </summary>
    private bool MayBeCoincidence(Countable candidate, List<int> inflows)
    {
        if (candidate.Rate.Terms is not [{ Monomial.Factors.Length: 1 }])
        {
            return false;
        }

        var written = originals[candidate.Events[0]].Rate;
        var terms = inflows.SelectMany(i => Build.Terms(originals[i].Rate)).OfType<Product>();
        return written is not Product || !terms.Any(term => written.Operands.All(term.Operands.Contains));
    }

    private Tally? ReadAsWhole(Countable candidate, Polynomial rest)
    {
        // In σE − pσE, the first term is not a count of σE.
        var share = ShareOf(candidate.Rate, rest);
        var isWhole = IsPartOf(candidate.Rate, rest) && (!HasNegativeTerm(share) || HasNegativeTerm(candidate.Rate));
        return isWhole ? new Tally(candidate, candidate.Rate, Expr.One) : null;
    }

    private Tally? ReadAsShare(Countable candidate, Polynomial rest)
    {
        var share = ShareOf(candidate.Rate, rest);
        var rate = share * candidate.Rate;
        if (!IsPartOf(rate, rest))
        {
            return null;
        }

        var formula = algebra.ToExpr(share);
        var start = new RunState(system, timeline);
        var value = system.QuantityKernel(formula).Evaluate(start.Time, start.Values, start.Held);
        var isCount = formula is Number && ReactionTerm.IsCount(value);
        return isCount || value is >= 0 and <= 1 ? new Tally(candidate, rate, formula) : null;
    }

    private Tally? ReadAsPart(Countable candidate, Polynomial rest)
    {
        var part = rest.Where(candidate.Rate.Terms.Contains);
        if (part.IsZero || HasNegativeTerm(candidate.Rate))
        {
            return null;
        }

        var share = algebra.ToExpr(part) / Function.Max.Of(algebra.ToExpr(candidate.Rate), TinyRate);
        return new Tally(candidate, part, share);
    }

    /// <summary>
    /// What multiplies a rate's first term in a counter's rate. It may have no compartment in it, and none of the
    /// rate's own names: ξI is not the share ξ/γ of γI.
    /// </summary>
    private Polynomial ShareOf(Polynomial rate, Polynomial counterRate)
    {
        if (rate.IsZero)
        {
            return rate;
        }

        var ownVariables = rate.Variables().ToHashSet();
        bool IsShare(Term term) => algebra.StatePartOf(term).IsOne && term.Monomial.Where(ownVariables.Contains).IsOne;
        return Polynomial.Collect(counterRate.Terms.Select(term => term / rate.Terms[0]).Where(IsShare));
    }

    /// <summary>Makes some events move a counter too.</summary>
    private void AddTally(Tally tally, Move move)
    {
        var events = tally.Counted.Events;
        if (tally.Share is Number { Value: >= 1 } count)
        {
            var counting = move with { Count = (int)count.Value };
            foreach (var i in events)
            {
                variants[i] = variants[i].ConvertAll(item => item with { Moves = [.. item.Moves, counting] });
            }

            return;
        }

        var chance = Function.Min.Of(tally.Share, 1);
        foreach (var i in events)
        {
            var seen = variants[i].Select(item => new StochasticEvent(chance * item.Rate, [.. item.Moves, move]));
            var missed = variants[i].Select(item => item with { Rate = (1 - (Expr)chance) * item.Rate });
            variants[i] = [.. seen, .. missed];
            if (!originals[i].CrossesBorder(structure))
            {
                sampled.Add(i);
            }
        }
    }

    /// <summary>Some events that a counter may count, by their positions, and the sum of their rates.</summary>
    private sealed record Countable(IReadOnlyList<int> Events, Polynomial Rate);

    /// <summary>That a counter counts some events.</summary>
    /// <param name="Counted">The events.</param>
    /// <param name="Rate">The part of the counter's rate that this explains.</param>
    /// <param name="Share">How much each event adds to the counter, on average.</param>
    private sealed record Tally(Countable Counted, Polynomial Rate, Expr Share);
}
