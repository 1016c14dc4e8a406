using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Inference;

/// <summary>
/// The forward sensitivity equations of a model, which give a fit its exact gradients. Each compartment X gains a
/// partner ∂X: its derivative as the inputs move in some direction. Flows, rules and jumps are differentiated likewise.
/// </summary>
/// <remarks>
/// The result is an ordinary model of twice the size, so any solver can run it. Its inputs are those of the original,
/// followed by the direction. Each lane of a batch can thus give the derivative in a different parameter.
/// </remarks>
internal sealed class SensitivityEquations
{
    private readonly HashSet<string> derivativeCompartments;

    /// <summary>The names that have a derivative. That of any other name is 0.</summary>
    private readonly HashSet<string> differentiated;

    /// <param name="model">A model whose switches and jumps come at fixed times.</param>
    /// <param name="quantities">The quantities whose derivatives will be read.</param>
    public SensitivityEquations(ScenarioModel model, IEnumerable<Expr> quantities)
    {
        derivativeCompartments = [.. model.Structure.Compartments.Select(DerivativeName)];
        differentiated = [.. model.Inputs, .. model.Structure.Compartments];

        // The rules come first, since they tell which further names have a derivative.
        var rules = DifferentiateRules(model, FindNeededNames(model, quantities));
        var doubled = new ScenarioModel
        {
            Name = model.Name,
            Description = null,
            Scope = model.Scope,
            Structure = DifferentiateStructure(model.Structure),
            Assumptions = model.Assumptions with { Jumps = [.. model.Assumptions.Jumps.Select(DifferentiateJump)] },
            Rules = rules,
            StartValues = model.StartValues,
            Dependences = model.Dependences,
        };

        var inputs = model.Inputs.Select(name => (name, model.StartValues[name]));
        var direction = model.Inputs.Select(name => (DerivativeName(name), 0.0));
        Model = doubled.WithInputs([.. inputs, .. direction]);
    }

    /// <summary>The original model together with its derivative.</summary>
    public ScenarioModel Model { get; }

    /// <summary>Whether a compartment of <see cref="Model"/> is the derivative of another.</summary>
    public bool IsDerivative(string compartment) => derivativeCompartments.Contains(compartment);

    /// <summary>The derivative of a formula of the original model, in terms of <see cref="Model"/>.</summary>
    public Expr DerivativeOf(Expr formula)
    {
        var totals = formula.Nodes().OfType<FlowTotal>().Distinct().ToDictionary(total => total.Name);

        Expr DerivativeOfName(string name)
        {
            if (totals.TryGetValue(name, out var total))
            {
                return DerivativeOfTotal(total);
            }

            return differentiated.Contains(name) ? new Symbol(DerivativeName(name)) : Expr.Zero;
        }

        return Rule.InlineConstants(formula).Differential(DerivativeOfName);
    }

    /// <summary>No name in a study can begin with ∂, so this clashes with none.</summary>
    private static string DerivativeName(string name) => "∂" + name;

    /// <summary>
    /// The derivative of a total of flows is the same total between the derivatives of its compartments.
    /// </summary>
    private static FlowTotal DerivativeOfTotal(FlowTotal total)
    {
        var from = total.From is null ? null : DerivativeName(total.From);
        var to = total.To is null ? null : DerivativeName(total.To);
        return new FlowTotal(total.IsPerPeriod, from, to, total.FromAnywhere);
    }

    /// <summary>The names that running the model, or reading the quantities, uses directly or through rules.</summary>
    private static HashSet<string> FindNeededNames(ScenarioModel model, IEnumerable<Expr> quantities)
    {
        var structure = model.Structure;
        List<Expr> used =
        [
            .. quantities,
            .. structure.Derivatives,
            .. structure.Flows.Select(flow => flow.Rate),
            .. structure.Compartments.Concat(model.Inputs).Select(name => new Symbol(name)),
        ];
        foreach (var jump in model.Assumptions.Jumps)
        {
            used.AddRange(jump.Changes.Select(change => change.Value));
            used.AddRange(jump.Changes.Select(change => new Symbol(change.Name)));
            used.Add(jump.Trigger);
        }

        var formulas = model.Rules.ToDictionary(rule => rule.Name, rule => rule.Formula);
        return [.. DependencyGraph.NamesUsedBy(used, formulas.GetValueOrDefault), Symbol.Time.Name];
    }

    /// <summary>Each rule that is needed, followed by the rule for its derivative unless that is always 0.</summary>
    private List<Rule> DifferentiateRules(ScenarioModel model, HashSet<string> needed)
    {
        var rules = new List<Rule>();
        foreach (var rule in model.Rules.Where(rule => needed.Contains(rule.Name)))
        {
            rules.Add(rule);
            var derivative = DerivativeOf(rule.Formula);

            // A compartment, an input or a value that a jump sets may have a derivative later, if it has none at first.
            var mayChangeLater = differentiated.Contains(rule.Name) || rule.Kind == RuleKind.DiscreteState;
            if (mayChangeLater || !derivative.IsZero)
            {
                differentiated.Add(rule.Name);
                rules.Add(rule with { Name = DerivativeName(rule.Name), Formula = derivative });
            }
        }

        return rules;
    }

    private Structure DifferentiateStructure(Structure structure)
    {
        var offset = structure.CompartmentCount;
        var flows = structure.Flows.Select(flow => new Flow(
            flow.From + offset,
            flow.To + offset,
            DerivativeOf(flow.Rate),
            flow.Place
        ));
        return new Structure(
            [.. structure.Compartments, .. structure.Compartments.Select(DerivativeName)],
            [.. structure.Flows, .. flows],
            [.. structure.Derivatives, .. structure.Derivatives.Select(DerivativeOf)],
            [.. structure.Places, .. structure.Places],
            structure.HasDeducedFlows
        );
    }

    private Jump DifferentiateJump(Jump jump)
    {
        var derivatives = jump.Changes.Select(change => (DerivativeName(change.Name), DerivativeOf(change.Value)));
        return jump with { Changes = [.. jump.Changes, .. derivatives] };
    }
}
