using System.Xml.Linq;
using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Exchange;

/// <summary>
/// Writes an SBML model's events as jumps. The model without them tells what is constant, and how things start.
/// </summary>
internal sealed class SbmlEvents(SbmlFile file, SbmlSymbols symbols, ScenarioModel model, DiagnosticBag diagnostics)
{
    private readonly Dictionary<string, Expr> formulas = model
        .Rules.Where(rule => rule.Kind == RuleKind.Algebraic)
        .ToDictionary(rule => rule.Name, rule => rule.Formula);

    /// <summary>Gives the time of the last jump whose time is known.</summary>
    public double Write(StudyTextBuilder draft)
    {
        var events = file
            .Model.ListOf("Events")
            .Select(element => diagnostics.TryRun(() => Read(element)))
            .OfType<Event>()
            .OrderByDescending(item => item.Priority ?? 0)
            .ToList();
        var groups = events
            .GroupBy(item => item.Moment is { } moment ? Build.Constant(moment) : item.Trigger)
            .Select(group => Together([.. group]))
            .ToList();
        Warn([.. groups.SelectMany(group => group)]);
        foreach (var item in groups.SelectMany(group => group))
        {
            var changes = string.Join(", ", item.Changes.Select(change => $"{change.Name} = {change.Value}"));
            var comment = item.Element.TextAttribute("name") ?? item.Element.TextAttribute("id");
            if (item.FiresAtStart)
            {
                draft.Add(
                    SbmlImport.Events,
                    $"at {Build.Constant(symbols.Start)}: {changes}",
                    $"{comment ?? "it"} is due from the start"
                );
            }

            draft.Add(
                SbmlImport.Events,
                $"{(item.Time is null ? $"when {item.Trigger}" : $"at {item.Time}")}: {changes}",
                comment
            );
        }

        return events.Max(item => item.Moment) ?? symbols.Start;
    }

    private HashSet<string> Uses(IEnumerable<Expr> expressions) =>
        DependencyGraph.NamesUsedBy(expressions, formulas.GetValueOrDefault);

    /// <summary>The value of an expression that neither time, a rule nor an event changes; otherwise null.</summary>
    public double? ConstantValueOf(Expr value) =>
        model.DependenceOf(value) == Dependence.None && !Uses([value]).Overlaps(symbols.EventTargets)
            ? model.EvaluateAtStart(value)
            : null;

    private Event? Read(XElement element)
    {
        var id = element.TextAttribute("id") is { } given ? $" ({given})" : "";
        if (symbols.ReadFormula(element.Child("delay")) is { } delay && ConstantValueOf(delay) != 0)
        {
            throw file.Unsupported(element.Child("delay")!, LocalizedText.Of($"an event with a delay{id}"));
        }

        var priority = symbols.ReadFormula(element.Child("priority")) is { } rank
            ? ConstantValueOf(rank)
                ?? throw file.Unsupported(element, LocalizedText.Of($"an event with a priority that changes{id}"))
            : (double?)null;
        var changes = element
            .ListOf("EventAssignments")
            .Where(change => change.Formula() is not null)
            .Select(Change)
            .ToList();
        if (symbols.ReadFormula(element.Child("trigger")) is not { } trigger || changes.Count == 0)
        {
            return null;
        }

        var time = trigger switch
        {
            Call { Function.Name: ">" or ">=", Operands: [Symbol { Name: "t" }, var at] } => at,
            Call { Function.Name: "<" or "<=", Operands: [var at, Symbol { Name: "t" }] } => at,
            _ => null,
        };
        var moment =
            time is not null && ConstantValueOf(time) is { } known && double.IsFinite(known) ? known : (double?)null;
        var isDue =
            element.Child("trigger")!.BooleanAttribute("initialValue") == false && model.EvaluateAtStart(trigger) != 0;

        var isTimed = moment > symbols.Start || (moment == symbols.Start && isDue);
        return new(element, trigger, changes)
        {
            Time = isTimed ? time : null,
            Moment = moment,
            Priority = priority,
            FiresAtStart = isDue && !isTimed,
        };
    }

    private (string Name, Expr Value) Change(XElement change)
    {
        var target = symbols.Resolve(change, "variable");
        return symbols.AssignmentRule(target.Id()) is null
            ? (symbols.NameOf(target.Id()), symbols.ReadFormula(change, symbols.AmountFactor(target))!)
            : throw file.Invalid(change, LocalizedText.Of($"{target.Id()} is set by both a rule and an event"));
    }

    /// <summary>
    /// Jumps at one moment are made in turn, each seeing the last. SBML may have them all see the values before, which
    /// is one jump; or let one cancel another, which a study cannot say.
    /// </summary>
    private List<Event> Together(List<Event> events)
    {
        var pairs = events.SelectMany((earlier, i) => events.Skip(i + 1).Select(later => (earlier, later)));
        if (!pairs.Any(pair => Differs(pair.earlier, pair.later)))
        {
            return events;
        }

        return
            events.TrueForAll(item =>
                item.UsesOldValues
                && item.FiresAtStart == events[0].FiresAtStart
                && item.Trigger.Equals(events[0].Trigger)
            ) && !pairs.Any(pair => Cancels(pair.earlier, pair.later))
            ?
            [
                events[0] with
                {
                    Time = events.Exists(item => item.Time is null) ? null : events[0].Time,
                    Changes =
                    [
                        .. events
                            .SelectMany(item => item.Changes)
                            .Reverse()
                            .DistinctBy(change => change.Name)
                            .Reverse(),
                    ],
                },
            ]
            : throw file.Unsupported(
                events[1].Element,
                LocalizedText.Of("simultaneous events that cancel or depend on each other in this way")
            );
    }

    private bool Cancels(Event earlier, Event later) =>
        later.Element.Child("trigger")!.BooleanAttribute("persistent") == false
        && Uses([later.Trigger]).Overlaps(earlier.Targets);

    private bool Differs(Event earlier, Event later) =>
        Cancels(earlier, later)
        || (later.UsesOldValues && Uses(later.Changes.Select(change => change.Value)).Overlaps(earlier.Targets))
        || (earlier.Priority > later.Priority && earlier.Time is null && later.Time is not null);

    /// <summary>Whether two conditions ever turn true together cannot be known before a run.</summary>
    private void Warn(List<Event> events)
    {
        foreach (var (i, later) in events.Index().Skip(1).Take(Limits.Diagnostics))
        {
            if (
                events
                    .Take(i)
                    .Any(earlier => (earlier.Moment is null || later.Moment is null) && Differs(earlier, later))
            )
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

    private sealed record Event(XElement Element, Expr Trigger, List<(string Name, Expr Value)> Changes)
    {
        /// <summary>Null if it is written with its condition.</summary>
        public Expr? Time { get; init; }

        /// <summary>When it fires, if that is known.</summary>
        public double? Moment { get; init; }

        public double? Priority { get; init; }

        public bool FiresAtStart { get; init; }

        public bool UsesOldValues => Element.BooleanAttribute("useValuesFromTriggerTime") != false;

        public IEnumerable<string> Targets => Changes.Select(change => change.Name);
    }
}
