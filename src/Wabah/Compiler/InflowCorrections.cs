using Wabah.Algebra;

namespace Wabah.Compiler;

/// <summary>
/// Deals with negative terms that drain nobody, and only make an inflow smaller. In S' = b − pbI and I' = pbI, a share
/// of the births is infected. Those were never in S, so the flows are b − pbI into S, and pbI into I from outside.
/// </summary>
/// <remarks>
/// A <i>correction</i> is a loss whose rate uses other compartments and not its own. It is taken out of the equations,
/// with the gain that matches it, before the losses are shared out. It is put back once the inflows are known.
/// </remarks>
internal sealed class InflowCorrections(EquationAlgebra algebra, CompartmentUses uses)
{
    /// <summary>Each correction, as if it were a flow out of its compartment.</summary>
    private readonly List<Transfer> corrections = [];

    /// <summary>Takes the corrections and the gains that match them out of some terms, and gives the rest.</summary>
    public List<EquationPart> TakeFrom(List<EquationPart> parts)
    {
        var taken = new HashSet<EquationPart>();
        foreach (var group in parts.GroupBy(part => algebra.StatePartOf(part)))
        {
            foreach (var net in Contribution.Collect(group).Where(net => !algebra.CanLeave(group.Key, net.Compartment)))
            {
                var free = group.Where(part => !taken.Contains(part)).ToList();
                var own = free.FindAll(part => part.Compartment == net.Compartment);
                if (net.IsGain)
                {
                    own = FindInfectedBirths(own, free, group.Key);
                }

                if (own.Count == 0)
                {
                    continue;
                }

                var gain = FindGain(own, free, group.Key);
                taken.UnionWith(own);
                taken.UnionWith(gain);
                var rate = Polynomial.Collect(own.Select(part => part.Opposite));
                corrections.Add(new Transfer(net.Compartment, gain.FirstOrDefault()?.Compartment, rate));
            }
        }

        return parts.FindAll(part => !taken.Contains(part));
    }

    /// <summary>
    /// Takes each correction off the inflow that it reduces, whose source then fills the compartment that gains it. One
    /// that reduces no inflow is a flow after all.
    /// </summary>
    public void ApplyTo(List<Transfer> transfers)
    {
        foreach (var correction in corrections.Where(correction => !correction.Rate.IsZero))
        {
            var position = transfers.FindIndex(inflow => Reduces(correction, inflow));
            if (position < 0)
            {
                transfers.Add(correction);
                continue;
            }

            var inflow = transfers[position];
            transfers[position] = inflow with { Rate = inflow.Rate - correction.Rate };
            if (inflow.From != correction.To)
            {
                transfers.Add(correction with { From = inflow.From });
            }
        }

        MergeReductionsOfContact(transfers);
    }

    /// <summary>
    /// The terms that take infected births off a compartment which also gains from the infected, as −pμI does in
    /// S' = γI − pμI. They are no share of that gain, and the infected gain them.
    /// </summary>
    private List<EquationPart> FindInfectedBirths(List<EquationPart> own, List<EquationPart> group, Monomial statePart)
    {
        bool IsShareOfGain(EquationPart part) =>
            own.Exists(gain => gain.IsPositive && part.Term.Monomial.Contains(gain.Term.Monomial));
        bool IsGainedByParents(EquationPart part) =>
            group.Exists(other => other.Term.Equals(part.Opposite) && algebra.CanLeave(statePart, other.Compartment));

        return own.FindAll(part => !part.IsPositive && !IsShareOfGain(part) && IsGainedByParents(part));
    }

    /// <summary>The terms of another compartment that are the opposites of a correction's; or none.</summary>
    private List<EquationPart> FindGain(List<EquationPart> correction, List<EquationPart> group, Monomial statePart)
    {
        // In N' = −δI, I' = −δI and D' = δI, the dead come from I.
        bool IsLostBySource(EquationPart part) =>
            group.Exists(other => other.Term.Equals(part.Term) && algebra.CanLeave(statePart, other.Compartment));

        if (correction.TrueForAll(IsLostBySource))
        {
            return [];
        }

        var others = group.Except(correction).GroupBy(part => part.Compartment);
        foreach (var equation in uses.InOrderOfClaim(others, equation => equation.Key))
        {
            var opposites = correction.Select(part =>
                equation.FirstOrDefault(other => other.Term.Equals(part.Opposite))
            );
            var gain = opposites.OfType<EquationPart>().Distinct().ToList();
            if (gain.Count == correction.Count)
            {
                return gain;
            }
        }

        return [];
    }

    private bool Reduces(Transfer correction, Transfer inflow)
    {
        var rate = correction.Rate.Terms[0].Monomial;
        if (inflow.To != correction.From || (inflow.From is { } from && !algebra.CanLeave(rate, from)))
        {
            return false;
        }

        // Where no rate uses the compartment and nobody gains the term, it is part of a rate that is only counted.
        if (correction.To is null && uses.Of(correction.From!.Value) == CompartmentUse.None)
        {
            return false;
        }

        // The infected bear infected young, whatever the names of the rates.
        var isBornToOwnClass = inflow.From is null && correction.To is { } to && algebra.CanLeave(rate, to);
        bool HasRateOf(Term whole)
        {
            var coefficient = algebra.CoefficientPartOf(whole.Monomial);
            return rate.Contains(coefficient) && (correction.To is not null || !coefficient.IsOne);
        }

        return isBornToOwnClass || inflow.Rate.Terms.Any(term => term.IsPositive && HasRateOf(term));
    }

    /// <summary>
    /// If caution lowers the contacts, as in β(1 − mI)SI, the second term looks like a flow back from I to S. This
    /// takes it off the flow that it reduces.
    /// </summary>
    private void MergeReductionsOfContact(List<Transfer> transfers)
    {
        var positions = Enumerable.Range(0, transfers.Count).ToLookup(i => (transfers[i].From, transfers[i].To));
        for (var i = 0; i < transfers.Count; i++)
        {
            var back = transfers[i];
            var forwards = positions[(back.To, back.From)].Where(other => IsReductionOf(back, transfers[other]));
            var position = forwards.FirstOrDefault(-1);
            if (position >= 0)
            {
                transfers[position] = transfers[position] with { Rate = transfers[position].Rate - back.Rate };
                transfers[i] = back with { Rate = Polynomial.Zero };
            }
        }

        transfers.RemoveAll(transfer => transfer.Rate.IsZero);
    }

    private bool IsReductionOf(Transfer back, Transfer forward)
    {
        if (back.From is null || back.To is null || back.Rate.IsZero)
        {
            return false;
        }

        var contacts = forward.Rate.Terms.Select(algebra.StatePartOf).Where(algebra.IsContact);
        return back.Rate.Terms.All(term => contacts.Any(algebra.StatePartOf(term).Extends));
    }
}
