using Wabah.Algebra;
using Wabah.Dynamics;
using Wabah.Model;

namespace Wabah.Analysis;

/// <summary>
/// Decides whether a model is a plain SIR, whatever its names: one infection at the rate bSI, and every other flow out
/// of I at a rate proportional to I, all with constant coefficients.
/// </summary>
internal static class SirRecogniser
{
    /// <summary>Coefficients that differ by less than this share are the same.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>
    /// The coefficients are measured at the start, and again after these shares of the people have moved along each
    /// flow. The shares are arbitrary.
    /// </summary>
    private static readonly double[] MovedShares = [0, 0.31, 0.57];

    /// <summary>
    /// The model's exact solution; null if it is not an SIR with someone susceptible and someone infected.
    /// </summary>
    public static ExactSir? Recognise(AutonomousSystem system)
    {
        if (system.Roles is not { Infected: [var infectious], InfectionFlows: [var infectionFlow] })
        {
            return null;
        }

        var flows = system.Model.Structure.Flows;
        if (flows[infectionFlow].From is not { } susceptible || !HasPlainConstantRates(system))
        {
            return null;
        }

        var removals = flows.Where((_, flow) => flow != infectionFlow);
        if (!removals.All(flow => flow.From == infectious && flow.To != susceptible))
        {
            return null;
        }

        var start = system.Compartments.Select(name => system.Model.StartValues[name]).ToArray();
        double[] CoefficientsAfterMoving(double share)
        {
            var state = MoveAlongFlows(start, [flows[infectionFlow], .. removals], share);
            var valueOf = system.Lookup(state, system.Model.StartValues);
            var coefficients = system.FlowRates.Select(rate => rate.Evaluate(valueOf) / state[infectious]).ToArray();
            coefficients[infectionFlow] /= state[susceptible];
            return coefficients;
        }

        // A rate such as βSI/(S + I + R) passes this test unless some people leave the sum.
        var measured = Array.ConvertAll(MovedShares, CoefficientsAfterMoving);
        var areConstant = measured.All(coefficients => AreSameAndNotNegative(coefficients, measured[0]));
        var canSpread = start[susceptible] > 0 && start[infectious] > 0;
        return areConstant && canSpread ? ExactSir.TryCreate(system.Model, infectionFlow, measured[0]) : null;
    }

    /// <summary>Whether there are no jumps, no changing parameters, and no functions of the compartments.</summary>
    private static bool HasPlainConstantRates(AutonomousSystem system)
    {
        bool IsFunctionOfState(Expr node) => node is Call && system.DependsOnState(node);
        return system.AreRatesConstant && !system.FlowRates.Any(rate => rate.Nodes().Any(IsFunctionOfState));
    }

    private static double[] MoveAlongFlows(double[] start, List<Flow> flows, double share)
    {
        double[] state = [.. start];
        foreach (var flow in flows)
        {
            var from = flow.From!.Value;
            var amount = share * state[from];
            state[from] -= amount;
            if (flow.To is { } to)
            {
                state[to] += amount;
            }
        }

        return state;
    }

    private static bool AreSameAndNotNegative(double[] coefficients, double[] expected) =>
        coefficients
            .Zip(expected, (value, first) => value >= 0 && Math.Abs(value - first) <= Tolerance * first)
            .All(isSame => isSame);
}
