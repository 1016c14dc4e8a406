using Wabah.Algebra;

namespace Wabah.Compiler;

/// <summary>
/// A signed part of one compartment's equation. It is a class and not a record, so that two equal parts stay distinct.
/// </summary>
internal sealed class Contribution(int compartment, Polynomial value)
{
    public int Compartment => compartment;

    public Polynomial Value => value;

    /// <summary>
    /// Whether it adds to the compartment. Its simplest term decides, so (1 − p)σE is a gain even if p is 1.
    /// </summary>
    public bool IsGain
    {
        get
        {
            var simplestFirst = value.Terms.OrderBy(term => term.Monomial.Factors.Length);
            return simplestFirst.ThenByDescending(term => term.Coefficient.Sign).First().Coefficient.Sign > 0;
        }
    }
}

/// <summary>A flow whose rate is still a polynomial. A null end is outside the model.</summary>
internal readonly record struct Transfer(int? From, int? To, Polynomial Rate);

/// <summary>
/// The second stage of <see cref="FlowDeduction"/>, for terms that do not pair up whole. It shares each compartment's
/// losses among the gains of others, so that a paper's −(μ + 1)E becomes the flows βE, (1 − β − γ)E and γE, and deaths
/// μE.
/// </summary>
/// <remarks>
/// The terms are multiplied out, and grouped by their state part: E here, or SI in βSI. Within a group, each loss feeds
/// the gains that it can account for. A loss that is left over may still pair with an equal gain. Failing that it
/// leaves the model, and a gain that is left over comes from outside.
/// </remarks>
internal sealed class LossAllocation
{
    /// <summary>With up to this many gains, every subset is tried. With more, only all of them and none.</summary>
    private const int MaxGainsToCombine = 10;

    /// <summary>
    /// A larger polynomial is not split into a gain and a loss, which compares every pair of its terms.
    /// </summary>
    private const int MaxTermsToSplit = 100;

    private readonly EquationAlgebra algebra;
    private readonly List<Transfer> transfers = [];
    private readonly List<Contribution> leftovers = [];

    private LossAllocation(EquationAlgebra algebra) => this.algebra = algebra;

    /// <summary>Flows that add up to the given contributions exactly.</summary>
    public static List<Transfer> Allocate(IEnumerable<Contribution> contributions, EquationAlgebra algebra)
    {
        var allocation = new LossAllocation(algebra);
        var terms = contributions.SelectMany(whole =>
            whole.Value.Terms.Select(term => (whole.Compartment, Term: term))
        );
        foreach (var group in terms.GroupBy(item => algebra.StatePartOf(item.Term.Monomial)))
        {
            var statePart = group.Key;
            var parts = new List<Contribution>();
            foreach (var ofCompartment in group.GroupBy(item => item.Compartment, item => item.Term))
            {
                var net = new Contribution(ofCompartment.Key, Polynomial.Collect(ofCompartment));
                parts.AddRange(allocation.Split(net, statePart).Where(part => !part.Value.IsZero));
            }

            allocation.ShareLosses(parts, statePart);
        }

        allocation.MatchLeftovers();
        return allocation.transfers;
    }

    /// <summary>
    /// The sign of the simplest term that divides a given one. In βSI − pβSI both terms have the sign of βSI, as the
    /// second only takes a fraction off the first.
    /// </summary>
    private static int SignOfSimplestDivisor(Term term, Polynomial polynomial)
    {
        var divisors = polynomial.Terms.Where(other => term.Monomial.Contains(other.Monomial));
        var simplest = divisors.MinBy(other => other.Monomial.Factors.Sum(factor => Math.Abs(factor.Power)));
        return simplest.Coefficient.Sign;
    }

    /// <summary>What is left of a loss once it has fed some gains.</summary>
    private static Polynomial Remainder(Polynomial loss, IEnumerable<Contribution> gains) =>
        Polynomial.Collect(loss.Terms.Concat(gains.SelectMany(gain => (-gain.Value).Terms)));

    private static IEnumerable<List<Contribution>> SubsetsToTry(List<Contribution> gains)
    {
        if (gains.Count > MaxGainsToCombine)
        {
            return [gains, []];
        }

        // Each bit of the number says whether one gain is in the subset.
        List<Contribution> Subset(int number) => [.. gains.Where((_, i) => ((number >> i) & 1) == 1)];
        return Enumerable.Range(0, 1 << gains.Count).Select(Subset);
    }

    /// <summary>Whether each term of a gain is a multiple of some positive term of a loss, as pσE is of σE.</summary>
    private static bool IsFractionOf(Polynomial gain, Polynomial loss)
    {
        var positiveTerms = loss.Terms.Where(term => term.Coefficient.Sign > 0).ToList();
        return gain.Terms.All(term => positiveTerms.Exists(whole => term.Monomial.Contains(whole.Monomial)));
    }

    /// <summary>
    /// Splits S's own (b − d)S into a gain and a loss. It keeps (1 − p)βSI whole, and also the (1 − β − γ)E that
    /// another compartment gains from E.
    /// </summary>
    private List<Contribution> Split(Contribution net, Monomial statePart)
    {
        if (!algebra.CanLeave(statePart, net.Compartment) || net.Value.Terms.Length > MaxTermsToSplit)
        {
            return [net];
        }

        var gain = net.Value.Where(term => SignOfSimplestDivisor(term, net.Value) > 0);
        var loss = net.Value.Where(term => SignOfSimplestDivisor(term, net.Value) < 0);
        return [new Contribution(net.Compartment, gain), new Contribution(net.Compartment, loss)];
    }

    /// <summary>
    /// Shares each loss of a group among the gains that it can account for, and keeps what is left over.
    /// </summary>
    private void ShareLosses(List<Contribution> parts, Monomial statePart)
    {
        var gains = parts.FindAll(part => part.IsGain);
        foreach (var loss in parts.Where(part => !part.IsGain))
        {
            var unshared = -loss.Value;
            if (algebra.CanLeave(statePart, loss.Compartment))
            {
                var candidates = gains.FindAll(gain => gain.Compartment != loss.Compartment);
                foreach (var gain in ChooseGains(unshared, candidates, statePart))
                {
                    transfers.Add(new Transfer(loss.Compartment, gain.Compartment, gain.Value));
                    unshared -= gain.Value;
                    gains.Remove(gain);
                }
            }

            if (!unshared.IsZero)
            {
                leftovers.Add(new Contribution(loss.Compartment, -unshared));
            }
        }

        leftovers.AddRange(gains);
    }

    /// <summary>
    /// The gains that a loss feeds. First come as many as its own terms cover. Then comes any that is a fraction of
    /// what remains, so long as the remainder is not negative at the study's values.
    /// </summary>
    private List<Contribution> ChooseGains(Polynomial loss, List<Contribution> candidates, Monomial statePart)
    {
        bool IsCovered(List<Contribution> gains) =>
            gains.Count == 0 || Remainder(loss, gains).Terms.All(term => term.Coefficient.Sign > 0);

        var chosen = SubsetsToTry(candidates).Where(IsCovered).MaxBy(gains => gains.Count)!.ToList();
        if (statePart.IsOne)
        {
            return chosen;
        }

        foreach (var gain in candidates.Except(chosen).ToList())
        {
            var before = Remainder(loss, chosen);
            var after = Remainder(loss, [.. chosen, gain]);
            if (IsFractionOf(gain.Value, before) && algebra.EvaluateCoefficient(after) >= 0)
            {
                chosen.Add(gain);
            }
        }

        return chosen;
    }

    /// <summary>
    /// Pairs each loss that is left with an equal gain, if there is one. The rest flow out of or into the model.
    /// </summary>
    private void MatchLeftovers()
    {
        var gains = leftovers.FindAll(part => part.IsGain);
        foreach (var loss in leftovers.Where(part => !part.IsGain))
        {
            var rate = -loss.Value;
            var gain = gains.Find(gain => gain.Compartment != loss.Compartment && gain.Value.Equals(rate));
            transfers.Add(new Transfer(loss.Compartment, gain?.Compartment, rate));
            if (gain is not null)
            {
                gains.Remove(gain);
            }
        }

        foreach (var gain in gains)
        {
            transfers.Add(new Transfer(From: null, gain.Compartment, gain.Value));
        }
    }
}
