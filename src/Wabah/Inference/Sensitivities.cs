using Wabah.Algebra;
using Wabah.Models;

namespace Wabah.Inference;

/// <summary>
/// A model together with its derivative in one direction of its inputs, as a model twice the size. So every solver
/// gives exact gradients, and a batch gives one for each of its lanes. The direction follows the inputs.
/// </summary>
internal sealed class Sensitivities
{
    private const char Mark = '∂';

    private readonly HashSet<string> moving;

    /// <param name="model">A model whose switches and jumps come at fixed times.</param>
    /// <param name="wanted">The quantities whose derivatives will be read.</param>
    public Sensitivities(Model model, IEnumerable<Expr> wanted)
    {
        var structure = model.Structure;
        var jumps = model.Assumptions.Jumps;
        var formulas = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        var needed = Dependencies.Of(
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
            var slope = Of(rule.Formula);
            rules.Add(rule);
            if (moving.Contains(rule.Name) || rule.Kind == RuleKind.Memory || !slope.IsZero)
            {
                moving.Add(rule.Name);
                rules.Add(rule with { Name = Mark + rule.Name, Formula = slope });
            }
        }

        Model = new Model
        {
            Name = model.Name,
            Description = null,
            Scope = model.Scope,
            Structure = new Structure(
                [.. structure.Compartments, .. structure.Compartments.Select(name => Mark + name)],
                [
                    .. structure.Flows,
                    .. structure.Flows.Select(flow => new Flow(
                        flow.From + structure.Count,
                        flow.To + structure.Count,
                        Of(flow.Rate),
                        flow.Place
                    )),
                ],
                [.. structure.Derivatives, .. structure.Derivatives.Select(Of)],
                [.. structure.Places, .. structure.Places],
                structure.FlowsRecovered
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
                                .. jump.Changes.Select(change => (Mark + change.Name, Of(change.Value))),
                            ],
                        }
                    ),
                ],
            },
            Rules = rules,
            Start = model.Start,
            Variations = model.Variations,
        }.Varying([
            .. model.Inputs.Select(name => (name, model.Start[name])),
            .. model.Inputs.Select(name => (Mark + name, 0.0)),
        ]);
    }

    public Model Model { get; }

    public static bool IsDerivative(string name) => name[0] == Mark;

    public Expr Of(Expr quantity)
    {
        static string? Marked(string? name) => name is null ? null : Mark + name;
        var tallies = quantity.Nodes().OfType<Tally>().Distinct().ToDictionary(tally => tally.Name);
        return Rule.Plain(quantity)
            .Differential(name =>
                tallies.TryGetValue(name, out var tally)
                    ? new Tally(tally.IsNew, Marked(tally.From), Marked(tally.To), tally.FromAnywhere)
                : moving.Contains(name) ? new Symbol(Mark + name)
                : Expr.Zero
            );
    }
}
