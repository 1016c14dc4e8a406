using System.Numerics;
using Wabah.Algebra;
using Wabah.Model;
using Wabah.Numerics;

namespace Wabah.Compiler;

/// <summary>
/// What the flows do in a state where some compartments are occupied and the rest are empty: which of them run, and
/// which empty compartments would start each one. With S alone occupied, βSI does not run, and I starts it. This is
/// the pattern of non-zero entries in the Jacobian at that state.
/// </summary>
/// <remarks>
/// The answer holds whatever the parameters' values: a parameter that is 0 in the study counts as some other number, so
/// a scenario or a slider cannot change the roles.
/// </remarks>
internal sealed class FlowProbe
{
    /// <summary>Stands in for a parameter that is 0. Any number would do that no formula is likely to cancel.</summary>
    private const double OrdinaryValue = 0.37;

    // An occupied compartment holds this share of its initial value, so that N − S is not 0 by accident. If it starts
    // empty it holds a little.
    private const double ShareOfInitialValue = 0.618;
    private const double SmallAmount = 1e-3;

    private readonly ScenarioModel model;
    private readonly IReadOnlySet<int> occupied;
    private readonly Dictionary<string, Response> responseByName = [];
    private readonly List<bool> isRunning = [];
    private readonly List<List<int>> starters = [];

    // From each empty compartment to the empty ones that it would begin to fill, and the same backwards.
    private readonly ILookup<int, int> filledBy;
    private readonly ILookup<int, int> fillersOf;

    public FlowProbe(ScenarioModel model, IReadOnlySet<int> occupied)
    {
        this.model = model;
        this.occupied = occupied;
        EvaluateRules();

        var links = new List<(int Starter, int Target)>();
        foreach (var flow in model.Structure.Flows)
        {
            var response = Evaluate(flow.Rate);
            var flowStarters = CompartmentMask.ToList(response.Starters);
            isRunning.Add(response.Value != 0);
            starters.Add(flowStarters);
            if (flow.To is { } target && !occupied.Contains(target))
            {
                links.AddRange(flowStarters.Select(starter => (starter, target)));
            }
        }

        filledBy = links.ToLookup(link => link.Starter, link => link.Target);
        fillersOf = links.ToLookup(link => link.Target, link => link.Starter);
    }

    /// <summary>The same model with more compartments occupied.</summary>
    public FlowProbe With(IEnumerable<int> compartments) => new(model, occupied.Union(compartments).ToHashSet());

    public bool IsOccupied(int compartment) => occupied.Contains(compartment);

    /// <summary>Whether a flow's rate is other than 0.</summary>
    public bool IsRunning(int flow) => isRunning[flow];

    /// <summary>The empty compartments that would each, alone, start a flow or change its rate.</summary>
    public IReadOnlyList<int> StartersOf(int flow) => starters[flow];

    /// <summary>Some empty compartments, and all that they would fill in time.</summary>
    public HashSet<int> Downstream(IEnumerable<int> compartments) => Graph.Reachable(compartments, i => filledBy[i]);

    /// <summary>Some empty compartments, and all that would fill them in time.</summary>
    public HashSet<int> Upstream(IEnumerable<int> compartments) => Graph.Reachable(compartments, i => fillersOf[i]);

    private static Response Constant(double value)
    {
        var isOrdinary = value != 0 && double.IsFinite(value);
        return new Response(isOrdinary ? value : OrdinaryValue, Starters: 0, IsConstant: true);
    }

    private static BigInteger Union(IEnumerable<Response> responses) =>
        responses.Aggregate(BigInteger.Zero, (mask, response) => mask | response.Starters);

    /// <summary>A product with empty factors starts only if one compartment fills them all.</summary>
    private static Response Multiply(List<Response> factors)
    {
        var empty = factors.FindAll(factor => factor.Value == 0);
        if (empty.Count > 0)
        {
            return new Response(0, empty.Select(factor => factor.Starters).Aggregate((left, right) => left & right));
        }

        return new Response(factors.Aggregate(1.0, (product, factor) => product * factor.Value), Union(factors));
    }

    private static Response Apply(Function function, List<Response> arguments)
    {
        // A condition may turn at any time, so it counts as partly true, and a choice as a mix of its branches.
        if (function.IsCondition)
        {
            return new Response(OrdinaryValue, Starters: 0);
        }

        if (function == Function.If)
        {
            var branches = arguments[1..];
            var mixed = (OrdinaryValue * branches[0].Value) + ((1 - OrdinaryValue) * branches[1].Value);
            return new Response(mixed, Union(branches));
        }

        var second = arguments.Count > 1 ? arguments[1].Value : 0;
        var value = function.Evaluate(arguments[0].Value, second);
        return new Response(double.IsFinite(value) ? value : OrdinaryValue, Union(arguments));
    }

    private void EvaluateRules()
    {
        foreach (var rule in model.Rules)
        {
            var compartment = model.Structure.IndexOf(rule.Name);
            if (compartment >= 0)
            {
                responseByName[rule.Name] = ResponseOfCompartment(compartment, model.StartValues[rule.Name]);
            }
            else if (rule.Kind == RuleKind.Algebraic && model.Dependences[rule.Name].HasFlag(Dependence.State))
            {
                responseByName[rule.Name] = Evaluate(rule.Formula);
            }
        }
    }

    private Response ResponseOfCompartment(int compartment, double initialValue)
    {
        if (!occupied.Contains(compartment))
        {
            return new Response(0, CompartmentMask.Of([compartment]));
        }

        return new Response(initialValue > 0 ? ShareOfInitialValue * initialValue : SmallAmount, Starters: 0);
    }

    private Response Evaluate(Expr expression)
    {
        if (expression is Number number)
        {
            return new Response(number.Value, Starters: 0, IsConstant: true);
        }

        if (expression is Symbol symbol)
        {
            return responseByName.GetValueOrDefault(symbol.Name)
                ?? Constant(model.StartValues.GetValueOrDefault(symbol.Name));
        }

        var operands = expression.Operands.Select(Evaluate).ToList();
        var response = expression switch
        {
            Negation => operands[0] with { Value = -operands[0].Value },
            Reciprocal => new Response(operands[0].Value == 0 ? 1 : 1 / operands[0].Value, Starters: 0),
            Sum => Add(expression, operands),
            Product => Multiply(operands),
            Call call => Apply(call.Function, operands),
            _ => Constant(OrdinaryValue),
        };
        return operands.TrueForAll(operand => operand.IsConstant) ? Constant(response.Value) : response;
    }

    /// <summary>
    /// A total such as S + I + R that holds someone already is not started by its empty members. So births at the rate
    /// μN are not taken to come from the infected.
    /// </summary>
    private Response Add(Expr sum, List<Response> terms)
    {
        var value = terms.Sum(term => term.Value);
        var isTotal = sum.Operands.All(term => term is Symbol symbol && model.Structure.IsCompartment(symbol.Name));
        return new Response(value, isTotal && value != 0 ? 0 : Union(terms));
    }

    /// <summary>A formula's value in the state, and the mask of the empty compartments that would change it.</summary>
    private sealed record Response(double Value, BigInteger Starters, bool IsConstant = false);
}
