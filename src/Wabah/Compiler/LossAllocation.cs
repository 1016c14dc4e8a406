using Wabah.Algebra;

namespace Wabah.Compiler;

/// <summary>
/// The stage of <see cref="FlowDeduction"/> for terms that do not pair up whole. It shares each compartment's losses
/// among the gains of others, so that a paper's −(μ + 1)E becomes the flows βE, (1 − β − γ)E and γE, and deaths μE.
/// </summary>
/// <remarks>
/// The terms are grouped by their state part: E here, or SI in βSI. Within a group, each loss feeds the gains that it
/// can account for. What is left of a loss leaves the model, and a gain that is left over comes from outside.
/// </remarks>
/// <param name="algebra">The algebra of the model's terms.</param>
/// <param name="uses">Which compartments the rates use.</param>
/// <param name="infected">The infected compartments, or none if they are not known yet.</param>
internal sealed class LossAllocation(EquationAlgebra algebra, CompartmentUses uses, HashSet<int> infected)
{
    /// <summary>
    /// A larger polynomial is not split into a gain and a loss, which compares every pair of its terms.
    /// </summary>
    private const int MaxTermsToSplit = 100;

    /// <summary>Flows that add up to the given terms exactly.</summary>
    public List<Transfer> Allocate(List<EquationPart> terms)
    {
        var transfers = new List<Transfer>();
        var births = FindOwnBirths(terms);
        transfers.AddRange(
            births.Select(part => new Transfer(From: null, part.Compartment, Polynomial.Collect([part.Term])))
        );
        foreach (var group in terms.Except(births).GroupBy(part => algebra.StatePartOf(part)))
        {
            var statePart = group.Key;
            var contributions = Contribution.Collect(group).SelectMany(net => Split(net, statePart));
            transfers.AddRange(ShareLosses([.. contributions.Where(part => !part.Value.IsZero)], statePart));
        }

        return transfers;
    }

    /// <summary>
    /// Splits S's own (b − d)S into a gain and a loss. It keeps (1 − p)βSI whole, and also the (1 − β − γ)E that
    /// another compartment gains from E.
    /// </summary>
    public List<Contribution> Split(Contribution net, Monomial statePart)
    {
        if (!algebra.CanLeave(statePart, net.Compartment) || net.Value.Terms.Length > MaxTermsToSplit)
        {
            return [net];
        }

        var gain = net.Value.Where(term => SignOfSimplestDivisor(term, net.Value) > 0);
        var loss = net.Value.Where(term => SignOfSimplestDivisor(term, net.Value) < 0);
        return [new Contribution(net.Compartment, gain), new Contribution(net.Compartment, loss)];
    }

    /// <summary>As many gains as a loss's own terms cover, and then any that is a fraction of what remains.</summary>
    public List<Contribution> ChooseCovered(Polynomial loss, List<Contribution> candidates, Monomial statePart)
    {
        var covered = SubsetsThatPass(candidates, gains => HasOnlyPositiveTerms(Remainder(loss, gains)));
        var chosen = covered.MaxBy(gains => gains.Count)!;
        return statePart.IsOne ? chosen : WithFractions(chosen, loss, candidates);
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

    /// <summary>Whether each term of a gain is a multiple of some positive term of a loss, as pσE is of σE.</summary>
    private static bool IsFractionOf(Polynomial gain, Polynomial loss)
    {
        var positiveTerms = loss.Terms.Where(term => term.IsPositive).ToList();
        return gain.Terms.All(term => positiveTerms.Exists(whole => term.Monomial.Contains(whole.Monomial)));
    }

    private static bool HasOnlyPositiveTerms(Polynomial polynomial) => polynomial.Terms.All(term => term.IsPositive);

    /// <summary>Whether some gains add up to whole terms of a loss, as pσE and (1 − p)σE do for (σ + μ)E.</summary>
    private static bool TakesWholeTerms(List<Contribution> gains, Polynomial loss)
    {
        var remainder = Remainder(loss, gains);
        return remainder.Terms.All(term => loss.Terms.Contains(term) && SignOfSimplestDivisor(term, remainder) > 0);
    }

    /// <summary>
    /// The terms like pμI in I' = pμI − μI, where most compartments die at the rate μ. Those are births into I, and not
    /// a share that is taken off its deaths.
    /// </summary>
    private List<EquationPart> FindOwnBirths(List<EquationPart> terms)
    {
        Term PerHead(EquationPart part) => part.Term / algebra.TermOf(part.Compartment);

        var linear = terms.FindAll(part => algebra.StatePartOf(PerHead(part)).IsOne);
        var compartmentCount = linear.DistinctBy(part => part.Compartment).Count();
        var deathRates = linear
            .Where(part => !part.IsPositive)
            .GroupBy(part => PerHead(part).Monomial, part => part.Compartment)
            .Where(rate => !rate.Key.IsOne && rate.Distinct().Count() > Math.Max(1, compartmentCount / 2))
            .ToList();
        bool IsShareOfDeathRate(EquationPart part) =>
            deathRates.Exists(rate => PerHead(part).Monomial.Extends(rate.Key));

        var gains = linear.Where(part => part.IsPositive && IsShareOfDeathRate(part));
        return [.. gains.Where(gain => !terms.Exists(other => other.Term.Equals(gain.Opposite)))];
    }

    /// <summary>The flows of one group.</summary>
    private List<Transfer> ShareLosses(List<Contribution> parts, Monomial statePart)
    {
        var transfers = new List<Transfer>();
        var gains = uses.InOrderOfClaim(parts.Where(part => part.IsGain), gain => gain.Compartment).ToList();
        foreach (var loss in parts.Where(part => !part.IsGain).OrderBy(part => uses.IsProduced(part.Compartment)))
        {
            var unshared = -loss.Value;
            if (algebra.CanLeave(statePart, loss.Compartment))
            {
                var candidates = gains.FindAll(gain => gain.Compartment != loss.Compartment);
                foreach (var gain in ChooseGains(loss.Compartment, unshared, candidates, statePart))
                {
                    transfers.Add(new Transfer(loss.Compartment, gain.Compartment, gain.Value));
                    unshared -= gain.Value;
                    gains.Remove(gain);
                }
            }

            if (!unshared.IsZero)
            {
                transfers.Add(new Transfer(loss.Compartment, To: null, unshared));
            }
        }

        transfers.AddRange(gains.Select(gain => new Transfer(From: null, gain.Compartment, gain.Value)));
        return transfers;
    }

    /// <summary>
    /// The gains that a loss feeds. First come those that add up to whole terms of it, then those that its numbers
    /// cover, and then any that is a fraction of what remains.
    /// </summary>
    private List<Contribution> ChooseGains(
        int source,
        Polynomial loss,
        List<Contribution> candidates,
        Monomial statePart
    )
    {
        // A predator gains a fraction of the prey that it eats, and yet no prey becomes a predator. So a loss by
        // contact is shared out in full, unless the share goes to the infected.
        if (algebra.IsContact(statePart))
        {
            var whole = ChooseWholeTerms(loss, candidates);
            var infections = candidates.Except(whole).Where(gain => infected.Contains(gain.Compartment)).ToList();
            var shares = infected.Contains(source) ? [] : ChooseCovered(Remainder(loss, whole), infections, statePart);
            return [.. whole, .. shares];
        }

        var claimants = candidates.FindAll(gain => !CountsMoreThanIsLeft(gain, candidates, source));
        var chosen = ChooseWholeTerms(loss, claimants);
        var likelyCounters = FindLikelyCounters([.. claimants.Except(chosen)], Remainder(loss, chosen));
        chosen.AddRange(ChooseByNumbers(Remainder(loss, chosen), [.. claimants.Except(chosen).Except(likelyCounters)]));
        chosen.AddRange(ChooseByNumbers(Remainder(loss, chosen), likelyCounters));
        return statePart.IsOne ? chosen : WithFractions(chosen, loss, claimants);
    }

    /// <summary>Adds to the chosen gains each candidate that is a fraction of what they leave of a loss.</summary>
    private List<Contribution> WithFractions(List<Contribution> chosen, Polynomial loss, List<Contribution> candidates)
    {
        foreach (var gain in candidates.Except(chosen).ToList())
        {
            if (FitsAsFraction(gain.Value, Remainder(loss, chosen)))
            {
                chosen.Add(gain);
            }
        }

        return chosen;
    }

    private bool FitsAsFraction(Polynomial gain, Polynomial loss) =>
        IsFractionOf(gain, loss) && algebra.EvaluateCoefficient(loss - gain) >= 0;

    /// <summary>
    /// Whether a gain is a counter's σE, of which a compartment that acts back on the source takes a share pσE. A ward
    /// that admits pγI and infects nobody does not keep γI from R.
    /// </summary>
    private bool CountsMoreThanIsLeft(Contribution gain, List<Contribution> rivals, int source)
    {
        bool IsNamedShare(Polynomial share) =>
            share.Terms.Any(term => gain.Value.Terms.All(whole => !whole.Monomial.Equals(term.Monomial)))
            && FitsAsFraction(share, gain.Value);

        return uses.Of(gain.Compartment) == CompartmentUse.None
            && HasOnlyPositiveTerms(gain.Value)
            && rivals.Exists(rival => IsNamedShare(rival.Value) && uses.Affects(rival.Compartment, source));
    }

    private List<Contribution> ChooseWholeTerms(Polynomial loss, List<Contribution> candidates)
    {
        var subsets = SubsetsThatPass(candidates, gains => TakesWholeTerms(gains, loss));
        return subsets.MaxBy(StrengthOfClaim)!;
    }

    /// <summary>
    /// The gains that wait for what is left, however well their numbers fit a loss. No rate uses their compartments,
    /// and either another compartment gains the same, or several that rates use share the loss.
    /// </summary>
    private List<Contribution> FindLikelyCounters(List<Contribution> gains, Polynomial loss)
    {
        var used = gains.FindAll(gain => uses.Of(gain.Compartment) != CompartmentUse.None);
        var isShared = used.Count > 1 && HasOnlyPositiveTerms(Remainder(loss, used));
        return [.. gains.Except(used).Where(gain => isShared || used.Exists(other => other.Value.Equals(gain.Value)))];
    }

    /// <summary>The gains that leave the least of a loss such as 0.21·I, and no less than nothing.</summary>
    private List<Contribution> ChooseByNumbers(Polynomial loss, List<Contribution> candidates)
    {
        double AmountLeft(List<Contribution> gains) =>
            Remainder(loss, gains).Terms.Sum(term => term.Coefficient.ToDouble());

        var subsets = SubsetsThatPass(candidates, gains => HasOnlyPositiveTerms(Remainder(loss, gains)));
        return subsets.OrderBy(AmountLeft).ThenByDescending(StrengthOfClaim).First();
    }

    /// <summary>Of two sets of gains, that with more compartments which rates use has the stronger claim.</summary>
    private (int UsedByOthers, int UsedByItself, int All) StrengthOfClaim(List<Contribution> gains)
    {
        int CountOf(CompartmentUse use) => gains.Count(gain => uses.Of(gain.Compartment) == use);
        return (CountOf(CompartmentUse.ByOthers), CountOf(CompartmentUse.ByItself), gains.Count);
    }

    /// <summary>
    /// The sets of gains that pass a test, and the empty set. Of very many gains, only a few are tried.
    /// </summary>
    private IEnumerable<List<Contribution>> SubsetsThatPass(
        List<Contribution> gains,
        Func<List<Contribution>, bool> test
    )
    {
        if (gains.Count <= Subsets.MaxItemCount)
        {
            return Subsets.Of(gains).Where(subset => subset.Count == 0 || test(subset));
        }

        var oneByOne = new List<Contribution>();
        foreach (var gain in gains)
        {
            if (test([.. oneByOne, gain]))
            {
                oneByOne.Add(gain);
            }
        }

        List<Contribution>[] largest =
        [
            [.. gains],
            gains.FindAll(gain => uses.Of(gain.Compartment) != CompartmentUse.None),
        ];
        return largest.Where(test).Append(oneByOne);
    }
}
