using System.Runtime.CompilerServices;
using Wabah.CodeGen;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Solvers.Stochastic;

/// <summary>The rate of each event in one run's present state, which the literature calls its propensity.</summary>
internal sealed class EventRates(StochasticPlan plan, RunState state)
{
    /// <summary>A rate this large is taken to be infinite, since a sum of such rates could overflow.</summary>
    public const double InfiniteRate = 1e300;

    private readonly Kernel kernel = plan.Rates;
    private readonly Transition[] transitions = plan.Transitions;
    private readonly double[] rates = new double[plan.Transitions.Length];

    /// <summary>The rate of a flow's event, as of the last update.</summary>
    public double this[int flow] => rates[flow];

    /// <summary>
    /// Works out the rates at a time, and gives their sum. Nobody leaves an empty compartment, whatever its rate says.
    /// </summary>
    /// <exception cref="StudyException">A rate is negative or not a number.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Update(double t)
    {
        var y = state.Values;
        kernel.Run(t, y, state.Held, rates);
        var total = 0.0;
        for (var flow = 0; flow < transitions.Length; flow++)
        {
            if (transitions[flow].HasSource && y[transitions[flow].From] < 1)
            {
                rates[flow] = 0;
            }
            else if (rates[flow] is not (>= 0 and < InfiniteRate))
            {
                throw BadRate(flow, t);
            }

            total += rates[flow];
        }

        return total;
    }

    /// <summary>The event in whose share a position falls, when the rates are laid end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindEventAt(double position)
    {
        // This counts the events passed and does not leave the loop early, since a processor cannot predict when to.
        var eventsPassed = 0;
        var sum = 0.0;
        for (var flow = 0; flow < rates.Length - 1; flow++)
        {
            sum += rates[flow];
            eventsPassed += sum < position ? 1 : 0;
        }

        return eventsPassed;
    }

    private StudyException BadRate(int index, double t)
    {
        var structure = plan.Study.Structure;
        var flow = structure.Flows[index];
        var time = state.Timeline.Describe(t);
        var arrow = structure.FormatArrow(flow);
        return DiagnosticBag.Failure(
            DiagnosticCode.BlowUp,
            flow.Place,
            LocalizedText.Of(
                $"at {time} in a stochastic run, the flow {arrow} : {flow.Rate} has the rate {rates[index]}"
            ),
            LocalizedText.Of("an event needs a rate of 0 or more; write a flow that can reverse as two")
        );
    }
}
