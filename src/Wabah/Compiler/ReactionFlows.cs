using Wabah.Algebra;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Compiler;

/// <summary>
/// Splits a reaction into flows. What stands on both sides cancels, so <c>S + I -> 2*I</c> is <c>S -> I</c>. Then the
/// individuals that are taken become those that are given, in the order written. The rest leave the model or enter it.
/// </summary>
internal static class ReactionFlows
{
    /// <summary>The flows; none if the reaction changes nothing.</summary>
    /// <param name="line">The reaction.</param>
    /// <param name="rate">Its rate, bound.</param>
    /// <param name="positionOf">A compartment's position, or null if the name was refused.</param>
    public static List<Flow> Split(ReactionStatement line, Expr rate, Func<NameSyntax, int?> positionOf)
    {
        var changes = new OrderedDictionary<int, int>();
        var taken = line.Taken.Select(term => term with { Count = -term.Count });
        foreach (var term in taken.Concat(line.Given))
        {
            if (positionOf(term.Compartment) is { } compartment)
            {
                changes[compartment] = changes.GetValueOrDefault(compartment) + term.Count;
            }
        }

        var reaction = new Reaction(rate);
        var flows = new List<Flow>();
        void Move(int? from, int? to, int count) =>
            flows.Add(
                new Flow(from, to, count * rate, line.Place, line.Description) { Reaction = reaction, Count = count }
            );

        var targets = new Queue<int>(changes.Keys.Where(compartment => changes[compartment] > 0));
        foreach (var source in changes.Keys.Where(compartment => changes[compartment] < 0).ToList())
        {
            var left = -changes[source];
            while (left > 0 && targets.TryPeek(out var target))
            {
                var count = Math.Min(left, changes[target]);
                Move(source, target, count);
                left -= count;
                changes[target] -= count;
                if (changes[target] == 0)
                {
                    targets.Dequeue();
                }
            }

            if (left > 0)
            {
                Move(source, null, left);
            }
        }

        foreach (var target in targets)
        {
            Move(null, target, changes[target]);
        }

        return flows;
    }
}
