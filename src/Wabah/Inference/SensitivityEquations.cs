using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>
/// A model together with its derivative in one direction of its inputs, as a model twice the size. So every solver
/// gives exact gradients, and a batch gives one for each of its lanes. The direction follows the inputs.
/// </summary>
internal sealed class SensitivityEquations
{
    private const char Mark = '∂';

    private readonly HashSet<string> moving;

    /// <param name="model">A model whose switches and jumps come at fixed times.</param>
    /// <param name="wanted">The quantities whose derivatives will be read.</param>
    public SensitivityEquations(ScenarioModel model, IEnumerable<Expr> wanted)
    {
        var structure = model.Structure;
        var jumps = model.Assumptions.Jumps;
        var formulas = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        var needed = DependencyGraph.NamesUsedBy(
            [
                .. wanted,
                .. structure.Derivatives,
                .. structure.Flows.Select(flow => flow.Rate),
                .. structure.Compartments.Concat(model.Inputs).Select(name => new Symbol(name)),
                .. jumps.SelectMany(jump =>
                    jump.Changes.SelectMany(change => new[] { change.Value, new Symbol(change.Name) })
                        .Append(jump.Trigger)
                ),
            ],
            formulas.GetValueOrDefault
        );
        moving = [.. model.Inputs, .. structure.Compartments];
        List<Rule> rules = [];
        foreach (var rule in model.Rules.Where(rule => needed.Contains(rule.Name) || rule.Name == Symbol.Time.Name))
        {
            var slope = DerivativeOf(rule.Formula);
            rules.Add(rule);
            if (moving.Contains(rule.Name) || rule.Kind == RuleKind.DiscreteState || !slope.IsZero)
            {
                moving.Add(rule.Name);
                rules.Add(rule with { Name = Mark + rule.Name, Formula = slope });
            }
        }

        Model = new ScenarioModel
        {
            Name = model.Name,
            Description = null,
            Scope = model.Scope,
            Structure = new Structure(
                [.. structure.Compartments, .. structure.Compartments.Select(name => Mark + name)],
                [
                    .. structure.Flows,
                    .. structure.Flows.Select(flow => new Flow(
                        flow.From + structure.CompartmentCount,
                        flow.To + structure.CompartmentCount,
                        DerivativeOf(flow.Rate),
                        flow.Place
                    )),
                ],
                [.. structure.Derivatives, .. structure.Derivatives.Select(DerivativeOf)],
                [.. structure.Places, .. structure.Places],
                structure.HasRecoveredFlows
            ),
            Assumptions = model.Assumptions with
            {
                Jumps =
                [
                    .. jumps.Select(jump =>
                        jump with
                        {
                            Changes =
                            [
                                .. jump.Changes,
                                .. jump.Changes.Select(change => (Mark + change.Name, DerivativeOf(change.Value))),
                            ],
                        }
                    ),
                ],
            },
            Rules = rules,
            StartValues = model.StartValues,
            Dependences = model.Dependences,
        }.WithInputs([
            .. model.Inputs.Select(name => (name, model.StartValues[name])),
            .. model.Inputs.Select(name => (Mark + name, 0.0)),
        ]);
    }

    public ScenarioModel Model { get; }

    public static bool IsDerivative(string name) => name[0] == Mark;

    public Expr DerivativeOf(Expr quantity)
    {
        static string? Marked(string? name) => name is null ? null : Mark + name;
        var tallies = quantity.Nodes().OfType<FlowTotal>().Distinct().ToDictionary(flowTotal => flowTotal.Name);
        return Rule.InlineConstants(quantity)
            .Differential(name =>
                tallies.TryGetValue(name, out var flowTotal)
                    ? new FlowTotal(
                        flowTotal.IsPerPeriod,
                        Marked(flowTotal.From),
                        Marked(flowTotal.To),
                        flowTotal.FromAnywhere
                    )
                : moving.Contains(name) ? new Symbol(Mark + name)
                : Expr.Zero
            );
    }
}
