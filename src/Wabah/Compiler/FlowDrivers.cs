using System.Numerics;
using Wabah.Algebra;
using Wabah.Model;

namespace Wabah.Compiler;

/// <summary>The compartments whose growth raises a flow's rate, and those whose growth lowers it.</summary>
internal sealed record Drivers(IReadOnlyList<int> Raising, IReadOnlyList<int> Lowering);

/// <summary>
/// Finds the compartments that drive each flow: those whose growth raises its rate. In βSI/N the drivers are S and I.
/// </summary>
/// <remarks>
/// This is read from the form of the rate, whatever the parameters' values. A compartment does not drive a flow through
/// a denominator, a condition, or a total of its whole population, as in births μ(S + I + R).
/// </remarks>
internal sealed class FlowDrivers
{
    private readonly Dictionary<string, Influence> influenceByName = [];

    /// <summary>
    /// For each population, the compartments that a total of it would surely hold. Those that lead to no other
    /// compartment are left out, since a total may well omit the dead.
    /// </summary>
    private readonly List<BigInteger> populationCores = [];

    private FlowDrivers(ScenarioModel model, IEnumerable<IReadOnlyList<int>> populations)
    {
        var structure = model.Structure;
        var sources = structure.Flows.Where(flow => flow.To is not null).Select(flow => flow.From).ToHashSet();
        foreach (var population in populations)
        {
            var core = population.Where(compartment => sources.Contains(compartment)).ToList();
            if (core.Count > 1)
            {
                populationCores.Add(CompartmentMask.Of(core));
            }
        }

        foreach (var rule in model.Rules)
        {
            if (structure.IsCompartment(rule.Name))
            {
                influenceByName[rule.Name] = new Influence(
                    Raising: CompartmentMask.Of([structure.IndexOf(rule.Name)]),
                    Lowering: 0
                );
            }
            else if (rule.Kind == RuleKind.Algebraic)
            {
                influenceByName[rule.Name] = InfluenceOn(rule.Formula);
            }
        }
    }

    /// <summary>The drivers of each flow.</summary>
    public static List<Drivers> Find(ScenarioModel model, IEnumerable<IReadOnlyList<int>> populations)
    {
        var drivers = new FlowDrivers(model, populations);
        return [.. model.Structure.Flows.Select(flow => drivers.InfluenceOn(flow.Rate).ToDrivers())];
    }

    private Influence InfluenceOn(Expr expression) =>
        expression switch
        {
            Symbol symbol => influenceByName.GetValueOrDefault(symbol.Name, Influence.None),
            Negation negation => InfluenceOn(negation.Operand).Reversed(),
            Reciprocal => Influence.None,
            Call { Function.Name: "^", Operands: [_, Negation] } => Influence.None,
            Call { Function.IsCondition: true } => Influence.None,
            _ => InfluenceThroughOperands(expression),
        };

    private Influence InfluenceThroughOperands(Expr expression)
    {
        var influence = Influence.None;
        foreach (var operand in expression.Operands)
        {
            influence = influence.Union(InfluenceOn(operand));
        }

        var isSumOfNames = expression is Sum && expression.Operands.All(term => term is Symbol);
        var isPopulationTotal = isSumOfNames && populationCores.Exists(core => (influence.Raising & core) == core);
        return isPopulationTotal ? Influence.None : influence;
    }

    /// <summary>The masks of the compartments that raise an expression, and of those that lower it.</summary>
    private readonly record struct Influence(BigInteger Raising, BigInteger Lowering)
    {
        public static Influence None => default;

        public Drivers ToDrivers() => new(CompartmentMask.ToList(Raising), CompartmentMask.ToList(Lowering));

        public Influence Reversed() => new(Raising: Lowering, Lowering: Raising);

        public Influence Union(Influence other) => new(Raising | other.Raising, Lowering | other.Lowering);
    }
}
