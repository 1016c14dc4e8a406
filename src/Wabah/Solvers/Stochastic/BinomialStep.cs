using Wabah.Numerics;

namespace Wabah.Solvers.Stochastic;

/// <summary>
/// One step of the binomial method, which draws how many individuals take each flow in a short time. All who leave a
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
    /// For each compartment, the flows that leave it. The flows from outside form one more such group.
    /// </summary>
    private readonly int[][] exitGroups;

    /// <summary>The number drawn for each flow.</summary>
    private readonly double[] counts;

    public BinomialStep(Transition[] transitions, EventRates rates)
    {
        this.transitions = transitions;
        this.rates = rates;
        counts = new double[transitions.Length];
        var flowsBySource = Enumerable.Range(0, transitions.Length).GroupBy(flow => transitions[flow].From);
        exitGroups = [.. flowsBySource.Select(flows => flows.ToArray())];
    }

    /// <summary>Draws the counts for a step of some length, at the rates as they were last updated.</summary>
    public void Draw(double[] state, double length, ref RandomStream random)
    {
        foreach (var exits in exitGroups)
        {
            var totalRate = 0.0;
            foreach (var flow in exits)
            {
                totalRate += rates[flow];
            }

            var leaving =
                totalRate == 0 ? 0 : DrawLeavers(transitions[exits[0]], state, totalRate * length, ref random);
            ShareAmongExits(exits, leaving, totalRate, ref random);
        }
    }

    /// <summary>Moves the individuals that were drawn.</summary>
    public void Apply(double[] state)
    {
        for (var flow = 0; flow < counts.Length; flow++)
        {
            transitions[flow].Apply(state, counts[flow]);
        }
    }

    private static double DrawLeavers(Transition exit, double[] state, double expected, ref RandomStream random)
    {
        if (!exit.HasSource)
        {
            return random.Poisson(expected);
        }

        var present = state[exit.From];
        return random.Binomial(present, Math.Min(1, expected / present));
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

        foreach (var flow in exits.AsSpan(0, lastOpen))
        {
            counts[flow] = random.Binomial(leaving, Math.Min(1, rates[flow] / totalRate));
            leaving -= counts[flow];
            totalRate -= rates[flow];
        }

        counts[exits[lastOpen]] = leaving;
    }
}
