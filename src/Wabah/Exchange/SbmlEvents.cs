using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>
/// Imports the events of an SBML model as jumps: an <c>at</c> line where the time is known, and otherwise a
/// <c>when</c>.
/// </summary>
/// <remarks>
/// The two differ when several happen at one moment. Jumps are made in turn, and each sees what the last has changed.
/// SBML's events may all see the values from before, and one may cancel another. Where that changes the result, events
/// that are sure to coincide are merged into one jump, or refused. Those that only might coincide get a warning.
/// </remarks>
/// <param name="file">The file to import.</param>
/// <param name="symbols">Its symbol table.</param>
/// <param name="model">
/// The model compiled without its events. It tells which values are constant, and how they start.
/// </param>
/// <param name="diagnostics">Where errors and warnings go.</param>
internal sealed class SbmlEvents(SbmlFile file, SbmlSymbols symbols, ScenarioModel model, DiagnosticBag diagnostics)
{
    private readonly IReadOnlyDictionary<string, Expr> formulas = model.AlgebraicFormulas;

    /// <summary>
    /// Adds the jumps. Returns the last time at which one is known to happen, or else the start time.
    /// </summary>
    public double AddStatements(StudyTextBuilder text)
    {
        var events = ReadEvents().OrderByDescending(sbmlEvent => sbmlEvent.Priority ?? 0).ToList();
        List<Event> jumps = [];
        foreach (var simultaneous in events.GroupBy(Occasion))
        {
            jumps.AddRange(Reconcile([.. simultaneous]));
        }

        WarnOfPossibleCoincidences(jumps);
        foreach (var jump in jumps)
        {
            AddJump(text, jump);
        }

        return events.Max(sbmlEvent => sbmlEvent.KnownTime) ?? symbols.StartTime;
    }

    /// <summary>
    /// The value of an expression that nothing changes during a run, not even an event; otherwise null.
    /// </summary>
    public double? ConstantValueOf(Expr expression)
    {
        if (!model.IsConstant(expression) || UsesAny([expression], symbols.EventTargets))
        {
            return null;
        }

        return model.EvaluateAtStart(expression);
    }

    /// <summary>
    /// What is equal for events that are sure to happen together: the time if it is known, or else the trigger.
    /// </summary>
    private static Expr Occasion(Event sbmlEvent) =>
        sbmlEvent.KnownTime is { } time ? Build.Constant(time) : sbmlEvent.Trigger;

    /// <summary>The time in a trigger such as <c>t >= 20</c> or <c>20 &lt; t</c>; null for any other trigger.</summary>
    private static Expr? TimeIn(Expr trigger) =>
        trigger switch
        {
            Call { Function.Name: ">" or ">=", Operands: [Symbol { Name: "t" }, var time] } => time,
            Call { Function.Name: "<" or "<=", Operands: [var time, Symbol { Name: "t" }] } => time,
            _ => null,
        };

    /// <summary>Whether a test holds for any event together with one that comes after it.</summary>
    private static bool AnyPair(List<Event> events, Func<Event, Event, bool> test) =>
        events.Where((earlier, i) => events.Skip(i + 1).Any(later => test(earlier, later))).Any();

    /// <summary>
    /// One jump that makes all the changes. Where several events set the same quantity, the last wins.
    /// </summary>
    private static Event Merge(List<Event> events)
    {
        var lastFirst = events.SelectMany(sbmlEvent => sbmlEvent.Changes).Reverse();
        var changes = lastFirst.DistinctBy(change => change.Name).Reverse();
        var allAreTimed = events.TrueForAll(sbmlEvent => sbmlEvent.IsTimed);
        return events[0] with { Time = allAreTimed ? events[0].Time : null, Changes = [.. changes] };
    }

    private bool UsesAny(IEnumerable<Expr> expressions, IEnumerable<string> names) =>
        DependencyGraph.NamesUsedBy(expressions, formulas.GetValueOrDefault).Overlaps(names);

    private void AddJump(StudyTextBuilder text, Event jump)
    {
        var changes = string.Join(", ", jump.Changes.Select(change => $"{change.Name} = {change.Formula}"));
        var name = jump.Element.TextAttribute("name") ?? jump.Element.TextAttribute("id");
        if (jump.NeedsJumpAtStart)
        {
            var start = Build.Constant(symbols.StartTime);
            var subject = name ?? "it";
            text.Add(StudySection.Events, $"at {start}: {changes}", $"{subject} is due from the start");
        }

        var occasion = jump.IsTimed ? $"at {jump.Time}" : $"when {jump.Trigger}";
        text.Add(StudySection.Events, $"{occasion}: {changes}", name);
    }

    private List<Event> ReadEvents()
    {
        List<Event> events = [];
        foreach (var element in file.Model.ListOf("Events"))
        {
            if (diagnostics.TryRun(() => ReadEvent(element)) is { } sbmlEvent)
            {
                events.Add(sbmlEvent);
            }
        }

        return events;
    }

    /// <summary>Null for an event that has no trigger, or changes nothing.</summary>
    private Event? ReadEvent(XElement element)
    {
        ThrowIfDelayed(element);
        var priority = ReadPriority(element);
        var assignments = element.ListOf("EventAssignments").Where(assignment => assignment.Formula() is not null);
        var changes = assignments.Select(ReadChange).ToList();
        var triggerElement = element.Child("trigger");
        if (triggerElement is null || symbols.ReadFormula(triggerElement) is not { } trigger || changes.Count == 0)
        {
            return null;
        }

        var time = TimeIn(trigger);
        var knownTime = time is null ? null : FiniteConstantValueOf(time);
        var isFalseBeforeStart = triggerElement.BooleanAttribute("initialValue") == false;
        var firesAtStart = isFalseBeforeStart && model.EvaluateAtStart(trigger) != 0;
        var isTimed = knownTime > symbols.StartTime || (knownTime == symbols.StartTime && firesAtStart);
        return new Event(element, trigger, changes)
        {
            Time = isTimed ? time : null,
            KnownTime = knownTime,
            Priority = priority,
            NeedsJumpAtStart = firesAtStart && !isTimed,
            IsPersistent = triggerElement.BooleanAttribute("persistent") != false,
        };
    }

    private double? FiniteConstantValueOf(Expr expression) =>
        ConstantValueOf(expression) is { } value && double.IsFinite(value) ? value : null;

    private static string IdInBrackets(XElement element) => element.TextAttribute("id") is { } id ? $" ({id})" : "";

    private void ThrowIfDelayed(XElement element)
    {
        var delayElement = element.Child("delay");
        if (symbols.ReadFormula(delayElement) is { } delay && ConstantValueOf(delay) != 0)
        {
            throw file.Unsupported(delayElement!, LocalizedText.Of($"an event with a delay{IdInBrackets(element)}"));
        }
    }

    private double? ReadPriority(XElement element)
    {
        if (symbols.ReadFormula(element.Child("priority")) is not { } formula)
        {
            return null;
        }

        if (ConstantValueOf(formula) is not { } priority)
        {
            var feature = LocalizedText.Of($"an event with a priority that changes{IdInBrackets(element)}");
            throw file.Unsupported(element, feature);
        }

        return priority;
    }

    private NamedFormula ReadChange(XElement assignment)
    {
        var target = symbols.Resolve(assignment, "variable");
        var id = target.Id();
        if (symbols.AssignmentRule(id) is not null)
        {
            throw file.Invalid(assignment, LocalizedText.Of($"{id} is set by both a rule and an event"));
        }

        var newValue = symbols.ReadFormula(assignment, symbols.AmountFactor(target))!;
        return new NamedFormula(symbols.NameOf(id), newValue);
    }

    /// <summary>
    /// The jumps that do what some simultaneous events do: one for each if that is the same, or else one for all.
    /// </summary>
    private List<Event> Reconcile(List<Event> events)
    {
        if (!AnyPair(events, DiffersFromJumps))
        {
            return events;
        }

        if (!CanMerge(events))
        {
            var feature = LocalizedText.Of("simultaneous events that cancel or depend on each other in this way");
            throw file.Unsupported(events[1].Element, feature);
        }

        return [Merge(events)];
    }

    /// <summary>
    /// One jump works out all its new values from the old ones. So it can stand for events that all do that.
    /// </summary>
    private bool CanMerge(List<Event> events)
    {
        var first = events[0];
        var haveSameTrigger = events.TrueForAll(other =>
            other.Trigger.Equals(first.Trigger) && other.NeedsJumpAtStart == first.NeedsJumpAtStart
        );
        var allUseOldValues = events.TrueForAll(sbmlEvent => sbmlEvent.UsesOldValues);
        return haveSameTrigger && allUseOldValues && !AnyPair(events, MayCancel);
    }

    /// <summary>
    /// Whether two events at one moment may give another result than the two jumps that are written for them.
    /// </summary>
    private bool DiffersFromJumps(Event earlier, Event later)
    {
        var newValues = later.Changes.Select(change => change.Formula);
        var needsOverwrittenValue = later.UsesOldValues && UsesAny(newValues, earlier.Targets);

        // A study makes its timed jumps before the others, whatever order they are written in.
        var losesPriority = earlier.Priority > later.Priority && !earlier.IsTimed && later.IsTimed;
        return MayCancel(earlier, later) || needsOverwrittenValue || losesPriority;
    }

    private bool MayCancel(Event earlier, Event later) =>
        !later.IsPersistent && UsesAny([later.Trigger], earlier.Targets);

    /// <summary>Unless both times are known, only a run can tell whether two events ever happen together.</summary>
    private void WarnOfPossibleCoincidences(List<Event> events)
    {
        bool MayClash(Event earlier, Event later) =>
            (earlier.KnownTime is null || later.KnownTime is null) && DiffersFromJumps(earlier, later);

        // Each event is compared with all before it, so the number that are checked is limited.
        for (var i = 1; i < events.Count && i <= Limits.Diagnostics; i++)
        {
            var later = events[i];
            if (events.Take(i).Any(earlier => MayClash(earlier, later)))
            {
                diagnostics.Warn(
                    DiagnosticCode.Assumption,
                    file.PlaceOf(later.Element),
                    LocalizedText.Of(
                        "if this event ever falls at the same moment as another, they are made in turn, where "
                            + "SBML would differ"
                    ),
                    LocalizedText.Of("if they can coincide, join them into one jump")
                );
            }
        }
    }

    /// <summary>An SBML event, with what is needed to write it as a jump.</summary>
    private sealed record Event(XElement Element, Expr Trigger, List<NamedFormula> Changes)
    {
        /// <summary>The time for its <c>at</c> line; null if it is written as a <c>when</c> line.</summary>
        public Expr? Time { get; init; }

        public bool IsTimed => Time is not null;

        /// <summary>The time at which its trigger turns true, if that is a constant.</summary>
        public double? KnownTime { get; init; }

        /// <summary>Of events at one moment, the one with the highest priority comes first.</summary>
        public double? Priority { get; init; }

        /// <summary>
        /// Whether it fires at the start, which a <c>when</c> line does not, so that it needs an <c>at</c> line too.
        /// </summary>
        public bool NeedsJumpAtStart { get; init; }

        /// <summary>
        /// Whether it still happens if an earlier event at the same moment makes its trigger false again.
        /// </summary>
        public bool IsPersistent { get; init; }

        /// <summary>
        /// Whether its new values are worked out before any event at that moment has changed anything.
        /// </summary>
        public bool UsesOldValues => Element.BooleanAttribute("useValuesFromTriggerTime") != false;

        /// <summary>The names that it sets.</summary>
        public IEnumerable<string> Targets => Changes.Select(change => change.Name);
    }
}
