using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Solvers;

/// <summary>Says why a run cannot go on: the time, the flow and the state.</summary>
internal static class RunFailure
{
    private const int MostValuesShown = 8;

    /// <summary>Blames the first flow that is no number, or else the largest.</summary>
    public static StudyException BlowUp(RunState runState, bool isFixedStep = false)
    {
        var system = runState.System;
        var structure = runState.System.Model.Structure;
        var rates = new double[system.StateLength];
        system.Rates(runState.Time, runState.Values, runState.Held, rates);
        var flows = structure
            .Flows.Select((flow, i) => (Flow: flow, Rate: rates[system.StateLayout.IndexOfFlowTotal(i)]))
            .ToList();
        var (culprit, rate) =
            flows.Count > 0
                ? flows.MaxBy(pair => double.IsNaN(pair.Rate) ? double.PositiveInfinity : Math.Abs(pair.Rate))
                : default;
        var undefined = !double.IsFinite(rate) && !HasRunAway(runState);
        var when = When(runState);
        var state = State(runState, culprit);
        var flow = culprit is null
            ? LocalizedText.Of("a rate")
            : LocalizedText.Of($"the flow {structure.FormatArrow(culprit)} : {Shorten(culprit.Rate.ToString())}");
        var message = undefined
            ? LocalizedText.Of($"{when}, {flow} is {NonFiniteText.Describe(rate)}, with {state}")
            : LocalizedText.Of($"{when}, the solution blows up: {flow} reaches {rate}, with {state}");
        var help =
            undefined ? LocalizedText.Of($"{NonFiniteText.Help}, in this rate and what it uses")
            : isFixedStep ? LocalizedText.Of("look for a missing /N; or take a smaller step, or remove the solver line")
            : LocalizedText.Of("look for a missing /N, a wrong sign, or a divisor that reaches 0");
        return DiagnosticBag.Failure(DiagnosticCode.BlowUp, culprit?.Place, message, help);
    }

    public static bool HasRunAway(RunState runState) =>
        Vectors.MaxNorm(runState.Values) > 1e9 * Math.Max(1e3, Vectors.MaxNorm(runState.System.InitialState()));

    public static StudyException BadJump(RunState runState, Jump jump, string name) =>
        DiagnosticBag.Failure(
            DiagnosticCode.BlowUp,
            jump.Place,
            LocalizedText.Of(
                $"{When(runState)}, this jump gives {name} a value that is not a number, with {State(runState, null)}"
            ),
            NonFiniteText.Help
        );

    public static StudyException EndlessSwitching(RunState runState, Place? place) =>
        DiagnosticBag.Failure(
            DiagnosticCode.EndlessSwitching,
            place,
            LocalizedText.Of($"{When(runState)}, this keeps switching without end, with {State(runState, null)}"),
            LocalizedText.Of("keep the thresholds apart, as in  when I > 1000: c = 0.3  and  when I < 500: c = 0")
        );

    public static StudyException PastLimit(RunState runState, int limit, LocalizedText unit, Place? place = null) =>
        DiagnosticBag.LimitFailure(
            place ?? runState.Timeline.Place,
            LocalizedText.Of($"{When(runState)}, the solver has taken"),
            limit,
            unit,
            LocalizedText.Of("shorten the time span, or look for a rate that oscillates or switches very fast")
        );

    private static LocalizedText When(RunState runState) =>
        LocalizedText.Of($"at {runState.Timeline.Describe(runState.Time)}{runState.System.Model.MessageSuffix}");

    private static string Shorten(string text) => text.Length <= 80 ? text : text[..79] + "…";

    private static LocalizedText State(RunState runState, Flow? flow)
    {
        var names = runState.System.Model.Structure.Compartments;
        var used = flow?.Rate.Names().ToHashSet() ?? [];
        var shown = Enumerable
            .Range(0, names.Count)
            .OrderBy(i => !used.Contains(names[i]))
            .Take(MostValuesShown)
            .Order();
        var values = LocalizedText.Values(shown.Select(i => (names[i], runState.Values[i])));
        return names.Count > MostValuesShown ? LocalizedText.Of($"{values}, …") : values;
    }
}
