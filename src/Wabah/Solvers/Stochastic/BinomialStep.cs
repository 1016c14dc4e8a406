using Wabah.Numerics;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// One step of the binomial method, which draws how often each event happens in a short time. All who leave a
/// compartment are drawn together and then shared among its exits, so nobody leaves twice and no count goes below zero.
/// </summary>
/// <remarks>
/// The chance of leaving is rate × step. The usual 1 − exp(−rate × step) would lengthen every stay by half a step, and
/// so raise R0.
/// </remarks>
internal sealed class BinomialStep
{
    private readonly Transition[] transitions;
    private readonly EventRates rates;

    /// <summary>
    /// For each compartment, the events that take one individual from it. Those that take nobody form one more group.
    /// </summary>
    private readonly int[][] exitGroups;

    /// <summary>The events that take several individuals at a time.</summary>
    private readonly int[] meetings;

    /// <summary>The number drawn for each event.</summary>
    private readonly double[] counts;

    /// <summary>The individuals that no event of the step has taken yet.</summary>
    private readonly double[] remaining;

    public BinomialStep(Transition[] transitions, EventRates rates, int stateLength)
    {
        this.transitions = transitions;
        this.rates = rates;
        counts = new double[transitions.Length];
        remaining = new double[stateLength];
        var events = Enumerable.Range(0, transitions.Length).ToLookup(i => transitions[i].TakesSeveral);
        exitGroups = [.. events[false].GroupBy(i => transitions[i].Source).Select(exits => exits.ToArray())];
        meetings = [.. events[true]];
    }

    /// <summary>Draws the counts for a step of some length, at the rates as they were last updated.</summary>
    public void Draw(double[] state, double length, ref RandomStream random)
    {
        foreach (var exits in exitGroups)
        {
            var totalRate = TotalRateOf(exits);
            var leaving =
                totalRate == 0 ? 0 : DrawLeavers(transitions[exits[0]], state, totalRate * length, ref random);
            ShareAmongExits(exits, leaving, totalRate, ref random);
        }

        foreach (var meeting in meetings)
        {
            counts[meeting] = random.Poisson(rates[meeting] * length);
        }

        LimitMeetings(state, inWholeNumbers: true);
    }

    /// <summary>Takes the mean of each count in place of a draw.</summary>
    public void TakeMeans(double[] state, double length)
    {
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = rates[i] * length;
        }

        foreach (var exits in exitGroups)
        {
            var source = transitions[exits[0]].Source;
            var expected = TotalRateOf(exits) * length;
            if (source != Transition.NoSource && expected > 0 && expected > state[source])
            {
                foreach (var exit in exits)
                {
                    counts[exit] *= Math.Max(0, state[source]) / expected;
                }
            }
        }

        LimitMeetings(state, inWholeNumbers: false);
    }

    /// <summary>Makes the events that were drawn.</summary>
    public void Apply(double[] state)
    {
        for (var i = 0; i < counts.Length; i++)
        {
            transitions[i].Apply(state, counts[i]);
        }
    }

    /// <summary>
    /// Makes the whole events that fall in a share of the step. The negative of that share takes them back.
    /// </summary>
    public void ApplyShare(double[] state, double share)
    {
        for (var i = 0; i < counts.Length; i++)
        {
            transitions[i].Apply(state, Math.Round(share * counts[i]));
        }
    }

    private static double DrawLeavers(Transition exit, double[] state, double expected, ref RandomStream random)
    {
        if (exit.Source == Transition.NoSource)
        {
            return random.Poisson(expected);
        }

        var present = state[exit.Source];
        return random.Binomial(present, Math.Min(1, expected / present));
    }

    private double TotalRateOf(int[] exits)
    {
        var totalRate = 0.0;
        foreach (var exit in exits)
        {
            totalRate += rates[exit];
        }

        return totalRate;
    }

    /// <summary>
    /// A multinomial draw, made as one binomial draw for each exit from those who are left. The last exit that is open
    /// takes the rest, so that rounding in the rates can lose nobody.
    /// </summary>
    private void ShareAmongExits(int[] exits, double leaving, double totalRate, ref RandomStream random)
    {
        var lastOpen = exits.Length - 1;
        while (lastOpen > 0 && rates[exits[lastOpen]] == 0)
        {
            counts[exits[lastOpen]] = 0;
            lastOpen--;
        }

        foreach (var exit in exits.AsSpan(0, lastOpen))
        {
            counts[exit] = random.Binomial(leaving, Math.Min(1, rates[exit] / totalRate));
            leaving -= counts[exit];
            totalRate -= rates[exit];
        }

        counts[exits[lastOpen]] = leaving;
    }

    /// <summary>An event that takes several can happen only as often as those who are left allow.</summary>
    private void LimitMeetings(double[] state, bool inWholeNumbers)
    {
        if (meetings.Length == 0)
        {
            return;
        }

        state.CopyTo(remaining);
        foreach (var exits in exitGroups)
        {
            foreach (var exit in exits)
            {
                Take(exit);
            }
        }

        foreach (var meeting in meetings)
        {
            var most = Math.Max(0, transitions[meeting].MostPossible(remaining));
            counts[meeting] = Math.Min(counts[meeting], inWholeNumbers ? Math.Floor(most) : most);
            Take(meeting);
        }
    }

    private void Take(int index)
    {
        foreach (var loss in transitions[index].Losses)
        {
            remaining[loss.Index] += counts[index] * loss.Amount;
        }
    }
}
