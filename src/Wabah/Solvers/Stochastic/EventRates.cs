using System.Runtime.CompilerServices;
using Wabah.CodeGen;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Solvers.Stochastic;

/// <summary>The rate of each event in one run's present state, which the literature calls its propensity.</summary>
internal sealed class EventRates(Transition[] transitions, Kernel kernel, RunState state)
{
    /// <summary>A rate this large is taken to be infinite, since a sum of such rates could overflow.</summary>
    public const double InfiniteRate = 1e300;

    private readonly double[] rates = new double[transitions.Length];
    private readonly double[] midpoint = new double[state.Values.Length];

    /// <summary>The rate of an event, as of the last update.</summary>
    public double this[int index] => rates[index];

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
        for (var i = 0; i < transitions.Length; i++)
        {
            if (transitions[i].IsBlocked(y))
            {
                rates[i] = 0;
            }
            else if (rates[i] is not (>= 0 and < InfiniteRate))
            {
                throw BadRate(i, t);
            }

            total += rates[i];
        }

        return total;
    }

    /// <summary>Works out the rates at a time, for a state that holds means and not whole individuals.</summary>
    public void UpdateForMeans(double t) => UpdateAt(t, state.Values);

    /// <summary>
    /// Replaces the rates with those of the state to which they lead in half a step, on average. This is the midpoint
    /// method of Anderson, Ganguly and Kurtz (2011).
    /// </summary>
    /// <param name="t">The time in the middle of the step.</param>
    /// <param name="length">The length of the step.</param>
    public void MoveToMidpoint(double t, double length)
    {
        state.Values.CopyTo(midpoint);
        for (var i = 0; i < transitions.Length; i++)
        {
            transitions[i].Apply(midpoint, rates[i] * length / 2);
        }

        for (var i = 0; i < midpoint.Length; i++)
        {
            midpoint[i] = midpoint[i] > 0 ? midpoint[i] : 0;
        }

        UpdateAt(t, midpoint);
    }

    /// <summary>The event in whose share a position falls, when the rates are laid end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindEventAt(double position)
    {
        // This counts the events passed and does not leave the loop early, since a processor cannot predict when to.
        var eventsPassed = 0;
        var sum = 0.0;
        for (var i = 0; i < rates.Length - 1; i++)
        {
            sum += rates[i];
            eventsPassed += sum < position ? 1 : 0;
        }

        return eventsPassed;
    }

    /// <summary>Between whole numbers, a sound rate such as kP(P − 1) can be negative. That is no fault.</summary>
    private void UpdateAt(double t, double[] means)
    {
        kernel.Run(t, means, state.Held, rates);
        for (var i = 0; i < rates.Length; i++)
        {
            rates[i] = rates[i] is > 0 and < InfiniteRate ? rates[i] : 0;
        }
    }

    private StudyException BadRate(int index, double t)
    {
        var structure = state.System.Model.Structure;
        var flow = structure.Flows[transitions[index].Flow];
        var time = state.Timeline.Describe(t);
        var arrow = structure.FormatArrow(flow);
        return DiagnosticBag.Failure(
            DiagnosticCode.BlowUp,
            flow.Place,
            LocalizedText.Of(
                $"at {time} in a stochastic run, the flow {arrow} : {flow.EventRate} has the rate {rates[index]}"
            ),
            LocalizedText.Of("an event needs a rate of 0 or more; write a flow that can reverse as two")
        );
    }
}
