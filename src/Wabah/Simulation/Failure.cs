using Wabah.Language;
using Wabah.Models;

namespace Wabah.Simulation;

/// <summary>Says why a run cannot go on: the time, the flow and the state.</summary>
internal static class Failure
{
    private const int MostValuesShown = 8;

    /// <summary>Blames the first flow that is no number, or else the largest.</summary>
    public static StudyException BlowUp(Course course, bool isFixedStep = false)
    {
        var system = course.System;
        var structure = course.System.Model.Structure;
        var rates = new double[system.Width];
        system.Rates(course.Time, course.State, course.Held, rates);
        var flows = structure.Flows.Select((flow, i) => (Flow: flow, Rate: rates[system.Layout.TotalOf(i)])).ToList();
        var (culprit, rate) =
            flows.Count > 0
                ? flows.MaxBy(pair => double.IsNaN(pair.Rate) ? double.PositiveInfinity : Math.Abs(pair.Rate))
                : default;
        var undefined = !double.IsFinite(rate) && !HasRunAway(course);
        var when = When(course);
        var state = State(course, culprit);
        var flow = culprit is null
            ? LocalizedText.Of("a rate")
            : LocalizedText.Of($"the flow {structure.Arrow(culprit)} : {Shorten(culprit.Rate.ToString())}");
        var message = undefined
            ? LocalizedText.Of($"{when}, {flow} is {Unsound.Kind(rate)}, with {state}")
            : LocalizedText.Of($"{when}, the solution blows up: {flow} reaches {rate}, with {state}");
        var help =
            undefined ? LocalizedText.Of($"{Unsound.Help}, in this rate and what it uses")
            : isFixedStep ? LocalizedText.Of("look for a missing /N; or take a smaller step, or remove the solver line")
            : LocalizedText.Of("look for a missing /N, a wrong sign, or a divisor that reaches 0");
        return DiagnosticBag.Failure(Code.BlowUp, culprit?.Place, message, help);
    }

    public static bool HasRunAway(Course course) =>
        Vectors.LargestSize(course.State) > 1e9 * Math.Max(1e3, Vectors.LargestSize(course.System.InitialState()));

    public static StudyException BadJump(Course course, Jump jump, string name) =>
        DiagnosticBag.Failure(
            Code.BlowUp,
            jump.Place,
            LocalizedText.Of(
                $"{When(course)}, this jump gives {name} a value that is not a number, with {State(course, null)}"
            ),
            Unsound.Help
        );

    public static StudyException Endless(Course course, Place? place) =>
        DiagnosticBag.Failure(
            Code.EndlessSwitching,
            place,
            LocalizedText.Of($"{When(course)}, this keeps switching without end, with {State(course, null)}"),
            LocalizedText.Of("keep the thresholds apart, as in  when I > 1000: c = 0.3  and  when I < 500: c = 0")
        );

    public static StudyException TooMany(Course course, int limit, LocalizedText unit, Place? place = null) =>
        DiagnosticBag.LimitFailure(
            place ?? course.Timeline.Place,
            LocalizedText.Of($"{When(course)}, the solver has taken"),
            limit,
            unit,
            LocalizedText.Of("shorten the time span, or look for a rate that oscillates or switches very fast")
        );

    private static LocalizedText When(Course course) =>
        LocalizedText.Of($"at {course.Timeline.Describe(course.Time)}{course.System.Model.Context}");

    private static string Shorten(string text) => text.Length <= 80 ? text : text[..79] + "…";

    private static LocalizedText State(Course course, Flow? flow)
    {
        var names = course.System.Model.Structure.Compartments;
        var used = flow?.Rate.Names().ToHashSet() ?? [];
        var shown = Enumerable
            .Range(0, names.Count)
            .OrderBy(i => !used.Contains(names[i]))
            .Take(MostValuesShown)
            .Order();
        var values = LocalizedText.Values(shown.Select(i => (names[i], course.State[i])));
        return names.Count > MostValuesShown ? LocalizedText.Of($"{values}, …") : values;
    }
}
