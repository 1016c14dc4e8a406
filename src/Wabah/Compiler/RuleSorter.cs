using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>Puts each rule after those that it uses, and reports cycles.</summary>
/// <remarks>
/// This is a topological sort by depth-first search: a rule is listed once all that it uses are, and meeting a rule
/// that is still on the search's path means a cycle. The path is a stack of its own, since a long chain of definitions
/// would overflow the call stack.
/// </remarks>
internal sealed class RuleSorter
{
    /// <summary>The most names of a cycle that a message lists.</summary>
    private const int MaxNamesListed = 8;

    private readonly Dictionary<string, Rule> rulesByName;
    private readonly DiagnosticBag diagnostics;
    private readonly HashSet<string> entered = [];
    private readonly HashSet<string> finished = [];
    private readonly Stack<Visit> path = new();
    private readonly List<Rule> ordered = [];
    private bool hasCycle;

    private RuleSorter(IReadOnlyList<Rule> rules, DiagnosticBag diagnostics)
    {
        rulesByName = rules.ToDictionary(rule => rule.Name);
        this.diagnostics = diagnostics;
    }

    /// <summary>The ordered rules, or null if there is a cycle.</summary>
    public static List<Rule>? Sort(IReadOnlyList<Rule> rules, DiagnosticBag diagnostics)
    {
        var sorter = new RuleSorter(rules, diagnostics);
        foreach (var rule in rules)
        {
            sorter.SearchFrom(rule);
        }

        return sorter.hasCycle ? null : sorter.ordered;
    }

    /// <summary>A cycle as a message gives it: <c>a → b → a</c>.</summary>
    private static string FormatCycle(List<string> names)
    {
        var listed = names.Take(MaxNamesListed).ToList();
        if (names.Count > MaxNamesListed)
        {
            listed.Add("…");
        }

        listed.Add(names[0]);
        return string.Join(" → ", listed);
    }

    private static LocalizedText SuggestRemedy(List<Rule> cycle, int nameCount)
    {
        if (nameCount == 1)
        {
            return LocalizedText.Of("give it a value that does not use its own name");
        }

        // The usual case is S(0) = N - I(0) with N = S + I + R.
        if (cycle.Exists(rule => rule.Kind == RuleKind.ContinuousState))
        {
            return LocalizedText.Of(
                "an initial value cannot use a total that includes it; write the population as a number there"
            );
        }

        return LocalizedText.Of("give one of them a value that does not use the others");
    }

    private void SearchFrom(Rule root)
    {
        Enter(root);
        while (path.TryPeek(out var visit))
        {
            if (!visit.RemainingNames.TryDequeue(out var name))
            {
                path.Pop();
                finished.Add(visit.Rule.Name);
                ordered.Add(visit.Rule);
            }
            else if (rulesByName.TryGetValue(name, out var used))
            {
                Enter(used);
            }
        }
    }

    private void Enter(Rule rule)
    {
        if (entered.Add(rule.Name))
        {
            path.Push(new Visit(rule, new Queue<string>(rule.Formula.Names())));
        }
        else if (!finished.Contains(rule.Name))
        {
            hasCycle = true;
            var enteredSince = path.Select(visit => visit.Rule).TakeWhile(other => other.Name != rule.Name).Reverse();
            ReportCycle([rule, .. enteredSince]);
        }
    }

    private void ReportCycle(List<Rule> cycle)
    {
        // Begin at a rule that the study writes, so that the message has a line to point at.
        var first = cycle.FindIndex(rule => rule.Place is not null);
        var rotated = cycle.Skip(first).Concat(cycle.Take(first));
        var names = rotated.Select(rule => rule.WrittenName).Distinct().ToList();
        diagnostics.Error(
            DiagnosticCode.Cycle,
            cycle[first].Place,
            LocalizedText.Of($"{names[0]} is defined in terms of itself: {FormatCycle(names)}"),
            SuggestRemedy(cycle, names.Count)
        );
    }

    /// <summary>A rule on the search's path, and the names in its formula that are yet to be followed.</summary>
    private readonly record struct Visit(Rule Rule, Queue<string> RemainingNames);
}
