using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Solvers;

/// <summary>
/// The errors that end a run. Each says when it happened, and shows the flow and the state to look at.
/// </summary>
internal static class RunFailure
{
    private const int MostValuesShown = 8;
    private const int LongestFormulaShown = 80;

    /// <summary>A state has run away when it is this many times as large as it was at the start.</summary>
    private const double RunawayGrowth = 1e9;

    /// <summary>
    /// A smaller initial state counts as this large, since it may fill up without anything being wrong.
    /// </summary>
    private const double LeastInitialSize = 1e3;

    /// <summary>The error for a state or a rate that is infinite or not a number.</summary>
    public static StudyException BlowUp(RunState state, bool isFixedStep)
    {
        var culprit = FindWorstFlow(state);
        var rate = culprit?.Rate ?? 0;
        var place = culprit?.Flow.Place;
        var when = DescribeTime(state);
        var flow = DescribeFlow(state, culprit?.Flow);
        var values = DescribeValues(state, culprit?.Flow);
        if (!double.IsFinite(rate) && !HasRunAway(state))
        {
            return DiagnosticBag.Failure(
                DiagnosticCode.BlowUp,
                place,
                LocalizedText.Of($"{when}, {flow} is {NonFiniteText.Describe(rate)}, with {values}"),
                LocalizedText.Of($"{NonFiniteText.Help}, in this rate and what it uses")
            );
        }

        var message = LocalizedText.Of($"{when}, the solution blows up: {flow} reaches {rate}, with {values}");
        if (
            state.Past is not null
            && state.Values.Take(state.System.Model.Structure.CompartmentCount).Any(value => value < 0)
        )
        {
            var cause = LocalizedText.Of(
                "a compartment has gone negative; look for a delayed flow that takes more than it holds"
            );
            return DiagnosticBag.Failure(DiagnosticCode.BlowUp, place, message, cause);
        }

        var help = isFixedStep
            ? LocalizedText.Of("look for a missing /N; or take a smaller step, or remove the solver line")
            : LocalizedText.Of("look for a missing /N, a wrong sign, or a divisor that reaches 0");
        return DiagnosticBag.Failure(DiagnosticCode.BlowUp, place, message, help);
    }

    /// <summary>Whether the state has grown far beyond anything that its start could explain.</summary>
    public static bool HasRunAway(RunState state)
    {
        var initialSize = Math.Max(LeastInitialSize, Vectors.MaxNorm(state.System.InitialState()));
        return Vectors.MaxNorm(state.Values) > RunawayGrowth * initialSize;
    }

    public static StudyException BadJump(RunState state, Jump jump, string name)
    {
        var when = DescribeTime(state);
        var values = DescribeValues(state, null);
        return DiagnosticBag.Failure(
            DiagnosticCode.BlowUp,
            jump.Place,
            LocalizedText.Of($"{when}, this jump gives {name} a value that is not a number, with {values}"),
            NonFiniteText.Help
        );
    }

    public static StudyException EndlessSwitching(RunState state, Place? place)
    {
        var when = DescribeTime(state);
        var values = DescribeValues(state, null);
        return DiagnosticBag.Failure(
            DiagnosticCode.EndlessSwitching,
            place,
            LocalizedText.Of($"{when}, this keeps switching without end, with {values}"),
            LocalizedText.Of("keep the thresholds apart, as in  when I > 1000: c = 0.3  and  when I < 500: c = 0")
        );
    }

    public static StudyException TooManySteps(RunState state) =>
        PastLimit(state, Limits.SolverSteps, LocalizedText.Of("steps"), null);

    /// <param name="state">The run.</param>
    /// <param name="place">The line of the switch that flipped last, if that is known.</param>
    public static StudyException TooManyStops(RunState state, Place? place = null) =>
        PastLimit(state, Limits.SolverStops, LocalizedText.Of("stops"), place);

    private static StudyException PastLimit(RunState state, int limit, LocalizedText unit, Place? place) =>
        DiagnosticBag.LimitFailure(
            place ?? state.Timeline.Place,
            LocalizedText.Of($"{DescribeTime(state)}, the solver has taken"),
            limit,
            unit,
            LocalizedText.Of("shorten the time span, or look for a rate that oscillates or switches very fast")
        );

    /// <summary>
    /// The first flow whose rate is not a finite number, or else the fastest. Null if there are none.
    /// </summary>
    private static FlowRate? FindWorstFlow(RunState state)
    {
        var system = state.System;
        var rates = new double[system.StateLength];
        system.Rates(state.Time, state.Values, state.Held, rates);
        var flows = system.Model.Structure.Flows;
        var flowRates = flows.Select((flow, i) => new FlowRate(flow, rates[system.StateLayout.IndexOfFlowTotal(i)]));
        return flowRates.MaxBy(flow => double.IsNaN(flow.Rate) ? double.PositiveInfinity : Math.Abs(flow.Rate));
    }

    private static LocalizedText DescribeTime(RunState state)
    {
        var time = state.Timeline.Describe(state.Time);
        var scenario = state.System.Model.MessageSuffix;
        return LocalizedText.Of($"at {time}{scenario}");
    }

    private static LocalizedText DescribeFlow(RunState state, Flow? flow)
    {
        if (flow is null)
        {
            return LocalizedText.Of("a rate");
        }

        var arrow = state.System.Model.Structure.FormatArrow(flow);
        var formula = flow.Rate.ToString();
        if (formula.Length > LongestFormulaShown)
        {
            formula = Ellipsis.After(formula, LongestFormulaShown - 1);
        }

        return LocalizedText.Of($"the flow {arrow} : {formula}");
    }

    /// <summary>The compartments' values. If there are too many, those that a flow uses are preferred.</summary>
    private static LocalizedText DescribeValues(RunState state, Flow? flow)
    {
        var names = state.System.Model.Structure.Compartments;
        var used = flow?.Rate.Names().ToHashSet() ?? [];
        var usedFirst = Enumerable.Range(0, names.Count).OrderBy(i => !used.Contains(names[i]));
        var shown = usedFirst.Take(MostValuesShown).Order();
        var values = LocalizedText.Values(shown.Select(i => (names[i], state.Values[i])));
        return names.Count > MostValuesShown ? LocalizedText.Of($"{values}, …") : values;
    }

    private sealed record FlowRate(Flow Flow, double Rate);
}
