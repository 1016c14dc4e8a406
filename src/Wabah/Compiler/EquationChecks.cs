using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>Looks for terms that were copied wrongly from one equation to the next.</summary>
internal sealed class EquationChecks(IReadOnlyList<ScenarioModel> models, Roles roles, DiagnosticBag diagnostics)
{
    private readonly Structure structure = models[0].Structure;
    private readonly Expansion expansion = new(_ => null);

    public void Run()
    {
        if (!structure.HasRecoveredFlows)
        {
            return;
        }

        var contacts = structure
            .Derivatives.SelectMany((rate, i) => Build.Terms(rate).Select(term => (Compartment: i, Term: term)))
            .Where(pair => pair.Term.Names().Count(name => structure.IndexOf(name) >= 0) > 1)
            .Take(2000)
            .ToLookup(pair => expansion.Expand(pair.Term));
        foreach (var same in contacts.Where(same => !contacts.Contains(-same.Key)))
        {
            foreach (
                var (to, gain) in same.Where(pair =>
                    pair.Term is not Negation && roles.Infected.Contains(pair.Compartment)
                )
            )
            {
                var size = new Symbol("N");
                if (
                    contacts[expansion.Expand(-gain / size)].Concat(contacts[expansion.Expand(-gain * size)]).ToList()
                    is [var (from, loss), ..]
                )
                {
                    UnequalEnds(from, -loss, to, gain);
                }
                else if (
                    same.Where(other =>
                            other.Compartment != to && gain.Names().Contains(structure.Compartments[other.Compartment])
                        )
                        .ToList()
                    is [var (source, _), ..]
                )
                {
                    SameSign(source, to, gain);
                }
            }
        }

        SelfFilling();
    }

    /// <summary>Equations that lose βSI/N from S and add βSI to I make people out of nothing.</summary>
    private void UnequalEnds(int source, Expr loss, int target, Expr gain)
    {
        var from = structure.Compartments[source];
        var to = structure.Compartments[target];
        diagnostics.Warn(
            DiagnosticCode.MissingDivision,
            structure.Places[loss.Size < gain.Size ? source : target],
            LocalizedText.Of($"{from} loses {loss} but {to} gains {gain}, so /N is likely missing from one"),
            LocalizedText.Of("write the same term in both equations")
        );
    }

    private void SameSign(int source, int target, Expr gain)
    {
        var from = structure.Compartments[source];
        var to = structure.Compartments[target];
        diagnostics.Warn(
            DiagnosticCode.LikelyMistake,
            structure.Places[source],
            LocalizedText.Of($"both {from} and {to} gain {gain}, and no compartment loses it"),
            LocalizedText.Of($"if those are infections, write  -{gain}  for {from}")
        );
    }

    /// <summary>With R' = γR for γI, R waits for ever for its first member.</summary>
    private void SelfFilling()
    {
        var inflows = structure.Flows.ToLookup(flow => flow.To);
        foreach (var (i, name) in structure.Compartments.Index().Where(pair => !roles.Infected.Contains(pair.Index)))
        {
            bool IsOwn(Flow flow) =>
                flow.From is null && flow.Rate is Product && flow.Rate.Operands.Contains(new Symbol(name));
            bool StartsEmpty(ScenarioModel model) =>
                model.Assumptions.InitialValues.Count > 0
                && model.StartValues[name] == 0
                && !model.Assumptions.Jumps.Any(jump => jump.Changes.Any(change => change.Name == name));
            if (inflows[i].Any() && inflows[i].All(IsOwn) && models.All(StartsEmpty))
            {
                var rate = inflows[i].First().Rate;
                diagnostics.Warn(
                    DiagnosticCode.LikelyMistake,
                    structure.Places[i],
                    LocalizedText.Of($"{name} starts at 0 and gains only {rate}, so it stays at 0"),
                    LocalizedText.Of($"use the compartment that fills it, or give  {name}(0)")
                );
            }
        }
    }
}
