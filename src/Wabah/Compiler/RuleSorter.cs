using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>
/// Puts each rule after those that it uses, and reports cycles. It keeps its own stack, as chains may be long.
/// </summary>
internal static class RuleSorter
{
    /// <summary>The ordered rules, or null if there is a cycle.</summary>
    public static List<Rule>? Sort(IReadOnlyList<Rule> rules, DiagnosticBag diagnostics)
    {
        var byName = rules.ToDictionary(rule => rule.Name);
        var finished = new Dictionary<string, bool>();
        var ordered = new List<Rule>();
        var path = new Stack<(Rule Rule, Queue<string> Uses)>();
        var acyclic = true;
        void Enter(Rule rule)
        {
            if (finished.TryAdd(rule.Name, false))
            {
                path.Push((rule, new Queue<string>(rule.Formula.Names())));
            }
            else if (!finished[rule.Name])
            {
                acyclic = false;
                Report(
                    [rule, .. path.Select(step => step.Rule).TakeWhile(other => other.Name != rule.Name).Reverse()],
                    diagnostics
                );
            }
        }

        foreach (var root in rules)
        {
            for (Enter(root); path.TryPeek(out var top); )
            {
                if (!top.Uses.TryDequeue(out var name))
                {
                    finished[top.Rule.Name] = true;
                    ordered.Add(path.Pop().Rule);
                }
                else if (byName.TryGetValue(name, out var used))
                {
                    Enter(used);
                }
            }
        }

        return acyclic ? ordered : null;
    }

    private static void Report(List<Rule> cycle, DiagnosticBag diagnostics)
    {
        var first = cycle.FindIndex(rule => rule.Place is not null);
        var names = cycle.Skip(first).Concat(cycle.Take(first)).Select(rule => rule.WrittenName).Distinct().ToList();
        var route = string.Join(
            " → ",
            [.. names.Take(8), .. names.Count > 8 ? ["…"] : Array.Empty<string>(), names[0]]
        );
        var help = cycle.Exists(rule => rule.Kind == RuleKind.ContinuousState)
            ? LocalizedText.Of(
                "an initial value cannot use a total that includes it; write the population as a number there"
            )
            : LocalizedText.Of("give one of them a value that does not use the others");
        diagnostics.Error(
            DiagnosticCode.Cycle,
            cycle[first].Place,
            LocalizedText.Of($"{names[0]} is defined in terms of itself: {route}"),
            names.Count == 1 ? LocalizedText.Of("give it a value that does not use its own name") : help
        );
    }
}
